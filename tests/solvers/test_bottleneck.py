"""Where a plot that nobody can watch sets the damage, the resources still go on the other plots."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

from tests import brute_force
from tests.strategies import games
from tpd_core import Game, evaluate, solve
from tpd_core.formats import Upload, case_to_bytes, load_sample, open_case
from tpd_core.model.case import Case, Settings

ATTA = "Mohamed Atta"
GAME = Game(load_sample("krebs19"), 6, cannot_watch=[ATTA])


@pytest.mark.parametrize("method", ["fast", "do-tpd", "do-tpd-random", "full-lp"])
@settings(max_examples=25)
@given(games(most=6, overrides=True).filter(lambda game: game.cannot_watch and game.watchable.any()))
def test_the_other_plots_are_held_to_their_least(method, game):
    solution, plots = solve(game, method=method, gap=1e-6), brute_force.touchable_plots(game)
    worst = max(brute_force.damage(game, solution.plan, plot) for plot in plots)
    assert worst == pytest.approx(brute_force.game_value(game, plots), abs=1e-4)
    assert solution.other_plots == pytest.approx((worst,) * 3, abs=1e-4)
    brute_force.assert_sound(solution)


def test_the_bottleneck_is_named_and_more_teams_still_buy_something():
    reports = []
    six, seven = solve(GAME, progress=reports.append), solve(replace(GAME, resources=7))
    assert (six.bottleneck.members, six.damage, six.gap, seven.damage) == ((ATTA,), 4, 0, 4)
    assert seven.other_plots.upper_bound < six.other_plots.lower_bound < six.other_plots.upper_bound < 2
    assert six.to_dict()["bottleneck"] == [ATTA]
    assert {report.upper_bound for report in reports} == {None, 4}
    assert evaluate(GAME, six.plan).damage == 4


def test_there_is_no_bottleneck_while_another_plot_is_worse():
    solution = solve(replace(GAME, resources=1))
    assert solution.bottleneck is None
    assert solution.other_plots == (solution.lower_bound, solution.damage, solution.upper_bound)


def test_with_nobody_to_watch_the_whole_network_is_the_bottleneck():
    solution = solve(replace(GAME, cannot_watch=GAME.network.ids))
    assert (solution.bottleneck.members, solution.status) == (GAME.network.ids, "proven")


def test_the_other_plots_figures_are_saved():
    case = Case(GAME.network, settings=Settings.of(GAME), solution=solve(GAME))
    assert open_case(Upload("", case_to_bytes(case)))[0].solution == case.solution
