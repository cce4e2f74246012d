"""The What-if page: one tab a question."""

from functools import partial

import streamlit as st

from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.frame.shortlisting import has_news
from tpd_ui.whatif import (
    BEFORE_AND_AFTER,
    OPEN_QUESTION,
    WHY_THIS_PERSON,
    detection,
    estimates,
    overrides,
    person,
    resources,
    scenario,
    shortlist,
)
from tpd_ui.widgets.tabs import show_tabs

SHORTLIST = "Shortlist"
QUESTIONS = {
    "More resources": resources.show,
    SHORTLIST: shortlist.show,
    "Better surveillance": detection.show,
    "Overrides": overrides.show,
    BEFORE_AND_AFTER: scenario.show,
    "Wrong estimates": estimates.show,
    WHY_THIS_PERSON: person.show,
}


def show_questions(screen: Screen) -> None:
    if has_news():
        st.session_state[OPEN_QUESTION] = SHORTLIST
    show_tabs(OPEN_QUESTION, {title: partial(show, screen) for title, show in QUESTIONS.items()})


show_page("What if", "See what a change would do before you make it.", show_questions)
