"""The exact search against plans in closed form, with no heuristic to help it, against enumeration."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force, enumerable
from tests.solvers.closed_form.truth import as_lists, random_caseloads, random_vectors
from tests.strategies import games, imperfect_games
from tpd_core import Game, Network, evaluate, random_network, solve
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.closed_form.plan_search import search_against
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING
from tpd_core.solvers.kernels.graph import damage_unit, graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import UNLIMITED


def searched(game, plan, threshold=0.0, budget=UNLIMITED):
    """The worst damage that the bare search finds, and the bound that it proves."""
    unit = damage_unit(game)
    with ThreadPool() as threads:
        upper = UpperBound(game, search_against(graph_of(game), plan), threads, 0, DEFAULT_TUNING.upper_bound)
        upper.search(threshold / unit, Monitor(600), budget)
    return upper.damage * unit, upper.upper_bound * unit


def worst_damage(game, plan, plots):
    def survival(plot):
        if plan.has_teams:
            return math.prod(
                1 - sum(people.get(member, 0) for member in plot) for _, people in plan.caseloads
            )
        rows = plan.vectors[game.network.positions_of(plot)]
        return np.linalg.det(np.eye(len(rows)) - rows @ rows.conj().T).real

    return max(brute_force.payoff(game, plot) * survival(plot) for plot in plots)


@st.composite
def games_with_plans(draw):
    game, random = draw(games() | imperfect_games()), np.random.default_rng(draw(st.integers(0, 99)))
    make = draw(st.sampled_from([random_caseloads, random_vectors]))
    return game, make(game.network, draw(st.integers(1, 4)), random)


@settings(max_examples=300)
@given(games_with_plans(), st.integers(0, 3000))
def test_it_finds_the_worst_plot_and_gives_a_bound_when_cut_short(problem, budget):
    game, plan = problem
    truth = brute_force.worst_damage(game, as_lists(game.network, plan))
    assert searched(game, plan) == pytest.approx((truth, truth), abs=1e-9)
    found, bound = searched(game, plan, budget=budget)
    assert found - 1e-9 <= truth <= bound + 1e-9


@given(games_with_plans(), st.data())
def test_evaluating_counts_one_persons_plots_and_allows_for_those_who_left(problem, data):
    game, plan = problem
    lists, kept = as_lists(game.network, plan), game.network.people[: data.draw(st.integers(1, 8))]
    ties = [tie for tie in game.network.ties if tie.ends <= {person.id for person in kept}]
    game = Game(Network(kept, ties), 1, game.delta)
    person = data.draw(st.none() | st.sampled_from(game.network.ids))
    found = evaluate(game, plan, including=person)
    assert found.upper_bound == pytest.approx(found.damage, abs=1e-12)
    assert found.damage == pytest.approx(brute_force.worst_damage(game, lists, person), abs=1e-9)


@pytest.mark.parametrize("seed", range(9))
def test_no_rule_loses_a_plot_that_only_just_beats_the_threshold(seed):
    """A good plan makes many plots nearly tie, which is where a rule would fail."""
    game = Game(random_network(("rt", "er1", "ba2")[seed % 3], 12, seed), 2 + seed % 2, delta=0.3)
    for plan in (
        solve(game, method="caseloads").plan,
        solve(game, method="determinantal").plan,
        random_vectors(game.network, 3, np.random.default_rng(seed)),
        random_caseloads(game.network, 3, np.random.default_rng(seed), unwatched=0.5),
    ):
        truth = worst_damage(game, plan, brute_force.all_plots(game))
        assert searched(game, plan, truth * (1 - 1e-9)) == pytest.approx((truth, truth), rel=1e-11)


@pytest.mark.parametrize(
    "graph", [nx.cycle_graph(70), enumerable.small_parts(200, 1)], ids=["cycle", "parts"]
)
@pytest.mark.parametrize("make", [random_caseloads, random_vectors])
def test_nor_past_one_machine_word(graph, make):
    game = enumerable.scrambled(graph, 6, seed=1)
    plan = make(game.network, 6, np.random.default_rng(1))
    truth = worst_damage(game, plan, enumerable.all_plots(game))
    assert searched(game, plan, truth * (1 - 1e-9)) == pytest.approx((truth, truth), rel=1e-11)
