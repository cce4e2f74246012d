import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import brute_force, strategies
from tpd_core import Game, Network, Person
from tpd_core.solvers.comb import comb_sample, scaled_coverage

FOUR = Game(Network([Person(person) for person in "abcd"]), resources=2)


@given(strategies.games(overrides=True), st.data())
def test_comb_sampling_reproduces_its_marginals(game, data):
    size = len(game.network)
    scores = data.draw(st.lists(st.integers(-2, 50) | st.floats(0, 1e6), min_size=size, max_size=size))
    coverage = scaled_coverage(game, np.array(scores, dtype=float))
    plan = comb_sample(game, coverage)
    assert list(plan.coverage.values()) == pytest.approx(coverage, abs=1e-9)
    assert len(plan) <= size
    assert {frozenset(watch) for watch, _ in plan.lists} <= set(brute_force.all_watch_lists(game))


def test_the_comb_picks_people_a_whole_step_apart():
    plan = comb_sample(FOUR, np.array([0.5, 0.75, 0.25, 0.5]))
    assert dict(plan.lists) == {("a", "b"): 0.25, ("a", "c"): 0.25, ("b", "d"): 0.5}


@pytest.mark.parametrize(
    ("scores", "coverage"),
    [([10, 2, 1, 1], [1, 0.5, 0.25, 0.25]), ([1, -5, 0, 0], [1, 1 / 3, 1 / 3, 1 / 3]), ([0] * 4, [0.5] * 4)],
)
def test_scores_are_capped_and_the_excess_is_shared(scores, coverage):
    assert scaled_coverage(FOUR, np.array(scores, dtype=float)) == pytest.approx(coverage)


def test_coverages_must_fill_a_watch_list():
    with pytest.raises(ValueError, match="must sum"):
        comb_sample(FOUR, np.full(4, 0.25))
