"""The dashboard's pages, in the order of the work."""

from contextvars import ContextVar

import streamlit as st

from tpd_ui.privacy import forbid_address_lookups

PAGES = {
    "plan": "Plan",
    "network": "Network",
    "compare": "Compare",
    "what_if": "What if",
    "schedule": "Schedule",
    "briefing": "Briefing",
    "experiments": "Experiments",
    "how_it_works": "How it works",
}

_through_navigation = ContextVar("through_navigation", default=False)


def show_current_page() -> None:
    forbid_address_lookups()
    st.set_page_config(page_icon="🔎", layout="wide", initial_sidebar_state=290)
    pages = [st.Page(f"pages/{name}.py", title=title) for name, title in PAGES.items()]
    _through_navigation.set(True)
    st.navigation(pages, position="top").run()


def ensure_navigation() -> None:
    """On a new server, a deep link runs its page without app.py. Start again through it."""
    if not _through_navigation.get():
        show_current_page()
        st.stop()
