"""Marking people as arrested, gone or cleared, and bringing them back."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from tpd_core.model.case import Case
from tpd_core.model.game import default_resources
from tpd_core.model.records.changes import mark_people, unmark_people
from tpd_core.model.records.records import STATUSES, Mark
from tpd_core.model.text import listed
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.last_change import change_records
from tpd_ui.widgets.safe_text import say

ANY_DAY = (datetime.date(1900, 1, 1), datetime.date(2100, 1, 1))


def show_mark_menu(workspace: Workspace, ids: Sequence[str]) -> None:
    def mark() -> None:
        case, state = workspace.case, st.session_state
        status, who = state["mark status"], listed([case.network.labels[person] for person in ids], 3)
        marked = mark_people(case, ids, status, state["mark date"], state["mark reason"].strip())
        change_records(workspace, "marking", f"Marked {who} as {status}", _with_resources_of(case, marked))

    with st.popover("Mark as…"), st.form("mark", border=False, width=300):
        say("They leave the network and the plan, and stay in the records.", "muted")
        st.radio("They are", STATUSES, format_func=str.capitalize, horizontal=True, key="mark status")
        st.date_input("Since", "today", *ANY_DAY, format="YYYY-MM-DD", key="mark date")
        st.text_input("Reason", placeholder="Optional, for the history", key="mark reason")
        st.form_submit_button("Mark", type="primary", on_click=action(mark))


def show_marks(workspace: Workspace) -> None:
    def unmark(mark: Mark) -> None:
        case = workspace.case
        back = _with_resources_of(case, unmark_people(case, [mark.id]))
        change_records(workspace, "unmarking", f"Unmarked {mark.name}", back)

    for mark in reversed(workspace.case.records.marks):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            say(f"{mark.name}: {mark.status}, {mark.date}")
            st.button("Unmark", key=f"unmark {hash(mark.id)}", on_click=action(unmark, mark))


def _with_resources_of(before: Case, after: Case) -> Case:
    """The default follows the network's size, and an arrest must not cost the analyst a team."""
    resources = default_resources(before.network)
    if before.settings.resources is None and resources > default_resources(after.network):
        return replace(after, settings=replace(after.settings, resources=resources))
    return after
