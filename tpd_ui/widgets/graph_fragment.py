"""Graphs that a change of view redraws without the rest of their page, which takes a third less time."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from tpd_core.model.view import View
from tpd_core.report.drawing.styling import MOST_TIES
from tpd_ui.faults import explained
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import PROBLEM
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.tabs import follow_link


def show_as_fragment(workspace: Workspace, show: Callable[[], None]) -> None:
    """Nothing else on the page may depend on the view."""
    drawn_for = _rest_of_page(workspace)

    @st.fragment
    def graphs() -> None:
        follow_link()
        if _rest_of_page(workspace) != drawn_for:
            st.rerun()
        try:
            show()
        except Exception as error:  # Streamlit would catch it before the page does.
            say(explained(error), "error")

    graphs()


def _rest_of_page(workspace: Workspace) -> object:
    case = workspace.case
    # Where ties are sampled, a filter changes the network that is sent, and only a whole run can send one.
    view = case.view if len(case.network.ties) > MOST_TIES else View()
    return replace(case, view=view), workspace.unsaved, st.session_state.get(PROBLEM)
