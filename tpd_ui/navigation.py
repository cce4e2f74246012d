"""The dashboard's pages, in the order of the work."""

from contextvars import ContextVar
from importlib.resources import files

import streamlit as st

from tpd_ui.privacy import forbid_address_lookups

PAGES = {
    "plan": "Plan",
    "network": "Network",
    "compare": "Compare",
    "what_if": "What if",
    "schedule": "Schedule",
    "briefing": "Briefing",
    "how_it_works": "How it works",
    "experiments": "Experiments",
}
UNDER_MORE = ("how_it_works", "experiments")

_LOGO = (files("tpd_ui") / "static" / "logo.svg").read_text(encoding="utf-8")
_through_navigation = ContextVar("through_navigation", default=False)


def show_current_page() -> None:
    forbid_address_lookups()
    st.set_page_config(page_icon="🔎", layout="wide", initial_sidebar_state=290)
    st.logo(_LOGO, size="large")
    sections: dict[str, list[st.Page]] = {"": [], "More": []}
    for name, title in PAGES.items():
        sections["More" if name in UNDER_MORE else ""].append(st.Page(f"pages/{name}.py", title=title))
    _through_navigation.set(True)
    st.navigation(sections, position="top").run()


def ensure_navigation() -> None:
    """On a new server, a deep link runs its page without app.py. Start again through it."""
    if not _through_navigation.get():
        show_current_page()
        st.stop()
