"""Why is this person watched?"""

import streamlit as st

from tpd_core.analysis.person import plots_with, without_watching
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.schedule import teams_of
from tpd_core.model.solution import Solution
from tpd_core.report.words import numbers, proofs, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs import plans
from tpd_ui.jobs.background import start
from tpd_ui.whatif import OPEN_QUESTION, WHY_THIS_PERSON
from tpd_ui.widgets.controls import pick_one, remember, remembered
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_pins_set_aside, show_plan_status
from tpd_ui.widgets.results import show_plot
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.tabs import link_to
from tpd_ui.widgets.view_menu import show_view_menu

_CHOSEN = "why person"
_PLOTS_SHOWN = 3


def ask_about(person: str) -> None:
    """Open this tab on someone, from another page."""
    remember(_CHOSEN, person)
    link_to("what_if", OPEN_QUESTION, WHY_THIS_PERSON)


def show(screen: Screen) -> None:
    network = screen.case.network
    planned = show_plan_status(screen)
    solution = planned.shown
    coverage = solution.plan.coverage if solution else None
    left, right = st.columns([11, 9])
    with right:
        with st.container(horizontal=True):
            person = pick_one(
                "Person",
                network.labels,
                placeholder="Click someone, or type a name",
                label_visibility="collapsed",
                **remembered(_CHOSEN, None, lambda person: person in network.index),
            )
            show_view_menu(screen.workspace, coverage)
        if person is None:
            say(
                "Choose someone to see the plots that they could join, "
                "and what not watching them would cost.",
                "note",
            )
        elif solution is not None:
            share = numbers.percent(solution.plan.coverage[person])
            by = f", by {team}" if (team := teams_of(solution.plan).get(person)) else ""
            say(f"{network.labels[person]} is watched {share} of the time{by}.", "lead")
            if planned.running:
                say("The reasons follow once the plan is ready.", "muted")
            else:
                _explain(screen, solution, person)
    with left:
        show_graph(
            "person-graph",
            network,
            screen.case.positions,
            workspace=screen.workspace,
            coverage=coverage,
            selected=[person] if person else [],
            height=520,
            on_select=lambda ids: remember(_CHOSEN, ids[0] if ids else None),
        )


def _explain(screen: Screen, solution: Solution, person: str) -> None:
    game = solution.game
    if person not in game.cannot_watch:
        without = plans.follow_solve(screen, without_watching(solution, person, screen.case.options))
        if without.shown is None:
            say("…")
        else:
            change = Change.between(solution, without.shown)
            cost = what_ifs.change_sentence("Never watching them", change, can_only="raise")
            say(proofs.marked(cost, without.is_provisional))
            show_pins_set_aside(screen, without.shown)
    found = start(screen, plots_with(solution, person)).result
    if found is None:
        return
    st.subheader("Their most dangerous plots" + ("" if found.exact else " found"), anchor=False)
    for plot in found.worst_plots[:_PLOTS_SHOWN]:
        with st.container(border=True, gap=None):
            show_plot(game.network, plot, found.exact)
