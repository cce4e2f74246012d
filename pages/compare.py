"""The Compare page: what the usual rankings, or today's list, would cost."""

from random import Random

import plotly.graph_objects as go
import streamlit as st

from tpd_core.analysis.comparison import (
    OWN_LIST,
    TODAYS_LIST,
    Strategy,
    coverage_shifts,
    judge_baselines,
    ranked,
    todays_strategy,
)
from tpd_core.baselines import BASELINES, FIXED_CYCLES
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution
from tpd_core.report import colours, rivals
from tpd_core.report.charts.contents import comparison_bars
from tpd_core.report.charts.plotly_figures import bar_figure
from tpd_core.report.words import proofs, what_ifs
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.jobs.background import Background, start
from tpd_ui.widgets.controls import bound, chart, pick_many, pick_one, remember, remembered
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.plots import offer_largest_plot, show_concerns
from tpd_ui.widgets.results import show_shifts, show_unjudged, show_worst_plot
from tpd_ui.widgets.safe_text import say, watched_tags

GLOSSARY = (
    "Best connected: most ties. Most pivotal: highest Shapley value, "
    "the average damage that a person adds to a group. "
    "Go-betweens: on most shortest paths. Closest: fewest steps from everyone. Rotating: drawn at random "
    "each period, in proportion to that score."
)


def show_comparison(screen: Screen) -> None:
    planned = show_plan_status(screen)
    solution = planned.shown
    with st.container():
        run = Background(screen, planned.running)
        baselines = judge_baselines(run, screen.case.game(), seed=screen.case.options.seed)
        if done := not run.running:
            show_unjudged(baselines)
        elif solution is None:
            say("The plan joins the comparison as soon as there is one.", "muted")
    ranking, choice = st.container(), st.container()
    with choice:
        name, own = choose_strategy(screen)
    others = [*baselines, *filter(None, [own])]
    with ranking:
        show_ranking(screen, solution, baselines, [own] if own else [], done)
        if solution is not None:
            show_concerns(screen.case, solution)
    if solution is None:
        return
    if chosen := next((other for other in others if other.name == name), None):
        show_side_by_side(screen, Strategy.of(solution), chosen)
    elif name == OWN_LIST:
        say("Enter today's watch list above to see how it fares.", "muted")
    elif not done:
        say("This rival has yet to be judged.", "muted")


def show_ranking(
    screen: Screen, solution: Solution | None, baselines: list[Strategy], own: list[Strategy], done: bool
) -> None:
    groups = rivals.grouped(baselines)
    say("Each way of choosing whom to watch is judged by the worst plot of an attacker who knows it.", "lead")
    say(rivals.strongest_sentence(baselines))
    figure = ranking_figure(solution, groups.usual + own).update_layout(height=420)
    if not done:  # Rows are kept for those to come, so that the first bars are not blown up.
        figure.update_yaxes(range=[len(BASELINES) - len(FIXED_CYCLES) + len(own) + 0.5, -0.5])
    chart(figure, "ranking")
    with st.container():
        offer_largest_plot(screen.workspace, solution, groups.usual + own)
    say(" ".join([what_ifs.SAMPLED, *rivals.notes([], baselines)]), "muted")
    if groups.arbitrary:
        labels = "; ".join(baseline.label for baseline in groups.arbitrary)
        say(f"{rivals.ARBITRARY_HEADING}: {labels}.", "muted")
    with st.expander("What the rivals are, and how they are judged"):
        say(GLOSSARY)
        say(" ".join(rivals.notes(baselines, [])))
    with st.expander(rivals.CYCLES_HEADING):
        say(rivals.CYCLES_NOTE)
        chart(ranking_figure(solution, groups.cycles), "cycles")


def ranking_figure(solution: Solution | None, others: list[Strategy]) -> go.Figure:
    if solution is None:
        return bar_figure(comparison_bars(sorted(others, key=lambda other: other.evaluation.damage)))
    return bar_figure(comparison_bars(ranked(solution, others)))


def choose_strategy(screen: Screen) -> tuple[str, Strategy | None]:
    network = screen.case.network
    names = sorted(BASELINES, key=lambda name: name in FIXED_CYCLES)
    labels = {name: BASELINES[name].label for name in names} | {OWN_LIST: TODAYS_LIST}
    st.subheader("A closer look", anchor=False)
    left, right = st.columns(2)
    with left:
        usual = OWN_LIST if screen.case.watched_today else "DCP"
        name = pick_one("Compare the plan with", labels, **remembered("rival", usual))

    def enter(people: list[str]) -> None:
        screen.workspace.adjust(todays_list=tuple(people))
        remember("rival", OWN_LIST)

    with right:
        pick_many(
            "Or enter today's watch list",
            network.labels,
            placeholder="Choose people",
            help="It is kept with the case, and the briefing compares the plan with it.",
            **bound("own list", screen.case.watched_today, enter),
        )
    watch = screen.case.watched_today
    return name, start(screen, todays_strategy(screen.case.game(), watch)).result if watch else None


def show_side_by_side(screen: Screen, ours: Strategy, theirs: Strategy) -> None:
    network = screen.case.network
    view = st.segmented_control(
        "Show",
        ["Coverage", "Worst plot"],
        required=True,
        label_visibility="collapsed",
        **remembered("view", "Coverage", argument="default"),
    )
    top = colours.top_coverage(ours.evaluation.plan.coverage, theirs.evaluation.plan.coverage)
    for column, key, strategy in zip(st.columns(2), ("ours", "theirs"), (ours, theirs), strict=True):
        judged = strategy.evaluation
        with column:
            say(f"{strategy.label}: damage {rivals.damage_text(strategy)}", "strong")
            plot = judged.best_response.members if view == "Worst plot" and judged.damage else ()
            show_graph(
                f"{key}-graph",
                network,
                screen.case.positions,
                coverage=judged.plan.coverage,
                top_coverage=top,
                plot=plot,
                height=430,
                workspace=screen.workspace,
                link="compare",
                title=strategy.label,
            )
            say(proofs.reach_sentence(judged), "muted")
            show_watch_list(network, judged.plan)
            if judged.damage:
                say("The attacker's worst plot" + ("" if judged.exact else " found"), "strong")
                show_worst_plot(network, judged, judged.best_response)
            if strategy.name == OWN_LIST and strategy.note:
                say(strategy.note, "note")
    shifts = coverage_shifts(ours.evaluation.plan, theirs.evaluation.plan)
    coverages = {"Its coverage": theirs.evaluation.plan.coverage, "The plan's": ours.evaluation.plan.coverage}
    over, under = st.columns(2)
    with over:
        st.subheader("Whom it over-watches", anchor=False)
        show_shifts([shift for shift in shifts if shift[1] > 0], network.labels, coverages, "Nobody.")
    with under:
        st.subheader("Whom it under-watches", anchor=False)
        show_shifts(
            [shift for shift in reversed(shifts) if shift[1] < 0], network.labels, coverages, "Nobody."
        )


def show_watch_list(network: Network, plan: BasePlan) -> None:
    if all(share < 1e-9 or share > 1 - 1e-9 for share in plan.coverage.values()):
        say("The watch list, every period", "strong")
    else:
        say("One of its watch lists (a new one is drawn each period)", "strong")
    # A fixed seed keeps the example still while the page is redrawn.
    likeliest = plan.likeliest_lists(1)
    watched_tags(network, likeliest[0].watch if likeliest else plan.draw(Random(0), 1)[0])


show_page("Compare", "What the usual rankings, or today's watch list, would cost you.", show_comparison)
