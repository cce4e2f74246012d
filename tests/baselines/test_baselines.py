import math
from collections import Counter
from dataclasses import replace
from itertools import accumulate, combinations, pairwise, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from tests import brute_force
from tests.strategies import games, imperfect_games, limited_games
from tpd_core import Game, Network, Person, Plan, Tie, evaluate
from tpd_core.analysis.comparison import SECONDS_EACH, baseline_strategy
from tpd_core.analysis.steps import Loop
from tpd_core.baselines import BASELINES, baseline_plan, scores, shuffling
from tpd_core.baselines.fixed_list import every_fixed_list_allows_more
from tpd_core.baselines.shapley import exact_shapley, sampled_shapley
from tpd_core.formats import load_sample
from tpd_core.generators import random_network


def judge(game, names=BASELINES, seconds_each=SECONDS_EACH):
    return [Loop().do(baseline_strategy(game, name, seconds=seconds_each)) for name in names]


@settings(max_examples=30)
@given(games(most=7, overrides=True))
def test_every_baseline_obeys_the_rules_and_is_judged_exactly(game):
    legal, value = set(brute_force.all_watch_lists(game)), brute_force.game_value(game)
    judged = judge(game, seconds_each=600)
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
    assert every_fixed_list_allows_more(game, best / 5)


@given(games(overrides=True) | imperfect_games() | limited_games())
def test_fixed_lists_are_never_ruled_out_at_a_damage_that_one_achieves(game):
    fixed = (Plan.from_lists(game.network, [(watch, 1)]) for watch in brute_force.all_watch_lists(game))
    best = min(brute_force.worst_damage(game, plan) for plan in fixed)
    assert not every_fixed_list_allows_more(game, best * (1 + 1e-9))


FIXED_CYCLE_OF = {
    "degree-shuffled": "DCM",
    "capability-shuffled": "WCM",
    "shapley-shuffled": "SCM",
    "betweenness-shuffled": "betweenness-mixed",
    "closeness-shuffled": "closeness-mixed",
}


def of_equals(network):
    return Network([Person(person) for person in network.ids], network.ties)


def test_the_released_baselines_keep_their_place():
    released = "DCP DCM WCP WCM SCP SCM betweenness-fixed betweenness-mixed closeness-fixed closeness-mixed"
    assert list(BASELINES) == [*released.split(), "random", "best-fixed", *FIXED_CYCLE_OF]


@settings(max_examples=30)
@given(games(most=8, overrides=True))
def test_shuffling_keeps_the_coverages_of_the_fixed_cycle(game):
    for name, cycle in FIXED_CYCLE_OF.items():
        expected = dict(baseline_plan(game, cycle).coverage)
        assert dict(baseline_plan(game, name).coverage) == pytest.approx(expected, abs=1e-9)


def test_a_shuffled_baseline_is_the_comb_over_every_order():
    capabilities = dict(zip("abcdef", (1, 1, 2, 3, 4, 5), strict=True))
    game = Game(Network([Person(*person) for person in capabilities.items()]), 3)
    expected = Counter()
    for order in permutations(capabilities):
        # Each coverage is 3 × capability / 16, so 16 offsets give every list.
        spans = list(pairwise(accumulate((3 * capabilities[person] for person in order), initial=0)))
        for offset in range(16):
            teeth = (offset, offset + 16, offset + 32)
            hit = [p for p, (a, b) in zip(order, spans, strict=True) if any(a <= t < b for t in teeth)]
            expected[tuple(sorted(hit))] += 1 / (16 * 720)
    assert dict(baseline_plan(game, "capability-shuffled").lists) == pytest.approx(expected, abs=0.004)


def test_rotating_on_the_larger_sample_matches_an_independent_simulation():
    judged = judge(Game(load_sample("krebs37"), 7), ["capability-shuffled", "degree-shuffled", "WCM"])
    assert [rival.evaluation.damage for rival in judged] == pytest.approx([2.80, 3.79, 9.58], rel=0.015)


@pytest.mark.parametrize(("people", "resources"), [(9, 3), (40, 8)])
def test_favouring_among_equals_is_watching_at_random(people, resources):
    game = Game(of_equals(random_network("er2", people)), resources)
    assert baseline_plan(game, "capability-shuffled") == baseline_plan(game, "random")


@pytest.mark.parametrize("resources", [1, 2, 5])
def test_few_teams_among_many_people_do_not_lose_by_the_sample(resources):
    ids = [str(number) for number in range(500)]
    ties = [Tie(*pair) for pair in pairwise(ids)]
    game = Game(Network([Person(person) for person in ids], ties), resources, delta=0)
    truth = max(size * math.comb(500 - size, resources) / math.comb(500, resources) for size in range(500))
    (judged,) = judge(game, ["random"])
    assert list(judged.evaluation.plan.coverage.values()) == pytest.approx([resources / 500] * 500, abs=1e-9)
    assert judged.evaluation.damage <= 1.05 * truth


def test_a_sample_that_is_too_small_is_marked(monkeypatch):
    game = Game(random_network("er2", 30), 10)
    (enough,) = judge(game, ["random"], seconds_each=600)
    monkeypatch.setattr(shuffling, "lists_to_draw", lambda game: 20)
    (too_few,) = judge(game, ["random"], seconds_each=600)
    assert too_few.evaluation.damage > 1.2 * enough.evaluation.damage
    assert (enough.sampled, enough.overstated, too_few.overstated) == (True, False, True)


def test_shapley_estimates_that_are_noise_rank_nobody():
    game = Game(random_network("er1", 300), 3)
    fixed, rotating = judge(game, ["SCP", "shapley-shuffled"], seconds_each=0.1)
    assert fixed.arbitrary
    assert "too rough" in fixed.note
    assert rotating.evaluation.plan == baseline_plan(game, "random")
    assert not judge(Game(load_sample("krebs37")), ["SCP"])[0].arbitrary
