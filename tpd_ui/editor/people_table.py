"""The table of people, with their attributes and any computed columns."""

from dataclasses import replace

import streamlit as st

from tpd_core.analysis.columns import Column, Columns
from tpd_core.model import edits
from tpd_core.model.attributes import COMPUTED
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Person
from tpd_ui.editor.cells import CAPABILITY_HELP, OWN_DETECTION_HELP, amount_in, own_chance, own_chance_text
from tpd_ui.editor.columns_menu import COMPUTED_HELP, show_columns_menu
from tpd_ui.editor.editable_table import HOW_TO_EDIT, Cells, Edits, Rows, attribute_keys, show_table
from tpd_ui.editor.selection import coverage_at_hand, shown_people
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import say

_NAME, _ID, _CAPABILITY, _DETECTION = "Name", "Id", "Capability", "Detection chance"


def show_people_table(workspace: Workspace) -> None:
    case = workspace.case
    view, network, coverage = case.view, case.network, coverage_at_hand(case)

    def rows() -> Rows:
        columns, made = Columns(network, coverage), Rows(network.positions_of(shown_people(case)).tolist())
        is_wide = len({*columns.attributes, *view.columns}) > 2
        made.add(
            _NAME, [person.name for person in network.people], st.column_config.TextColumn(pinned=is_wide)
        )
        capability = st.column_config.NumberColumn(min_value=0, format="%.4g", help=CAPABILITY_HELP)
        made.add(_CAPABILITY, network.capabilities.tolist(), capability, float)
        if any(person.id != person.name for person in network.people):
            made.add(_ID, network.ids, st.column_config.TextColumn(disabled=True))
        for key in (key for key in COMPUTED if key in view.columns):
            _add_computed(made, columns[key])
        made.add_attributes(columns[key] for key in attribute_keys(columns.attributes, view.columns))
        chances = [own_chance_text(person) for person in network.people]
        made.add(_DETECTION, chances, st.column_config.TextColumn(help=OWN_DETECTION_HELP))
        return made

    # An edit in the table itself can outdate a computed column.
    computed_from = (len(network), coverage is None) if COMPUTED.keys() & set(view.columns) else None
    scope = view.columns, view.filters, view.focus, view.steps, computed_from
    show_table(workspace, "people", scope, rows, with_edited_people, height=368)
    with st.container(horizontal=True):
        _show_new_person_form(workspace)
        show_columns_menu(workspace, of_ties=False)
    say(HOW_TO_EDIT, "muted")


def _show_new_person_form(workspace: Workspace) -> None:
    def add() -> None:
        workspace.edit("adding a person", edits.add_person(workspace.case, st.session_state["new name"]))

    with st.form("new person", clear_on_submit=True, border=False), st.container(horizontal=True):
        st.text_input(
            "New person's name", key="new name", placeholder="New person's name", label_visibility="collapsed"
        )
        st.form_submit_button("Add", on_click=action(add))


def _add_computed(rows: Rows, column: Column) -> None:
    about = f"{COMPUTED_HELP[column.key]} {column.note}".strip()
    digits = {"betweenness": "%.4f", "closeness": "%.3f", "coverage": "percent"}.get(column.key, "%d")
    format = st.column_config.NumberColumn(column.title, disabled=True, help=about, format=digits)
    rows.add(column.key, column.values, format, float)


def with_edited_people(case: Case, done: Edits) -> Case:
    people = (
        _edited(person, done.edited[position], done.rows) if position in done.edited else person
        for position, person in enumerate(done.base.people)
        if position not in done.deleted
    )
    return edits.with_network(case, people, done.base.ties)


def _edited(person: Person, cells: Cells, rows: Rows) -> Person:
    if not (name := (cells.get(_NAME, person.name) or "").strip()):
        raise InputError(f"{person.name} needs a name. To remove the person, tick the row and press Delete.")
    if _DETECTION in cells:
        person = replace(person, detection=own_chance(cells[_DETECTION], f"{name}: the detection chance"))
    person = replace(person, name=name, capability=amount_in(cells.get(_CAPABILITY, person.capability)))
    return rows.with_edited_attributes(person, cells)
