"""The How-it-works page: the game, on five people."""

from dataclasses import replace

import streamlit as st

from tpd_core import Game, Network, Person, Tie
from tpd_core.analysis.comparison import judge_own_list
from tpd_core.analysis.detection import solve_point
from tpd_core.model.solution import Solution
from tpd_core.report.briefing.slides import CAUTION
from tpd_core.report.words import assumptions, numbers, proofs, uncertainty
from tpd_core.solvers import solve
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.widgets.controls import pick_many, remembered
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.results import show_plot
from tpd_ui.widgets.safe_text import bullets, say

NETWORK = Network(
    [Person("Ana", 3), Person("Bo"), Person("Cy"), Person("Di", 2), Person("Ed")],
    [Tie("Ana", "Bo"), Tie("Ana", "Cy"), Tie("Bo", "Cy"), Tie("Cy", "Di"), Tie("Di", "Ed")],
)
POSITIONS = {"Ana": (0.0, 0.0), "Bo": (0.0, 1.2), "Cy": (1.0, 0.6), "Di": (2.0, 0.6), "Ed": (3.0, 0.6)}
GAME = Game(NETWORK, resources=2, delta=0)


def show_explanation(screen: Screen) -> None:
    say(
        "Five made-up people. Ana has a capability of 3, Di of 2, "
        "and the rest of 1. Any connected group can form a "
        "plot, which does the sum of its members' capabilities in damage, "
        "unless one of them is being watched. You "
        "can watch two at a time, and the attacker knows your rule.",
        "lead",
    )
    fixed, mixed = st.columns(2)
    with fixed:
        show_fixed_list(screen)
    with mixed:
        show_plan(screen)
    st.subheader("When a fixed list does better", anchor=False)
    say(
        "The plan is made for plotters who know it, and avoid those who are watched most. "
        f"{assumptions.FIXED_LIST_CAN_WIN} "
        "Here, always watching Ana detects every plot that she is in, and the plan does not. "
        "To weigh the two, use “Try a plot” on Plan, and price a fixed core under What if, Overrides."
    )
    show_detection(screen)
    st.subheader("What “proven” means", anchor=False)
    say(proofs.WHAT_PROVEN_MEANS)
    st.subheader("What the model leaves out", anchor=False)
    bullets([*assumptions.model_limits(), CAUTION])
    say(
        "The game is from Wang, Yin and An, "
        "“Computing Optimal Monitoring Strategy for Detecting Terrorist Plots”, AAAI 2016.",
        "muted",
    )


def show_fixed_list(screen: Screen) -> None:
    st.subheader("A fixed list can be dodged", anchor=False)
    with st.container(height=72, border=False):
        watch = pick_many(
            "Always watch", NETWORK.labels, max_selections=2, **remembered("example list", ["Ana", "Cy"])
        )
    judged = screen.job(
        "example list", ("example", *watch), "Judging the list", lambda job: judge_own_list(GAME, watch)
    ).result
    plot = judged and judged.evaluation.best_response
    show_graph("fixed-graph", NETWORK, POSITIONS, plot=plot.members if plot else (), height=250)
    if plot:
        show_plot(NETWORK, plot)


def show_plan(screen: Screen) -> None:
    st.subheader("A random draw cannot", anchor=False)
    with st.container(height=72, border=False):
        say(
            "TPD's plan draws a new pair each period. "
            "The attacker knows the odds but not the draw, so every plot runs a risk."
        )
    solution = screen.job(
        "example plan", "example", "Finding the plan", lambda job: solve(GAME, gap=1e-6)
    ).result
    show_graph(
        "mixed-graph", NETWORK, POSITIONS, coverage=solution.plan.coverage if solution else None, height=250
    )
    if solution:
        lists = solution.plan.likeliest_lists(solution.plan.list_count)
        odds = (f"{' and '.join(watch)} {numbers.percent(chance)}" for watch, chance in lists)
        say(f"{', '.join(odds)}.", "muted")
        say(proofs.optimum_sentence(solution))


def show_detection(screen: Screen) -> None:
    st.subheader("Surveillance can miss things", anchor=False)
    explanation, picture = st.columns(2)
    with explanation:
        label = "Chance that watching someone reveals their plot"
        chance = st.slider(label, 10, 90, step=10, format="%d%%", **remembered("example chance", 60)) / 100
        say(
            f"A plot with one watched member now gets through {numbers.percent(1 - chance)} of the time, and "
            f"one with two gets through {numbers.percent((1 - chance) ** 2)} of the time. Large plots become "
            "worth the risk, so the best plan changes: compare its colours with those above."
        )
        found = screen.job(
            "example detection",
            ("example detection", chance),
            "Finding the plan",
            lambda job: compare_at(chance),
        ).result
        say(found[1] if found else "")
    with picture:
        coverage = found[0].plan.coverage if found else None
        show_graph("detection-graph", NETWORK, POSITIONS, coverage=coverage, height=250)


def compare_at(chance: float) -> tuple[Solution, str]:
    """The plan for this chance, and what assuming certainty would cost."""
    certain, planned = (solve(replace(GAME, detection=each), gap=1e-6) for each in (1, chance))
    return planned, uncertainty.certainty_sentence(certain, solve_point(planned, certain, chance), planned)


show_page("How it works", "The idea behind the plan, in two minutes.", show_explanation, uses_case=False)
