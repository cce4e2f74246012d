"""The editable tables of people and of ties.

A data editor reports all its edits relative to the rows that it was first given, and loses edits if
those rows change under it. So each table keeps its first rows for as long as the network changes
through that table alone, and starts afresh, under a new key, when anything else changes it.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st

from tpd_core import edits
from tpd_core.case import Case
from tpd_core.checks import checked_chance
from tpd_core.errors import InputError
from tpd_core.network import Network, Person, Tie
from tpd_core.report import words
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import say

CAPABILITY_HELP = "How much damage this person could do alone, on any scale that you like."
OWN_DETECTION_HELP = f"{words.DETECTION_HELP} Type 60% or 0.6. A blank follows the slider."
_STRENGTH_HELP = "How much this tie counts, next to an ordinary one of 1."
_DETECTION = "Detection chance"
_MOST_ROWS = 5000

Changes = Mapping[str, Any]
Row = dict[str, Any]


@dataclass
class _Table:
    key: str
    scope: str | None
    base: Network  # the network that the rows were taken from
    rows: pd.DataFrame
    outcome: Network | None  # that network after the edits so far; None once one has failed


def own_chance_text(person: Person) -> str:
    return "" if person.detection is None else words.chance(person.detection)


def own_chance(typed: str | None, what: str) -> float | None:
    return checked_chance(typed, what) if (typed or "").strip() else None


def show_people_table(workspace: Workspace) -> None:
    def rows(network: Network) -> pd.DataFrame:
        names = pd.Series([person.name for person in network.people], dtype=object)
        chances = pd.Series([own_chance_text(person) for person in network.people], dtype=object)
        return pd.DataFrame({"Name": names, "Capability": network.capabilities, _DETECTION: chances})

    def apply(case: Case, table: _Table, changes: Changes) -> Case:
        people, added = dict(enumerate(table.base.people)), []
        for number, row in _edited_rows(table, changes):
            if number is None:
                added.append(row)
            elif not (row["Name"] or "").strip():
                raise InputError(
                    f"Row {number + 1} needs a name. To remove the person, tick the row and press Delete."
                )
            else:
                people[number] = replace(
                    people[number],
                    name=row["Name"].strip(),
                    capability=_number(row["Capability"]),
                    detection=own_chance(row[_DETECTION], f"Row {number + 1}: the detection chance"),
                )
        kept = (person for number, person in people.items() if number not in changes["deleted_rows"])
        edited = edits.with_network(case, kept, table.base.ties)
        for row in added:
            if (row.get("Name") or "").strip():
                edited = edits.add_person(edited, row["Name"], _number(row.get("Capability")))
                chance = own_chance(row.get(_DETECTION), "The new person's detection chance")
                edited = edits.change_person(edited, replace(edited.network.people[-1], detection=chance))
        return edited

    columns = {
        "Capability": st.column_config.NumberColumn(
            min_value=0, default=1, format="%.4g", help=CAPABILITY_HELP
        ),
        _DETECTION: st.column_config.TextColumn(help=OWN_DETECTION_HELP),
    }
    _show_table(workspace, "people", None, rows, apply, columns, height=400)


def show_ties_table(workspace: Workspace, person: str | None = None) -> None:
    """All ties, or those of one person."""

    def shown(network: Network) -> list[Tie]:
        return [tie for tie in network.ties if person in (None, tie.source, tie.target)][:_MOST_ROWS]

    def rows(network: Network) -> pd.DataFrame:
        ties = [
            (network.labels[tie.source], network.labels[tie.target], tie.strength) for tie in shown(network)
        ]
        return pd.DataFrame(ties, columns=["Between", "And", "Strength"]).astype({"Strength": float})

    def apply(case: Case, table: _Table, changes: Changes) -> Case:
        ids, ties = {label: person for person, label in table.base.labels.items()}, shown(table.base)
        replaced: dict[Tie, Tie | None] = {}
        added = []
        for number, row in _edited_rows(table, changes):
            if row.get("Between") and row.get("And"):
                tie = Tie(ids[row["Between"]], ids[row["And"]], _number(row.get("Strength")))
                if number is None:
                    added.append(tie)
                else:
                    replaced[ties[number]] = replace(tie, attributes=ties[number].attributes)
        replaced |= {ties[number]: None for number in changes["deleted_rows"]}
        kept = filter(None, (replaced.get(tie, tie) for tie in table.base.ties))
        return edits.with_network(case, table.base.people, [*kept, *added])

    network = workspace.case.network
    end = st.column_config.SelectboxColumn(options=list(network.labels.values()), required=True)
    strength = st.column_config.NumberColumn(
        min_value=0, default=1, format="%.4g", help=_STRENGTH_HELP, width=80
    )
    _show_table(
        workspace,
        "ties",
        person,
        rows,
        apply,
        {"Between": end, "And": end, "Strength": strength},
        455 if person is None else 300,
    )
    if person is None and len(network.ties) > _MOST_ROWS:
        say(
            f"The first {_MOST_ROWS:,} of {len(network.ties):,} ties. "
            "Search for a person to see all of theirs.",
            "muted",
        )


def _show_table(
    workspace: Workspace,
    name: str,
    scope: str | None,
    rows: Callable[[Network], pd.DataFrame],
    apply: Callable[[Case, _Table, Changes], Case],
    columns: Mapping[str, Any],
    height: int,
) -> None:
    network, state = workspace.case.network, st.session_state
    table: _Table | None = state.get(f"{name} table")
    if table is None or table.outcome is not network or table.scope != scope or table.key not in state:
        state["tables made"] = state.get("tables made", 0) + 1
        table = state[f"{name} table"] = _Table(
            f"{name}-{state['tables made']}", scope, network, rows(network), network
        )

    def on_edit(table: _Table) -> None:
        is_current, table.outcome = table.outcome is workspace.case.network, None
        if not is_current:
            raise InputError(
                "The network was changed elsewhere in the meantime. Please make that edit again."
            )
        workspace.edit(f"editing the {name}", apply(workspace.case, table, state[table.key]))
        table.outcome = workspace.case.network

    st.data_editor(
        table.rows,
        key=table.key,
        num_rows="dynamic",
        hide_index=True,
        height=height,
        column_config=columns,
        on_change=action(on_edit, table),
    )
    say(
        "Double-click a cell to edit it. Type in the last row to add one; "
        "tick a row and press Delete to remove it.",
        "muted",
    )


def _edited_rows(table: _Table, changes: Changes) -> Iterator[tuple[int | None, Row]]:
    """Each changed row with its number, and each added row with None."""
    for number, cells in changes["edited_rows"].items():
        if int(number) not in changes["deleted_rows"]:
            yield int(number), {**table.rows.iloc[int(number)].to_dict(), **cells}
    for row in changes["added_rows"]:
        yield None, row


def _number(cell: float | None) -> float:
    """An emptied cell goes back to the default."""
    return 1.0 if cell is None else cell
