"""The table of ties, with their attributes."""

from dataclasses import replace

import numpy as np
import streamlit as st

from tpd_core.analysis.columns import Columns
from tpd_core.model import edits
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Tie
from tpd_ui.editor.cells import amount_in
from tpd_ui.editor.columns_menu import show_columns_menu
from tpd_ui.editor.editable_table import HOW_TO_EDIT, Cells, Edits, Rows, attribute_keys, show_table
from tpd_ui.editor.selection import shown_people
from tpd_ui.editor.tie_lines import add_tie_lines
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, pick_one, recalled, remember, remembered
from tpd_ui.widgets.safe_text import Style, say

_ENDS, _STRENGTH = ("Between", "And"), "Strength"
_STRENGTH_HELP = "How much this tie counts, next to an ordinary one of 1."
_MOST_ROWS = 5000
_LINES, _OUTCOME = "typed ties", "outcome of typed ties"


def show_all_ties(workspace: Workspace) -> None:
    show_ties_table(workspace, None, height=368)
    with st.container(horizontal=True):
        with st.popover("New tie"), st.container(width=300):
            _show_new_tie(workspace)
        with st.popover("Type or paste ties"), st.container(width=380):
            _show_tie_lines(workspace)
        show_columns_menu(workspace, of_ties=True)
    say(HOW_TO_EDIT, "muted")


def show_ties_table(workspace: Workspace, person: str | None, height: int) -> None:
    """The ties of one person, or else those among the people whom the view shows."""
    network, view = workspace.case.network, workspace.case.view
    at_end = np.isin(
        network.tie_ends, network.positions_of([person] if person else shown_people(workspace.case))
    )
    positions = np.flatnonzero(at_end.any(axis=1) if person else at_end.all(axis=1))

    def rows() -> Rows:
        made, labels = Rows(positions[:_MOST_ROWS].tolist()), list(network.labels.values())
        for name, ends in zip(_ENDS, network.tie_ends.T.tolist(), strict=True):
            format = st.column_config.SelectboxColumn(options=labels, required=True)
            made.add(name, [labels[end] for end in ends], format)
        strength = st.column_config.NumberColumn(min_value=0, format="%.4g", help=_STRENGTH_HELP, width=80)
        made.add(_STRENGTH, network.strengths.tolist(), strength, float)
        columns = Columns(network)
        made.add_attributes(map(columns.tie_column, attribute_keys(columns.tie_attributes, view.tie_columns)))
        return made

    scope = person, view.tie_columns, view.filters, view.focus, view.steps
    show_table(workspace, "ties", scope, rows, with_edited_ties, height)
    if len(positions) > _MOST_ROWS:
        say(f"The first {_MOST_ROWS:,} of {len(positions):,} ties. Search or filter to see others.", "muted")


def _show_new_tie(workspace: Workspace) -> None:
    network = workspace.case.network
    ends = [
        pick_one(
            name,
            network.labels,
            placeholder="Choose someone",
            **remembered(f"new tie {name}", None, network.index.__contains__),
        )
        for name in _ENDS
    ]

    def add() -> None:
        workspace.edit("adding a tie", edits.connect(workspace.case, *ends))
        remember(f"new tie {_ENDS[1]}", None)

    st.button("Add", key="add tie", disabled=None in ends, on_click=action(add))


def _show_tie_lines(workspace: Workspace) -> None:
    def add() -> None:
        try:
            case, told = add_tie_lines(workspace.case, st.session_state[_LINES])
        except InputError as error:  # It is said beside the text, which stays to be mended.
            remember(_OUTCOME, (workspace.revision, str(error), "error"))
            return
        workspace.edit("adding ties", case)
        st.session_state[_LINES] = ""
        remember(_OUTCOME, (workspace.revision, told, "note"))

    with st.form("ties as lines", border=False):
        label = "One tie a line, with a strength if you like"
        st.text_area(label, key=_LINES, placeholder="Ana, Bo\nBo - Cy\nCy, Di, 2", height=140)
        st.form_submit_button("Add these ties", on_click=action(add))
    usual: tuple[int, str, Style] = (workspace.revision, "Use names or ids. Anyone new is added.", "muted")
    revision, told, style = recalled(_OUTCOME, usual)
    say(*((told, style) if revision == workspace.revision else usual[1:]))


def with_edited_ties(case: Case, done: Edits) -> Case:
    ids = {label: person for person, label in done.base.labels.items()}

    def edited(tie: Tie, cells: Cells) -> Tie:
        if any(name in cells and cells[name] not in ids for name in _ENDS):
            raise InputError("A tie needs two people. To remove it, tick the row and press Delete.")
        source, target = (
            ids[cells[name]] if name in cells else end
            for name, end in zip(_ENDS, (tie.source, tie.target), strict=True)
        )
        tie = replace(
            tie, source=source, target=target, strength=amount_in(cells.get(_STRENGTH, tie.strength))
        )
        return done.rows.with_edited_attributes(tie, cells)

    ties = (
        edited(tie, done.edited[position]) if position in done.edited else tie
        for position, tie in enumerate(done.base.ties)
        if position not in done.deleted
    )
    return edits.with_network(case, done.base.people, ties)
