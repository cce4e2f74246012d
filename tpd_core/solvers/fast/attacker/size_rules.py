"""The pruning rules that a limit on a plot's size adds, when only so many *places* are left."""

from tpd_core.solvers.fast.attacker.search_state import BARRED, OPEN, TAKEN, Search, open_people
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import step


@step
def bar_the_distant(graph: Graph, search: Search, depth: int, places: int) -> None:
    """Someone who is k ties from the plot, by way of open people, needs k places."""
    distance, queue, end = search.distance, search.queue, 0
    for person in open_people(search, depth):
        distance[person] = search.state[person] == OPEN and search.taken_neighbours[person] > 0
        queue[end] = person
        end += distance[person]
    done = 0
    while done < end and distance[queue[done]] < places:
        person = queue[done]
        done += 1
        for other in graph.neighbour[graph.first[person] : graph.first[person + 1]]:
            if search.state[other] == OPEN and distance[other] == 0:
                distance[other], queue[end] = distance[person] + 1, other
                end += 1
    for person in open_people(search, depth):
        if distance[person] == 0 and search.state[person] == OPEN:
            search.state[person] = BARRED


@step
def most_payoff_in_places(graph: Graph, search: Search, depth: int, places: int) -> float:
    """The plot's payoff and the highest gains. Anyone added has ties to at most `places` − 1 others added."""
    highest = search.highest[:places]
    for place in range(places):
        highest[place] = 0
    for place, person in enumerate(open_people(search, depth)):
        if search.gain[place] > highest[places - 1]:
            gain, strongest = graph.capability[person], 0.0
            for tie in range(graph.first[person], graph.first[person + 1]):
                state = search.state[graph.neighbour[tie]]
                gain += graph.tie_payoff[tie] * (state == TAKEN)
                strongest = max(strongest, graph.tie_payoff[tie] * (state == OPEN))
            gain = min(gain + (places - 1) * strongest / 2, search.gain[place])
            for rank in range(places):
                highest[rank], gain = max(highest[rank], gain), min(highest[rank], gain)
    payoff = search.payoff[depth]
    for gain in highest:
        payoff += gain
    return payoff * (1 + 1e-14)
