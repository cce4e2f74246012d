"""The exact search for the worst plot against a plan: branch and bound over connected sets.

People are put in an order, and each plot belongs to its earliest member, its *root*. From a root,
the search picks a frontier person and tries taking them, then barring them, so it meets every
connected set once, except those that `pruning_rules` rules out.
"""

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.fast.attacker.pruning_rules import (
    add_up_gains,
    bar_by_shared_cost,
    bar_out_of_reach,
    is_seldom_reachable,
    most_payoff_by_lists,
    take_free_people,
    weigh_reach,
)
from tpd_core.solvers.fast.attacker.search_state import (
    BARRED,
    OPEN,
    Search,
    ascend,
    descend,
    live_words,
    narrow_reach,
    open_people,
)
from tpd_core.solvers.fast.attacker.size_rules import bar_the_distant, most_payoff_in_places
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, clear_bits, set_bit, signed
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.simd import is_raised


@kernel
def load_plan(search: Search, misses: Words, probabilities: Floats) -> None:
    """Set up frame 0, the empty plot. `misses` has each person's row of the lists that miss them."""
    search.list_count[0] = len(probabilities)
    for number in range(len(probabilities)):
        search.probability[0, number] = probabilities[number]
    for person in range(len(misses)):
        for index in range(misses.shape[1]):
            search.reach[0, person * misses.shape[1] + index] = misses[person, index]


@kernel
def search_roots(graph: Graph, search: Search, roots: Roots, budget: int, stop: StopFlag) -> int:
    """Search each root in turn until the budget is spent or `stop` is set. Returns the work done."""
    work = 0
    for number in range(len(roots.people)):
        if work > budget or is_raised(stop):
            break
        work += _search_root(graph, search, roots, number, budget - work, stop)
    return work


@step
def _search_root(graph: Graph, search: Search, roots: Roots, number: int, budget: int, stop: StopFlag) -> int:
    _open_those_near(graph, search, roots.rank, roots.people[number])
    person, depth, work, giving_up = roots.people[number], 0, 0, False
    while person >= 0 or depth > 1:
        going_down = person >= 0
        if going_down:
            descend(graph, search, depth, person)
        depth, person = depth + 1 if going_down else depth - 1, -1
        if not going_down:
            ascend(graph, search, depth)
        if giving_up:
            continue
        if depth == 1 or not going_down:
            narrow_reach(graph, search, depth)
        # Roughly in nanoseconds.
        work += 500 + search.open_count[depth] * (60 + 12 * live_words(search, depth))
        weigh_reach(search, depth)
        if graph.largest_plot == len(graph.capability):  # Under a limit, nobody is free: they take a place.
            take_free_people(graph, search, depth)
        _note_if_worst(search, depth, roots, number)
        _rule_people_out(graph, search, depth, roots.threshold[number])
        person = _branching_person(graph, search, depth)
        if person >= 0 and (work > budget or depth + 1 == len(search.payoff) or is_raised(stop)):
            person, giving_up = -1, True
    ascend(graph, search, 0)
    for person in open_people(search, 0):
        search.state[person] = BARRED
    if not giving_up:
        roots.bound[number] = roots.threshold[number]
    return work


@step
def _open_those_near(graph: Graph, search: Search, rank: Ints, root: int) -> None:
    """Open the later people whom the root can get to, nearest first."""
    queue = search.open_people[0]
    queue[0], search.state[root] = root, OPEN
    done, count = 0, 1
    while done < count:
        person = queue[done]
        done += 1
        for other in graph.neighbour[graph.first[person] : graph.first[person + 1]]:
            if search.state[other] == BARRED and rank[other] > rank[root]:
                queue[count], search.state[other] = other, OPEN
                count += 1
    search.open_count[0] = count
    for person in queue[:count]:
        search.last_price[person] = 0


@step
def _note_if_worst(search: Search, depth: int, roots: Roots, number: int) -> None:
    damage = search.payoff[depth] * search.survival[depth]
    if damage > roots.threshold[number]:
        roots.threshold[number] = damage
        plot = roots.worst_plot[number]
        clear_bits(plot)
        for person in search.members[: search.member_count[depth]]:
            set_bit(plot, person)


@step
def _rule_people_out(graph: Graph, search: Search, depth: int, threshold: float) -> None:
    """Apply the rules until they bar nobody more."""
    places = graph.largest_plot - search.member_count[depth]
    if search.list_count[depth] == 0 or places == 0:  # Certain detection, or a full plot.
        search.open_count[depth] = 0
    most_payoff = np.inf
    while True:
        if places < search.open_count[depth]:
            bar_the_distant(graph, search, depth, places)
        total_gain = add_up_gains(graph, search, depth)
        if search.open_count[depth] == 0:
            return
        if places < search.open_count[depth]:
            most_payoff = min(most_payoff, most_payoff_in_places(graph, search, depth, places))
        if bar_out_of_reach(search, depth, threshold, total_gain, most_payoff):
            continue
        if is_seldom_reachable(search, depth, total_gain):
            most_payoff = min(most_payoff, most_payoff_by_lists(search, depth, threshold, total_gain))
            if bar_out_of_reach(search, depth, threshold, total_gain, most_payoff):
                continue
        if not bar_by_shared_cost(search, depth, threshold, total_gain, most_payoff):
            return


@step
def _branching_person(graph: Graph, search: Search, depth: int) -> int:
    """The frontier person to decide on next, or −1 if there is none.

    Taking them should cost much survival, and barring them much gain, so that both branches end soon.
    """
    chosen, best = -1, -np.inf
    cost_of_a_place = (
        search.survival[depth] / graph.largest_plot if graph.largest_plot < len(graph.capability) else 0.0
    )
    for place, person in enumerate(open_people(search, depth)):
        score = search.gain[place] * (search.survival[depth] - search.reached[place] + cost_of_a_place)
        if search.taken_neighbours[person] and score > best:
            chosen, best = signed(person), score
    return chosen
