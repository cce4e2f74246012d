"""The slider, the sweep and Keep working use each other's solves."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest
import streamlit as st

from tests.browser.driving import wait_until
from tpd_core.analysis import solving
from tpd_core.analysis.schedule import draw_schedule
from tpd_core.analysis.sweep import resource_levels, shown_baselines, sweep
from tpd_core.generators import random_network
from tpd_core.model.case import Case, Settings
from tpd_core.model.errors import InputError
from tpd_core.solvers import solve_with
from tpd_ui.editor import teams
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs import plans
from tpd_ui.jobs.background import Background
from tpd_ui.jobs.board import Finished, JobBoard
from tpd_ui.jobs.page import Tab
from tpd_ui.state.workspace import Workspace

CASE = Case(random_network("er2", 10, seed=1), settings=Settings(3))


@pytest.fixture
def tab(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    return Tab("owner", Workspace(CASE), JobBoard("owner", Finished(), lambda: True))


@pytest.fixture
def solver(monkeypatch):
    """Records each solve. One at the level `held` waits to be cancelled, and a `reason` is put on all."""
    spy = SimpleNamespace(levels=[], calls=[], held=None, holding=threading.Event(), reason=None)

    def solve(game, options, **arguments):
        spy.levels.append(game.resources)
        spy.calls.append(arguments)
        if game.resources == spy.held:
            spy.holding.set()
            wait_until(arguments["cancel"].is_set)
        solution = solve_with(game, options, **arguments)
        return replace(solution, stop_reason=spy.reason or solution.stop_reason)

    monkeypatch.setattr(solving, "solve_with", solve)
    return spy


def plan_at(tab, resources):
    tab.workspace.adjust(settings=Settings(resources))
    wait_until(lambda: plans.follow_current_plan(Screen(tab)).final)
    return plans.follow_current_plan(Screen(tab))


def sweep_so_far(tab, planned, go_on=True):
    run, game = Background(Screen(tab), plan_is_running=not go_on), tab.workspace.case.game()
    return sweep(
        run, planned.final, CASE.options, resource_levels(game), shown_baselines(game)
    ), not run.running


def whole_sweep(tab, planned):
    wait_until(lambda: sweep_so_far(tab, planned)[1])
    return sweep_so_far(tab, planned)[0]


def test_no_level_is_solved_twice_by_the_slider_and_the_sweep(tab, solver):
    plan_at(tab, 6)
    points = whole_sweep(tab, plan_at(tab, 3))
    assert plan_at(tab, 7).final.damage == next(point.damage for point in points if point.resources == 7)
    assert sorted(solver.levels) == list(range(1, 9))
    assert all(call["stop_when_settled"] for call in solver.calls)


def test_leaving_a_sweep_loses_only_the_level_in_hand(tab, solver):
    planned, solver.held = plan_at(tab, 3), 5
    sweep_so_far(tab, planned)
    assert solver.holding.wait(120)
    tab.jobs.keep_only(set())
    solver.held = None
    assert [point.resources for point in sweep_so_far(tab, planned, go_on=False)[0]] == [3, 4, 2]
    whole_sweep(tab, planned)
    assert solver.levels == [3, 4, 2, 5, 5, 1, 6, 7, 8]


def test_the_slider_shows_and_goes_on_from_a_level_whose_time_ran_out(tab, solver):
    planned, solver.reason = plan_at(tab, 3), "time_limit"
    whole_sweep(tab, planned)
    solver.held = 7
    tab.workspace.adjust(settings=Settings(7))
    planned = plans.follow_current_plan(Screen(tab))
    assert solver.holding.wait(120)
    tab.jobs.keep_only(set())
    assert planned.is_provisional
    assert solver.calls[-1]["warm_start"] == planned.shown


def test_keep_working_goes_on_each_time_without_settling(tab, solver):
    for _ in range(2):
        before = plan_at(tab, 3).final
        plans.keep_working(Screen(tab), before)
        plan_at(tab, 3)
        assert solver.calls[-1]["warm_start"] == before
    assert [call["stop_when_settled"] for call in solver.calls] == [True, False, False]


def plan_by(tab, method):
    tab.workspace.adjust(options=replace(tab.workspace.case.options, method=method))
    return plan_at(tab, 3).final


def test_naming_a_team_needs_no_solve_and_reaches_the_schedule(tab, solver):
    tab.workspace.adjust(schedule=draw_schedule(plan_by(tab, "caseloads").plan))
    teams.rename(tab.workspace, 2, "North")
    assert plan_at(tab, 3).final.plan.teams == ("Team 1", "North", "Team 3")
    assert "North" in tab.workspace.case.solution.plan.teams
    assert "North" in tab.workspace.case.schedule.teams.values()
    assert solver.levels == [3]


def test_caseloads_start_from_the_last_ones_after_a_look_at_the_mix(tab, solver):
    first = plan_by(tab, "caseloads")
    plan_by(tab, "fast")
    teams.pin(tab.workspace, CASE.network.ids[0], 1)
    plan_by(tab, "caseloads")
    assert solver.calls[-1]["warm_start"].plan == first.plan


def test_a_pin_is_set_aside_while_its_team_is_gone(tab):
    person = CASE.network.ids[0]
    teams.pin(tab.workspace, person, 3)
    plan_by(tab, "caseloads")
    assert not plan_at(tab, 2).final.options.teams.pins
    assert person in plan_at(tab, 3).final.plan.caseloads[2].people


def test_a_pin_that_cannot_hold_is_refused(tab):
    first, second = CASE.network.ids[:2]
    tab.workspace.adjust(settings=Settings(3, must_watch=(first,)))
    teams.pin(tab.workspace, first, 1)
    with pytest.raises(InputError, match="a team to themselves"):
        teams.pin(tab.workspace, second, 1)
