"""The Compare page: what the usual rankings, or today's list, would cost."""

from random import Random

import streamlit as st

from tpd_core.analysis.comparison import (
    OWN_LIST,
    TODAYS_LIST,
    Strategy,
    coverage_shifts,
    find_strongest,
    judge_baselines,
)
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution
from tpd_core.report import colours, rivals
from tpd_core.report.words import proofs
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.jobs.background import Background
from tpd_ui.widgets.controls import bound, pick_many, pick_one, remember, remembered
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.plots import offer_largest_plot, show_concerns
from tpd_ui.widgets.ranking import judge_today, show_findings, show_ranking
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
    solution, game, seed = planned.shown, screen.case.game(), screen.case.options.seed
    enter_todays_list(screen)
    wants_all = st.toggle("Show every rival", **remembered("every rival", False))
    with st.container():
        run, today = Background(screen, planned.running), judge_today(screen)
        baselines = judge_baselines(run, game, seed=seed) if wants_all else find_strongest(run, game, seed)
        if not run.running:
            show_unjudged(baselines)
        if solution is not None:
            show_findings(solution, baselines, today)
        elif run.running:
            say("The plan joins the comparison as soon as there is one.", "muted")
    shown = [*today, *(baselines if wants_all else rivals.shortlist(baselines))]
    with st.container():
        if wants_all:
            show_every_rival(solution, baselines, today)
        else:
            show_ranking("ranking", solution, shown)
        offer_largest_plot(screen.workspace, solution, shown)
        if solution is not None:
            show_concerns(screen.case, solution)
    if solution is not None and shown:
        show_side_by_side(screen, Strategy.of(solution), choose_rival(shown))


def enter_todays_list(screen: Screen) -> None:
    def enter(people: list[str]) -> None:
        screen.workspace.adjust(todays_list=tuple(people))
        remember("rival", OWN_LIST)

    pick_many(
        TODAYS_LIST,
        screen.case.network.labels,
        placeholder="Choose the people whom you watch now",
        help="It is kept with the case, and the briefing compares the plan with it.",
        wrap=True,
        **bound("own list", screen.case.watched_today, enter),
    )


def show_every_rival(solution: Solution | None, baselines: list[Strategy], today: list[Strategy]) -> None:
    groups = rivals.grouped(baselines)
    show_ranking("usual", solution, groups.usual + today, with_abbreviations=True)
    say(f"{GLOSSARY} The abbreviations are those of the paper that TPD is built on.", "muted")
    if groups.arbitrary:
        labels = "; ".join(baseline.label for baseline in groups.arbitrary)
        say(f"{rivals.ARBITRARY_HEADING}: {labels}.", "muted")
    if groups.cycles:
        say(rivals.CYCLES_HEADING, "strong")
        say(rivals.CYCLES_NOTE, "muted")
        show_ranking("cycles", solution, groups.cycles, with_abbreviations=True)


def choose_rival(judged: list[Strategy]) -> Strategy:
    by_name = {rival.name: rival for rival in judged}
    usual = (by_name.get(OWN_LIST) or rivals.strongest(judged) or judged[0]).name
    st.subheader("A closer look", anchor=False)
    labels = {name: rivals.plain_label(rival.label) for name, rival in by_name.items()}
    choice = remembered("rival", usual, by_name.__contains__)
    return by_name[pick_one("Compare the plan with", labels, width=420, **choice)]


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
            label = rivals.plain_label(strategy.label)
            say(f"{label}: damage {rivals.plain_figure(strategy)}", "strong")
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
                title=label,
            )
            say(proofs.reach_sentence(judged), "muted")
            show_watch_list(network, judged.plan)
            if judged.damage:
                say("The attacker's worst plot" + ("" if judged.exact else " found"), "strong")
                show_worst_plot(network, judged, judged.best_response)
            say(rivals.caveats([strategy]), "muted")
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


show_page(
    "Compare",
    "Each way to choose whom to watch, judged by the worst plot of an attacker who knows it.",
    show_comparison,
)
