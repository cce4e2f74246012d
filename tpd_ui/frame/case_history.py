"""The sidebar's folded panel: the case's history, and a copy of the case for a colleague."""

from functools import partial

import streamlit as st

from tpd_core.formats import CASE_ENDING, case_to_bytes
from tpd_core.model.case import Case
from tpd_core.model.recording import give_reason
from tpd_core.report.exports import SCHEDULE_FILES, history_file
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import bound, pick_one, remembered
from tpd_ui.widgets.safe_text import say

_ENTRIES_SHOWN, _LONGEST_TEXT = 20, 200


def show_history(workspace: Workspace) -> None:
    case = workspace.case
    if not case.history and case.schedule is None:
        return
    with st.expander("History and sharing"):
        if case.schedule is not None:
            st.download_button(
                "Copy without the schedule",
                partial(_copy_file, case),
                case.file_name(CASE_ENDING, "no-schedule"),
                on_click="ignore",
                help="The case for a colleague, with nothing of the draw. Your own case is not saved by it.",
            )
        if case.history:
            _show_entries(workspace)


def _copy_file(case: Case) -> bytes:
    return case_to_bytes(case.without_schedule())


def _show_entries(workspace: Workspace) -> None:
    case = workspace.case
    entries = dict(reversed(list(enumerate(case.history))))
    texts = {
        position: f"{position + 1}. {entry.text[:_LONGEST_TEXT]}{'…' * (len(entry.text) > _LONGEST_TEXT)}"
        for position, entry in entries.items()
    }
    with st.container(height=220 if len(entries) > 3 else "content", border=False, gap="xsmall"):
        for position, entry in list(entries.items())[:_ENTRIES_SHOWN]:
            say(texts[position])
            say(" · ".join(filter(None, [f"{entry.when:%Y-%m-%d %H:%M}", entry.reason])), "muted")
        if len(entries) > _ENTRIES_SHOWN:
            say(f"Shown: the last {_ENTRIES_SHOWN} of {len(entries):,}. The downloads have all.", "muted")
    # A new entry is the one most likely to want a reason.
    chosen = pick_one("Entry", texts, **remembered(f"entry of {len(entries)}", len(entries) - 1))

    def give(reason: str) -> None:
        workspace.edit("giving a reason", give_reason(workspace.case, chosen, reason.strip()))

    st.text_input("Its reason", autocomplete="off", **bound(f"reason {chosen}", entries[chosen].reason, give))
    for ending, label in SCHEDULE_FILES.items():
        st.download_button(
            f"History as {label}",
            partial(history_file, case, ending),
            case.file_name(ending, "history"),
            icon=":material/download:",
            on_click="ignore",
        )
