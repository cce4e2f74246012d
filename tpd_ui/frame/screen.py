"""The frame that every page is drawn in: title, sidebar, messages, and the progress of its jobs."""

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import streamlit as st

from tpd_core.model.case import Case
from tpd_core.model.errors import TPDError
from tpd_core.solvers import compile_notice
from tpd_ui.frame import session
from tpd_ui.frame.recovery_messages import show_recovery_messages, watch_for_failure
from tpd_ui.frame.saving import deliver_case_file
from tpd_ui.frame.sidebar import show_sidebar
from tpd_ui.importer.dialog import show_pending_import
from tpd_ui.importer.pending import is_importing
from tpd_ui.jobs.board import Job, Result
from tpd_ui.navigation import ensure_navigation
from tpd_ui.privacy import explained
from tpd_ui.state.browsers import Tab
from tpd_ui.state.workspace import StalePageError
from tpd_ui.widgets import browser_assets
from tpd_ui.widgets.controls import PROBLEM, action
from tpd_ui.widgets.safe_text import say

_STYLES = (files("tpd_ui") / "static" / "styles.css").read_text(encoding="utf-8")
# Each poll makes the browser go over the whole page, which takes its time from the work.
_POLL_SECONDS, _POLL_SECONDS_FOR_LONG_WORK = 0.2, 0.6
_SHORT_WORK_SECONDS = 1.0
# A draft of quicker work than this would only flash by, and delay the result.
_SECONDS_BEFORE_A_DRAFT = 0.3
_SECONDS_BETWEEN_REDRAWS = 1.0
# Drawing takes its time from the work, so a page that is slow to draw is drawn less often.
_WORK_PER_DRAWING = 3
# Work that goes on when the analyst leaves its page.
LASTING_SLOT = "lasting"


