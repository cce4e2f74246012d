"""Both exact searches against enumeration. No heuristic helps them here, so every rule must hold alone."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force
from tests.strategies import games, plans
from tpd_core import Game, Plan, evaluate
from tpd_core.generators import random_network
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.defender.branch_and_bound import search_lists
from tpd_core.solvers.defender.milp import solve_list_milp
from tpd_core.solvers.fast.attacker.list_plan_search import ListPlanSearch
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING
from tpd_core.solvers.kernels.bit_sets import pack, unpack
from tpd_core.solvers.kernels.graph import damage_unit, graph_of
from tpd_core.solvers.kernels.sets import sets_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import UNLIMITED


def searched(game, plan, threshold=0.0, budget=UNLIMITED):
    """The worst damage that the bare search finds, and the bound that it proves."""
    unit = damage_unit(game)
    with ThreadPool() as threads:
        proof = UpperBound(game, ListPlanSearch(graph_of(game), plan), threads, 0, DEFAULT_TUNING.upper_bound)
        proof.search(threshold / unit, Monitor(600), budget)
    return proof.damage * unit, proof.upper_bound * unit


@settings(max_examples=200)
@given(st.data())
def test_the_plot_search_finds_the_worst_plot(data):
    game = data.draw(games())
    plan = data.draw(plans(game.network))
    truth = brute_force.worst_damage(game, plan)
    assert searched(game, plan) == pytest.approx((truth, truth))


@given(st.data(), st.integers(0, 3000))
def test_a_plot_search_that_is_cut_short_still_gives_a_bound(data, budget):
    game = data.draw(games())
    plan = data.draw(plans(game.network))
    found, bound = searched(game, plan, budget=budget)
    assert found - 1e-9 <= brute_force.worst_damage(game, plan) <= bound + 1e-9


@pytest.mark.parametrize("lists", [1, 7, 63, 64, 65, 300, 513, 1100])
@pytest.mark.parametrize("family", ["rt", "er2", "ba2"])
def test_no_rule_loses_a_plot_that_only_just_beats_the_threshold(family, lists):
    random = np.random.default_rng(lists)
    game = Game(random_network(family, 13, seed=lists), delta=0.3)
    watched = random.random((lists, 13)) < random.uniform(0.05, 0.45, 13)
    plan = Plan(game.network.ids, watched, random.dirichlet(np.ones(lists)))
    truth = max(
        brute_force.payoff(game, plot)
        * plan.probabilities[~plan.watched[:, game.flags(plot)].any(axis=1)].sum()
        for plot in brute_force.all_plots(game)
    )
    assert searched(game, plan, truth * (1 - 1e-9)) == pytest.approx((truth, truth), rel=1e-12)


@given(st.data())
def test_evaluating_for_one_person_counts_only_their_plots(data):
    game = data.draw(games())
    plan, person = data.draw(plans(game.network)), data.draw(st.sampled_from(game.network.ids))
    found = evaluate(game, plan, including=person)
    assert found.exact
    assert found.damage == pytest.approx(brute_force.worst_damage(game, plan, including=person))
    assert all(person in plot.members for plot in found.worst_plots)


def covering_problem(seed):
    random = np.random.default_rng(seed)
    people, count = random.integers(1, 15), random.integers(1, 60)
    plots = random.random((count, people)) < random.uniform(0.1, 0.5)
    stakes = random.random(count) ** 3
    optional = np.flatnonzero(random.random(people) < 0.9).astype(np.uint32)
    size = int(random.integers(0, min(len(optional), 6) + 1))
    least = min(stakes[~plots[:, list(watch)].any(axis=1)].sum() for watch in combinations(optional, size))

    def search(threshold, budget=UNLIMITED, method=search_lists):
        targets = sets_of(pack(plots), stakes, people)
        return method(targets, optional, size, threshold, budget, np.zeros(1, dtype=np.uint8))

    return plots, stakes, size, least, search


@pytest.mark.parametrize("seed", range(150))
def test_the_list_search_proves_what_is_true_and_refutes_what_is_not(seed):
    plots, stakes, size, least, search = covering_problem(seed)
    proof = search(least - 1e-9)
    assert proof.better_list is None
    assert proof.bound == pytest.approx(least, abs=2e-9)

    refutation = search(least + 1e-9)
    watched = unpack(refutation.better_list, plots.shape[1])[0]
    assert watched.sum() == size
    assert stakes[~plots[:, watched].any(axis=1)].sum() == pytest.approx(least)
    assert refutation.bound <= least + 1e-12
    assert search(least * 1.2, budget=seed * 3000).bound <= least + 1e-12


@pytest.mark.parametrize("seed", range(60))
def test_the_list_milp_never_claims_more_than_is_true(seed):
    plots, stakes, size, least, search = covering_problem(seed)
    assert search(0.999 * least + 1e-9, method=solve_list_milp).bound == pytest.approx(
        0.999 * least, abs=1e-7
    )
    refutation = search(1.1 * least + 1e-3, method=solve_list_milp)
    watched = unpack(refutation.better_list, plots.shape[1])[0]
    assert (watched.sum(), stakes[~plots[:, watched].any(axis=1)].sum()) == (size, pytest.approx(least))
    assert refutation.bound <= least + 1e-12
    assert search(1.1 * least + 1e-3, budget=0, method=solve_list_milp).bound <= least + 1e-12


@pytest.mark.parametrize("seed", range(25))
def test_no_rule_loses_a_plot_on_sparse_networks_that_the_lists_split(seed):
    """Few lists with many people each make reach, and the payoff bound of each list, do the pruning."""
    random = np.random.default_rng(seed)
    game = Game(random_network(("rt", "er1", "ba1")[seed % 3], 60, seed))
    plan = Plan(game.network.ids, random.random((9, 60)) < 0.25, random.dirichlet(np.ones(9)))
    # The worst plot is a whole unwatched part under some set of lists.
    graph, truth = brute_force.graph_of(game.network), 0
    for avoided in (lists for size in range(1, 10) for lists in combinations(plan.lists, size)):
        unwatched = graph.subgraph(set(graph).difference(*(watch for watch, _ in avoided)))
        richest = max((game.payoff(part) for part in nx.connected_components(unwatched)), default=0)
        truth = max(truth, richest * sum(probability for _, probability in avoided))
    assert searched(game, plan, truth * (1 - 1e-9)) == pytest.approx((truth, truth), rel=1e-12)
