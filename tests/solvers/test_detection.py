"""Imperfect detection, for every method, against brute force and exact reference values."""

import csv
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force, enumerable
from tests.cancelling import CancelAfter
from tests.solvers.closed_form import truth
from tests.strategies import games, imperfect_games, plans
from tpd_core import Game, InputError, Network, Person, Plan, Tie, evaluate, random_network, solve
from tpd_core.formats import load_sample
from tpd_core.solvers.defender.chance_gains import chance_table
from tpd_core.solvers.defender.marginal_gains import search_by_gains
from tpd_core.solvers.fast.attacker import outcomes
from tpd_core.solvers.kernels.bit_sets import unpack
from tpd_core.solvers.work import UNLIMITED

with (Path(__file__).parents[1] / "data" / "krebs_detection.tsv").open() as file:
    REFERENCE = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row['resources']}-{row['detection']}")
def test_the_reference_values_are_proven(row):
    game = Game(load_sample("krebs19"), int(row["resources"]), detection=row["detection"])
    solution = solve(game, gap=1e-4, time_limit=600)
    assert solution.proven
    assert solution.lower_bound - 1e-6 <= float(row["value"]) <= solution.upper_bound + 1e-6


@settings(max_examples=120)
@given(imperfect_games(), st.sampled_from(["fast", "fast", "full-lp"]))
def test_small_games_are_solved_exactly(game, method):
    solution = solve(game, method=method, gap=1e-4, time_limit=600)
    assert solution.upper_bound - solution.lower_bound <= 1e-4 * solution.upper_bound + 1e-7
    brute_force.assert_sound(solution)


@given(imperfect_games(), st.integers(0, 12), st.sampled_from(["fast", "fast", "full-lp"]))
def test_a_solve_that_is_cut_short_is_sound(game, readings, method):
    limit = {"cancel": CancelAfter(readings)} if readings else {"time_limit": 0}
    brute_force.assert_sound(solve(game, method=method, **limit))


@settings(max_examples=40)
@given(imperfect_games(most=7), st.none() | st.integers(0, 30))
def test_caseloads_are_sound_whether_or_not_cut_short(game, readings):
    cancel = None if readings is None else CancelAfter(readings)
    solution = solve(game, method="caseloads", time_limit=600, cancel=cancel)
    truth.assert_sound(solution)
    assert cancel or solution.upper_bound <= 1.01 * solution.damage + 1e-12


@settings(max_examples=25)
@given(imperfect_games(most=6))
def test_a_solution_for_other_chances_is_a_safe_warm_start(game):
    other = solve(replace(game, detection=0.95))
    brute_force.assert_sound(solve(game, warm_start=other))


@pytest.mark.parametrize("family", ["rt", "er2"])
def test_games_large_enough_for_regret_matching_are_sound(family):
    network = random_network(family, 13, seed=3)
    people = [replace(p, detection=[None, 0, 1, 0.9][n % 4]) for n, p in enumerate(network.people)]
    game = Game(Network(people, network.ties), 3, must_watch=["P9"], cannot_watch=["P3"], detection=0.5)
    solution = solve(game, time_limit=600)
    assert solution.proven
    brute_force.assert_sound(solution)


def test_more_people_than_a_word_holds():
    game = replace(enumerable.scrambled(nx.cycle_graph(70), 2, seed=7, overrides=False), detection=0.7)
    plan = Plan.from_lists(
        game.network, [(pair, 1 / 69) for pair in zip(game.network.ids, game.network.ids[1:], strict=False)]
    )
    ring = list(nx.dfs_preorder_nodes(brute_force.graph_of(game.network)))
    arcs = [(ring * 2)[start : start + size] for start in range(70) for size in range(1, 71)]
    worst = max(game.payoff(arc) * plan.survival(game.flags(arc), game.detection_chances) for arc in arcs)
    found = evaluate(game, plan, time_limit=600)
    assert (found.exact, found.damage) == (True, pytest.approx(worst))
    assert found.damage == pytest.approx(brute_force.damage(game, plan, found.best_response.members))


@given(st.data())
def test_any_plan_of_either_kind_is_evaluated_exactly(data):
    game = data.draw(imperfect_games())
    lists = plan = data.draw(plans(game.network))
    if teams := data.draw(st.integers(0, 3)):
        plan = truth.random_caseloads(game.network, teams, np.random.default_rng(teams))
        lists = truth.as_lists(game.network, plan)
    person = data.draw(st.none() | st.sampled_from(game.network.ids))
    found = evaluate(game, plan, including=person, time_limit=600)
    assert found.exact
    assert found.damage == pytest.approx(brute_force.worst_damage(game, lists, person), abs=1e-9)


