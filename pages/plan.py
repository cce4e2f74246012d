"""The Plan page: whom to watch, and the worst that can still happen."""

from functools import partial

import streamlit as st

from tpd_core.analysis.comparison import TODAYS_LIST, Strategy, find_strongest, unjudged
from tpd_core.analysis.overrides import without_pins
from tpd_core.analysis.solving import plan_key
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Solution
from tpd_core.report import rivals
from tpd_core.report.words import caseloads, proofs
from tpd_ui.editor import BY_RULE, OPEN_TAB
from tpd_ui.editor.selection import select
from tpd_ui.editor.teams import show_pins, show_team_controls
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.frame.sidebar import sample_shown
from tpd_ui.jobs import plans
from tpd_ui.jobs.background import Background
from tpd_ui.jobs.plans import Planned
from tpd_ui.whatif.person import ask_about
from tpd_ui.widgets.controls import pick_one, recalled, remember, remembered
from tpd_ui.widgets.coverage_tables import show_coverage_by_group, show_coverage_by_person
from tpd_ui.widgets.graph_fragment import show_as_fragment
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_status
from tpd_ui.widgets.plots import TRY_A_PLOT, offer_largest_plot, show_tried_plot, toggle_member, tried_members
from tpd_ui.widgets.ranking import judge_today, show_findings, show_ranking
from tpd_ui.widgets.results import await_unwatched, show_bottleneck, show_unjudged, show_worst_plot
from tpd_ui.widgets.safe_text import lists_table, say, watched_tags
from tpd_ui.widgets.tabs import follow_link, link_to
from tpd_ui.widgets.team_tables import caseload_tables, show_most_watched
from tpd_ui.widgets.view_menu import show_view_menu

PLOTS_SHOWN, LISTS_SHOWN = 5, 50
TOLD_OF_CAPABILITIES = "network whose equal capabilities were pointed out"
PRICED = "plan whose other kind was asked for"


def show_plan(screen: Screen) -> None:
    follow_link()
    # Each part has a container of its own, so that the rest keep their place while it changes.
    with (answer := st.container(key="answer", gap="xsmall")):
        show_sample_notice(screen)
        planned = plans.follow_current_plan(screen)
    solution = planned.shown
    # The graphs are sent first, as judging the rivals would hold them up.
    show_as_fragment(screen.workspace, partial(show_graphs, screen, solution))
    with answer:
        run = Background(screen, planned.running, starts_early=False)
        baselines = find_strongest(run, screen.case.game(), screen.case.options.seed) if solution else []
        show_answer(screen, planned, baselines)
        show_equal_capabilities(screen)
    with st.container():
        if solution is not None:
            show_comparison(screen, planned, solution, baselines, run.running)
    with st.container():
        if screen.case.options.asks_for_caseloads:
            with st.expander("Each team's caseload"):
                show_teams(screen, planned)
    with st.container():
        if solution is not None:
            with st.expander("Everyone's coverage"):
                show_tables(screen, solution)
        if planned.final is not None and planned.final.game.list_size:
            offer_other_kind(screen, planned.final)


def show_sample_notice(screen: Screen) -> None:
    if sample_shown(screen.case):
        say(
            "This is a sample. Try the slider on the left, or press Open… for your own network. "
            "Then draw a Schedule and take away a Briefing.",
            "note",
        )


def show_answer(screen: Screen, planned: Planned, baselines: list[Strategy]) -> None:
    solution, has_unwatched = planned.shown, await_unwatched(screen, screen.case.game())
    if solution is None:
        say("No plan yet for these settings.", "headline")
        st.container(key="unproven").empty()
        st.container(key="names").empty()
        return
    say(proofs.prevented_sentence(solution, has_unwatched), "headline")
    basis = proofs.basis_sentence(solution, has_unwatched)
    if has_unwatched and not unjudged(baselines):
        basis += f" {rivals.share_prevented_sentence(solution.game, baselines)}"
    show_status(screen, planned, basis)
    with st.container(key="names"):
        show_most_watched(solution.plan, screen.case.network.labels)
    show_bottleneck(solution)


