"""The gains of `marginal_gains` under imperfect detection.

Choosing someone takes their chance's share of what is left of each of their plots. The first gains
are rounded up, and overlaps down, so the search sees gains that are too high and a missed stake that
is too low. That can only lower its bound.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices, Words, pack, sparse_rows, word_count
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.simd import LANES, count_where, no_counts, store_counts

_TOTAL = 2.0**31  # of the stakes, so that any gain fits 32 bits


class ChanceTable(NamedTuple):
    # One entry a column.
    person: Indices
    detection: Floats
    unit: float
    # One row a depth.
    gain: Indices
    missed: Ints
    left: Floats  # of each plot's stake
    members: Words  # one row for each 64 columns, and one word a plot
    # Column c's plots are at `first_plot[c]:first_plot[c + 1]`.
    first_plot: Indices
    plot: Indices
    whole: Indices  # workspace


def chance_table(
    members: Flags, stakes: Floats, detection: Floats, optional: Indices, size: int
) -> ChanceTable:
    unit, stakes = float(stakes.sum()) / _TOTAL, stakes / stakes.sum() * _TOTAL
    members, chances = members[:, optional], np.zeros(LANES * word_count(len(optional)))
    chances[: len(optional)], gain = detection[optional], np.zeros((size + 1, len(chances)), dtype=np.uint32)
    gain[0, : len(optional)] = np.einsum("a,av->v", stakes, members) * detection[optional] + 2
    return ChanceTable(
        optional,
        chances,
        unit,
        gain,
        np.full(size + 1, int(_TOTAL) - 1),
        np.tile(stakes, (size + 1, 1)),
        np.ascontiguousarray(pack(members).T),
        *sparse_rows(pack(members.T)),
        np.zeros(len(stakes), dtype=np.uint32),
    )


@step
def find_overlaps(table: ChanceTable, depth: int, column: int, overlap: Indices) -> int:
    plots = table.plot[table.first_plot[column] : table.first_plot[column + 1]]
    for place, plot in enumerate(plots):
        table.whole[place] = np.int64(table.left[depth, plot])
    for index in range(len(table.members)):
        counts, members = no_counts(), table.members[index]
        for place, plot in enumerate(plots):
            counts = count_where(counts, members[plot], table.whole[place])
        store_counts(overlap, LANES * index, counts)
    for other in range(len(overlap)):
        overlap[other] = np.int64(overlap[other] * table.detection[column] * table.detection[other])
    return 50 + len(overlap) // 2 + len(plots) * (1 + len(table.members))


@step
def take(table: ChanceTable, depth: int, column: int) -> int:
    left, before = table.left[depth + 1], table.left[depth]
    for plot in range(len(left)):
        left[plot] = before[plot]
    for plot in table.plot[table.first_plot[column] : table.first_plot[column + 1]]:
        left[plot] *= 1 - table.detection[column]
    return len(left) // 3
