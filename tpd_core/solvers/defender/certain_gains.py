"""The gains of `marginal_gains` under certain detection.

Stakes are whole numbers, so every sum is exact, and a vector instruction takes many at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.solvers.kernels.bit_sets import ONE, Indices, Words, all_bits, pack
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.simd import LANES, lowest_bit

Shorts = NDArray[np.uint16]

_HIGHEST_GAIN = 60_000  # a little under 2¹⁶, as rounding can add to it
_COLUMNS_A_VECTOR = 32


class CertainTable(NamedTuple):
    # One entry a column.
    person: Indices
    detection: Floats
    unit: float
    # One row a depth.
    gain: Shorts
    missed: Ints
    missed_plots: Words
    stake: Shorts  # one row a plot: its stake at its members, and 0 elsewhere; then a row of zeros
    plots_of: Words  # one row a column
    detected: Indices  # workspace


def certain_table(
    members: Flags, mix: Floats, payoffs: Floats, optional: Indices, size: int
) -> tuple[CertainTable, Floats]:
    """The table, and the mix that it is for: the one given, changed just enough to make the stakes whole."""
    stakes = mix * payoffs * (_HIGHEST_GAIN / _gains(members, mix * payoffs).max())
    while _gains(members, whole := np.round(stakes)).max() >= 2**16:
        stakes /= 2
    weights = whole / np.where(whole > 0, payoffs, 1)
    members, whole = members[whole > 0], whole[whole > 0]
    person = _worth_choosing(members, whole, optional, size)
    columns = _COLUMNS_A_VECTOR * -(-len(person) // _COLUMNS_A_VECTOR)
    stake = np.zeros((len(whole) + 1, columns), dtype=np.uint16)
    stake[:-1, : len(person)] = members[:, person] * whole.astype(np.uint16)[:, None]
    table = CertainTable(
        person=person,
        detection=np.ones(columns),
        unit=1 / weights.sum(),
        gain=np.tile(stake.sum(axis=0, dtype=np.uint16), (size + 1, 1)),
        missed=np.full(size + 1, int(whole.sum())),
        missed_plots=np.tile(all_bits(len(whole)), (size + 1, 1)),
        stake=stake,
        plots_of=pack(members.T[person]),
        detected=np.zeros(len(stake) + 3, dtype=np.uint32),
    )
    return table, weights / weights.sum()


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


@step
def find_overlaps(table: CertainTable, depth: int, column: int, overlap: Shorts) -> int:
    count = 0
    for index in range(table.plots_of.shape[1]):
        word = table.missed_plots[depth, index] & table.plots_of[column, index]
        while word:
            table.detected[np.uint64(count)] = LANES * index + lowest_bit(word)
            count += 1
            word &= word - ONE
    for padding in range(count, count + 3):
        table.detected[padding] = len(table.stake) - 1
    for other in range(len(overlap)):
        overlap[other] = 0
    for start in range(0, count, 4):
        plots = table.detected[start:]
        a, b, c, d = (
            table.stake[plots[0]],
            table.stake[plots[1]],
            table.stake[plots[2]],
            table.stake[plots[3]],
        )
        for other in range(len(overlap)):
            overlap[other] += a[other] + b[other] + c[other] + d[other]
    return 50 + 5 * table.plots_of.shape[1] + count * (2 + len(overlap) // 32)


@step
def take(table: CertainTable, depth: int, column: int) -> int:
    for index in range(table.plots_of.shape[1]):
        table.missed_plots[depth + 1, index] = (
            table.missed_plots[depth, index] & ~table.plots_of[column, index]
        )
    return 10
