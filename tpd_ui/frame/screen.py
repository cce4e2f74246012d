"""The frame that every page is drawn in: title, sidebar, messages, and the progress of its jobs."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import streamlit as st

from tpd_core.model.errors import TPDError
from tpd_core.report.words.proofs import STOPPED
from tpd_core.solvers import compile_notice
from tpd_ui.faults import explained
from tpd_ui.frame import session, shortlisting
from tpd_ui.frame.recovery_messages import show_recovery_messages, watch_for_failure
from tpd_ui.frame.saving import deliver_case_file
from tpd_ui.frame.sidebar import show_sidebar
from tpd_ui.importer.dialog import show_pending_import
from tpd_ui.importer.pending import is_importing
from tpd_ui.jobs.board import Job
from tpd_ui.jobs.estimate import Estimate
from tpd_ui.jobs.page import Page
from tpd_ui.navigation import ensure_navigation
from tpd_ui.state.workspace import StalePageError
from tpd_ui.widgets import browser_assets
from tpd_ui.widgets.controls import PROBLEM, action
from tpd_ui.widgets.safe_text import say

_STYLES = (files("tpd_ui") / "static" / "styles.css").read_text(encoding="utf-8")
# Each poll makes the browser go over the whole page, which takes its time from the work.
_POLL_SECONDS, _POLL_SECONDS_FOR_LONG_WORK = 0.2, 0.6
_SHORT_WORK_SECONDS = 1.0


class Screen(Page):
    """One run of a page."""

    def offer_restart(self, slot: str, job: Job[Any]) -> None:
        with st.container(horizontal=True, vertical_alignment="center"):
            if job.error:
                say(f"{job.title} failed. {job.error}", "error")
            elif job.result is None:
                say(f"{job.title} was stopped.", "note")
            else:
                say(STOPPED, "warning")
            st.button("Start again", key=f"again {slot}", on_click=action(self.jobs.forget, job.key))

    def finish(self) -> None:
        self.jobs.keep_only(self._slots)
        if not self._awaited:
            self.tab.wait = None
        # A redraw can lose a file on its way into the dialog, so the page behind it stands still.
        if self._awaited and not is_importing():
            st.fragment(self._show_progress, run_every=self._poll_seconds())(time.monotonic())

    def _poll_seconds(self) -> float:
        first = next(iter(self._awaited))
        is_short = first.age < _SHORT_WORK_SECONDS and first.key not in self._series
        return _POLL_SECONDS if is_short else _POLL_SECONDS_FOR_LONG_WORK

    def _show_progress(self, drawn_at: float) -> None:
        first = next(iter(self._awaited))
        if time.monotonic() > drawn_at + _POLL_SECONDS / 2:
            # Waiting here notices the end at once, with few polls.
            first.finished.wait(0.8 * self._poll_seconds())
        if self._is_out_of_date(drawn_at) and not is_importing():
            st.rerun()
        detail, estimate = first.detail, self._estimate()
        if compile_notice.is_compiling():
            detail, estimate = (
                f"{compile_notice.NOTICE}.",
                Estimate.of(*compile_notice.seconds_so_far_and_in_all()),
            )
        with st.container(key="progress", gap="xsmall"):
            with st.container(gap=None):
                say(f"{first.title}…", "strong")
                say("Stopping…" if first.stopped else detail or "Starting", "muted")
            with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
                st.progress(estimate.share, estimate.text)
                st.button("Stop", key="stop", on_click=_stop, args=(list(self._awaited),))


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
            elif not (uses_case and _waits_for_shortlist(screen, needs_game=needs_people)):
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


def _waits_for_shortlist(screen: Screen, needs_game: bool) -> bool:
    return shortlisting.follow_search(screen) or (shortlisting.offer_places(screen.workspace) and needs_game)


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


def _stop(jobs: list[Job[Any]]) -> None:
    for job in jobs:
        job.stopped = True
