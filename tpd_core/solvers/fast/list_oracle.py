"""Quick searches for good watch lists. They find lists; they never show that there is none better."""

from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.bits import Indices, Words, has_bit, set_bit
from tpd_core.solvers.fast.jit import kernel, step, view
from tpd_core.solvers.fast.layout import Targets


class _Walk(NamedTuple):
    """A watch list that changes one swap at a time."""

    people: Indices  # all who may be watched, those on the list first
    score: Floats  # the stake that a person alone detects, or would newly detect if added
    frozen_until: Ints
    stake: Floats  # the stakes that the search goes by
    watched_members: Ints
    sole_watched: Ints  # the XOR of a plot's watched members: that member, if there is one only


def find_lists(
    targets: Targets,
    optional: Indices,
    size: int,
    starts: Words,
    due: Floats,
    learning: Floats,
    moves: int,
    seed: int,
) -> tuple[Words, Floats]:
    """The best list that tabu search finds from each start, and the stake that it misses.

    A start of the wrong size is first cut or filled. After each list, plots that it missed count
    for more and the rest for less, by `learning` × the distance from their `due` survival, so that
    the lists of one batch complement each other.
    """
    people, plots = len(targets.first_plot) - 1, len(targets.stake)
    walk = _Walk(
        people=optional.copy(),
        score=np.zeros(people),
        frozen_until=np.zeros(people, dtype=np.int64),
        stake=targets.stake.copy(),
        watched_members=np.zeros(plots, dtype=np.int64),
        sole_watched=np.zeros(plots, dtype=np.int64),
    )
    lists, missed = starts.copy(), np.zeros(len(starts))
    factors = np.exp(learning * (1 - due)), np.exp(-learning * due)
    _improve_all(targets, walk, size, lists, missed, *factors, moves, seed)
    return lists, missed


@kernel
def _improve_all(
    targets: Targets,
    walk: _Walk,
    size: int,
    lists: Words,
    missed: Floats,
    if_missed: Floats,
    if_detected: Floats,
    moves: int,
    seed: int,
) -> None:
    np.random.seed(seed)
    clock = 0
    for number in range(len(lists)):
        clock = _tabu_search(targets, walk, size, lists[number], moves, clock + 100)
        _count_watched(targets, walk, lists[number])
        for plot in range(len(walk.stake)):
            undetected = walk.watched_members[plot] == 0
            missed[number] += targets.stake[plot] * undetected
            walk.stake[plot] *= if_missed[plot] if undetected else if_detected[plot]


@step
def _tabu_search(targets: Targets, walk: _Walk, size: int, watch: Words, moves: int, clock: int) -> int:
    """Swap one person at a time, until `moves` in a row bring no new record."""
    count, others = _count_watched(targets, walk, watch), len(walk.people) - size
    _work_out_scores(targets, walk)
    record, detected, give_up = -np.inf, 0.0, clock + moves
    while clock <= give_up or count != size:
        if count == size:
            if detected > record + 1e-12:
                record, give_up = detected, clock + moves
                _write_list(walk, size, watch)
            if size == 0 or others == 0:
                break
            clock += 1
        # From a full list, go up or down at random: each finds swaps that the other misses.
        if count < size or (count == size and np.random.random() < 0.5):
            person = _move_to(walk, _best_place(walk, count, len(walk.people), 1.0, clock), count)
            detected += _watch(targets, walk, person)
            count += 1
            walk.frozen_until[person] = clock + np.random.randint(0, 1 + min(size // 2, 4))
        else:
            count -= 1
            person = _move_to(walk, _best_place(walk, 0, count + 1, -1.0, clock), count)
            detected -= _release(targets, walk, person)
            walk.frozen_until[person] = clock + np.random.randint(0, 1 + min(others // 2, 7))
    if detected > record + 1e-12:
        _write_list(walk, size, watch)
    return clock


@step
def _count_watched(targets: Targets, walk: _Walk, watch: Words) -> int:
    """Put this list's people first, count each plot's watched members, and return the list's size."""
    for plot in range(len(walk.stake)):
        walk.watched_members[plot] = walk.sole_watched[plot] = 0
    count = 0
    for place in range(len(walk.people)):
        if has_bit(watch, walk.people[place]):
            person = _move_to(walk, place, count)
            count += 1
            for plot in _plots_of(targets, person):
                walk.watched_members[plot] += 1
                walk.sole_watched[plot] ^= person
    return count


@step
def _work_out_scores(targets: Targets, walk: _Walk) -> None:
    for person in range(len(walk.score)):
        walk.score[person] = 0
    for plot in range(len(walk.stake)):
        if walk.watched_members[plot] == 0:
            _credit_members(targets, walk, plot, walk.stake[plot])
        elif walk.watched_members[plot] == 1:
            walk.score[walk.sole_watched[plot]] += walk.stake[plot]


@step
def _best_place(walk: _Walk, start: int, end: int, sign: float, clock: int) -> int:
    """Where the highest sign × score is, among those not just moved."""
    chosen, best = np.random.randint(start, end), -np.inf
    for place, person in enumerate(walk.people[start:end]):
        if sign * walk.score[person] > best and walk.frozen_until[person] < clock:
            chosen, best = start + place, sign * walk.score[person]
    return chosen


@step
def _watch(targets: Targets, walk: _Walk, person: int) -> float:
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
def _release(targets: Targets, walk: _Walk, person: int) -> float:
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
def _credit_members(targets: Targets, walk: _Walk, plot: int, amount: float) -> None:
    for entry in range(targets.first_member[plot], targets.first_member[plot + 1]):
        walk.score[targets.member[entry]] += amount


@view
def _plots_of(targets: Targets, person: int) -> Indices:
    return targets.plot[targets.first_plot[person] : targets.first_plot[person + 1]]


@step
def _move_to(walk: _Walk, place: int, new_place: int) -> int:
    person = walk.people[place]
    walk.people[place], walk.people[new_place] = walk.people[new_place], person
    return person


@step
def _write_list(walk: _Walk, size: int, watch: Words) -> None:
    for index in range(len(watch)):
        watch[index] = 0
    for person in walk.people[:size]:
        set_bit(watch, person)
