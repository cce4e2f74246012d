"""A table that sorts, and whose edits become steps of undo.

A data editor reports all its edits relative to the rows that it was first given, and loses edits if
those rows change under it. So each table keeps its first rows for as long as the network changes
through that table alone, and starts afresh, under a new key, when anything else changes it.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from tpd_core.analysis.columns import Column
from tpd_core.model.attributes import OWN_COLUMNS, Holder, attribute_of_key, with_attributes
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_ui.editor.cells import attribute_in
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action

HOW_TO_EDIT = "Double-click to edit. Click a heading to sort. To remove a row, tick it and press Delete."

Cells = Mapping[str, Any]


@dataclass
class Rows:
    """A table's contents. `positions` says which of the network's people, or ties, each row is."""

    positions: Sequence[int]
    cells: dict[str, pd.Series] = field(default_factory=dict)
    formats: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, str] = field(default_factory=dict)  # each one's name, by its column's

    def add(self, name: str, values: Sequence[Any], format: Any = None, dtype: type = object) -> None:
        """`values` are of all the people or ties, shown or not."""
        self.cells[name] = pd.Series([values[position] for position in self.positions], dtype=dtype)
        self.formats[name] = format

    def add_attributes(self, columns: Iterable[Column]) -> None:
        for column in columns:
            # Streamlit gives some column names a meaning, so the analyst's own are only labels.
            name = f"attribute {len(self.attributes)}"
            self.attributes[name] = attribute_of_key(column.key)
            if column.numbers is None:
                self.add(name, column.texts, st.column_config.TextColumn(column.title))
            else:
                format = st.column_config.NumberColumn(column.title, format="plain")
                self.add(name, column.numbers.tolist(), format, float)

    def with_edited_attributes(self, holder: Holder, cells: Cells) -> Holder:
        edited = {name: attribute_in(cells[at]) for at, name in self.attributes.items() if at in cells}
        return with_attributes(holder, edited)


@dataclass(frozen=True)
class Edits:
    """All that was done in a table to `base`, the network that its rows came from, by position there."""

    base: Network
    rows: Rows
    edited: Mapping[int, Cells]
    deleted: frozenset[int]


@dataclass
class _Table:
    key: str
    scope: Hashable
    base: Network
    rows: Rows
    outcome: Network | None  # the network after the edits so far; None once one has failed


def attribute_keys(in_use: Iterable[str], added: Iterable[str]) -> list[str]:
    """Those that the analyst added, which may have no values yet, come first, so that they are in sight."""
    return [key for key in dict.fromkeys([*added, *in_use]) if key not in OWN_COLUMNS]


def show_table(
    workspace: Workspace,
    name: str,
    scope: Hashable,
    rows: Callable[[], Rows],
    apply: Callable[[Case, Edits], Case],
    height: int,
) -> None:
    """`scope` is all else that the rows depend on, besides the network."""
    network, state = workspace.case.network, st.session_state
    table: _Table | None = state.get(f"{name} table")
    if table is None or table.outcome is not network or table.scope != scope or table.key not in state:
        state["tables made"] = state.get("tables made", 0) + 1
        table = state[f"{name} table"] = _Table(
            f"{name}-{state['tables made']}", scope, network, rows(), network
        )

    def on_edit(table: _Table) -> None:
        is_current, table.outcome = table.outcome is workspace.case.network, None
        if not is_current:
            raise InputError(
                "The network was changed elsewhere in the meantime. Please make that edit again."
            )
        changes, positions = state[table.key], table.rows.positions
        deleted = frozenset(positions[row] for row in changes["deleted_rows"])
        edited = {positions[int(row)]: cells for row, cells in changes["edited_rows"].items()}
        edits = Edits(table.base, table.rows, edited, deleted)
        workspace.edit(f"editing the {name}", apply(workspace.case, edits))
        table.outcome = workspace.case.network

    st.data_editor(
        pd.DataFrame(table.rows.cells),
        key=table.key,
        num_rows="delete",  # A table that takes new rows cannot be sorted.
        hide_index=True,
        height=height,
        placeholder="",
        column_config={column: format for column, format in table.rows.formats.items() if format},
        on_change=action(on_edit, table),
    )
