"""A quick search for good watch lists. It finds lists; it never shows that there is none better."""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.fast.defender.list_state import (
    ListState,
    begin,
    best_place,
    finish,
    move_to,
    write_list,
)
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.kernels.hitting import choose, release
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.sets import Sets
from tpd_core.solvers.kernels.simd import is_raised

# The most moves for which someone just put on the list, or just taken off it, is tabu.
_TENURE_ON, _TENURE_OFF = 4, 7


def find_lists(
    targets: Sets, state: ListState, size: int, starts: Words, moves: int, seed: int, stop: StopFlag
) -> tuple[Words, Floats]:
    """The best list that tabu search finds from each start, and the stake that it misses."""
    lists, missed = starts.copy(), np.zeros(len(starts))
    _improve_all(targets, state, size, lists, missed, moves, seed, stop)
    return lists, missed


@kernel
def _improve_all(
    targets: Sets,
    state: ListState,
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
        begin(targets, state, lists[number])
        clock = _tabu_search(targets, state, size, lists[number], moves, clock + 10)
        missed[number] = finish(targets, state, lists[number])


@step
def _tabu_search(targets: Sets, state: ListState, size: int, best: Words, moves: int, clock: int) -> int:
    """Swap one person at a time, until `moves` in a row bring no new record."""
    count, others = size, len(state.people) - size
    record, detected, give_up = -np.inf, 0.0, clock + moves
    while True:
        if count == size:
            if detected > record + 1e-12:
                record, give_up = detected, clock + moves
                write_list(state, size, best)
            if clock > give_up or size == 0 or others == 0:
                return clock
            clock += 1
        # From a full list, go up or down at random: each finds swaps that the other misses.
        if count < size or (count == size and np.random.random() < 0.5):
            person = move_to(state, best_place(state, count, len(state.people), 1.0, clock), count)
            detected += choose(state.hits, targets, person)
            count += 1
            state.tabu_until[person] = clock + np.random.randint(0, 1 + min(size // 2, _TENURE_ON))
        else:
            count -= 1
            person = move_to(state, best_place(state, 0, count + 1, -1.0, clock), count)
            detected -= release(state.hits, targets, person)
            state.tabu_until[person] = clock + np.random.randint(0, 1 + min(others // 2, _TENURE_OFF))
