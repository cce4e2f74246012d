import math
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from tests import brute_force
from tests.strategies import games
from tpd_core import Game, Network, Person, Plan, evaluate
from tpd_core.analysis.comparison import judge_baselines
from tpd_core.baselines import BASELINES, baseline_plan, scores
from tpd_core.baselines.shapley import exact_shapley, sampled_shapley
from tpd_core.formats import load_sample
from tpd_core.generators import random_network


@settings(max_examples=30)
@given(games(most=7, overrides=True))
def test_every_baseline_obeys_the_rules_and_is_judged_exactly(game):
    legal, value = set(brute_force.all_watch_lists(game)), brute_force.game_value(game)
    judged = list(judge_baselines(game, seconds_each=600))
    assert [strategy.name for strategy in judged] == list(BASELINES)
    for strategy in judged:
        found = strategy.evaluation
        assert {frozenset(watch) for watch, _ in found.plan.lists} <= legal
        assert found.exact
        assert found.damage == pytest.approx(brute_force.worst_damage(game, found.plan))
        assert found.damage >= value - 1e-7


@given(games(most=7))
def test_exact_shapley_values_follow_the_definition(game):
    ids, plots = game.network.ids, set(brute_force.all_plots(game))

    def worth(group):
        return brute_force.payoff(game, group) if len(group) > 1 and frozenset(group) in plots else 0

    expected = [
        sum(
            (worth({*group, person}) - worth(group)) / (len(ids) * math.comb(len(ids) - 1, size))
            for size in range(len(ids))
            for group in combinations(set(ids) - {person}, size)
        )
        for person in ids
    ]
    assert exact_shapley(game).values == pytest.approx(expected, abs=1e-9)


def test_shapley_values_of_the_hijackers():
    game = Game(load_sample("krebs19"), delta=0)
    exact, sampled = exact_shapley(game), sampled_shapley(game, seed=0)
    expected = {
        "Abdul Aziz Al-Omari": 6.0957,
        "Hamza Alghamdi": 5.5770,
        "Waleed Alshehri": 5.5622,
        "Hani Hanjour": 5.4026,
        "Marwan Al-Shehhi": 2.2026,
        "Mohamed Atta": 1.6003,
        "Majed Moqed": -0.6911,
    }
    assert exact.values[game.network.positions_of(expected)] == pytest.approx(
        list(expected.values()), abs=6e-5
    )
    errors = np.abs(sampled.values - exact.values) / sampled.standard_errors
    assert 0.3 < errors.mean() < errors.max() < 4


def test_estimates_are_labelled():
    assert "standard error" in scores.shapley(Game(random_network("er2", 60)), 0).note
    assert "estimated" in scores.closeness(Game(random_network("rt", 2000)), 0).note
    assert scores.shapley(Game(load_sample("krebs19")), 0).note == ""


@pytest.mark.parametrize(("name", "damages"), [("DCP", [28, 26, 21, 16, 8]), ("WCP", [26, 22, 15, 12, 7, 6])])
def test_the_fixed_baselines_match_figure_3(name, damages):
    levels = [Game(load_sample("krebs19"), resources, delta=0) for resources in range(1, len(damages) + 1)]
    assert [evaluate(game, baseline_plan(game, name)).damage for game in levels] == damages


def test_closeness_agrees_with_networkx():
    network = random_network("er1", 40)
    expected = nx.closeness_centrality(brute_force.graph_of(network))
    assert scores.closeness(Game(network), 0).values == pytest.approx(
        [expected[person] for person in network.ids]
    )


def test_scaled_scores_are_capped_and_ties_break_by_order():
    game = Game(Network([Person("a", 1), Person("b", 100), Person("c", 1), Person("d", 2)]), 2)
    assert baseline_plan(game, "WCM").coverage == pytest.approx({"a": 0.25, "b": 1, "c": 0.25, "d": 0.5})
    assert baseline_plan(replace(game, resources=3), "WCP").lists[0].watch == ("a", "b", "d")


@pytest.mark.parametrize("seed", range(5))
def test_the_fixed_list_search_finds_the_best_on_small_networks(seed):
    game = Game(random_network("er2", 11, seed), 3)
    fixed = (Plan.from_lists(game.network, [(watch, 1)]) for watch in brute_force.all_watch_lists(game))
    best = min(evaluate(game, plan).damage for plan in fixed)
    assert evaluate(game, baseline_plan(game, "best-fixed")).damage == pytest.approx(best)
