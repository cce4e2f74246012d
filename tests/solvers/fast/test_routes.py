"""Each route through the solver against truth, on games that it would otherwise never be checked on."""

from unittest.mock import Mock

import networkx as nx
import pytest
from hypothesis import given, settings

from tests import brute_force, enumerable
from tests.cancelling import CancelAfter
from tests.enumerable import scrambled, small_parts
from tests.strategies import games
from tpd_core import evaluate, solve
from tpd_core.model.solution import SolveOptions
from tpd_core.solvers.defender import lower_bound
from tpd_core.solvers.defender.tuning import LowerBoundTuning
from tpd_core.solvers.fast import proofs, run
from tpd_core.solvers.fast.defender import oracle
from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.fast.tuning import DefenderTuning, RestrictedTuning, StrategyTuning, Tuning
from tpd_core.solvers.monitor import Monitor

GAMES = {
    "path": scrambled(nx.path_graph(70), 2, seed=0),
    "cycle": scrambled(nx.cycle_graph(65), 3, seed=1, overrides=True),
    "parts, few teams": scrambled(small_parts(130, seed=2), 4, seed=2),
    "parts, a fifth": scrambled(small_parts(200, seed=3), 40, seed=3, overrides=True),
}


def solved(game, **tuning):
    return run(game, SolveOptions(time_limit=600), Monitor(600), None, Tuning(**tuning))


def spy_on(monkeypatch, module, name):
    monkeypatch.setattr(module, name, spy := Mock(wraps=getattr(module, name)))
    return spy


@pytest.mark.parametrize("name", GAMES)
def test_bounds_hold_past_one_machine_word(name):
    game = GAMES[name]
    solution = solve(game, time_limit=600)
    assert solution.proven
    enumerable.assert_sound(solution)
    truth = enumerable.worst_damage(game, solution.plan, enumerable.all_plots(game))
    assert evaluate(game, solution.plan, time_limit=600).damage == pytest.approx(truth)


@pytest.mark.parametrize("readings", [0, 9, 40])
def test_they_hold_there_when_cut_short(readings):
    enumerable.assert_sound(solve(GAMES["parts, few teams"], cancel=CancelAfter(readings)))


@settings(max_examples=40)
@given(games())
def test_regret_matching_is_sound_on_tiny_games(game):
    solution = solved(game, restricted=RestrictedTuning(simplex_up_to=0))
    assert solution.proven
    brute_force.assert_sound(solution)


def test_the_milp_gives_a_true_lower_bound(monkeypatch):
    milp = spy_on(monkeypatch, lower_bound, "solve_list_milp")
    only_milp = LowerBoundTuning(
        largest_relaxed_plot=0, gains_up_to_resources=0, work_at_goal=0, milp_from_resources=0
    )
    solution = solved(scrambled(small_parts(100, seed=4), 25, seed=4), lower_bound=only_milp)
    assert milp.called and solution.proven
    enumerable.assert_sound(solution)


def test_splitting_lists_give_true_bounds(monkeypatch):
    splitting = spy_on(monkeypatch, oracle, "find_splitting_lists")
    monkeypatch.setattr(proofs, "prove_directly", lambda solve: "too hard")
    game = scrambled(small_parts(130, seed=5), 26, seed=5, overrides=True)
    solution = solved(game, defender=DefenderTuning(first_part_limit=4))
    assert splitting.called and solution.proven
    enumerable.assert_sound(solution)


def test_splitting_ends_once_a_lower_bound_above_its_goal_meets_the_gap(monkeypatch):
    tighten, new_upper_bound = lower_bound.LowerBound.tighten, SolveState.new_upper_bound

    def overshoot(self, plots, mix, goal, *others, **named):
        return tighten(self, plots, mix, 1.0001 * goal, *others, **named)

    def only_if_needed(self, **named):
        assert not self.meets_aim
        return new_upper_bound(self, **named)

    monkeypatch.setattr(lower_bound.LowerBound, "tighten", overshoot)
    monkeypatch.setattr(SolveState, "new_upper_bound", only_if_needed)
    monkeypatch.setattr(proofs, "prove_directly", lambda solve: "too hard")
    assert solved(scrambled(small_parts(130, seed=5), 26, seed=5, overrides=True)).proven


def test_a_plan_that_never_settles_still_gets_true_bounds(monkeypatch):
    bounding = spy_on(monkeypatch, proofs, "bound_an_unsettled_plan")
    game = scrambled(small_parts(100, seed=6), 25, seed=6)
    tuning = Tuning(strategy=StrategyTuning(improving_time=0))
    monitor = Monitor(600, cancel=Mock(is_set=lambda: bounding.call_count > 2))
    solution = run(game, SolveOptions(time_limit=600), monitor, None, tuning)
    assert bounding.called
    enumerable.assert_sound(solution)
