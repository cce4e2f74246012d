"""Gradient descent on the teams' odds, against a pool of plots. It proves nothing.

Each team's odds are a softmax over its people. Adam lowers a smooth maximum of the plots' log damage.
A person's row may name several teams, so that caseloads can overlap while they take shape.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.sets import Sets

_LEAST_MISS = 1e-6
_NEGLIGIBLE = 7.0  # A plot whose weight is below exp(−this) of the worst one's gives no gradient.
_MOMENTUM, _MEMORY = 0.8, 0.98


class Odds(NamedTuple):
    """One row a person, and one column for each team that they may be in."""

    team: Indices
    chance: Floats  # 0 stays 0
    least: Floats
    detection: Floats  # one entry a person
    momentum: Floats
    variance: Floats
    gradient: Floats


class Stage(NamedTuple):
    steps: int
    rate: float  # the most by which a log chance changes in a step, roughly
    sharpness: float  # of the smooth maximum
    push: float  # towards each person's main team


def new_odds(team: Indices, chance: Floats, least: Floats, detection: Floats) -> Odds:
    return Odds(
        np.ascontiguousarray(team),
        chance.copy(),
        least * (chance > 0),
        detection,
        *np.zeros((3, *chance.shape)),
    )


def descend(odds: Odds, teams: int, plots: Sets, stage: Stage) -> Floats:
    """Take the stage's steps, and return each plot's damage. `plots` are weighed by their payoffs."""
    damages = np.zeros(len(plots.weight))
    _descend(odds, plots, stage, np.zeros((len(damages), teams)), damages, np.zeros(teams))
    return damages


@kernel
def _descend(odds: Odds, plots: Sets, stage: Stage, misses: Floats, damages: Floats, by_team: Floats) -> None:
    for turn in range(stage.steps + 1):
        _normalise(odds, by_team)
        worst = _judge(odds, plots, misses, damages)
        if turn == stage.steps or worst == 0:
            return
        _find_gradient(odds, plots, stage.sharpness, misses, damages, worst)
        _take_step(odds, stage, by_team)


@step
def _normalise(odds: Odds, sums: Floats) -> None:
    for team in range(len(sums)):
        sums[team] = 1e-300
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            sums[odds.team[person, place]] += odds.chance[person, place]
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            odds.chance[person, place] /= sums[odds.team[person, place]]


@step
def _judge(odds: Odds, plots: Sets, misses: Floats, damages: Floats) -> float:
    worst = 0.0
    for plot in range(len(damages)):
        miss, damage = misses[plot], plots.weight[plot]
        for team in range(len(miss)):
            miss[team] = 1
        for entry in range(plots.first_member[plot], plots.first_member[plot + 1]):
            person = plots.member[entry]
            for place in range(odds.team.shape[1]):
                miss[odds.team[person, place]] -= odds.chance[person, place] * odds.detection[person]
        for team in range(len(miss)):
            damage *= max(miss[team], 0.0)
        damages[plot], worst = damage, max(worst, damage)
    return worst


@step
def _find_gradient(
    odds: Odds, plots: Sets, sharpness: float, misses: Floats, damages: Floats, worst: float
) -> None:
    """Set `gradient` to how fast the smooth maximum falls as each chance rises."""
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            odds.gradient[person, place] = 0
    floor, total = worst * np.exp(-_NEGLIGIBLE / sharpness), 0.0
    for plot in range(len(damages)):
        damages[plot] = (damages[plot] / worst) ** sharpness if damages[plot] > floor else 0.0
        total += damages[plot]
    for plot in range(len(damages)):
        if damages[plot] > 0:
            pull = misses[plot]
            for team in range(len(pull)):
                pull[team] = damages[plot] / (total * max(pull[team], _LEAST_MISS))
            for entry in range(plots.first_member[plot], plots.first_member[plot + 1]):
                person = plots.member[entry]
                for place in range(odds.team.shape[1]):
                    odds.gradient[person, place] += pull[odds.team[person, place]] * odds.detection[person]


@step
def _take_step(odds: Odds, stage: Stage, mean: Floats) -> None:
    for team in range(len(mean)):
        mean[team] = 0
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            mean[odds.team[person, place]] += odds.chance[person, place] * odds.gradient[person, place]
    for person in range(len(odds.team)):
        main = 1e-300
        for place in range(odds.team.shape[1]):
            main = max(main, odds.chance[person, place])
        for place in range(odds.team.shape[1]):
            chance, slope = (
                odds.chance[person, place],
                odds.gradient[person, place] - mean[odds.team[person, place]],
            )
            momentum = _MOMENTUM * odds.momentum[person, place] + (1 - _MOMENTUM) * slope
            variance = max(_MEMORY * odds.variance[person, place] + (1 - _MEMORY) * slope**2, momentum**2)
            odds.momentum[person, place], odds.variance[person, place] = momentum, variance
            change = stage.rate * momentum / np.sqrt(variance + 1e-18) - stage.push * (1 - chance / main)
            odds.chance[person, place] = max(chance * (1 + change), odds.least[person, place])
