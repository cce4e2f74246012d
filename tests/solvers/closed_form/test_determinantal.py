"""The methods `determinantal` and `auto`."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cancelling import CancelAfter
from tests.solvers.closed_form.truth import assert_sound
from tests.strategies import games, imperfect_games
from tpd_core import (
    DeterminantalPlan,
    Game,
    InputError,
    Plan,
    SolveOptions,
    random_network,
    read_network,
    solve,
)
from tpd_core.solvers import auto
from tpd_core.solvers.closed_form import run
from tpd_core.solvers.closed_form.descending.tuning import RoundsTuning
from tpd_core.solvers.closed_form.determinantal.tuning import DeterminantalTuning
from tpd_core.solvers.closed_form.tuning import Tuning
from tpd_core.solvers.monitor import Monitor

KREBS19 = Game(read_network("krebs19").network, 4)
SMALL_GAMES = games(most=7, overrides=True) | imperfect_games(most=7)
METHODS = st.sampled_from(["determinantal", "auto"])


def determinantal(game, **arguments):
    return solve(game, method="determinantal", **{"time_limit": 600, **arguments})


@pytest.fixture(scope="module")
def krebs19():
    return determinantal(KREBS19)


@settings(max_examples=50)
@given(SMALL_GAMES)
def test_small_games_are_sound_and_their_own_worst_case_is_proven(game):
    solution = determinantal(game)
    assert_sound(solution)
    assert isinstance(solution.plan, DeterminantalPlan)
    assert solution.upper_bound <= 1.01 * solution.damage + 1e-12
    assert solution.stop_reason == ("gap_met" if solution.proven else "settled")


@settings(max_examples=50)
@given(SMALL_GAMES, METHODS, st.integers(0, 8) | st.integers(0, 300))
def test_a_solve_that_is_cut_short_is_sound(game, method, readings):
    assert_sound(solve(game, method=method, time_limit=600 * bool(readings), cancel=CancelAfter(readings)))


@settings(max_examples=20)
@given(SMALL_GAMES, SMALL_GAMES, METHODS)
def test_any_plan_is_a_safe_warm_start(other, game, method):
    earlier = determinantal(other)
    assert_sound(solve(game, method=method, warm_start=earlier))
    assert_sound(solve(replace(other, resources=other.resources + 1), method=method, warm_start=earlier))


def test_it_lies_between_the_lists_and_the_caseloads(krebs19):
    lists, caseloads = solve(KREBS19), solve(KREBS19, method="caseloads")
    assert lists.lower_bound < krebs19.upper_bound < 0.96 * caseloads.damage
    assert min(krebs19.lower_bound, caseloads.lower_bound) > 0.99 * lists.lower_bound


def test_one_seed_gives_one_plan_which_a_second_solve_keeps(krebs19):
    assert determinantal(KREBS19).plan == krebs19.plan != determinantal(KREBS19, seed=1).plan
    assert determinantal(KREBS19, warm_start=krebs19).plan == krebs19.plan


def test_a_warm_start_is_as_good_as_a_fresh_one(krebs19):
    for game in (replace(KREBS19, resources=5), replace(KREBS19, must_watch=["Mohamed Atta"])):
        assert determinantal(game, warm_start=krebs19).damage < 1.03 * determinantal(game).damage


def test_a_plot_that_the_heuristics_miss_is_found_by_the_proof():
    blind = Tuning(determinantal=DeterminantalTuning(*[RoundsTuning(annealing_work=0)] * 2), checking_work=0)
    game = Game(random_network("er2", 11, seed=2), 2)
    solution = run(game, SolveOptions("determinantal", time_limit=600), Monitor(600), None, blind)
    assert solution.upper_bound <= 1.01 * solution.damage
    assert_sound(solution)


def test_too_many_resources_are_refused_and_auto_takes_lists():
    game = Game(random_network("rt", 80), 31)
    with pytest.raises(InputError, match="up to 30 resources, and this game has 31"):
        determinantal(game)
    assert solve(game, method="auto").proven


@settings(max_examples=25)
@given(SMALL_GAMES)
def test_auto_proves_what_fast_proves(game):
    solution = solve(game, method="auto", time_limit=600)
    assert solution.proven and isinstance(solution.plan, Plan)
    assert_sound(solution)


def test_auto_gives_a_guarantee_where_lists_are_hopeless(monkeypatch, krebs19):
    monkeypatch.setattr(auto, "_is_hopeless", lambda lists, monitor: True)
    reports = []
    solution = solve(KREBS19, method="auto", time_limit=600, progress=reports.append)
    assert (solution.plan, solution.options.method, solution.stop_reason) == (krebs19.plan, "auto", "settled")
    assert not solution.lacks_proof and reports[-1].plan == solution.plan


def test_auto_goes_back_to_lists_once_they_can_be_proven(krebs19):
    start = replace(krebs19, options=SolveOptions("auto"))
    solution = solve(replace(KREBS19, resources=5), method="auto", time_limit=600, warm_start=start)
    assert solution.proven and isinstance(solution.plan, Plan)
