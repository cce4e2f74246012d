"""Fewer watch lists for nearly the same damage: a small plan is easier to prove, store and explain."""

from collections.abc import Callable

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.fast.tuning import TrimmingTuning
from tpd_core.solvers.kernels.bit_sets import Words
from tpd_core.solvers.monitor import Monitor

PlotFinder = Callable[[RestrictedGame], tuple[Words, Floats]]

_BEYOND_REPAIR = 1.02  # times what is tolerated


def trimmed(
    full: RestrictedGame,
    better_plots: PlotFinder,
    tolerated: float,
    gap: float,
    monitor: Monitor,
    tuning: TrimmingTuning,
) -> RestrictedGame:
    """Drop the least likely lists and solve again, for as long as no plot is found above `tolerated`."""
    best = full.copy()
    negligible = np.searchsorted(np.cumsum(np.sort(best.lists.mix)), tuning.negligible * gap, side="right")
    _keep_likeliest(best, len(best.lists) - int(negligible))
    while len(best.lists) > 1 and full.value < tolerated and not monitor.should_stop():
        smaller = best.copy()
        _keep_likeliest(smaller, int(tuning.share_kept * len(best.lists)))
        if not _holds(smaller, better_plots, tolerated, monitor, tuning):
            break
        best = smaller
    return best


def _keep_likeliest(restricted: RestrictedGame, count: int) -> None:
    kept, regret = np.zeros(len(restricted.lists), dtype=np.bool_), restricted.lists.regret.sum()
    kept[np.argsort(-restricted.lists.mix, kind="stable")[:count]] = True
    restricted.keep(kept, np.ones(len(restricted.plots), dtype=np.bool_))
    restricted.lists.regret = restricted.lists.mix * regret


def _holds(
    restricted: RestrictedGame,
    better_plots: PlotFinder,
    tolerated: float,
    monitor: Monitor,
    tuning: TrimmingTuning,
) -> bool:
    for _ in range(tuning.repairs):
        restricted.match_regrets(tuning.steps)
        if restricted.damages.max() > _BEYOND_REPAIR * tolerated or monitor.should_stop():
            return False
        plots, damages = better_plots(restricted)
        if damages.max(initial=restricted.damages.max()) <= tolerated:
            return not monitor.should_stop()
        restricted.add_plots(plots)
    return False
