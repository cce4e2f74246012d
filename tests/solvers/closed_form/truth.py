"""Caseload plans as the lists that they stand for, so that `brute_force` can judge them."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests import brute_force
from tpd_core import CaseloadPlan, Plan


def as_lists(network, plan):
    draws = product(*(people.items() for _, people in plan.caseloads))
    return Plan.from_lists(network, [([p for p, _ in draw], math.prod(c for _, c in draw)) for draw in draws])


def random_caseloads(network, teams, random, unwatched=0.3):
    team = random.permutation(len(network)) % teams
    odds = random.exponential(size=len(network)) * (random.random(len(network)) > unwatched)
    odds[np.unique(team, return_index=True)[1]] += 0.1
    names = [f"T{number}" for number in range(team.max() + 1)]
    return CaseloadPlan(network.ids, names, team, odds / np.bincount(team, odds)[team])


def assert_sound(solution):
    game, caseloads = solution.game, solution.plan.caseloads
    assert [sum(people.values()) for _, people in caseloads] == pytest.approx([1] * game.list_size)
    brute_force.assert_sound(replace(solution, plan=as_lists(game.network, solution.plan)))
