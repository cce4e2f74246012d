"""The Network page: the people and ties, to read and to correct."""

from functools import partial

import streamlit as st

from tpd_ui.editor import BY_RULE, OPEN_TAB, RECORDS
from tpd_ui.editor.group_form import show_group_form
from tpd_ui.editor.people_table import show_people_table
from tpd_ui.editor.person_form import show_person_form
from tpd_ui.editor.records_tab import show_records
from tpd_ui.editor.rule_form import show_rule_form
from tpd_ui.editor.selection import coverage_at_hand, select, selected
from tpd_ui.editor.ties_table import show_all_ties
from tpd_ui.editor.toolbar import show_toolbar
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.importer.files import show_report
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.last_change import groups_to_mark, last_change, take_unseen
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.tabs import show_tabs

TABS = {"People": show_people_table, "Ties": show_all_ties, BY_RULE: show_rule_form}


def show_network(screen: Screen) -> None:
    workspace, network = screen.workspace, screen.case.network
    if take_unseen():
        select()
        st.session_state[OPEN_TAB] = RECORDS
    show_toolbar(workspace)
    chosen = selected(network)
    left, right = st.columns([11, 9])
    with left:
        if network.people:
            show_editable_graph(workspace, chosen)
        else:
            say(
                "There is nobody here yet. Add people on the right, type or paste ties under Ties, "
                "or open a file from the sidebar.",
                "note",
            )
    with right:
        if len(chosen) > 1:
            show_group_form(workspace, chosen)
        elif chosen:
            show_person_form(workspace, chosen[0])
        else:
            tabs = {title: partial(show, workspace) for title, show in TABS.items()}
            show_tabs(OPEN_TAB, {**tabs, RECORDS: partial(show_records, screen)})
    if workspace.report is not None:
        with st.expander("What was understood from the file"):
            show_report(workspace.report)
    if network.description:
        with st.expander("About this network"):
            say(network.description, "muted")


def show_editable_graph(workspace: Workspace, chosen: tuple[str, ...]) -> None:
    case = workspace.case
    last = last_change(case) if st.session_state.get(OPEN_TAB) == RECORDS else None

    def move(person: str, place: tuple[float, float]) -> None:
        workspace.change("moving a person", positions={**workspace.case.positions, person: place})

    show_graph(
        "network-graph",
        case.network,
        case.positions,
        workspace=workspace,
        coverage=coverage_at_hand(case),
        shows_plan=False,
        marked=groups_to_mark(last) if last else None,
        selected=chosen,
        selects_many=True,
        height=530,
        on_select=select,
        on_move=move,
    )
    say("Click someone to edit them, or drag them. Hold Shift to click or box in several.", "muted")


show_page(
    "Network",
    "Check and correct the people and ties. Every other page follows.",
    show_network,
    needs_people=False,
)
