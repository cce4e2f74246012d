"""The closed form against the lists that it stands for."""

import json
from collections import Counter
from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from tests import brute_force
from tests.solvers.closed_form.truth import as_lists, random_vectors
from tpd_core import (
    Case,
    DeterminantalPlan,
    Game,
    InputError,
    Network,
    Person,
    Upload,
    open_case,
    read_network,
    solve,
)
from tpd_core.formats import case_to_bytes

SIX = Network(map(Person, "abcdef"))


@given(st.integers(0, 6), st.integers(0, 999), st.integers(1, 6))
def test_survival_and_coverage_are_those_of_its_lists_also_once_people_leave(resources, seed, staying):
    random = np.random.default_rng(seed)
    plan = (
        random_vectors(SIX, resources, random) if resources else DeterminantalPlan(SIX.ids, np.zeros((6, 0)))
    )
    network = Network([Person("new"), *SIX.people[:staying]])
    plan, lists = plan.on(network), as_lists(SIX, plan).on(network)
    chances = dict(zip(network.ids, random.choice([0, 0.3, 1, 1], len(network)), strict=True))
    assert plan.coverage == pytest.approx(lists.coverage, abs=1e-12)
    assert plan.size_range == lists.size_range
    for inside in map(np.array, product([False, True], repeat=len(network))):
        members = set(np.array(network.ids)[inside])
        truth = sum(chance * brute_force.survival(chances, watch, members) for watch, chance in lists.lists)
        assert plan.survival(inside, np.array(list(chances.values()))) == pytest.approx(truth, abs=1e-12)


@pytest.mark.parametrize(("seed", "staying"), [(0, 6), (1, 6), (2, 6), (3, 4), (4, 3)])
def test_draws_follow_the_squared_volumes(seed, staying):
    network, whole = Network(SIX.people[:staying]), random_vectors(SIX, 3, np.random.default_rng(seed))
    odds = dict(as_lists(SIX, whole).on(network).lists)
    drawn = Counter(whole.on(network).draw(Random(seed), 3000))
    assert drawn.keys() <= odds.keys() and len(odds) > 1
    assert (
        chisquare([drawn[watch] for watch in odds], [3000 * chance for chance in odds.values()]).pvalue > 1e-3
    )


@pytest.mark.parametrize(
    ("vectors", "message"),
    [
        ({"a": [1], "b": [0.1]}, "too long"),
        ({"a": [float("nan")]}, "too long"),
        ({"a": [0.9]}, "too short"),
        ({"a": [1, 0], "b": [1]}, "one length"),
        ({"a": 1}, "one vector a person"),
        ({"z": [1]}, "'z'"),
    ],
)
def test_vectors_that_are_no_plan_are_refused(vectors, message):
    with pytest.raises(InputError, match=message):
        DeterminantalPlan.from_vectors(SIX, vectors)


@pytest.fixture(scope="module")
def saved():
    game = Game(read_network("krebs19").network, 4, must_watch=["Hani Hanjour"], cannot_watch=["Majed Moqed"])
    solution = solve(game, method="determinantal")
    return solution, case_to_bytes(Case.of(solution))


def test_a_saved_plan_reopens_bit_for_bit(saved):
    solution, data = saved
    again = open_case(Upload("case", data))[0].current_solution
    assert (again.plan, again.upper_bound, again.lower_bound) == (
        solution.plan,
        solution.upper_bound,
        solution.lower_bound,
    )
    assert len(solution.to_dict()["vectors"]["Mohamed Atta"]) == 4 and "plan" not in solution.to_dict()


@pytest.mark.parametrize(
    "spoil", [lambda row: [[-x, y] for x, y in row], lambda row: row[1:], lambda row: "x"]
)
def test_a_plan_that_was_tampered_with_is_refused(saved, spoil):
    document = json.loads(saved[1])
    vectors = document["solution"]["vectors"]
    vectors["Mohamed Atta"] = spoil(vectors["Mohamed Atta"])
    with pytest.raises(InputError, match=r"damaged: .*vector"):
        open_case(Upload("case", json.dumps(document).encode()))


def test_a_plan_that_breaks_an_override_is_refused(saved):
    solution = saved[0]
    broken = replace(solution, game=replace(solution.game, cannot_watch=["Mohamed Atta"]))
    with pytest.raises(InputError, match="breaks a must-watch or a cannot-watch"):
        open_case(Upload("case", case_to_bytes(Case.of(broken))))
