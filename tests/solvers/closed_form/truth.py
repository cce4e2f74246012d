"""Plans in closed form as the lists that they stand for, so that `brute_force` can judge them."""

import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from tests import brute_force
from tpd_core import CaseloadPlan, DeterminantalPlan, Plan


def as_lists(network, plan):
    if isinstance(plan, Plan):
        return plan
    if isinstance(plan, DeterminantalPlan):
        groups = map(list, combinations(range(len(network)), plan.vectors.shape[1]))
        volumes = [(group, abs(np.linalg.det(plan.vectors[group])) ** 2) for group in groups]
        return Plan.from_lists(
            network, [([network.ids[p] for p in group], v) for group, v in volumes if v > 1e-25]
        )
    draws = product(*(people.items() for _, people in plan.caseloads))
    return Plan.from_lists(network, [([p for p, _ in draw], math.prod(c for _, c in draw)) for draw in draws])


def random_vectors(network, resources, random):
    """With people who are never watched, always watched, or never watched together."""
    people, size = len(network), min(resources, len(network))
    vectors = random.normal(size=(people, size)) + 1j * random.normal(size=(people, size))
    spare = random.permutation(people)[size:]
    vectors[spare[::3]] = 0
    vectors[spare[1::3]] = vectors[np.argmax(vectors.any(axis=1))]
    if random.random() < 0.3:
        vectors[np.arange(people) != np.argmax(vectors.any(axis=1)), 0] = 0
    return DeterminantalPlan(network.ids, np.linalg.qr(vectors)[0] * vectors.any(axis=1, keepdims=True))


def random_caseloads(network, teams, random, unwatched=0.3):
    team = random.permutation(len(network)) % teams
    odds = random.exponential(size=len(network)) * (random.random(len(network)) > unwatched)
    odds[np.unique(team, return_index=True)[1]] += 0.1
    names = [f"T{number}" for number in range(team.max() + 1)]
    return CaseloadPlan(network.ids, names, team, odds / np.bincount(team, odds)[team])


def assert_sound(solution):
    game, plan = solution.game, solution.plan
    if plan.has_teams:
        assert [sum(people.values()) for _, people in plan.caseloads] == pytest.approx([1] * game.list_size)
    brute_force.assert_sound(replace(solution, plan=as_lists(game.network, plan)))
