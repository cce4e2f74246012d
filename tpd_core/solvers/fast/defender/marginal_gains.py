"""The exact search for the best watch list, for up to a few tens of resources.

**The bound.** A person's *gain* is the stake of the plots that they would newly detect. Gains only
shrink as people are chosen, so r more people detect at most the r highest gains. That is cruder
than the Lagrangian bound, but a node costs so little that it wins where the search must go deep:
with large plots, and in cliques, where the linear relaxation counts overlaps as if they added up.

Stakes are whole numbers, so every sum is exact, and a vector instruction takes many at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tpd_core.arrays import Flags, Floats, Ints
from tpd_core.solvers.fast.defender.branch_and_bound import ListSearchResult
from tpd_core.solvers.fast.kernels.bit_sets import (
    ONE,
    Indices,
    StopFlag,
    Words,
    all_bits,
    pack,
    signed,
)
from tpd_core.solvers.fast.kernels.jit import kernel, step
from tpd_core.solvers.fast.kernels.simd import LANES, is_raised, lowest_bit

Shorts = NDArray[np.uint16]

_HIGHEST_GAIN = 60_000  # a little under 2¹⁶, as rounding can add to it
_COLUMNS_A_VECTOR = 32


class _Table(NamedTuple):
    """A column is one of the people worth choosing."""

    stake: Shorts  # one row a plot: its stake at its members, and 0 elsewhere; then a row of zeros
    plots_of: Words  # one row a column


class _Search(NamedTuple):
    # One row a depth; the depth is the number of people chosen.
    gain: Shorts
    missed_plots: Words
    candidates: Indices  # gain × 2¹⁶ + column, so that they sort by gain
    # One entry a depth.
    missed: Ints
    candidate_count: Ints
    next_place: Ints
    chosen: Ints
    # One entry a plot.
    detected: Indices


class GainsSearch:
    """Its bounds are for its own `mix`: the one given, changed just enough to make the stakes whole."""

    def __init__(self, members: Flags, mix: Floats, payoffs: Floats, optional: Indices, size: int) -> None:
        self._people, self._size = members.shape[1], size
        stakes = mix * payoffs * (_HIGHEST_GAIN / _gains(members, mix * payoffs).max())
        while _gains(members, whole := np.round(stakes)).max() >= 2**16:
            stakes /= 2
        weights = whole / np.where(whole > 0, payoffs, 1)
        self.mix, self._unit, self._total = weights / weights.sum(), 1 / weights.sum(), int(whole.sum())
        members, whole = members[whole > 0], whole[whole > 0]
        self._person = _worth_choosing(members, whole, optional, size)
        columns = _COLUMNS_A_VECTOR * -(-len(self._person) // _COLUMNS_A_VECTOR)
        stake = np.zeros((len(whole) + 1, columns), dtype=np.uint16)
        stake[:-1, : len(self._person)] = members[:, self._person] * whole.astype(np.uint16)[:, None]
        self._table = _Table(stake, pack(members.T[self._person]))

    def __call__(self, threshold: float, budget: int, stop: StopFlag) -> ListSearchResult:
        """Prove that every list misses `threshold`, or find the best list. Cut short, it proves nothing."""
        best, whole_threshold = np.full(self._size, -1), int(min(np.ceil(threshold / self._unit), 2**40))
        bound, work = _search(self._table, self._new_search(), whole_threshold, budget, stop, best)
        watched = np.isin(np.arange(self._people), self._person[best])[None]
        return ListSearchResult(bound * self._unit, pack(watched) if best[0] >= 0 else None, work)

    def _new_search(self) -> _Search:
        stake, frames, people = self._table.stake, self._size + 1, len(self._person)
        search = _Search(
            gain=np.tile(stake.sum(axis=0, dtype=np.uint16), (frames, 1)),
            missed_plots=np.tile(all_bits(len(stake) - 1), (frames, 1)),
            candidates=np.zeros((frames, people + frames), dtype=np.uint32),
            missed=np.full(frames, self._total),
            candidate_count=np.full(frames, people),
            next_place=np.zeros(frames, dtype=np.int64),
            chosen=np.zeros(frames, dtype=np.int64),
            detected=np.zeros(len(stake) + 3, dtype=np.uint32),
        )
        keys = search.gain[0, :people].astype(np.int64) << 16 | np.arange(people)
        search.candidates[0, :people] = np.sort(keys)[::-1]
        return search


def _gains(members: Flags, stakes: Floats) -> Floats:
    gains: Floats = np.einsum("a,av->v", stakes, members)
    return gains


def _worth_choosing(members: Flags, stakes: Floats, optional: Indices, size: int) -> Indices:
    """Leave out anyone whose plots all hold some one other person, who is then as good a choice."""
    people = optional[np.argsort(-_gains(members, stakes)[optional], kind="stable")]
    useful = np.ones(len(people), dtype=np.bool_)
    _drop_the_dominated(pack(members.T[people]), useful)
    useful[np.flatnonzero(~useful)[: max(0, size - useful.sum())]] = True  # A list must be filled.
    return people[useful]


@kernel
def _drop_the_dominated(plots_of: Words, useful: Flags) -> None:
    for later in range(len(plots_of)):
        for earlier in range(later):
            if useful[earlier] and useful[later]:
                index = 0
                while index < plots_of.shape[1] and not plots_of[later, index] & ~plots_of[earlier, index]:
                    index += 1
                useful[later] = index < plots_of.shape[1]


@kernel
def _search(
    table: _Table, search: _Search, threshold: int, budget: int, stop: StopFlag, best: Ints
) -> tuple[int, int]:
    depth, work, size = 0, 0, len(best)
    while depth >= 0:
        left, place, candidates = size - depth, search.next_place[depth], search.candidates[depth]
        most = 0
        for key in candidates[place : min(place + left, search.candidate_count[depth])]:
            most += signed(key >> 16)
        if place + left > search.candidate_count[depth] or search.missed[depth] - most >= threshold:
            depth -= 1
            continue
        search.chosen[depth], search.next_place[depth] = candidates[place] & 0xFFFF, place + 1
        if left == 1:
            threshold = search.missed[depth] - most
            for number in range(size):
                best[number] = search.chosen[number]
            continue
        work += _choose(table, search, depth)
        depth += 1
        work += _rank_candidates(search, depth, left - 1, threshold)
        if work > budget or is_raised(stop):
            return 0, work
    return threshold, work


@step
def _choose(table: _Table, search: _Search, depth: int) -> int:
    """Fill the next frame's plots and gains, with this one's chosen person added."""
    column, count = search.chosen[depth], 0
    for index in range(table.plots_of.shape[1]):
        word = search.missed_plots[depth, index] & table.plots_of[column, index]
        search.missed_plots[depth + 1, index] = search.missed_plots[depth, index] ^ word
        while word:
            search.detected[np.uint64(count)] = LANES * index + lowest_bit(word)
            count += 1
            word &= word - ONE
    search.missed[depth + 1] = search.missed[depth] - signed(search.gain[depth, column])
    for padding in range(count, count + 3):
        search.detected[padding] = len(table.stake) - 1
    gain, before = search.gain[depth + 1], search.gain[depth]
    for other in range(len(gain)):
        gain[other] = before[other]
    for start in range(0, count, 4):
        plots = search.detected[start:]
        a, b, c, d = (
            table.stake[plots[0]],
            table.stake[plots[1]],
            table.stake[plots[2]],
            table.stake[plots[3]],
        )
        for other in range(len(gain)):
            gain[other] -= a[other] + b[other] + c[other] + d[other]
    return 50 + 5 * table.plots_of.shape[1] + count * (2 + len(gain) // 32)


@step
def _rank_candidates(search: _Search, depth: int, left: int, threshold: int) -> int:
    """Sort the later candidates by their new gains, without those who cannot be among the best."""
    earlier = search.candidates[depth - 1][search.next_place[depth - 1] : search.candidate_count[depth - 1]]
    keys, gain, needed = search.candidates[depth], search.gain[depth], search.missed[depth] - threshold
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
