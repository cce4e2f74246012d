"""Plots that do not adapt, a fixed core, and the what-ifs under a largest plot or a shortlist."""

from dataclasses import replace

import pytest

from tests import brute_force
from tpd_core import Case, Game, InputError, Plan, PlotOfConcern, find_unknown_ties, random_network, solve
from tpd_core.analysis import unwatched
from tpd_core.analysis.comparison import judge_own_list
from tpd_core.analysis.concerns import try_plot, with_concern
from tpd_core.analysis.fixed_core import cores, price_cores
from tpd_core.analysis.scenario import differences
from tpd_core.analysis.steps import Loop
from tpd_core.analysis.sweep import one_more_team
from tpd_core.model.case import Settings
from tpd_core.model.network import Tie

GAME = Game(random_network("ba2", 8), 3, detection=0.7)
IDS = GAME.network.ids
BY_TIES = sorted(
    IDS, key=lambda p: (-brute_force.graph_of(GAME.network).degree[p], -GAME.network.find(p).capability)
)


@pytest.fixture(scope="module")
def solution():
    return solve(GAME, gap=1e-6)


def test_a_tried_plot_has_the_damage_that_enumeration_gives(solution):
    today, plots = (
        Plan.from_lists(GAME.network, [(IDS[:2], 1)]),
        set(map(frozenset, brute_force.all_plots(GAME))),
    )
    for members in (IDS[start::step] for start in range(6) for step in (1, 2, 3)):
        tried = try_plot(solution, members, IDS[:2])
        ours, theirs = (brute_force.damage(GAME, plan, members) for plan in (solution.plan, today))
        assert (tried.under_plan.damage, tried.under_todays_list.damage) == pytest.approx((ours, theirs))
        assert tried.todays_list_does_better == (theirs < ours)
        assert tried.connected == (frozenset(members) in plots)


@pytest.mark.parametrize("members", [[], ["nobody"]])
def test_a_plot_needs_known_people(solution, members):
    with pytest.raises(InputError):
        try_plot(solution, members)


def test_keeping_the_same_people_again_renames_their_plot():
    case = with_concern(with_concern(Case(GAME.network), IDS[:2], "Old"), IDS[1::-1], "New")
    assert [plot.name for plot in case.plots_of_concern] == ["New"]


def test_each_core_has_the_value_that_enumeration_gives(solution):
    case = replace(Case.of(solution), plots_of_concern=(PlotOfConcern(BY_TIES[:1]),))
    rows = price_cores(Loop(), case, solution, "degree")
    for size, row in zip(range(4), rows, strict=True):
        value = brute_force.game_value(replace(GAME, must_watch=BY_TIES[:size]))
        assert row.solution.damage == pytest.approx(value, rel=1e-4)
    assert rows[0].detection < rows[1].detection == pytest.approx(0.7)


def test_cores_keep_the_overrides_and_stay_the_same_once_one_is_applied():
    first, second, third, *_, last = BY_TIES
    case = Case(GAME.network, settings=Settings(3, must_watch=(last,), cannot_watch=(first,)))
    assert cores(case, "degree") == [(last,), (last, second), (last, second, third)]
    applied = replace(case, settings=replace(case.settings, must_watch=(last, second)))
    assert cores(applied, "degree") == cores(case, "degree")


def test_unknown_ties_obey_the_largest_plot():
    solution = solve(Game(random_network("rt", 10), 2, delta=0.5, largest_plot=3), method="determinantal")
    ties = find_unknown_ties(solution, 2)
    assert ties
    for tie in ties:
        network = solution.game.network
        truth = replace(
            solution.game, network=replace(network, ties=(*network.ties, Tie(tie.source, tie.target)))
        )
        assert set(tie.plot) in map(set, brute_force.all_plots(truth)) and len(tie.plot) <= 3


def test_the_unwatched_damage_is_searched_for_once(monkeypatch):
    game = replace(GAME, largest_plot=3)
    truth = max(brute_force.payoff(game, plot) for plot in brute_force.all_plots(game))
    assert unwatched.find_unwatched(game) == (pytest.approx(truth), True)
    monkeypatch.delattr(unwatched, "richest_plot")
    assert unwatched.find_unwatched(replace(game, resources=1)).damage == pytest.approx(truth)


def test_scenarios_and_notes_mention_the_limit_and_the_shortlist():
    listed = replace(GAME, largest_plot=4, shortlist=IDS[:3])
    assert differences(GAME, listed) == [
        "Largest plot: no limit → 4 people",
        "Shortlist: no limit → 3 people",
    ]
    assert differences(listed, replace(listed, shortlist=IDS[1:4])) == [
        f"Added to the shortlist: {GAME.network.labels[IDS[3]]}",
        f"Taken off the shortlist: {GAME.network.labels[IDS[0]]}",
    ]
    assert judge_own_list(listed, IDS[1:4]).note == "It includes someone who is not on the shortlist."


def test_a_sweep_goes_on_past_the_most_resources_of_a_determinantal_plan():
    solution = solve(Game(random_network("rt", 33), 30), method="determinantal", time_limit=0.1)
    assert Loop().do(one_more_team(solution, solution.options)).plan.size_range == (31, 31)
