"""Search, view, undo and export."""

from functools import partial
from importlib.resources import files

import streamlit as st

from tpd_core.analysis.schedule import teams_of
from tpd_core.formats import EXPORTS, export_network
from tpd_core.model.network import Network
from tpd_core.report.drawing.positions import fresh_positions
from tpd_core.report.words.people import labels_with_ids
from tpd_ui.editor.selection import coverage_at_hand, select, selected, shown_people, solution_at_hand
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.view_menu import show_view_menu

_UNDO_KEYS = (files("tpd_ui") / "static" / "undo_keys.js").read_text(encoding="utf-8")


def show_toolbar(workspace: Workspace) -> None:
    network = workspace.case.network
    chosen, shown = selected(network), shown_people(workspace.case)

    def lay_out() -> None:
        workspace.change("the new layout", positions=fresh_positions(workspace.case.network))

    st.components.v2.component("tpd_undo_keys", js=_UNDO_KEYS)(key="undo-keys")
    with st.container(horizontal=True, vertical_alignment="center"):
        pick_one(
            "Search by name",
            _with_aliases(network),
            placeholder="Search by name, id or alias",
            label_visibility="collapsed",
            **bound("search", chosen[0] if len(chosen) == 1 else None, lambda id: select([id] if id else [])),
        )
        # It has a place of its own, so that the open menu after it is not drawn anew when it appears.
        place = st.empty()
        if 0 < len(shown) < len(network):
            place.button(
                f"Select the {len(shown):,} shown", key="select shown", on_click=select, args=(shown,)
            )
        for name, keys, label, do in (
            ("Undo", "Ctrl+Z", workspace.undo_label, workspace.undo),
            ("Redo", "Ctrl+Shift+Z", workspace.redo_label, workspace.redo),
        ):
            icon = f":material/{name.lower()}:"
            st.button(
                name,
                icon=icon,
                key=name,
                disabled=label is None,
                help=label and f"{name} {label} ({keys})",
                on_click=action(do),
            )
        with show_view_menu(workspace, coverage_at_hand(workspace.case)):
            st.button("Lay out again", on_click=action(lay_out))
        with st.popover("Export", disabled=not network.people):
            _show_exports(workspace)


def _with_aliases(network: Network) -> dict[str, str]:
    labels = labels_with_ids(network)
    return labels | {
        person.id: f"{labels[person.id]}, also {', '.join(person.aliases)}"
        for person in network.people
        if person.aliases
    }


def _show_exports(workspace: Workspace) -> None:
    case, solution = workspace.case, solution_at_hand(workspace.case)
    say(
        "With each person's coverage."
        if solution
        else "Without coverage: visit the Plan page first to include it.",
        "muted",
    )
    for name, export in EXPORTS.items():
        make = partial(
            export_network,
            case.network,
            name,
            coverage=solution.plan.coverage if solution else None,
            positions=case.positions,
            teams=teams_of(solution.plan) if solution else None,
        )
        file_name = case.file_name(export.ending, "network")
        st.download_button(export.label, make, file_name, export.mime, on_click="ignore", width="stretch")
