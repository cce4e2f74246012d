"""A watch list that changes one person at a time, with each person's worth kept up to date."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices, Words, clear_bits, has_bit, set_bit
from tpd_core.solvers.kernels.hitting import Hits, clear, count_in, missed_share, new_hits, score_afresh
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.sets import Sets

_LONGEST_SCAN = 400  # people a move; more find better moves, and make each one slower


class ListState(NamedTuple):
    hits: Hits  # of the attacker's plots, each weighed by its stake
    # One entry a person.
    people: Indices  # all who may be watched, those on the list first
    tabu_until: Ints
    # One entry a plot.
    if_missed: Floats
    if_detected: Floats


def new_list_state(
    targets: Sets, optional: Indices, detection: Floats, due: Floats, learning: Floats
) -> ListState:
    """A search state whose lists complement each other.

    After each list, plots that it missed count for more and the rest for less, by `learning` × the
    distance from the survival that is `due` to them.
    """
    hits = new_hits(targets, detection)
    return ListState(
        hits=hits,
        people=optional.copy(),
        tabu_until=np.zeros(len(hits.score), dtype=np.int64),
        if_missed=np.exp(learning * (1 - due)),
        if_detected=np.exp(-learning * due),
    )


@step
def begin(targets: Sets, state: ListState, watch_list: Words) -> None:
    _count_watched(targets, state, watch_list)
    score_afresh(state.hits, targets)


@step
def finish(targets: Sets, state: ListState, watch_list: Words) -> float:
    """Learn from a finished list, and return the true stake that it misses."""
    _count_watched(targets, state, watch_list)
    missed = 0.0
    for plot in range(len(targets.weight)):
        undetected = missed_share(state.hits, plot)
        missed += targets.weight[plot] * undetected
        state.hits.weight[plot] *= (
            undetected * state.if_missed[plot] + (1 - undetected) * state.if_detected[plot]
        )
    return missed


@step
def best_place(state: ListState, start: int, end: int, sign: float, clock: int) -> int:
    """Where the highest sign × score is, among those not just moved. In a long range, a part is tried."""
    if end - start > _LONGEST_SCAN:
        start = np.random.randint(start, end - _LONGEST_SCAN + 1)
        end = start + _LONGEST_SCAN
    chosen, best = np.random.randint(start, end), -np.inf
    for place, person in enumerate(state.people[start:end]):
        if sign * state.hits.score[person] > best and state.tabu_until[person] < clock:
            chosen, best = start + place, sign * state.hits.score[person]
    return chosen


@step
def move_to(state: ListState, place: int, new_place: int) -> int:
    """Swap two places in `people`, and return who is now at the new one."""
    person = state.people[place]
    state.people[place], state.people[new_place] = state.people[new_place], person
    return person


@step
def write_list(state: ListState, size: int, watch_list: Words) -> None:
    clear_bits(watch_list)
    for person in state.people[:size]:
        set_bit(watch_list, person)


@step
def _count_watched(targets: Sets, state: ListState, watch_list: Words) -> None:
    """Put this list's people first, and count each plot's watched members."""
    clear(state.hits)
    count = 0
    for place in range(len(state.people)):
        if has_bit(watch_list, state.people[place]):
            count_in(state.hits, targets, move_to(state, place, count))
            count += 1
