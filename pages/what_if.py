"""The What-if page: one tab a question."""

import streamlit as st

from tpd_ui.screen import Screen, show_page
from tpd_ui.whatif import (
    BEFORE_AND_AFTER,
    OPEN_QUESTION,
    detection,
    estimates,
    overrides,
    person,
    resources,
    scenario,
)

QUESTIONS = {
    "More resources": resources.show,
    "Better surveillance": detection.show,
    "Overrides": overrides.show,
    BEFORE_AND_AFTER: scenario.show,
    "Wrong estimates": estimates.show,
    "Why this person?": person.show,
}


def show_questions(screen: Screen) -> None:
    tabs = st.tabs(list(QUESTIONS), key=OPEN_QUESTION, on_change="rerun")
    for tab, show in zip(tabs, QUESTIONS.values(), strict=True):
        # Only the open tab does its work.
        if tab.open:
            with tab:
                show(screen)


show_page("What if", "See what a change would do before you make it.", show_questions)
