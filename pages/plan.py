"""The Plan page: whom to watch, and the worst that can still happen."""

import pandas as pd
import streamlit as st

from tpd_core.analysis.comparison import ranked
from tpd_core.baselines import FAMILIAR_BASELINES
from tpd_core.caseload_plan import CaseloadPlan
from tpd_core.plan import Plan
from tpd_core.report import rivals, words
from tpd_core.report.charts.contents import comparison_bars
from tpd_core.report.charts.plotly_figures import bar_figure
from tpd_core.solution import Solution
from tpd_ui.editor.teams import show_pins, show_team_controls
from tpd_ui.jobs import alternatives, plans
from tpd_ui.jobs.baselines import judged_baselines
from tpd_ui.jobs.plans import Planned
from tpd_ui.screen import Screen, show_page
from tpd_ui.sidebar import CASELOADS
from tpd_ui.widgets.controls import chart, remembered
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_status
from tpd_ui.widgets.results import (
    COVERAGE_HELP,
    DAMAGE_HELP,
    share_column,
    show_bottleneck,
    show_plot,
    show_unjudged,
)
from tpd_ui.widgets.safe_text import lists_table, say
from tpd_ui.widgets.team_tables import caseload_tables, team_legend

PLOTS_SHOWN, LISTS_SHOWN = 5, 50


def show_plan(screen: Screen) -> None:
    # The summary has a container of its own, so that the graphs keep their place while it changes.
    with st.container():
        planned = plans.current_plan(screen)
        show_summary(screen, planned)
        other_kind = st.container()
    solution = planned.shown
    show_graphs(screen, solution)
    with st.container():
        if screen.case.options.method == CASELOADS:
            show_teams(screen, planned)
    with st.container():
        if solution is not None:
            with st.container():
                is_idle = show_comparison(screen, planned, solution)
            with other_kind:
                show_other_kind(screen, planned, is_idle)
            show_tables(solution)
            if screen.case.network.description:
                st.subheader("About this network", anchor=False)
                say(screen.case.network.description, "muted")


def show_summary(screen: Screen, planned: Planned) -> None:
    solution = planned.shown
    say(words.result_sentence(solution) if solution else "No plan yet for these settings.", "lead")
    damage, unwatched, proof = st.columns(3)
    unwatched.metric("Damage with nobody watched", words.amount(screen.case.game().unwatched_damage))
    if solution is None:
        damage.metric(words.DAMAGE_LABEL, "…", help=DAMAGE_HELP)
        proof.metric(words.GAP_LABEL, "…")
        return
    damage.metric(*words.damage_figure(solution), help=DAMAGE_HELP)
    about = words.WHAT_PROVEN_MEANS if planned.running else words.proof_sentence(solution)
    proof.metric(*words.proof_figure(solution), help=about)
    show_bottleneck(solution)
    show_status(screen, planned, with_figures=False)


def show_other_kind(screen: Screen, planned: Planned, is_due: bool) -> None:
    solution = planned.final
    # An analyst who has pressed Stop wants no more solving.
    if solution is None or solution.stop_reason == "cancelled" or not solution.game.list_size:
        return
    other = alternatives.other_kind(screen, solution) if is_due else None
    say(
        words.other_kind_sentence(solution, other)
        if other
        else "What the other kind of plan would cost or save is not known yet.",
        "muted",
    )


def show_teams(screen: Screen, planned: Planned) -> None:
    solution = planned.shown
    st.subheader("Each team's caseload", anchor=False)
    show_team_controls(screen)
    show_pins(screen)
    if planned.final is not None and planned.final.options.teams.pins:
        unpinned = alternatives.without_pins(screen, planned.final)
        if unpinned is not None:
            say(words.pins_cost_sentence(unpinned, planned.final), "note")
    if solution is not None and isinstance(solution.plan, CaseloadPlan):
        say(words.HOW_CASELOADS_WORK, "muted")
        caseload_tables(solution.plan, screen.case.network.labels, solution.options.teams.pins)


