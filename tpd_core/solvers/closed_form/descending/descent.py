"""Adam lowers a smooth maximum of the plots' log damage, for either kind of plan."""

from collections.abc import Callable
from typing import Any

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.solvers.attacker.exposure import Exposure, under_teams, under_vectors
from tpd_core.solvers.closed_form.descending import odds, vectors
from tpd_core.solvers.closed_form.descending.adam import Stage
from tpd_core.solvers.kernels.jit import by_kind, kernel, step
from tpd_core.solvers.kernels.sets import Sets

Parameters = odds.Odds | vectors.Vectors

_NEGLIGIBLE = 7.0  # A plot whose weight is below exp(−this) of the worst one's gives no gradient.


def _by_plan(for_teams: Callable[..., Any], for_vectors: Callable[..., Any]) -> Callable[..., Any]:
    return by_kind({odds.Odds: for_teams, vectors.Vectors: for_vectors})


_normalise = _by_plan(odds.normalise, vectors.normalise)
"""Make the parameters a plan again."""
_judge = _by_plan(odds.judge, vectors.judge)
"""Set each plot's damage, and keep in its row what the gradient needs."""
_find_gradient = _by_plan(odds.find_gradient, vectors.find_gradient)
"""Work out how fast the plots' weighted log damage falls as each parameter rises."""
_take_step = _by_plan(odds.take_step, vectors.take_step)


def descend(plan: Parameters, plots: Sets, stage: Stage) -> Floats:
    """Take the stage's steps, and return each plot's damage. `plots` are weighed by their payoffs."""
    damages, row = np.zeros(len(plots.weight)), plan.by_team if isinstance(plan, odds.Odds) else plan.pull[0]
    _descend(plan, plots, stage, np.empty((len(damages), len(row)), dtype=row.dtype), damages)
    return damages


def support_of(plan: Parameters) -> Flags:
    return np.asarray((plan.chance if isinstance(plan, odds.Odds) else plan.vector).any(axis=1))


def exposure_under(plan: Parameters) -> Exposure:
    if isinstance(plan, odds.Odds):
        return under_teams(plan.team, plan.chance, plan.detection)
    return under_vectors(vectors.orthonormal(plan.vector), plan.detection)


@kernel
def _descend(plan: Parameters, plots: Sets, stage: Stage, by_plot: Floats, damages: Floats) -> None:
    for turn in range(stage.steps + 1):
        _normalise(plan)
        _judge(plan, plots, by_plot, damages)
        if turn == stage.steps:
            return
        total = _turn_into_weights(damages, stage.sharpness)
        if total == 0:
            return
        _find_gradient(plan, plots, by_plot, damages, total)
        _take_step(plan, stage)


@step
def _turn_into_weights(damages: Floats, sharpness: float) -> float:
    """Each plot's weight in the smooth maximum, in place of its damage. Returns their sum."""
    worst = total = 0.0
    for damage in damages:
        worst = max(worst, damage)
    floor = worst * np.exp(-_NEGLIGIBLE / sharpness)
    for plot in range(len(damages)):
        damages[plot] = (damages[plot] / worst) ** sharpness if damages[plot] > floor else 0.0
        total += damages[plot]
    return total
