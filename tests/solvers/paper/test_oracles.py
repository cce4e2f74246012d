import math
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force, strategies
from tpd_core.model.solution import SolveOptions
from tpd_core.solvers.defender.single_people import single_person_mix
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.paper.backend import Backend
from tpd_core.solvers.paper.best_attacker import best_plot
from tpd_core.solvers.paper.best_defender import best_list
from tpd_core.solvers.paper.better_attacker import better_plots
from tpd_core.solvers.paper.better_defender import better_lists
from tpd_core.solvers.paper.full_lp import all_strategies
from tpd_core.solvers.paper.local_search import LocalSearch
from tpd_core.solvers.paper.lwa_lp import lwa_lp
from tpd_core.solvers.paper.strategies import Mix

games = strategies.games(overrides=True)
# The attacker's oracles look only at plots that a plan can touch, and are not called if there are none.
watchable_games = games.filter(lambda game: game.watchable.any())
solvers = st.sampled_from(["HiGHS", "HiGHS", "CBC"])


def backend(name="HiGHS"):
    return Backend(SolveOptions(gap=0, lp_solver=name), Monitor(600))


def named(game, rows):
    return [frozenset(np.array(game.network.ids)[row].tolist()) for row in rows]


def draw_mix(game, data):
    """A mix, and the least damage that a watch list leaves it."""
    plots = data.draw(st.lists(st.sampled_from(brute_force.all_plots(game)), min_size=1, max_size=12))
    weights = np.array([data.draw(st.integers(1, 9)) for _ in plots])
    rows, chances = np.array([game.flags(plot) for plot in plots]), weights / weights.sum()
    least = brute_force.least_damage(game, list(zip(plots, chances, strict=True)))
    return Mix(rows, game.payoffs(rows), chances), least


@given(games)
def test_full_lp_lists_every_strategy_once(game):
    lists, plots = all_strategies(game)
    assert sorted(map(sorted, named(game, lists))) == sorted(map(sorted, brute_force.all_watch_lists(game)))
    assert sorted(map(sorted, named(game, plots))) == sorted(map(sorted, brute_force.all_plots(game)))
    assert game.payoffs(plots) == pytest.approx([brute_force.payoff(game, p) for p in named(game, plots)])


@given(games)
def test_lwa_lp_is_optimal_against_lone_attackers(game):
    plan = lwa_lp(game, backend())
    watchable = set(game.network.ids) - set(game.cannot_watch)
    worst = max((brute_force.damage(game, plan, [person]) for person in watchable), default=0)
    assert worst == pytest.approx(single_person_mix(game)[0], abs=1e-7)
    assert set(named(game, plan.watched)) <= set(brute_force.all_watch_lists(game))


@given(games, st.data())
def test_greedy_prevents_at_least_1_minus_1_over_e_of_the_best(game, data):
    mix, least = draw_mix(game, data)
    lists = better_lists(game, mix, math.inf, Monitor(math.inf))
    total = mix.stakes.sum()
    assert total - mix.damages(lists)[0] >= (1 - 1 / math.e) * (total - least) - 1e-9
    assert set(named(game, lists)) <= set(brute_force.all_watch_lists(game))


@given(games, solvers, st.data())
def test_the_defenders_milp_agrees_with_brute_force(game, solver, data):
    mix, least = draw_mix(game, data)
    lists, bound = best_list(game, mix, least + 1, backend(solver))
    assert (mix.damages(lists)[0], bound) == pytest.approx((least, least), abs=1e-6)
    assert named(game, lists)[0] in brute_force.all_watch_lists(game)
    lists, bound = best_list(game, mix, least / 2, backend(solver))
    assert (len(lists), bound) == (0, pytest.approx(least / 2))


@given(watchable_games, solvers, st.data())
def test_the_attackers_milp_agrees_with_brute_force(game, solver, data):
    plan = data.draw(strategies.plans(game.network))
    worst = max(brute_force.damage(game, plan, plot) for plot in brute_force.touchable_plots(game))
    plots, bound = best_plot(game, plan, data.draw(st.sampled_from([0, 0.999])) * worst, backend(solver))
    assert bound == pytest.approx(worst, abs=1e-5)
    assert len(plots) == (worst > 0)
    for plot in named(game, plots):
        assert plot in brute_force.all_plots(game)
        assert brute_force.damage(game, plan, plot) == pytest.approx(worst, abs=1e-5)
    plots, bound = best_plot(game, plan, 1.01 * worst, backend(solver))
    assert len(plots) == 0
    assert worst - 1e-9 <= bound <= 1.01 * worst + 1e-5


@settings(max_examples=40)
@given(games, st.data())
def test_local_search_ends_where_no_single_change_helps(game, data):
    plan, ids = data.draw(strategies.plans(game.network)), game.network.ids
    members, damage = LocalSearch(game, plan, Monitor(math.inf)).climb(0, frozenset([0]))
    plot, legal = frozenset(ids[member] for member in members), brute_force.all_plots(game)
    assert plot in legal
    assert ids[0] in plot
    assert damage == pytest.approx(brute_force.damage(game, plan, plot))
    for rival in legal:
        if ids[0] in rival and len(rival ^ plot) == 1:
            assert brute_force.damage(game, plan, rival) <= damage + 1e-7


@settings(max_examples=40)
@given(watchable_games, st.data())
def test_the_better_attacker_returns_only_plots_that_beat_the_value(game, data):
    plan = data.draw(strategies.plans(game.network))
    watchable = set(game.network.ids) - set(game.cannot_watch)
    to_beat = 0.9 * max(brute_force.damage(game, plan, [person]) for person in watchable)
    plots = list(better_plots(game, plan, to_beat, Random(0), Monitor(math.inf)))
    assert bool(plots) == (to_beat > 0)
    for members in plots:
        plot = frozenset(game.network.ids[member] for member in members)
        assert plot in brute_force.all_plots(game)
        assert brute_force.damage(game, plan, plot) > to_beat
