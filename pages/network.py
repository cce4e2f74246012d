"""The Network page: the people and ties, to read and to correct."""

import streamlit as st

from tpd_ui.editor.person_form import show_new_person_form, show_person_form
from tpd_ui.editor.tables import show_people_table, show_ties_table
from tpd_ui.editor.toolbar import SELECTED, show_toolbar
from tpd_ui.importer.files import show_report
from tpd_ui.screen import Screen, show_page
from tpd_ui.widgets.controls import remember
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.safe_text import say


def show_network(screen: Screen) -> None:
    workspace, case = screen.workspace, screen.case
    selected = show_toolbar(workspace)

    def move(person: str, place: tuple[float, float]) -> None:
        workspace.change("moving a person", positions={**workspace.case.positions, person: place})

    left, right = st.columns([11, 9])
    with left:
        if case.network.people:
            show_graph(
                "network-graph",
                case.network,
                case.positions,
                selected=selected,
                height=540,
                on_pick=lambda person: remember(SELECTED, person),
                on_move=move,
            )
            say(
                "Click someone to change, connect, merge or remove them. Drag them to tidy the picture.",
                "muted",
            )
        else:
            say(
                "There is nobody here yet. Add the first person on the right, "
                "or open a file from the sidebar.",
                "note",
            )
    with right:
        if selected is not None:
            show_person_form(workspace, selected)
        else:
            people, ties = st.tabs(["People", "Ties"])
            with people:
                show_new_person_form(workspace)
                show_people_table(workspace)
            with ties:
                show_ties_table(workspace)
    if workspace.report is not None:
        with st.expander("What was understood from the file"):
            show_report(workspace.report)
    if case.network.description:
        say(case.network.description, "muted")


show_page(
    "Network",
    "Check and correct the people and ties. Every other page follows.",
    show_network,
    needs_people=False,
)
