"""The exact search for the best watch list, for up to a few tens of resources.

**The bound.** A person's *gain* is the stake that they would newly detect. Gains only shrink as
people are chosen, so r more people detect at most the r highest gains. That is cruder than the
Lagrangian bound, but a node costs so little that it wins where the search must go deep: with large
plots, and in cliques, where the linear relaxation counts overlaps as if they added up. It holds for
imperfect detection too.

**Looking ahead.** Choosing v lowers w's gain by their *overlap*, the stake that both would detect. That
is costly to add up, and most nodes end as soon as it is known. So it is first bounded from the
overlaps one level up, before u was chosen, which all of u's siblings share: choosing u took from it
only what all three would detect, which is at most a chance's share of any two's overlap.

A *table* keeps the gains, for one rule of detection. Its columns are the people worth choosing, and
its `gain` and `missed` stake at each depth are whole numbers of its `unit`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tpd_core.model.arrays import Flags, Ints
from tpd_core.solvers.defender import certain_gains, chance_gains
from tpd_core.solvers.defender.branch_and_bound import ListSearchResult
from tpd_core.solvers.kernels.bit_sets import ONE, Indices, StopFlag, pack, signed
from tpd_core.solvers.kernels.jit import by_kind, kernel, step
from tpd_core.solvers.kernels.simd import is_raised

Table = certain_gains.CertainTable | chance_gains.ChanceTable

_MOST_KEPT = 30_000_000  # overlaps. A larger search does not look ahead.


def _by_rule(certain: Callable[..., Any], imperfect: Callable[..., Any]) -> Callable[..., Any]:
    return by_kind({certain_gains.CertainTable: certain, chance_gains.ChanceTable: imperfect})


_find_overlaps = _by_rule(certain_gains.find_overlaps, chance_gains.find_overlaps)
"""Add up one column's overlap with each other one. Returns the work done."""
_take = _by_rule(certain_gains.take, chance_gains.take)
"""Fill the next frame with what this column leaves of each plot. Returns the work done."""


class _Search(NamedTuple):
    """One row or entry a depth; the depth is the number of people chosen."""

    candidates: Indices  # gain × 2¹⁶ + column, so that they sort by gain
    candidate_count: Ints
    next_place: Ints
    chosen: Ints
    overlap: Indices  # by depth and column, or by depth alone if there is no room
    known: Flags  # whether that row is worked out
    highest: Ints  # workspace
    surest: float  # the highest detection chance


def search_by_gains(
    table: Table, people: int, threshold: float, budget: int, stop: StopFlag
) -> ListSearchResult:
    """Prove that every list misses `threshold`, or find the best list. Cut short, it proves nothing."""
    frames, columns = len(table.missed), len(table.person)
    key_type = np.uint32 if table.gain.dtype == np.uint16 else np.int64
    rows = columns if frames * columns**2 <= _MOST_KEPT else 1
    search = _Search(
        candidates=np.zeros((frames, columns + frames), dtype=key_type),
        candidate_count=np.full(frames, columns),
        next_place=np.zeros(frames, dtype=np.int64),
        chosen=np.zeros(frames, dtype=np.int64),
        overlap=np.empty((frames, rows, table.gain.shape[1]), dtype=table.gain.dtype),
        known=np.zeros((frames, rows), dtype=np.bool_),
        highest=np.zeros(frames, dtype=np.int64),
        surest=float(table.detection.max()),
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
        is_worth_it = True
        if depth and search.known.shape[1] > 1:
            work += _need_overlaps(table, search, depth - 1, search.chosen[depth])
            is_worth_it, effort = _may_get_below(table, search, depth, left - 1, threshold)
            work += effort
        if is_worth_it:
            work += _choose(table, search, depth)
            depth += 1
            work += _rank_candidates(table, search, depth, left - 1, threshold)
        if work > budget or is_raised(stop):
            return 0, work
    return threshold, work


@step
def _need_overlaps(table: Table, search: _Search, depth: int, column: int) -> int:
    row = column % search.known.shape[1]
    if search.known[depth, row]:
        return 0
    search.known[depth, row] = search.known.shape[1] > 1
    return _find_overlaps(table, depth, column, search.overlap[depth, row])


@step
def _choose(table: Table, search: _Search, depth: int) -> int:
    """Fill the next frame, with this one's chosen person added."""
    column = search.chosen[depth]
    work = _need_overlaps(table, search, depth, column) + _take(table, depth, column)
    gain, before = table.gain[depth + 1], table.gain[depth]
    overlap = search.overlap[depth, column % search.known.shape[1]]
    for other in range(len(gain)):
        gain[other] = before[other] - overlap[other]
    table.missed[depth + 1] = table.missed[depth] - signed(before[column])
    for row in range(search.known.shape[1]):
        search.known[depth + 1, row] = False
    return work + len(gain) // 8


@step
def _may_get_below(table: Table, search: _Search, depth: int, left: int, threshold: int) -> tuple[bool, int]:
    """Whether the later candidates could still gain enough, after the chosen one. Also the work done."""
    u, v = search.chosen[depth - 1], search.chosen[depth]
    with_u, with_v, highest = search.overlap[depth - 1, u], search.overlap[depth - 1, v], search.highest
    chance_of_u, chance_of_v = table.detection[u], table.detection[v]
    most_shared, tried = search.surest * with_u[v], 0
    for place in range(left):
        highest[place] = 0
    for key in search.candidates[depth][search.next_place[depth] : search.candidate_count[depth]]:
        gain, w = signed(key >> 16), key & 0xFFFF
        if gain <= highest[left - 1]:
            break
        # The 2 makes up for rounding down, here and in the overlaps.
        shared = signed(min(chance_of_u * with_v[w], chance_of_v * with_u[w], most_shared)) + 2
        _insert(highest, left, gain - max(signed(with_v[w]) - shared, 0))
        tried += 1
    missed = table.missed[depth] - signed(table.gain[depth, v])
    for gain in highest[:left]:
        missed -= gain
    return missed < threshold, 20 + 3 * tried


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
def _insert(keys: Indices | Ints, length: int, key: int) -> None:
    """Put a key into a row that is sorted highest first, in place of the lowest, if it is higher."""
    place = np.uint64(length - 1)
    if key > keys[place]:
        while place > 0 and keys[place - ONE] < key:
            keys[place] = keys[place - ONE]
            place -= ONE
        keys[place] = key
