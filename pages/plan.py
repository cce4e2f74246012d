"""The Plan page: whom to watch, and the worst that can still happen."""

from functools import partial

import streamlit as st

from tpd_core.analysis.comparison import judge_baselines, ranked
from tpd_core.analysis.overrides import without_pins
from tpd_core.baselines import FAMILIAR_BASELINES
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Solution
from tpd_core.report import rivals
from tpd_core.report.charts.contents import comparison_bars
from tpd_core.report.charts.plotly_figures import bar_figure
from tpd_core.report.words import caseloads, proofs
from tpd_ui.editor import BY_RULE, OPEN_TAB
from tpd_ui.editor.selection import select
from tpd_ui.editor.teams import show_pins, show_team_controls
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.jobs import plans
from tpd_ui.jobs.background import Background
from tpd_ui.jobs.plans import Planned
from tpd_ui.whatif.person import ask_about
from tpd_ui.widgets.controls import chart, recalled, remember, remembered
from tpd_ui.widgets.coverage_tables import show_coverage_by_group, show_coverage_by_person
from tpd_ui.widgets.graph_fragment import show_as_fragment
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_status
from tpd_ui.widgets.plots import TRY_A_PLOT, offer_largest_plot, show_tried_plot, toggle_member, tried_members
from tpd_ui.widgets.results import (
    COVERAGE_HELP,
    DAMAGE_HELP,
    await_unwatched,
    show_bottleneck,
    show_unjudged,
    show_worst_plot,
)
from tpd_ui.widgets.safe_text import lists_table, say
from tpd_ui.widgets.tabs import follow_link, link_to
from tpd_ui.widgets.team_tables import caseload_tables
from tpd_ui.widgets.view_menu import show_view_menu

PLOTS_SHOWN, LISTS_SHOWN = 5, 50
TOLD_OF_CAPABILITIES = "network whose equal capabilities were pointed out"


def show_plan(screen: Screen) -> None:
    follow_link()
    # The summary has a container of its own, so that the graphs keep their place while it changes.
    with st.container():
        planned = plans.follow_current_plan(screen)
        show_summary(screen, planned)
        show_equal_capabilities(screen)
    solution = planned.shown
    show_as_fragment(screen.workspace, partial(show_graphs, screen, solution))
    other_kind = st.container()
    with st.container():
        if screen.case.options.asks_for_caseloads:
            show_teams(screen, planned)
    with st.container():
        if solution is not None:
            with st.container():
                is_idle = show_comparison(screen, planned, solution)
            with other_kind:
                show_other_kind(screen, planned, is_idle)
            show_tables(screen, solution)


def show_summary(screen: Screen, planned: Planned) -> None:
    solution, game = planned.shown, screen.case.game()
    has_unwatched = await_unwatched(screen, game)
    say(
        proofs.result_sentence(solution, has_unwatched) if solution else "No plan yet for these settings.",
        "lead",
    )
    damage, unwatched, proof = st.columns(3)
    unwatched.metric("Damage with nobody watched", proofs.unwatched_text(game) if has_unwatched else "…")
    if solution is None:
        damage.metric(proofs.DAMAGE_LABEL, "…", help=DAMAGE_HELP)
        proof.metric(proofs.GAP_LABEL, "…")
        return
    damage.metric(*proofs.damage_figure(solution), help=DAMAGE_HELP)
    about = proofs.WHAT_PROVEN_MEANS if planned.running else proofs.proof_sentence(solution)
    proof.metric(*proofs.proof_figure(solution), help=about)
    show_bottleneck(solution)
    show_status(screen, planned, with_figures=False)
    offer_largest_plot(screen.workspace, planned.final)


def show_equal_capabilities(screen: Screen) -> None:
    network = screen.case.network
    if (network.capabilities != 1).any() or recalled(TOLD_OF_CAPABILITIES, None) == hash(network.ids):
        return

    def open_rules() -> None:
        select()
        link_to("network", OPEN_TAB, BY_RULE)

    with st.container(horizontal=True, vertical_alignment="center", key="same-capability"):
        say("Everyone's capability is 1, so a leader counts no more than a courier.", "note")
        st.button("Set capabilities", on_click=open_rules)
        st.button(
            "Leave as is", type="tertiary", on_click=remember, args=(TOLD_OF_CAPABILITIES, hash(network.ids))
        )


