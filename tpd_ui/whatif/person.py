"""Why is this person watched?"""

from collections.abc import Iterable, Sequence
from html import escape

import streamlit as st

from tpd_core.analysis.person import facts_about, plots_with, weigh_absences
from tpd_core.model.solution import Solution
from tpd_core.report.words import people, proofs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import Background, start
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
    left, right = st.columns([9, 11])
    with right, st.container(gap="xsmall"):
        with st.container(horizontal=True):
            person = pick_one(
                "Person",
                people.labels_with_ids(network),
                placeholder="Click someone, or type a name or id",
                label_visibility="collapsed",
                **remembered(_CHOSEN, None, lambda person: person in network.index),
            )
            show_view_menu(screen.workspace, coverage)
        if person is None:
            say("Choose someone to see the facts on them, and what not watching them would cost.", "note")
        else:
            facts = facts_about(network, person)
            watching = people.watching_sentence(solution, person) if solution else network.labels[person]
            say(proofs.marked(watching, planned.is_provisional), "lead")
            _show_table((), people.fact_rows(facts, screen.case))
            if ties := people.tie_rows(facts, network):
                _show_table(ties[0], ties[1:])
            if planned.final is not None:
                _explain(screen, planned.final, person)
            else:
                say("What not watching them would cost follows once the plan is ready.", "muted")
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


def _show_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    lines = ["".join(f"<td><bdi>{escape(cell)}</bdi></td>" for cell in row) for row in rows]
    body = "".join(f"<tr>{line}</tr>" for line in (head, *lines) if line)
    st.html(f'<table class="tpd-table tpd-facts">{body}</table>')


def _explain(screen: Screen, solution: Solution, person: str) -> None:
    absence = weigh_absences(Background(screen), solution, screen.case, [person]).get(person)
    with st.container(gap="xsmall"):
        if absence and absence.without:
            say(" ".join(people.absence_sentences(solution, absence)), "note")
            show_pins_set_aside(screen, absence.without)
    say(people.NO_EVIDENCE, "muted")
    if not st.toggle("Show the plots that they could join", **remembered("show their plots", False)):
        return
    if (found := start(screen, plots_with(solution, person)).result) is None:
        return
    st.subheader("Their most dangerous plots" + ("" if found.exact else " found"), anchor=False)
    for plot in found.worst_plots[:_PLOTS_SHOWN]:
        with st.container(border=True, gap=None):
            show_plot(solution.game.network, plot, found.exact)
