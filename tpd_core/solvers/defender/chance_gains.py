"""The gains of `marginal_gains` under imperfect detection.

Choosing someone takes their chance's share of what is left of each of their plots. Stakes only
shrink, so gains do too. The search sees gains rounded up and the missed stake rounded down, by far
more than the error of any sum here, which can only lower its bound.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.sets import Sets, members_of, sets_holding

_TOTAL = 2.0**31  # of the stakes, so that any gain fits 32 bits


class ChanceTable(NamedTuple):
    person: Indices  # by column
    unit: float
    # One row a depth.
    gain: Indices
    missed: Ints
    left: Floats  # of each plot's stake
    within_reach: Floats  # what is left of each person's plots
    plots: Sets
    detection: Floats


def chance_table(plots: Sets, detection: Floats, optional: Indices, size: int) -> ChanceTable:
    """`plots` are weighed by their stakes."""
    unit = float(plots.weight.sum()) / _TOTAL
    stakes = plots.weight / plots.weight.sum() * _TOTAL
    within_reach = np.bincount(plots.member, np.repeat(stakes, np.diff(plots.first_member)), len(detection))
    gain = (within_reach * detection)[optional] + 2
    return ChanceTable(
        person=optional,
        unit=unit,
        gain=np.tile(gain.astype(np.uint32), (size + 1, 1)),
        missed=np.full(size + 1, int(_TOTAL) - 1),
        left=np.tile(stakes, (size + 1, 1)),
        within_reach=np.tile(within_reach, (size + 1, 1)),
        plots=plots,
        detection=detection,
    )


@step
def choose(table: ChanceTable, depth: int, column: int) -> int:
    """Fill the next frame, with this column's person added. Returns the work done."""
    left, within_reach, person = table.left[depth + 1], table.within_reach[depth + 1], table.person[column]
    for plot in range(len(left)):
        left[plot] = table.left[depth, plot]
    for other in range(len(within_reach)):
        within_reach[other] = table.within_reach[depth, other]
    entries = 0
    for plot in sets_holding(table.plots, person):
        detected = left[plot] * table.detection[person]
        left[plot] -= detected
        entries += 4 + len(members_of(table.plots, plot))
        for other in members_of(table.plots, plot):
            within_reach[other] -= detected
    table.missed[depth + 1] = table.missed[depth] - np.int64(table.gain[depth, column])
    for place, other in enumerate(table.person):
        table.gain[depth + 1, place] = np.uint32(within_reach[other] * table.detection[other] + 2)
    return 50 + len(left) // 4 + 2 * len(within_reach) + entries
