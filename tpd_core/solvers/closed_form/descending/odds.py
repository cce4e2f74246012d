"""The steps of the descent for caseloads. Each team's odds are a softmax over its people.

A person's row may name several teams, so that caseloads can overlap while they take shape.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.closed_form.descending.adam import MEMORY, MOMENTUM, Stage
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.sets import Sets

_LEAST_MISS = 1e-6


class Odds(NamedTuple):
    """One row a person, and one column for each team that they may be in."""

    team: Indices
    chance: Floats  # 0 stays 0
    least: Floats
    detection: Floats  # one entry a person
    momentum: Floats
    variance: Floats
    gradient: Floats
    by_team: Floats  # workspace


def new_odds(team: Indices, chance: Floats, least: Floats, detection: Floats, teams: int) -> Odds:
    momentum, variance, gradient = np.zeros((3, *chance.shape))
    team, least = np.ascontiguousarray(team), least * (chance > 0)
    return Odds(team, chance.copy(), least, detection, momentum, variance, gradient, np.zeros(teams))


@step
def normalise(odds: Odds) -> None:
    sums = odds.by_team
    for team in range(len(sums)):
        sums[team] = 1e-300
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            sums[odds.team[person, place]] += odds.chance[person, place]
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            odds.chance[person, place] /= sums[odds.team[person, place]]


@step
def judge(odds: Odds, plots: Sets, misses: Floats, damages: Floats) -> None:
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
        damages[plot] = damage


@step
def find_gradient(odds: Odds, plots: Sets, misses: Floats, weights: Floats, total: float) -> None:
    for person in range(len(odds.team)):
        for place in range(odds.team.shape[1]):
            odds.gradient[person, place] = 0
    for plot in range(len(weights)):
        if weights[plot] > 0:
            pull = misses[plot]
            for team in range(len(pull)):
                pull[team] = weights[plot] / (total * max(pull[team], _LEAST_MISS))
            for entry in range(plots.first_member[plot], plots.first_member[plot + 1]):
                person = plots.member[entry]
                for place in range(odds.team.shape[1]):
                    odds.gradient[person, place] += pull[odds.team[person, place]] * odds.detection[person]


@step
def take_step(odds: Odds, stage: Stage) -> None:
    mean = odds.by_team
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
            momentum = MOMENTUM * odds.momentum[person, place] + (1 - MOMENTUM) * slope
            variance = max(MEMORY * odds.variance[person, place] + (1 - MEMORY) * slope**2, momentum**2)
            odds.momentum[person, place], odds.variance[person, place] = momentum, variance
            change = stage.rate * momentum / np.sqrt(variance + 1e-18) - stage.push * (1 - chance / main)
            odds.chance[person, place] = max(chance * (1 + change), odds.least[person, place])
