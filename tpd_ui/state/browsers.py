"""Which workspace belongs to which browser.

A random token in a cookie ties the two, so a case survives a refresh, and no link can share it.
"""

import re
import secrets
import threading
import time
from dataclasses import dataclass

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tpd_core.case import Case
from tpd_core.formats import load_sample
from tpd_ui.jobs.board import Finished, JobBoard
from tpd_ui.state.workspace import Workspace

FIRST_SAMPLE = "krebs37"

_MOST_WORKSPACES = 50
_IDLE_SECONDS = 3 * 24 * 3600


class Workspaces:
    """Every browser's workspace. When there are too many, those with nothing to lose go first."""

    def __init__(self) -> None:
        self._by_token: dict[str, tuple[Workspace, float]] = {}
        self._lock = threading.Lock()

    def claim(self, token: str | None) -> tuple[str, Workspace]:
        """The workspace of a token that we issued, or else a new token and workspace."""
        with self._lock:
            if token is None or token not in self._by_token:
                return secrets.token_urlsafe(32), Workspace(Case(load_sample(FIRST_SAMPLE)))
            return token, self._by_token[token][0]

    def keep(self, token: str, workspace: Workspace) -> None:
        with self._lock:
            now = time.monotonic()
            others = {
                t: entry
                for t, entry in self._by_token.items()
                if t != token and now - entry[1] < _IDLE_SECONDS
            }
            if len(others) >= _MOST_WORKSPACES:
                del others[
                    min(
                        others,
                        key=lambda t: (
                            others[t][0].unsaved,
                            others[t][0].undo_label is not None,
                            others[t][1],
                        ),
                    )
                ]
            self._by_token = {**others, token: (workspace, now)}


@dataclass(frozen=True)
class Tab:
    """What one browser tab works with. Tabs of one browser share a workspace, but not their jobs."""

    token: str
    workspace: Workspace
    jobs: JobBoard


_workspaces, _finished = Workspaces(), Finished()


def current_tab() -> Tab:
    if "tab" not in st.session_state:
        sent = st.context.cookies.get(cookie_name())
        token, workspace = _workspaces.claim(sent if isinstance(sent, str) else None)
        context = get_script_run_ctx()
        session = context.session_id if context else ""
        jobs = JobBoard(token, _finished, is_watched=lambda: _is_connected(session))
        st.session_state["tab"] = Tab(token, workspace, jobs)
    tab: Tab = st.session_state["tab"]
    _workspaces.keep(tab.token, tab.workspace)
    return tab


def cookie_name() -> str:
    """Cookies ignore the port, so two servers on one computer need two names."""
    return "tpd" + re.sub(r"\D", "", str(st.get_option("server.port")))


def _is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)
