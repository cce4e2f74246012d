"""What does one more team buy, and how many are enough?"""

from dataclasses import replace

import streamlit as st

from tpd_core.analysis.sweep import resource_levels, resources_needed, shown_baselines, sweep
from tpd_core.report.charts.contents import resource_curves
from tpd_core.report.charts.plotly_figures import coverage_heat_map, curve_figure
from tpd_core.report.words import caseloads, proofs, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import Background
from tpd_ui.widgets.controls import chart, remembered
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.results import show_bottleneck
from tpd_ui.widgets.safe_text import say

_PEOPLE_SHOWN = 40


def show(screen: Screen) -> None:
    planned = show_plan_status(screen)
    solution, game, network = planned.shown, screen.case.game(), screen.case.network
    shown = shown_baselines(game)
    answers, inputs = st.columns([3, 2], vertical_alignment="center")
    with inputs, st.container(horizontal=True):
        target = st.number_input(
            "Keep damage below",
            0.0,
            format="%g",
            placeholder="Any level",
            **remembered("target", None),
        )
        fits = remembered("most resources", None, lambda most: (most or 0) <= len(network))
        most = st.number_input(
            "Try resources up to", 1, len(network), placeholder=str(resource_levels(game)[-1]), **fits
        )
    with answers:
        run, levels = Background(screen, planned.running), resource_levels(game, most)
        points = sweep(run, solution, screen.case.options, levels, shown) if solution else []
        say(proofs.marked(what_ifs.sweep_sentence(points, game.list_size), planned.is_provisional), "lead")
        if solution and not run.running and (missing := what_ifs.sweep_lacks(points, levels, shown)):
            say(missing, "warning")
        if target is not None:
            need, scope = resources_needed(points, target), proofs.within_shortlist(game)
            say(what_ifs.need_sentence(need, target, points, scope), "note")
    if solution is None:
        return
    with st.container():
        show_bottleneck(solution)
    chart(curve_figure(resource_curves(points, game.list_size, shown)), "curve")
    say(what_ifs.sweep_caveat(points, shown), "muted")
    teams = screen.case.options.teams
    if solution.plan.has_teams and any(
        teams.fitting(replace(game, resources=point.resources)) != teams for point in points
    ):
        say(caseloads.PINS_SET_ASIDE_AT_SOME_LEVELS, "muted")
    coverage = solution.plan.coverage
    people = sorted(network.ids, key=lambda person: -coverage[person])[:_PEOPLE_SHOWN]
    st.subheader("Who gains coverage as resources grow", anchor=False)
    if len(people) < len(network):
        say(f"The {len(people)} most watched of {len(network):,}.", "muted")
    chart(coverage_heat_map(points, network.labels, people, dark=st.context.theme.type == "dark"), "heat map")
