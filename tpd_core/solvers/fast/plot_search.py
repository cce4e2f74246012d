"""The exact search for the worst plot against a plan: branch and bound over connected sets.

People are put in an order, and each plot belongs to its earliest member, its *root*. From a root,
the search picks a frontier person and tries taking them, then barring them, so it meets every
connected set once, except those that `search_bounds` rules out.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.bits import Words, set_bit
from tpd_core.solvers.fast.jit import kernel, step
from tpd_core.solvers.fast.layout import Graph
from tpd_core.solvers.fast.search_bounds import (
    add_up_gains,
    bar_by_shared_cost,
    bar_out_of_reach,
    take_free_people,
    weigh_reach,
)
from tpd_core.solvers.fast.search_state import (
    BARRED,
    OPEN,
    Search,
    ascend,
    descend,
    live_words,
    narrow_reach,
    open_people,
)
from tpd_core.solvers.fast.simd import is_raised
import os
BR=int(os.environ.get("BR",0))

class Roots(NamedTuple):
    """The roots for one call to search, and room for what it finds: one row a root."""

    rank: Ints  # each person's place in the order
    people: Ints
    threshold: Floats  # only plots that do more are sought; raised as they are found
    bound: Floats  # on return, no plot of that root does more; untouched if the root was not begun
    worst_plot: Words  # stays empty if none was found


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
def search_roots(graph: Graph, search: Search, roots: Roots, budget: int, stop: NDArray[np.uint8]) -> int:
    """Search each root in turn until the budget is spent or `stop` is set. Returns the work done."""
    work = 0
    for number in range(len(roots.people)):
        if work > budget or is_raised(stop):
            break
        work += _search_root(graph, search, roots, number, budget - work, stop)
    return work


@step
def _search_root(
    graph: Graph, search: Search, roots: Roots, number: int, budget: int, stop: NDArray[np.uint8]
) -> int:
    _open_those_near(graph, search, roots.rank, roots.people[number])
    person, depth, work, unsearched = roots.people[number], 0, 0, 0.0
    while True:
        going_down = person >= 0
        if going_down:
            descend(graph, search, depth, person)
            depth += 1
        else:
            depth -= 1
            ascend(graph, search, depth)
            if depth == 0:
                break
        if depth == 1 or not going_down:
            narrow_reach(graph, search, depth)
        # Roughly in nanoseconds.
        work += 100 + search.open_count[depth] * (30 + 4 * live_words(search, depth))
        weigh_reach(search, depth)
        take_free_people(graph, search, depth)
        _note_if_worst(search, depth, roots, number)
        total_gain = _rule_people_out(graph, search, depth, roots.threshold[number])
        person = _branching_person(search, depth)
        if person >= 0 and (work > budget or depth + 1 == len(search.payoff) or is_raised(stop)):
            # What is left of this frame goes unsearched, so only the plainest bound holds for it.
            unsearched = max(unsearched, search.survival[depth] * (search.payoff[depth] + total_gain))
            person = -1
    for person in open_people(search, 0):
        search.state[person] = BARRED
    roots.bound[number] = max(roots.threshold[number], unsearched)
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


@step
def _note_if_worst(search: Search, depth: int, roots: Roots, number: int) -> None:
    damage = search.payoff[depth] * search.survival[depth]
    if damage > roots.threshold[number]:
        roots.threshold[number] = damage
        plot = roots.worst_plot[number]
        for index in range(len(plot)):
            plot[index] = 0
        for person in search.members[: search.member_count[depth]]:
            set_bit(plot, person)


@step
def _rule_people_out(graph: Graph, search: Search, depth: int, threshold: float) -> float:
    """Apply the rules until they bar nobody more. Returns the total gain of those left."""
    if search.list_count[depth] == 0:  # Certain detection.
        search.open_count[depth] = 0
    while True:
        total_gain = add_up_gains(graph, search, depth)
        if search.open_count[depth] == 0:
            return 0.0
        if not (
            bar_out_of_reach(search, depth, threshold, total_gain)
            or bar_by_shared_cost(search, depth, threshold, total_gain)
        ):
            return total_gain


@step
def _branching_person(search: Search, depth: int) -> int:
    """The frontier person to decide on next, or −1 if there is none."""
    chosen, best = -1, -np.inf
    for place, person in enumerate(open_people(search, depth)):
        kill = search.survival[depth] - search.reached[place]
        gain = search.gain[place]
        score = kill if BR==0 else kill*gain if BR==1 else gain if BR==2 else -kill if BR==3 else kill*kill*gain
        if search.taken_neighbours[person] and score > best:
            chosen, best = np.int64(person), score
    return chosen
