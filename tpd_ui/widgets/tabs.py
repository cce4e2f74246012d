"""Tabs of which only the open one does its work, and which another page can link to."""

import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

import streamlit as st

_LINK = "link to follow"
_SECONDS_TO_FOLLOW = 10


class _Link(NamedTuple):
    page: str
    key: str
    tab: str
    made: float


def show_tabs(key: str, contents: Mapping[str, Callable[[], object]]) -> None:
    # The link is kept apart from the widget, whose state is dropped on the way from another page.
    if (link := st.session_state.pop(_LINK, None)) and link.key == key:
        st.session_state[key] = link.tab
    for tab, show in zip(st.tabs(list(contents), key=key, on_change="rerun"), contents.values(), strict=True):
        if tab.open:
            with tab:
                show()


def link_to(page: str, key: str, tab: str) -> None:
    """For a callback. Its page must call `follow_link`."""
    st.session_state[_LINK] = _Link(page, key, tab, time.monotonic())


def follow_link() -> None:
    """A poll for progress can undo a switch of page, so the link holds until its tabs are drawn."""
    if (link := st.session_state.get(_LINK)) and time.monotonic() < link.made + _SECONDS_TO_FOLLOW:
        st.switch_page(f"pages/{link.page}.py")
