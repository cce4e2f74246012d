"""The list of this browser's recent cases, in the Open dialog."""

import math
import time

import streamlit as st

from tpd_core.model.errors import InputError
from tpd_core.model.text import counted, printable
from tpd_core.report.words import numbers
from tpd_ui.importer.pending import end_import
from tpd_ui.recovery.folder import Copy
from tpd_ui.state.copies import SAFARI_LIMIT, Copies
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.safe_text import say

_ROWS_WITHOUT_SCROLLING = 5
_UNITS = (("day", 24 * 3600), ("hour", 3600), ("minute", 60))


def show_recent_cases(workspace: Workspace, copies: Copies) -> None:
    problem = st.container()
    try:
        recent = copies.recent()
        say(
            "TPD keeps an encrypted copy of each case that you work on, which only this browser can open. "
            f"Copies expire, so use Save case for what you want to keep. {SAFARI_LIMIT}",
            "muted",
        )
        if not recent:
            say("There are no recent cases yet.", "note")
        with st.container(height=340 if len(recent) > _ROWS_WITHOUT_SCROLLING else "content", border=False):
            for copy in recent:
                _show_row(workspace, copies, copy)
    except InputError as error:
        with problem:
            say(str(error), "error")


def _show_row(workspace: Workspace, copies: Copies, copy: Copy) -> None:
    summary, is_open, name = copy.summary, copies.is_open(copy), copy.path.stem
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"recent-{name}"):
        with st.container(gap=None):
            say(printable(summary.name) if summary else "A copy that cannot be read", "strong")
            say(" · ".join(_facts(copy, is_open)), "muted")
        reopen = st.button("Reopen", key=f"reopen {name}", disabled=is_open or summary is None)
        with st.popover("Forget", key=f"forgetting {name}"):
            say(_cost_of_forgetting(copy, is_open))
            forget = st.button("Delete the copy", key=f"forget {name}", type="primary")
    if reopen:
        copies.reopen(workspace, copy)
        end_import()
        st.rerun()
    if forget:
        copies.forget(copy)
        st.rerun()


def _facts(copy: Copy, is_open: bool) -> list[str]:
    days = counted(max(1, math.ceil((copy.expires - time.time()) / _UNITS[0][1])), "day")
    if copy.summary is None:
        return [str(copy.path), f"expires in {days}"]
    facts = [numbers.people(copy.summary.people)]
    facts += ["open now"] if is_open else [_how_long_ago(copy.written), f"expires in {days}"]
    return facts + (["● unsaved changes"] if copy.summary.unsaved else [])


def _how_long_ago(moment: float) -> str:
    """Not a time of day, as the server's clock may be in another zone than the analyst's."""
    age = time.time() - moment
    return next(
        (f"{counted(int(age // size), unit)} ago" for unit, size in _UNITS if age >= size), "just now"
    )


def _cost_of_forgetting(copy: Copy, is_open: bool) -> str:
    if is_open:
        return "The case stays open, but TPD stops keeping a copy of it."
    if copy.summary is not None and not copy.summary.unsaved:
        return "Your own files are not touched."
    return "Its unsaved changes will be lost."
