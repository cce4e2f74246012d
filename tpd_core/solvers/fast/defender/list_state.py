"""A watch list that changes one person at a time, with each person's worth kept up to date."""

from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.kernels.bit_sets import Indices, Words, clear_bits, has_bit, set_bit
from tpd_core.solvers.fast.kernels.graph import Targets
from tpd_core.solvers.fast.kernels.jit import step, view

_LONGEST_SCAN = 400


class ListWalk(NamedTuple):
    # One entry a person.
    people: Indices  # all who may be watched, those on the list first
    score: Floats  # the stake that a person alone detects, or would newly detect if added
    frozen_until: Ints
    # One entry a plot.
    stake: Floats  # the stakes that the search goes by
    if_missed: Floats
    if_detected: Floats
    watched_members: Ints
    sole_watched: Ints  # the XOR of a plot's watched members: that member, if there is one only


def new_walk(targets: Targets, optional: Indices, due: Floats, learning: Floats) -> ListWalk:
    """A walk whose lists complement each other.

    After each list, plots that it missed count for more and the rest for less, by `learning` × the
    distance from the survival that is `due` to them.
    """
    people, plots = len(targets.first_plot) - 1, len(targets.stake)
    return ListWalk(
        people=optional.copy(),
        score=np.zeros(people),
        frozen_until=np.zeros(people, dtype=np.int64),
        stake=targets.stake.copy(),
        if_missed=np.exp(learning * (1 - due)),
        if_detected=np.exp(-learning * due),
        watched_members=np.zeros(plots, dtype=np.int64),
        sole_watched=np.zeros(plots, dtype=np.int64),
    )


@step
def begin(targets: Targets, walk: ListWalk, watch_list: Words) -> None:
    _count_watched(targets, walk, watch_list)
    for person in range(len(walk.score)):
        walk.score[person] = 0
    for plot in range(len(walk.stake)):
        if walk.watched_members[plot] == 0:
            _credit_members(targets, walk, plot, walk.stake[plot])
        elif walk.watched_members[plot] == 1:
            walk.score[walk.sole_watched[plot]] += walk.stake[plot]


@step
def finish(targets: Targets, walk: ListWalk, watch_list: Words) -> float:
    """Learn from a finished list, and return the true stake that it misses."""
    _count_watched(targets, walk, watch_list)
    missed = 0.0
    for plot in range(len(walk.stake)):
        undetected = walk.watched_members[plot] == 0
        missed += targets.stake[plot] * undetected
        walk.stake[plot] *= walk.if_missed[plot] if undetected else walk.if_detected[plot]
    return missed


@step
def best_place(walk: ListWalk, start: int, end: int, sign: float, clock: int) -> int:
    """Where the highest sign × score is, among those not just moved. In a long range, a part is tried."""
    if end - start > _LONGEST_SCAN:
        start = np.random.randint(start, end - _LONGEST_SCAN + 1)
        end = start + _LONGEST_SCAN
    chosen, best = np.random.randint(start, end), -np.inf
    for place, person in enumerate(walk.people[start:end]):
        if sign * walk.score[person] > best and walk.frozen_until[person] < clock:
            chosen, best = start + place, sign * walk.score[person]
    return chosen


@step
def move_to(walk: ListWalk, place: int, new_place: int) -> int:
    """Swap two places in `people`, and return who is now at the new one."""
    person = walk.people[place]
    walk.people[place], walk.people[new_place] = walk.people[new_place], person
    return person


@step
def watch(targets: Targets, walk: ListWalk, person: int) -> float:
    """Put a person on the list, and return the stake newly detected."""
    gain = walk.score[person]
    for plot in _plots_of(targets, person):
        if walk.watched_members[plot] == 0:
            _credit_members(targets, walk, plot, -walk.stake[plot])
        elif walk.watched_members[plot] == 1:
            walk.score[walk.sole_watched[plot]] -= walk.stake[plot]
        walk.watched_members[plot] += 1
        walk.sole_watched[plot] ^= person
    walk.score[person] = gain
    return gain


@step
def release(targets: Targets, walk: ListWalk, person: int) -> float:
    """Take a person off the list, and return the stake no longer detected."""
    loss = walk.score[person]
    for plot in _plots_of(targets, person):
        walk.watched_members[plot] -= 1
        walk.sole_watched[plot] ^= person
        if walk.watched_members[plot] == 0:
            _credit_members(targets, walk, plot, walk.stake[plot])
        elif walk.watched_members[plot] == 1:
            walk.score[walk.sole_watched[plot]] += walk.stake[plot]
    walk.score[person] = loss
    return loss


@step
def write_list(walk: ListWalk, size: int, watch_list: Words) -> None:
    clear_bits(watch_list)
    for person in walk.people[:size]:
        set_bit(watch_list, person)


@step
def _count_watched(targets: Targets, walk: ListWalk, watch_list: Words) -> None:
    """Put this list's people first, and count each plot's watched members."""
    for plot in range(len(walk.stake)):
        walk.watched_members[plot] = walk.sole_watched[plot] = 0
    count = 0
    for place in range(len(walk.people)):
        if has_bit(watch_list, walk.people[place]):
            person = move_to(walk, place, count)
            count += 1
            for plot in _plots_of(targets, person):
                walk.watched_members[plot] += 1
                walk.sole_watched[plot] ^= person


@step
def _credit_members(targets: Targets, walk: ListWalk, plot: int, amount: float) -> None:
    for entry in range(targets.first_member[plot], targets.first_member[plot + 1]):
        walk.score[targets.member[entry]] += amount


@view
def _plots_of(targets: Targets, person: int) -> Indices:
    return targets.plot[targets.first_plot[person] : targets.first_plot[person + 1]]
