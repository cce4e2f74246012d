"""A matrix game as a linear programme that grows and shrinks between warm-started solves."""

import highspy
import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Flags, Floats
from tpd_core.solvers.monitor import Monitor

_WORK_BETWEEN_CHECKS = 30_000_000
# HiGHS drops coefficients below 1e-12, and refuses those above 1e15.
_PAYOFF_RANGE = (1e-11, 1e11)


class CoverLP:
    """Minimise u such that payoff(a) × (1 − Σ share × its chance of detecting a) ≤ u for each plot a.

    The shares lie in [0, 1] and sum to `total`. Row 0 is that sum and column 0 is u; each further
    row is a plot, and each further column a share. Nothing here is trusted as a bound.
    """

    def __init__(self, total: float) -> None:
        self._highs = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("presolve", "off"),
            ("small_matrix_value", 1e-12),
            ("primal_feasibility_tolerance", 1e-9),
            ("dual_feasibility_tolerance", 1e-9),
        ):
            self._highs.setOptionValue(option, value)
        self._highs.addCol(1, 0, highspy.kHighsInf, 0, [], [])
        self._highs.addRow(total, total, 0, [], [])
        self._payoffs: Floats = np.zeros(0)

    @property
    def shares(self) -> int:
        return int(self._highs.getNumCol()) - 1

    @property
    def plots(self) -> int:
        return len(self._payoffs)

    def add_shares(self, detected: csr_array) -> None:
        """Add one column a row of `detected`, which has its chance of detecting each plot."""
        count = detected.shape[0]
        entries = _entries(detected, np.ones(count))
        self._highs.addCols(count, np.zeros(count), np.zeros(count), np.ones(count), *entries)

    def add_plots(self, detectors: csr_array, payoffs: Floats) -> None:
        """Add one row a row of `detectors`, which has each share's chance of detecting it."""
        # A harmless plot's row is left without a bound.
        count, lowest = len(payoffs), np.where(payoffs > 0, 1.0, -highspy.kHighsInf)
        payoffs = np.where(payoffs > 0, payoffs.clip(*_PAYOFF_RANGE), 1.0)
        entries = _entries(detectors, 1 / payoffs)
        self._highs.addRows(count, lowest, np.full(count, highspy.kHighsInf), *entries)
        self._payoffs = np.concatenate([self._payoffs, payoffs])

    def keep(self, shares: Flags, plots: Flags) -> None:
        for delete, kept in ((self._highs.deleteCols, shares), (self._highs.deleteRows, plots)):
            dropped = np.flatnonzero(~kept).astype(np.int32) + 1
            delete(len(dropped), dropped)
        self._payoffs = self._payoffs[plots]

    def solve(self, monitor: Monitor) -> tuple[Floats, Floats] | None:
        """The shares and the attacker's mix, or None if stopped or HiGHS gave up."""
        status = highspy.HighsModelStatus
        # HiGHS runs in slices, so that a stop is noticed. A pivot's time grows with the matrix.
        pivots = max(100, _WORK_BETWEEN_CHECKS // (self._highs.getNumNz() + 20 * self.plots))
        self._highs.setOptionValue("simplex_iteration_limit", pivots)
        self._highs.run()
        while self._highs.getModelStatus() == status.kIterationLimit and not monitor.should_stop():
            self._highs.run()
        if self._highs.getModelStatus() != status.kOptimal:
            return None
        solution = self._highs.getSolution()
        mix = np.maximum(solution.row_dual[1:], 0) / self._payoffs
        if not mix.any():  # The value is 0, and any mix is as good as another.
            mix[:] = 1
        return np.clip(solution.col_value[1:], 0, 1), mix / mix.sum()


def _entries(rows: csr_array, leading: Floats) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    """Rows in HiGHS's sparse form, moved up by one to make way for a leading entry."""
    starts = rows.indptr[:-1].astype(np.int64)
    indices = np.insert(rows.indices.astype(np.int32) + 1, starts, 0)
    values = np.insert(rows.data, starts, leading)
    return len(indices), (starts + np.arange(len(starts))).astype(np.int32), indices, values