class Screen:
    """One run of a page."""

    def __init__(self, tab: Tab) -> None:
        self.workspace, self.jobs = tab.workspace, tab.jobs
        self._slots = {LASTING_SLOT}
        self._awaited: dict[Job[Any], int] = {}  # how many parts each had when the page saw it
        self._drafts: dict[Job[Any], object] = {}  # those that the page shows
        self._began = time.monotonic()

    @property
    def case(self) -> Case:
        return self.workspace.case

    def in_background(
        self,
        slot: str,
        key: Hashable,
        title: str,
        work: Callable[[Job[Result]], Result],
        after: Job[Any] | None = None,
    ) -> Job[Result]:
        """Start work that the page does not wait for."""
        self._slots.add(slot)
        return self.jobs.want(slot, key, title, work, after)

    def job(
        self, slot: str, key: Hashable, title: str, work: Callable[[Job[Result]], Result], wait: float = 0.03
    ) -> Job[Result]:
        """Start work whose result the page shows. The page is drawn again when there is more to show.

        It first waits until the work is `wait` seconds old, which spares drawing a placeholder.
        """
        job = self.in_background(slot, key, title, work)
        if job not in self._awaited and not job.finished.wait(max(0.0, wait - job.age)):
            self._awaited[job] = len(job.parts)
        elif job.done and (job.error or (job.stopped and job.result is None)):
            with st.container(horizontal=True, vertical_alignment="center"):
                say(
                    f"{title} failed. {job.error}" if job.error else f"{title} was stopped.",
                    "error" if job.error else "note",
                )
                st.button("Start again", key=f"again {slot}", on_click=action(self.jobs.forget, key))
        return job

    def draft_of(self, job: Job[Result]) -> Result | None:
        """What the job has so far. The page is drawn again as that changes."""
        self._drafts[job] = draft = _draft(job)
        return draft

    def finish(self) -> None:
        self.jobs.keep_only(self._slots)
        # A redraw can lose a file on its way into the dialog, so the page behind it stands still.
        if self._awaited and not is_importing():
            is_short = next(iter(self._awaited)).age < _SHORT_WORK_SECONDS
            poll = _POLL_SECONDS if is_short else _POLL_SECONDS_FOR_LONG_WORK
            st.fragment(self._show_progress, run_every=poll)(time.monotonic(), poll)

    def _show_progress(self, drawn_at: float, poll: float) -> None:
        first = next(iter(self._awaited))
        if time.monotonic() > drawn_at + _POLL_SECONDS / 2:
            # Waiting here notices the end at once, with few polls.
            first.finished.wait(0.8 * poll)
        if self._is_out_of_date(drawn_at) and not is_importing():
            st.rerun()
        with st.container(key="progress", horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                say(f"{first.title}…", "strong")
                detail = f"{compile_notice.NOTICE}…" if compile_notice.is_compiling() else first.detail
                say("Stopping…" if first.stopped else detail or "Starting", "muted")
            st.button("Stop", key="stop", on_click=_stop, args=(list(self._awaited),))

    def _is_out_of_date(self, drawn_at: float) -> bool:
        renewed = [shown for job, shown in self._drafts.items() if _draft(job) is not shown]
        if any(job.done for job in self._awaited) or any(shown is None for shown in renewed):
            return True
        pause = max(_SECONDS_BETWEEN_REDRAWS, _WORK_PER_DRAWING * (drawn_at - self._began))
        has_grown = any(len(job.parts) > parts for job, parts in self._awaited.items())
        return (has_grown or bool(renewed)) and time.monotonic() > drawn_at + pause


def show_page(
    title: str,
    purpose: str,
    body: Callable[[Screen], None],
    *,
    uses_case: bool = True,
    needs_people: bool = True,
) -> None:
    """Draw a page. Any failure becomes a message, and leaves the case and the sidebar working."""
    ensure_navigation()
    st.set_page_config(page_title=f"{title} · TPD")
    st.html(f"<style>{_STYLES}</style>")
    with browser_assets.mount():
        session.reload_if_page_is_stale()
        hidden = st.container()
    try:
        browser = session.current_browser()
    except TPDError as error:  # The server was started with a setting that it cannot use.
        say(str(error), "error")
        return
    tab = session.current_tab(browser)
    changes_elsewhere = tab.workspace.changes_elsewhere
    tab.jobs.network = tab.workspace.case.network.fingerprint if uses_case else ""
    screen = Screen(tab)
    with hidden:
        deliver_case_file(tab.workspace)
        session.link_page(browser)
    st.html(f'<header class="tpd-header"><h1>{title}</h1><span>{purpose}</span></header>')
    recovery, messages, content = st.empty(), st.empty(), st.container(key="page")
    failure = show_recovery_messages(browser.copies, recovery)
    problem = st.session_state.get(PROBLEM)
    with content:
        with _failure_as_message():
            show_sidebar(tab.workspace, browser.copies, with_settings=uses_case)
        with _failure_as_message():
            if uses_case and needs_people and not screen.case.network.people:
                say(
                    "There is nobody in this network yet. Add people on the Network page, or open a file.",
                    "note",
                )
            else:
                body(screen)
    if problem:
        with messages.container(key="problem", horizontal=True, vertical_alignment="center"):
            say(problem, "error")
            st.button("Dismiss", on_click=action(lambda: None))
    with hidden:
        session.stamp_page(changes_elsewhere)
        watch_for_failure(browser.copies, failure)
    screen.finish()
    show_pending_import(tab.workspace, browser.copies)


@contextmanager
def _failure_as_message() -> Iterator[None]:
    try:
        yield
    except StalePageError as error:
        if st.session_state.get(PROBLEM) != str(error):  # Once more, to draw the rest of the page.
            st.session_state[PROBLEM] = str(error)
            st.rerun()
    except Exception as error:
        say(explained(error), "error")


def _draft(job: Job[Result]) -> Result | None:
    return job.draft if job.age > _SECONDS_BEFORE_A_DRAFT else None


def _stop(jobs: list[Job[Any]]) -> None:
    for job in jobs:
        job.stopped = True
