"""The link between a Streamlit session and the page in the browser. Its other half is static/session.js."""

import functools
import secrets
import threading
from importlib.resources import files
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tpd_core.solvers import precompiling
from tpd_ui.jobs.board import Finished, JobBoard
from tpd_ui.jobs.page import Tab
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.settings import configured_folder
from tpd_ui.recovery.writer import Writer
from tpd_ui.state.browsers import Browser, Browsers

_SCRIPT = (files("tpd_ui") / "static" / "session.js").read_text(encoding="utf-8")
_BROWSER, _TAB, _LINK, _MARK = "browser", "tab", "session link", "session mark"
_CHANGES_SENT, _CHANGES_SHOWN = "changes sent", "changes shown"

_finished = Finished()
_starting = threading.Lock()


def reload_if_page_is_stale() -> None:
    """After a restart or a long sleep, an open page is given a new session, and sends its old widgets.

    They would be taken for the analyst's changes, so the page is loaded afresh. A hidden widget tells.
    """
    mark = st.session_state.setdefault(_MARK, secrets.token_hex(8))
    if st.text_input("Session", mark, key="drawn by", autocomplete="off") != mark:
        _mount({"reload": True})
        st.stop()


def current_browser() -> Browser:
    state, browsers = st.session_state, _browsers()
    if _BROWSER not in state:
        key = BrowserKey.parse(st.context.cookies.get(_key_cookie())) or BrowserKey()
        state[_BROWSER] = browsers.claim(key, st.context.cookies.get(_bookmark_cookie()))
    browser: Browser = state[_BROWSER]
    browsers.keep(browser)
    return browser


def current_tab(browser: Browser) -> Tab:
    tab: Tab | None = st.session_state.get(_TAB)
    if tab is None or tab.owner != browser.key.owner:
        context, owner = get_script_run_ctx(), browser.key.owner
        session = context.session_id if context else ""
        jobs = JobBoard(owner, _finished, is_watched=lambda: _is_connected(session))
        tab = st.session_state[_TAB] = Tab(owner, browser.workspace.for_tab(_changes_shown), jobs)
    return tab


def stamp_page(changes_elsewhere: int) -> None:
    """Once a page is drawn, record in it how many of the other tabs' changes it shows.

    The browser sends this hidden widget back with each click, so a second click on a stale page is known
    for one even though the server has by then drawn the page anew.
    """
    st.session_state[_CHANGES_SENT] = changes_elsewhere
    st.session_state[_CHANGES_SHOWN] = str(changes_elsewhere)
    st.text_input("Changes shown", key=_CHANGES_SHOWN, autocomplete="off")


def _changes_shown() -> int:
    """Streamlit drops the widget on a page switch or a lost run."""
    return int(st.session_state.get(_CHANGES_SHOWN) or st.session_state.get(_CHANGES_SENT, 0))


def refuses_cookies() -> bool:
    return bool(st.session_state.get(_LINK, {}).get("refused"))


def link_page(browser: Browser) -> None:
    """Have the browser keep its key and its place, and warn before it closes on work that could be lost."""
    workspace = browser.workspace
    _mount(
        {
            "key": {"name": _key_cookie(), "value": browser.key.secret, "lasts": bool(_browsers().folder)},
            "bookmark": {"name": _bookmark_cookie(), "value": workspace.snapshot().bookmark, "lasts": True},
            "warn": browser.could_lose_work or (refuses_cookies() and bool(workspace.unsaved_case_ids)),
            "revision": workspace.revision,
            "refused": refuses_cookies(),
            # The script runs only when its data changes, and cookies can be cleared at any time.
            "run": secrets.token_hex(4),
        }
    )


def _mount(data: dict[str, Any]) -> None:
    st.components.v2.component("tpd_session", js=_SCRIPT)(
        key=_LINK,
        data=data,
        on_held_change=_take_the_browsers_key,
        on_refused_change=lambda: None,
        on_outdated_change=lambda: None,
    )


def _take_the_browsers_key() -> None:
    """Two tabs that open together are each given a key. The browser keeps one, and both use it."""
    held = st.session_state[_LINK].get("held") or {}
    key, mine = BrowserKey.parse(held.get("key")), st.session_state[_BROWSER]
    if key is not None and key != mine.key:
        theirs = st.session_state[_BROWSER] = _browsers().claim(key, str(held.get("bookmark")))
        if (snapshot := mine.workspace.snapshot()).sample is None:
            theirs.workspace.open(snapshot.case, mine.workspace.report, unsaved=snapshot.unsaved)


def _key_cookie() -> str:
    """Cookies ignore the port, so the copies' key works at any. With no copies, each server has its own."""
    return "tpd-key" if _browsers().folder else f"tpd-key-{_port()}"


def _bookmark_cookie() -> str:
    return f"tpd-open-{_port()}"


def _port() -> int:
    return int(st.get_option("server.port"))


def _browsers() -> Browsers:
    with _starting:
        return _started_browsers()


@functools.cache
def _started_browsers() -> Browsers:
    precompiling.start()
    writer = Writer()
    browsers = Browsers(configured_folder(_port()), writer)
    browsers.upkeep()
    writer.start(browsers.upkeep)
    return browsers


def _is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)
