"""A quick search for good watch lists. It finds lists; it never shows that there is none better."""

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.solvers.fast.defender.list_state import (
    ListWalk,
    begin,
    best_place,
    finish,
    move_to,
    release,
    watch,
    write_list,
)
from tpd_core.solvers.fast.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.fast.kernels.graph import Targets
from tpd_core.solvers.fast.kernels.jit import kernel, step
from tpd_core.solvers.fast.kernels.simd import is_raised


def find_lists(
    targets: Targets, walk: ListWalk, size: int, starts: Words, moves: int, seed: int, stop: StopFlag
) -> tuple[Words, Floats]:
    """The best list that tabu search finds from each start, and the stake that it misses."""
    lists, missed = starts.copy(), np.zeros(len(starts))
    _improve_all(targets, walk, size, lists, missed, moves, seed, stop)
    return lists, missed


@kernel
def _improve_all(
    targets: Targets,
    walk: ListWalk,
    size: int,
    lists: Words,
    missed: Floats,
    moves: int,
    seed: int,
    stop: StopFlag,
) -> None:
    np.random.seed(seed)
    clock = 0
    for number in range(len(lists)):
        if is_raised(stop):
            return
        begin(targets, walk, lists[number])
        clock = _tabu_search(targets, walk, size, lists[number], moves, clock + 10)
        missed[number] = finish(targets, walk, lists[number])


@step
def _tabu_search(targets: Targets, walk: ListWalk, size: int, best: Words, moves: int, clock: int) -> int:
    """Swap one person at a time, until `moves` in a row bring no new record."""
    count, others = size, len(walk.people) - size
    record, detected, give_up = -np.inf, 0.0, clock + moves
    while True:
        if count == size:
            if detected > record + 1e-12:
                record, give_up = detected, clock + moves
                write_list(walk, size, best)
            if clock > give_up or size == 0 or others == 0:
                return clock
            clock += 1
        # From a full list, go up or down at random: each finds swaps that the other misses.
        if count < size or (count == size and np.random.random() < 0.5):
            person = move_to(walk, best_place(walk, count, len(walk.people), 1.0, clock), count)
            detected += watch(targets, walk, person)
            count += 1
            walk.frozen_until[person] = clock + np.random.randint(0, 1 + min(size // 2, 4))
        else:
            count -= 1
            person = move_to(walk, best_place(walk, 0, count + 1, -1.0, clock), count)
            detected -= release(targets, walk, person)
            walk.frozen_until[person] = clock + np.random.randint(0, 1 + min(others // 2, 7))
