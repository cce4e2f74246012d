"""A watch list that changes one person at a time, with each person's worth kept up to date."""

from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.defender.targets import Targets
from tpd_core.solvers.fast.kernels.bit_sets import Indices, Words, clear_bits, has_bit, set_bit
from tpd_core.solvers.fast.kernels.jit import step, view

_LONGEST_SCAN = 400  # people a move; more find better moves, and make each one slower


class ListState(NamedTuple):
    # One entry a person.
    people: Indices  # all who may be watched, those on the list first
    score: Floats  # the stake that a person alone detects, or would newly detect if added
    tabu_until: Ints
    # One entry a plot.
    stake: Floats  # the stakes that the search goes by
    if_missed: Floats
    if_detected: Floats
    watched_members: Ints
    sole_watched: Ints  # the XOR of a plot's watched members: that member, if there is one only


def new_list_state(targets: Targets, optional: Indices, due: Floats, learning: Floats) -> ListState:
    """A search state whose lists complement each other.

    After each list, plots that it missed count for more and the rest for less, by `learning` × the
    distance from the survival that is `due` to them.
    """
    people, plots = len(targets.first_plot) - 1, len(targets.stake)
    return ListState(
        people=optional.copy(),
        score=np.zeros(people),
        tabu_until=np.zeros(people, dtype=np.int64),
        stake=targets.stake.copy(),
        if_missed=np.exp(learning * (1 - due)),
        if_detected=np.exp(-learning * due),
        watched_members=np.zeros(plots, dtype=np.int64),
        sole_watched=np.zeros(plots, dtype=np.int64),
    )


@step
def begin(targets: Targets, state: ListState, watch_list: Words) -> None:
    _count_watched(targets, state, watch_list)
    for person in range(len(state.score)):
        state.score[person] = 0
    for plot in range(len(state.stake)):
        if state.watched_members[plot] == 0:
            _add_to_members(targets, state, plot, state.stake[plot])
        elif state.watched_members[plot] == 1:
            state.score[state.sole_watched[plot]] += state.stake[plot]


@step
def finish(targets: Targets, state: ListState, watch_list: Words) -> float:
    """Learn from a finished list, and return the true stake that it misses."""
    _count_watched(targets, state, watch_list)
    missed = 0.0
    for plot in range(len(state.stake)):
        undetected = state.watched_members[plot] == 0
        missed += targets.stake[plot] * undetected
        state.stake[plot] *= state.if_missed[plot] if undetected else state.if_detected[plot]
    return missed


@step
def best_place(state: ListState, start: int, end: int, sign: float, clock: int) -> int:
    """Where the highest sign × score is, among those not just moved. In a long range, a part is tried."""
    if end - start > _LONGEST_SCAN:
        start = np.random.randint(start, end - _LONGEST_SCAN + 1)
        end = start + _LONGEST_SCAN
    chosen, best = np.random.randint(start, end), -np.inf
    for place, person in enumerate(state.people[start:end]):
        if sign * state.score[person] > best and state.tabu_until[person] < clock:
            chosen, best = start + place, sign * state.score[person]
    return chosen


@step
def move_to(state: ListState, place: int, new_place: int) -> int:
    """Swap two places in `people`, and return who is now at the new one."""
    person = state.people[place]
    state.people[place], state.people[new_place] = state.people[new_place], person
    return person


@step
def watch(targets: Targets, state: ListState, person: int) -> float:
    """Put a person on the list, and return the stake newly detected."""
    gain = state.score[person]
    for plot in _plots_of(targets, person):
        if state.watched_members[plot] == 0:
            _add_to_members(targets, state, plot, -state.stake[plot])
        elif state.watched_members[plot] == 1:
            state.score[state.sole_watched[plot]] -= state.stake[plot]
        state.watched_members[plot] += 1
        state.sole_watched[plot] ^= person
    state.score[person] = gain
    return gain


@step
def release(targets: Targets, state: ListState, person: int) -> float:
    """Take a person off the list, and return the stake no longer detected."""
    loss = state.score[person]
    for plot in _plots_of(targets, person):
        state.watched_members[plot] -= 1
        state.sole_watched[plot] ^= person
        if state.watched_members[plot] == 0:
            _add_to_members(targets, state, plot, state.stake[plot])
        elif state.watched_members[plot] == 1:
            state.score[state.sole_watched[plot]] += state.stake[plot]
    state.score[person] = loss
    return loss


@step
def write_list(state: ListState, size: int, watch_list: Words) -> None:
    clear_bits(watch_list)
    for person in state.people[:size]:
        set_bit(watch_list, person)


@step
def _count_watched(targets: Targets, state: ListState, watch_list: Words) -> None:
    """Put this list's people first, and count each plot's watched members."""
    for plot in range(len(state.stake)):
        state.watched_members[plot] = state.sole_watched[plot] = 0
    count = 0
    for place in range(len(state.people)):
        if has_bit(watch_list, state.people[place]):
            person = move_to(state, place, count)
            count += 1
            for plot in _plots_of(targets, person):
                state.watched_members[plot] += 1
                state.sole_watched[plot] ^= person


@step
def _add_to_members(targets: Targets, state: ListState, plot: int, amount: float) -> None:
    for entry in range(targets.first_member[plot], targets.first_member[plot + 1]):
        state.score[targets.member[entry]] += amount


@view
def _plots_of(targets: Targets, person: int) -> Indices:
    return targets.plot[targets.first_plot[person] : targets.first_plot[person + 1]]
