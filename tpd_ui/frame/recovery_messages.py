"""What a page says about recovery: a case that is back or is lost, and a copy that cannot be written."""

import time
from collections.abc import Callable
from importlib.resources import files

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tpd_ui.frame.session import refuses_cookies
from tpd_ui.importer.pending import is_importing
from tpd_ui.state.copies import Copies
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import say

_ASK_AGAIN = (files("tpd_ui") / "static" / "ask_again.js").read_text(encoding="utf-8")


def show_recovery_messages(copies: Copies, place: DeltaGenerator) -> str:
    """Returns the failure that is shown, for `watch_for_failure`."""
    loss, failure = copies.loss, copies.failure
    if copies.welcome:
        st.toast(copies.welcome, icon=":material/history:")
        copies.welcome = ""
    if loss or failure or refuses_cookies():
        with place.container(key="recovery", gap="xsmall"):
            if loss:
                _show_with_button(loss, "Dismiss", lambda: setattr(copies, "loss", ""))
            if failure:
                _show_with_button(failure, "Try again", copies.write)
            if refuses_cookies():
                say(
                    "This browser refuses TPD's cookie, so closing or refreshing the page loses your case.",
                    "error",
                )
    return failure


def _show_with_button(message: str, label: str, do: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        say(message, "error")
        st.button(label, key=f"recovery {label}", on_click=action(do))


@st.fragment
def watch_for_failure(copies: Copies, shown: str) -> None:
    """A copy is written after its page is drawn, so the page asks a moment later how that went."""
    is_writing, is_news = copies.is_writing, copies.failure != shown
    # A redraw can lose a file on its way into the dialog.
    if is_news and not is_importing():
        st.rerun()
    st.components.v2.component("tpd_ask_again", js=_ASK_AGAIN)(
        key="copy check", data={"waiting": is_writing and time.time()}, on_asked_change=lambda: None
    )
