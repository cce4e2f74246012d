"""The exact search for the best watch list, for up to a few tens of resources.

**The bound.** A person's *gain* is the stake that they would newly detect. Gains only shrink as
people are chosen, so r more people detect at most the r highest gains. That is cruder than the
Lagrangian bound, but a node costs so little that it wins where the search must go deep: with large
plots, and in cliques, where the linear relaxation counts overlaps as if they added up. It holds for
imperfect detection too.

A *table* keeps the gains, for one rule of detection. Its columns are the people worth choosing, and
its `gain` and `missed` stake at each depth are whole numbers of its `unit`.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Ints
from tpd_core.solvers.defender import certain_gains, chance_gains
from tpd_core.solvers.defender.branch_and_bound import ListSearchResult
from tpd_core.solvers.kernels.bit_sets import ONE, Indices, StopFlag, pack, signed
from tpd_core.solvers.kernels.jit import by_kind, kernel, step
from tpd_core.solvers.kernels.simd import is_raised

Table = certain_gains.CertainTable | chance_gains.ChanceTable

_choose = by_kind(
    {certain_gains.CertainTable: certain_gains.choose, chance_gains.ChanceTable: chance_gains.choose}
)


class _Search(NamedTuple):
    """One row or entry a depth; the depth is the number of people chosen."""

    candidates: Indices  # gain × 2¹⁶ + column, so that they sort by gain
    candidate_count: Ints
    next_place: Ints
    chosen: Ints


def search_by_gains(
    table: Table, people: int, threshold: float, budget: int, stop: StopFlag
) -> ListSearchResult:
    """Prove that every list misses `threshold`, or find the best list. Cut short, it proves nothing."""
    frames, columns = len(table.missed), len(table.person)
    key_type = np.uint32 if table.gain.dtype == np.uint16 else np.int64
    search = _Search(
        np.zeros((frames, columns + frames), dtype=key_type),
        np.full(frames, columns),
        *np.zeros((2, frames), dtype=np.int64),
    )
    keys = table.gain[0, :columns].astype(np.int64) << 16 | np.arange(columns)
    search.candidates[0, :columns] = np.sort(keys)[::-1]
    best, whole_threshold = np.full(frames - 1, -1), int(min(np.ceil(threshold / table.unit), 2**40))
    bound, work = _search(table, search, whole_threshold, budget, stop, best)
    watched = np.isin(np.arange(people), table.person[best])[None]
    return ListSearchResult(max(bound, 0) * table.unit, pack(watched) if best[0] >= 0 else None, work)


@kernel
def _search(
    table: Table, search: _Search, threshold: int, budget: int, stop: StopFlag, best: Ints
) -> tuple[int, int]:
    depth, work, size = 0, 0, len(best)
    while depth >= 0:
        left, place, candidates = size - depth, search.next_place[depth], search.candidates[depth]
        most = 0
        for key in candidates[place : min(place + left, search.candidate_count[depth])]:
            most += signed(key >> 16)
        if place + left > search.candidate_count[depth] or table.missed[depth] - most >= threshold:
            depth -= 1
            continue
        search.chosen[depth], search.next_place[depth] = candidates[place] & 0xFFFF, place + 1
        if left == 1:
            threshold = table.missed[depth] - most
            for number in range(size):
                best[number] = search.chosen[number]
            continue
        work += _choose(table, depth, search.chosen[depth])
        depth += 1
        work += _rank_candidates(table, search, depth, left - 1, threshold)
        if work > budget or is_raised(stop):
            return 0, work
    return threshold, work


@step
def _rank_candidates(table: Table, search: _Search, depth: int, left: int, threshold: int) -> int:
    """Sort the later candidates by their new gains, without those who cannot be among the best."""
    earlier = search.candidates[depth - 1][search.next_place[depth - 1] : search.candidate_count[depth - 1]]
    keys, gain, needed = search.candidates[depth], table.gain[depth], table.missed[depth] - threshold
    # Most nodes end here, so the highest few are found first.
    for place in range(left):
        keys[place] = 0
    for key in earlier:
        _insert(keys, left, np.uint32(gain[key & 0xFFFF]) << 16 | key & 0xFFFF)
    for key in keys[: left - 1]:
        needed -= signed(key >> 16)
    count = 0
    if signed(keys[left - 1] >> 16) > needed:
        for key in earlier:
            if signed(gain[key & 0xFFFF]) > needed:
                keys[count] = 0
                count += 1
                _insert(keys, count, np.uint32(gain[key & 0xFFFF]) << 16 | key & 0xFFFF)
    search.candidate_count[depth], search.next_place[depth] = count, 0
    return 2 * len(earlier) + 10 * count


@step
def _insert(keys: Indices, length: int, key: int) -> None:
    """Put a key into a row that is sorted highest first, in place of the lowest, if it is higher."""
    place = np.uint64(length - 1)
    if key > keys[place]:
        while place > 0 and keys[place - ONE] < key:
            keys[place] = keys[place - ONE]
            place -= ONE
        keys[place] = key