def show_other_kind(screen: Screen, planned: Planned, is_due: bool) -> None:
    solution = planned.final
    # An analyst who has pressed Stop wants no more solving.
    if solution is None or solution.stop_reason == "cancelled" or not solution.game.list_size:
        return
    other = plans.solve_other_kind(screen, solution) if is_due else None
    say(
        caseloads.other_kind_sentence(solution, other)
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
        unpinned = plans.follow_solve(screen, without_pins(planned.final), live=False).final
        if unpinned is not None:
            say(caseloads.pins_cost_sentence(unpinned, planned.final), "note")
    if solution is not None and solution.plan.has_teams:
        say(caseloads.HOW_CASELOADS_WORK, "muted")
        caseload_tables(solution.plan.caseloads, screen.case.network.labels, solution.options.teams.pins)


def show_graphs(screen: Screen, solution: Solution | None) -> None:
    network, coverage = screen.case.network, solution.plan.coverage if solution else None
    draw = partial(
        show_graph,
        network=network,
        positions=screen.case.positions,
        workspace=screen.workspace,
        coverage=coverage,
        link="plan",
        on_open=ask_about,
    )
    left, right = st.columns(2)
    with left:
        with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
            st.subheader("Whom to watch", anchor=False, help=COVERAGE_HELP)
            show_view_menu(screen.workspace, coverage)
        teams = solution.plan if solution and solution.plan.has_teams else None
        draw("coverage-graph", title="Whom to watch", teams=teams)
        say(f"{COVERAGE_HELP} Click someone to see why they are watched.", "muted")
    with right:
        heading = st.container(height=40, border=False, horizontal=True, vertical_alignment="center")
        graph = st.container()
        about = "See how a group of your own choosing would fare, if it did not adapt to the plan."
        if st.toggle(TRY_A_PLOT, help=about, **remembered("trying a plot", False)):
            heading.subheader("Click the people in your plot", anchor=False)
            with graph:
                draw("plot-graph", title="Your plot", plot=tried_members(network), on_open=toggle_member)
            show_tried_plot(screen.workspace, solution)
            return
        with heading:
            plot = choose_worst_plot(solution)
        with graph:
            draw("plot-graph", title="Worst plot", plot=plot.members if plot else ())
            if solution is not None and plot:
                show_worst_plot(network, solution, plot)
            elif solution is not None:
                say(proofs.no_damage_sentence(solution))


def choose_worst_plot(solution: Solution | None) -> Plot | None:
    plots = [plot for plot in solution.worst_plots[:PLOTS_SHOWN] if plot.damage > 0] if solution else []
    about = (
        "The most damaging plots found against this plan. "
        "Several tie, as a good plan leaves no single weak spot."
    )
    st.subheader(proofs.plots_heading(solution), anchor=False, help=about)
    if len(plots) < 2:
        return next(iter(plots), None)
    rank = st.segmented_control(
        "Plot",
        range(len(plots)),
        default=0,
        required=True,
        format_func=lambda n: str(n + 1),
        label_visibility="collapsed",
    )
    return plots[rank or 0]


def show_comparison(screen: Screen, planned: Planned, solution: Solution) -> bool:
    """Returns whether the work that matters most has ended."""
    st.subheader(
        "Against the usual rankings", anchor=False, help="Each is judged by the worst plot against it."
    )
    with st.container():
        run = Background(screen, planned.running, starts_early=False)
        baselines = judge_baselines(run, solution.game, seed=solution.options.seed)
        if done := not run.running:
            show_unjudged(baselines)
        say(rivals.strongest_sentence(baselines))
    if planned.running and not baselines:
        say("The rivals are judged once the plan is ready.", "muted")
        return False
    shown = rivals.shortlist(baselines)
    chart(bar_figure(comparison_bars(ranked(solution, shown))).update_layout(height=300), "baselines")
    say(" ".join([*rivals.notes(shown, baselines), "Compare shows every rival."]), "muted")
    offer_largest_plot(screen.workspace, None, shown, key="rivals")
    # The slider's next positions need not wait for the rivals that seldom matter.
    is_idle = not planned.running and (done or len(baselines) >= len(FAMILIAR_BASELINES))
    if is_idle:
        plans.solve_neighbours(screen, solution)
    return is_idle


def show_tables(screen: Screen, solution: Solution) -> None:
    network, plan = screen.case.network, solution.plan
    left, right = st.columns(2)
    with left:
        show_coverage_by_person(solution)
    with right:
        show_coverage_by_group(solution)
    if likeliest := plan.likeliest_lists(LISTS_SHOWN):
        with st.expander("Likeliest watch lists"):
            say(
                f"{len(likeliest)} of {plan.list_count:,}. One list is drawn each period. "
                "Draw on the Schedule page: always using the likeliest would be predictable.",
                "muted",
            )
            with st.container(height=375, border=False, key="lists"):
                lists_table(network, likeliest)
    if network.description:
        with st.expander("About this network"):
            say(network.description, "muted")


show_page("Plan", "Whom to watch, how often, and the worst that can still happen.", show_plan)
