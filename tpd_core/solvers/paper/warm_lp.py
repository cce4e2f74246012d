"""CoreLP kept alive in HiGHS. PuLP would rebuild it, and start from scratch, in every round."""

import highspy
import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Flags, Floats
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.paper.backend import obey, tighten
from tpd_core.solvers.paper.core_lp import normalised

_INFINITY = highspy.kHighsInf


class WarmLP:
    """Column 0 is u and row 0 is Σ x = 1. After them come one column a list, and one row a plot."""

    def __init__(self, monitor: Monitor) -> None:
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        tighten(self._highs)
        obey(self._highs, monitor)
        self._highs.addCol(1, -_INFINITY, _INFINITY, 0, [], [])
        self._highs.addRow(1, 1, 0, [], [])

    def add_lists(self, damage: Floats) -> None:
        """Add columns, given their damage in each row that is there."""
        count = damage.shape[1]
        zeros, entries = np.zeros(count), _entries(np.hstack([np.ones((count, 1)), damage.T]))
        self._highs.addCols(count, zeros, zeros, zeros + _INFINITY, *entries)

    def add_plots(self, damage: Floats) -> None:
        """Add rows, given their damage in each column that is there."""
        count = len(damage)
        zeros, entries = np.zeros(count), _entries(np.hstack([-np.ones((count, 1)), damage]))
        self._highs.addRows(count, zeros - _INFINITY, zeros, *entries)

    def remove(self, lists: Flags, plots: Flags) -> None:
        self._highs.deleteCols(int(lists.sum()), np.flatnonzero(lists).astype(np.int32) + 1)
        self._highs.deleteRows(int(plots.sum()), np.flatnonzero(plots).astype(np.int32) + 1)

    def solve(self) -> tuple[Floats, Floats] | None:
        """Both sides' optimal mixes x and y, or None if cut short."""
        self._highs.run()
        if not self._is_optimal():
            # An old basis can be numerically worse than none.
            self._highs.clearSolver()
            self._highs.run()
        if not self._is_optimal():
            return None
        solution = self._highs.getSolution()
        return normalised(np.array(solution.col_value[1:])), normalised(-np.array(solution.row_dual[1:]))

    def _is_optimal(self) -> bool:
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def _entries(vectors: Floats) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    sparse = csr_array(vectors)
    return sparse.nnz, sparse.indptr[:-1], sparse.indices, sparse.data