@given(st.data(), st.integers(0, 4))
def test_grouped_outcomes_never_lower_a_survival_and_enough_groups_are_exact(data, groups):
    game = data.draw(imperfect_games())
    plan = data.draw(plans(game.network))
    lists, probabilities = outcomes.grouped_outcomes(plan, game.detection_chances, groups)
    certain = Plan(plan.ids, unpack(lists, len(plan.ids)), probabilities)
    for plot in brute_force.all_plots(game):
        true = brute_force.damage(game, plan, plot)
        bound = brute_force.payoff(game, plot) * certain.survival(game.flags(plot))
        assert (
            bound == pytest.approx(true, abs=1e-9) if groups >= plan.size_range[1] else bound >= true - 1e-9
        )


def test_too_many_outcomes_leave_a_true_bound_and_no_claim_of_exactness(monkeypatch):
    monkeypatch.setattr(outcomes, "_MOST_BITS", 128 * 20)
    game = Game(random_network("er2", 10, seed=1), 5, detection=0.5)
    plan = Plan.from_lists(game.network, [(game.network.ids[n : n + 5], 1 / 6) for n in range(6)])
    found = evaluate(game, plan, time_limit=600)
    assert found.damage <= brute_force.worst_damage(game, plan) + 1e-9 < found.upper_bound
    assert not found.exact


@pytest.mark.parametrize("seed", range(30))
def test_the_search_by_gains_finds_the_best_list_and_proves_it(seed):
    random = np.random.default_rng(seed)
    people, count, size = random.integers(6, 13), random.integers(1, 90), 1 + seed % 5
    if seed < 2:
        people, size = 68, 2  # past one word of columns
    members = random.random((count, people)) < random.uniform(0.05, 0.7)
    stakes, chances = random.uniform(0.1, 9, count), random.choice([0, 0.3, 0.6, 1], people)
    optional = np.sort(random.permutation(people)[seed % 2 :]).astype(np.uint32)
    table = chance_table(members, stakes, chances, optional, size)
    search, go_on = partial(search_by_gains, table, people), np.zeros(1, dtype=np.uint8)

    def missed(watch):
        return stakes @ (1 - members[:, list(watch)] * chances[list(watch)]).prod(axis=1)

    least = min(map(missed, combinations(optional, size)))
    found = search(least + 1, UNLIMITED, go_on)
    assert least - 1e-5 <= found.bound <= least
    assert missed(np.flatnonzero(unpack(found.better_list, people)[0])) == pytest.approx(least, abs=1e-5)
    assert search(least + 1e-4, UNLIMITED, go_on).better_list is not None
    assert search(least + 1, seed * 50, go_on).bound <= least


@settings(max_examples=15)
@given(games(overrides=True), st.sampled_from(["fast", "caseloads", "do-tpd"]))
def test_a_chance_of_1_for_all_is_certain_detection(game, method):
    sure = Network([replace(person, detection=1) for person in game.network.people], game.network.ties)
    first, second = (solve(g, method=method) for g in (game, replace(game, network=sure, detection=0.2)))
    assert (first.plan, first.lower_bound, first.upper_bound) == (
        second.plan,
        second.lower_bound,
        second.upper_bound,
    )


def test_someone_who_reveals_nothing_is_a_bottleneck_and_the_rest_are_still_planned_for():
    network = Network([Person("a", 9, detection=0), Person("b", 2), Person("c", 2)], [])
    solution = solve(Game(network, 1, detection=0.5), gap=1e-6)
    assert (solution.damage, solution.bottleneck.members) == (9, ("a",))
    assert solution.other_plots.damage == pytest.approx(1.5)


@pytest.mark.parametrize("method", ["do-tpd", "do-tpd-single", "do-tpd-random", "do-tpd-appro"])
def test_the_papers_double_oracles_refuse_it(method):
    game = Game(Network([Person("a", detection="90%"), Person("b")], [Tie("a", "b")]), 1)
    with pytest.raises(InputError, match=f"{method} needs a detection chance of 100% for everyone"):
        solve(game, method=method)
