"""Search, undo and export."""

from functools import partial

import streamlit as st

from tpd_core.analysis.schedule import teams_of
from tpd_core.formats import EXPORTS, export_network
from tpd_core.report.drawing.positions import fresh_positions
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, pick_one, remembered
from tpd_ui.widgets.safe_text import say

SELECTED = "selected person"


def show_toolbar(workspace: Workspace) -> str | None:
    """Returns the person who was searched for or clicked."""
    network = workspace.case.network

    def lay_out() -> None:
        workspace.change("the new layout", positions=fresh_positions(workspace.case.network))

    with st.container(horizontal=True, vertical_alignment="center"):
        selected: str | None = pick_one(
            "Search by name",
            network.labels,
            placeholder="Search by name",
            label_visibility="collapsed",
            **remembered(SELECTED, None, lambda person: person in network.index),
        )
        for name, label, do in (
            ("Undo", workspace.undo_label, workspace.undo),
            ("Redo", workspace.redo_label, workspace.redo),
        ):
            icon = f":material/{name.lower()}:"
            st.button(
                name,
                icon=icon,
                key=name,
                disabled=label is None,
                help=label and f"{name} {label}",
                on_click=action(do),
            )
        st.button("Lay out again", disabled=not network.people, on_click=action(lay_out))
        with st.popover("Export", disabled=not network.people):
            _show_exports(workspace)
    return selected


def _show_exports(workspace: Workspace) -> None:
    case, solution = workspace.case, workspace.case.current_solution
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
        st.download_button(
            export.label, make, f"network{export.ending}", export.mime, on_click="ignore", width="stretch"
        )