def show_equal_capabilities(screen: Screen) -> None:
    network = screen.case.network
    if (network.capabilities != 1).any() or recalled(TOLD_OF_CAPABILITIES, None) == hash(network.ids):
        return

    def open_rules() -> None:
        select()
        link_to("network", OPEN_TAB, BY_RULE)

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        say("Everyone's capability is 1, so a leader counts no more than a courier.", "note")
        st.button("Set capabilities", on_click=open_rules)
        st.button(
            "Leave as is", type="tertiary", on_click=remember, args=(TOLD_OF_CAPABILITIES, hash(network.ids))
        )


def offer_other_kind(screen: Screen, solution: Solution) -> None:
    if recalled(PRICED, None) != plan_key(solution):
        other_kind = caseloads.ONE_POOL if solution.plan.has_teams else caseloads.A_CASELOAD_EACH
        st.button(f"Compare with {other_kind.lower()}", on_click=remember, args=(PRICED, plan_key(solution)))
    elif other := plans.solve_other_kind(screen, solution):
        say(caseloads.other_kind_sentence(solution, other))


def show_teams(screen: Screen, planned: Planned) -> None:
    solution = planned.shown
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
        height=None,
        on_open=ask_about,
    )
    left, right = st.columns(2)
    with left:
        with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
            st.subheader("Whom to watch", anchor=False)
            show_view_menu(screen.workspace, coverage)
        teams = solution.plan if solution and solution.plan.has_teams else None
        draw("coverage-graph", title="Whom to watch", teams=teams)
        say(
            "Coverage is the share of the time that someone is watched. Who is watched when is drawn at "
            "random, so that nobody can plan around it. Click someone to see why they are watched.",
            "muted",
        )
    with right:
        heading = st.container(height=40, border=False, horizontal=True, vertical_alignment="center")
        graph = st.container()
        if st.toggle(TRY_A_PLOT, **remembered("trying a plot", False)):
            heading.subheader("Click the people in your plot", anchor=False)
            with graph:
                draw("plot-graph", title="Your plot", plot=tried_members(network), on_open=toggle_member)
            say("See how a group of your own choosing would fare, if it did not adapt to the plan.", "muted")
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
    st.subheader(proofs.plots_heading(solution), anchor=False)
    if len(plots) < 2:
        return next(iter(plots), None)
    ranks = {rank: f"Plot {rank + 1} of {len(plots)}" for rank in range(len(plots))}
    return plots[pick_one("Plot shown", ranks, value=0, label_visibility="collapsed", width=125)]


def show_comparison(
    screen: Screen, planned: Planned, solution: Solution, baselines: list[Strategy], is_judging: bool
) -> None:
    st.subheader("Against other ways to choose", anchor=False)
    with st.container():
        today = [] if planned.running else judge_today(screen)
        if not is_judging:
            show_unjudged(baselines)
    if planned.running and not baselines:
        say("They are judged once the plan is ready.", "muted")
        return
    shown = [*today, *rivals.shortlist(baselines)]
    show_findings(solution, baselines, today)
    show_ranking("baselines", solution, shown)
    offer_largest_plot(screen.workspace, planned.final, shown)
    if watched := screen.case.watched_today:
        with st.container(horizontal=True, wrap=False):
            st.html(f"<b>{TODAYS_LIST}:</b>", width="content")
            watched_tags(screen.case.network, watched)
    else:
        say("To see how the people whom you watch today would fare, enter them on Compare.", "muted")
    if not is_judging:
        plans.solve_neighbours(screen, solution)


def show_tables(screen: Screen, solution: Solution) -> None:
    plan = solution.plan
    left, right = st.columns(2)
    with left:
        show_coverage_by_person(solution)
    with right:
        show_coverage_by_group(solution)
    if likeliest := plan.likeliest_lists(LISTS_SHOWN):
        st.subheader("Likeliest watch lists", anchor=False)
        say(
            f"{len(likeliest)} of {plan.list_count:,}. One list is drawn each period. "
            "Draw on the Schedule page: always using the likeliest would be predictable.",
            "muted",
        )
        with st.container(height=375, border=False, key="lists"):
            lists_table(screen.case.network, likeliest)


show_page("Plan", "Whom to watch, how often, and the worst that can still happen.", show_plan)