def show_graphs(screen: Screen, solution: Solution | None) -> None:
    network, positions = screen.case.network, screen.case.positions
    coverage = solution.plan.coverage if solution else None
    plots = [plot for plot in solution.worst_plots[:PLOTS_SHOWN] if plot.damage > 0] if solution else []
    left, right = st.columns(2)
    with left:
        with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
            st.subheader("Whom to watch", anchor=False, help=COVERAGE_HELP)
            teams = teams_to_colour(solution)
        show_graph("coverage-graph", network, positions, coverage=coverage, teams=teams)
        if teams is None:
            say(f"{COVERAGE_HELP} Point at someone for their figures.", "muted")
        else:
            team_legend(teams)
    with right:
        with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
            about = (
                "The most damaging plots found against this plan. "
                "Several tie, as a good plan leaves no single weak spot."
            )
            st.subheader(words.plots_heading(solution), anchor=False, help=about)
            rank = 0
            if len(plots) > 1:
                rank = (
                    st.segmented_control(
                        "Plot",
                        range(len(plots)),
                        default=0,
                        required=True,
                        format_func=lambda n: str(n + 1),
                        label_visibility="collapsed",
                    )
                    or 0
                )
        show_graph(
            "plot-graph", network, positions, coverage=coverage, plot=plots[rank].members if plots else ()
        )
        with st.container():
            if solution is not None and plots:
                show_plot(network, plots[rank], solution.exact)
            elif solution is not None:
                say(words.no_damage_sentence(solution))


def teams_to_colour(solution: Solution | None) -> CaseloadPlan | None:
    if solution is None or not isinstance(solution.plan, CaseloadPlan):
        return None
    colouring = st.segmented_control(
        "Colour by",
        ["Team", "Coverage"],
        required=True,
        label_visibility="collapsed",
        **remembered("colouring", "Team", argument="default"),
    )
    return solution.plan if colouring == "Team" else None


def show_comparison(screen: Screen, planned: Planned, solution: Solution) -> bool:
    """Returns whether the work that matters most has ended."""
    st.subheader(
        "Against the usual rankings", anchor=False, help="Each is judged by the worst plot against it."
    )
    with st.container():
        baselines, done, _ = judged_baselines(screen, planned, early=False)
        if done:
            show_unjudged(baselines)
        say(rivals.strongest_sentence(baselines))
    if planned.running and not baselines:
        say("The rivals are judged once the plan is ready.", "muted")
        return False
    shown = rivals.shortlist(baselines)
    chart(bar_figure(comparison_bars(ranked(solution, shown))).update_layout(height=300), "baselines")
    say(" ".join([*rivals.notes(shown, baselines), "Compare shows every rival."]), "muted")
    # The slider's next positions need not wait for the rivals that seldom matter.
    is_idle = not planned.running and (done or len(baselines) >= len(FAMILIAR_BASELINES))
    if is_idle:
        plans.solve_neighbours(screen, solution)
    return is_idle


def show_tables(solution: Solution) -> None:
    network, plan = solution.game.network, solution.plan
    left, right = st.columns(2)
    people = pd.DataFrame(
        {
            "Person": list(network.labels.values()),
            "Coverage": [100 * share for share in plan.coverage.values()],
            "Capability": network.capabilities,
            "Ties": network.degrees,
        }
    )
    left.subheader("Coverage", anchor=False)
    formats = {
        "Coverage": share_column("Coverage"),
        "Capability": st.column_config.NumberColumn(format="%.3g"),
    }
    left.dataframe(
        people.sort_values("Coverage", ascending=False, kind="stable"),
        hide_index=True,
        height=375,
        column_config=formats,
    )
    if not isinstance(plan, Plan):
        return
    likeliest = [plan.watch_list(rank) for rank in range(min(len(plan), LISTS_SHOWN))]
    about = (
        "One list is drawn each period. Draw on the Schedule page: "
        "always using the likeliest would be predictable."
    )
    right.subheader(f"Likeliest watch lists ({len(likeliest)} of {len(plan):,})", anchor=False, help=about)
    with right.container(height=375, key="lists"):
        lists_table(network, likeliest)


show_page("Plan", "Whom to watch, how often, and the worst that can still happen.", show_plan)
