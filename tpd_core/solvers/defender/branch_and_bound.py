"""The exact search for the best watch list against a mix of plots: branch and bound.

**The bound.** Give each plot that the chosen people miss a Lagrange multiplier between 0 and its
stake, and each undecided person a *score*: the multipliers of their plots. Adding r more people
detects plots whose multipliers sum to at most the r highest scores. So every completion misses a
stake of at least Σ multipliers − Σ the r highest scores. Any multipliers are valid; subgradient
steps only raise the bound, towards that of the linear relaxation.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices, StopFlag, Words, set_bit, signed
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.sets import Sets
from tpd_core.solvers.kernels.simd import is_raised

# Subgradient steps at a node. More give a tighter bound and fewer nodes, each of which costs more.
_STEPS_AT_ROOT, _STEPS = 100, 6
_MOMENTUM = 0.7  # the share of the last subgradient that is kept, against zigzagging
_STALLS_BEFORE_HALVING = 10
_OVERSHOOT = 1.002  # Steps aim past the threshold, or they would only approach it.
_MEMORY_FOR_FRAMES = 64 * 2**20


class _Search(NamedTuple):
    # One row a depth; the depth is the number of people chosen.
    undecided: Indices
    missed: Indices  # the plots that the chosen people miss
    multiplier: Floats  # in the order of `missed`
    # One entry a depth.
    undecided_count: Ints
    missed_count: Ints
    chosen: Indices
    bound: Floats
    # One entry a person.
    score: Floats
    in_top: Floats
    gain: Floats
    # One entry a plot.
    subgradient: Floats
    marked: Floats


class ListSearchResult(NamedTuple):
    bound: float  # no list misses less
    better_list: Words | None  # a list that misses less than the threshold, if one was met
    work: int


def search_lists(
    targets: Sets, optional: Indices, size: int, threshold: float, budget: int, stop: StopFlag
) -> ListSearchResult:
    """Prove that every list of `size` optional people misses `threshold`, or find one that does not.

    The search ends at the first such list. The bound returned is valid however it ends.
    """
    people, plots = len(targets.first_set) - 1, len(targets.weight)
    depth = 1 + min(size, max(20, _MEMORY_FOR_FRAMES // (12 * plots + 4 * people)))
    search = _Search(
        undecided=np.empty((depth, len(optional)), dtype=np.uint32),
        missed=np.empty((depth, plots), dtype=np.uint32),
        multiplier=np.empty((depth, plots)),
        undecided_count=np.full(depth, len(optional)),
        missed_count=np.full(depth, plots),
        chosen=np.zeros(depth, dtype=np.uint32),
        bound=np.zeros(depth),
        score=np.zeros(people),
        in_top=np.zeros(people),
        gain=np.zeros(people),
        subgradient=np.zeros(plots),
        marked=np.zeros(plots),
    )
    search.undecided[0], search.missed[0], search.multiplier[0] = optional, np.arange(plots), targets.weight
    watch = np.zeros((1, -(-people // 64)), dtype=np.uint64)
    bound, found, work = _search(targets, search, size, threshold, budget, stop, watch[0])
    return ListSearchResult(max(bound, 0.0), watch if found else None, work)


@kernel
def _search(
    targets: Sets, search: _Search, size: int, threshold: float, budget: int, stop: StopFlag, watch: Words
) -> tuple[float, bool, int]:
    depth, work, least = 0, 0, np.inf
    while depth >= 0:
        left = size - depth
        if search.undecided_count[depth] < left:
            depth -= 1
            continue
        steps = _STEPS_AT_ROOT if work == 0 else _STEPS
        bound, missed, effort = _raise_bound(targets, search, depth, left, threshold, steps)
        work += effort
        search.bound[depth] = max(search.bound[depth], bound)
        found = missed < threshold
        if search.bound[depth] >= threshold or (left == 0 and not found):
            least = min(least, max(search.bound[depth], threshold))
            depth -= 1
        elif found or work > budget or depth + 1 == len(search.bound) or is_raised(stop):
            _write_top_list(search, depth, watch)
            # Each frame's bound covers all that is left of it, and is no lower than its parent's.
            return min(least, search.bound[0]), found, work
        else:
            if _drop_the_useless(search, depth, threshold - bound):
                least = min(least, threshold)
            _choose_best(targets, search, depth)
            depth += 1
    return least, False, work


@step
def _raise_bound(
    targets: Sets, search: _Search, depth: int, left: int, threshold: float, steps: int
) -> tuple[float, float, int]:
    """Take subgradient steps until the bound meets the threshold, or a list beats it.

    Returns the last bound, the stake missed with the top-scoring people added, and the work done.
    """
    plots, multiplier = search.missed[depth][: search.missed_count[depth]], search.multiplier[depth]
    work, step_scale, best, stalled = 0, 1.0, -np.inf, 0
    bound = missed = 0.0
    for turn in range(steps):
        bound, entries = _score_people(targets, search, depth, left)
        work += 200 + 3 * entries + 10 * search.undecided_count[depth]
        if bound >= threshold:
            return bound, np.inf, work
        missed = norm = 0.0
        for place, plot in enumerate(plots):
            subgradient, stake = 1.0, targets.weight[plot]
            for entry in range(targets.first_member[plot], targets.first_member[plot + 1]):
                subgradient -= search.in_top[targets.member[entry]]
            missed += stake * (subgradient == 1)
            subgradient += _MOMENTUM * search.subgradient[plot]
            # A multiplier at either end of its range cannot move further that way.
            subgradient = min(max(subgradient, -1e9 * multiplier[place]), 1e9 * (stake - multiplier[place]))
            search.subgradient[plot] = subgradient
            norm += subgradient * subgradient * stake
        if missed < threshold or norm == 0 or turn == steps - 1:
            break
        best, stalled = max(best, bound), 0 if bound > best else stalled + 1
        if stalled == _STALLS_BEFORE_HALVING:
            step_scale, stalled = step_scale / 2, 0
        step_size = step_scale * (threshold * _OVERSHOOT - bound) / norm
        for place, plot in enumerate(plots):
            multiplier[place] = min(
                max(multiplier[place] + step_size * search.subgradient[plot] * targets.weight[plot], 0.0),
                targets.weight[plot],
            )
    return bound, missed, work


@step
def _score_people(targets: Sets, search: _Search, depth: int, left: int) -> tuple[float, int]:
    """Set `score` and `in_top`. Returns the bound, and how many plot members were visited."""
    for person in range(len(search.score)):
        search.score[person] = search.in_top[person] = 0
    bound, entries = 0.0, 0
    for place in range(search.missed_count[depth]):
        plot, multiplier = search.missed[depth, place], search.multiplier[depth, place]
        bound += multiplier
        entries += 3 + signed(targets.first_member[plot + 1] - targets.first_member[plot])
        for entry in range(targets.first_member[plot], targets.first_member[plot + 1]):
            search.score[targets.member[entry]] += multiplier
    people = search.undecided[depth][: search.undecided_count[depth]]
    _sort_by_score(people, search.score)
    for person in people[:left]:
        search.in_top[person] = 1
        bound -= search.score[person]
    return bound, entries


@step
def _sort_by_score(people: Indices, score: Floats) -> None:
    """Shell sort, highest first: in place, and quick when the order has changed little."""
    gap = 1
    while gap * 9 < len(people):
        gap = 3 * gap + 1
    while gap:
        for end in range(gap, len(people)):
            person, place = people[end], end
            while place >= gap and score[people[place - gap]] < score[person]:
                people[place] = people[place - gap]
                place -= gap
            people[place] = person
        gap //= 3


@step
def _drop_the_useless(search: _Search, depth: int, shortfall: float) -> bool:
    """Drop those who score so little that, put in place of the lowest top scorer, they meet the threshold."""
    people, count = search.undecided[depth], search.undecided_count[depth]
    lowest_top = 0.0
    for person in people[:count]:
        if search.in_top[person]:
            lowest_top = search.score[person]
    while lowest_top - search.score[people[search.undecided_count[depth] - 1]] >= shortfall:
        search.undecided_count[depth] -= 1
    return search.undecided_count[depth] < count


@step
def _choose_best(targets: Sets, search: _Search, depth: int) -> None:
    """Fill the next frame with the person who detects most chosen, and leave this one with them left out."""
    people = search.undecided[depth]
    for person in people[: search.undecided_count[depth]]:
        search.gain[person] = 0
    for plot in search.missed[depth][: search.missed_count[depth]]:
        for entry in range(targets.first_member[plot], targets.first_member[plot + 1]):
            search.gain[targets.member[entry]] += targets.weight[plot]
    best = 0
    for place in range(search.undecided_count[depth]):
        if search.gain[people[place]] > search.gain[people[best]]:
            best = place
    search.chosen[depth] = person = people[best]
    search.undecided_count[depth] -= 1
    search.undecided_count[depth + 1] = search.undecided_count[depth]
    for place in range(search.undecided_count[depth]):
        search.undecided[depth + 1, place] = people[place] = people[place + (place >= best)]
    detected = targets.set[targets.first_set[person] : targets.first_set[person + 1]]
    for plot in detected:
        search.marked[plot] = 1
    count = 0
    for place in range(search.missed_count[depth]):
        search.missed[depth + 1, count] = plot = search.missed[depth, place]
        search.multiplier[depth + 1, count] = search.multiplier[depth, place]
        count += search.marked[plot] == 0
    for plot in detected:
        search.marked[plot] = 0
    search.missed_count[depth + 1], search.bound[depth + 1] = count, search.bound[depth]


@step
def _write_top_list(search: _Search, depth: int, watch: Words) -> None:
    for person in search.chosen[:depth]:
        set_bit(watch, person)
    for person in search.undecided[depth][: search.undecided_count[depth]]:
        if search.in_top[person]:
            set_bit(watch, person)
