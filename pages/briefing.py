"""The Briefing page: present the plan, or take it away as a file."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tpd_core.analysis.briefing import gather
from tpd_core.model.case import Case
from tpd_core.model.solution import Solution
from tpd_core.report.briefing.anonymity import Redactor
from tpd_core.report.briefing.names import make_redactor
from tpd_core.report.briefing.slides import SECTION_TITLES, Briefing
from tpd_core.report.briefing.web_page import briefing_html
from tpd_core.report.exports import BRIEFING_FILES, CHECK_CODED_WORDS, code_key, coded_words
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.jobs.background import Background
from tpd_ui.widgets import browser_assets
from tpd_ui.widgets.controls import bound, recalled, remember
from tpd_ui.widgets.downloads import keep_recent_downloads
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.results import await_unwatched
from tpd_ui.widgets.safe_text import say

_REDACTOR = "redactor"


def show_briefing(screen: Screen) -> None:
    settings, downloads = st.columns([2, 3], vertical_alignment="center")
    with settings:
        show_settings(screen)
    with st.container():
        briefing = gather_briefing(screen)
    if briefing is None:
        return
    keep_recent_downloads()
    with downloads, st.container(horizontal=True, horizontal_alignment="right"):
        for ending, (label, make) in BRIEFING_FILES.items():
            st.download_button(
                label,
                partial(make, briefing),
                briefing.file_name(ending),
                icon=":material/download:",
                on_click="ignore",
            )
        if screen.case.briefing.anonymise:
            about = "Who is behind each code. Keep it apart from the briefing."
            st.download_button(
                "Key",
                partial(code_key, briefing),
                screen.case.file_name(".csv", "key"),
                icon=":material/key:",
                on_click="ignore",
                help=about,
            )
    # Always there, so that the slides keep their place.
    with st.container():
        if screen.case.briefing.anonymise:
            show_coded_words(briefing)
    browser_assets.show_slides("slides", briefing_html(briefing).decode())


def show_coded_words(briefing: Briefing) -> None:
    with st.container(key="coded-words", border=True, gap="xsmall"):
        say(CHECK_CODED_WORDS, "strong")
        for line in coded_words(briefing):
            say(line)
        if briefing.provisional:
            say(
                "The codes will change once the plan is final: if you download now, take the Key too.",
                "muted",
            )


def show_settings(screen: Screen) -> None:
    def setting(name: str, kind: type = str, argument: str = "value") -> dict[str, Any]:
        def store(value: Any) -> None:
            kept: Any = tuple(value) if kind is list else value
            screen.workspace.adjust(briefing=replace(screen.case.briefing, **{name: kept}))

        value = getattr(screen.case.briefing, name)
        return bound(f"briefing {name}", list(value) if kind is list else value, store, argument)

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Cover, notes, sections"), st.container(width=560):
            left, right = st.columns(2)
            left.text_input("Title", **setting("title"))
            right.text_input("Author", **setting("author"))
            left.text_input(
                "Handling marking",
                placeholder="None",
                max_chars=100,
                help="Such as OFFICIAL-SENSITIVE. It heads every slide and tasking sheet.",
                **setting("marking"),
            )
            right.date_input("Date, if not today's", format="YYYY-MM-DD", **setting("date"))
            left.date_input(
                "Ask for approval until",
                format="YYYY-MM-DD",
                help="If blank, until the first authority ends, or else the schedule.",
                **setting("until"),
            )
            st.text_area("Notes, shown after the first slide", height=80, **setting("notes"))
            st.pills(
                "Sections",
                list(SECTION_TITLES),
                format_func=SECTION_TITLES.__getitem__,
                selection_mode="multi",
                **setting("sections", list, "default"),
            )
        about = (
            "Names, numbers and attributes' values are replaced, in your title and notes too. "
            "The case's name and the author are left out. "
            "Someone who knows the network may still recognise its shape."
        )
        st.toggle("Codes for names", help=about, **setting("anonymise", bool))


def gather_briefing(screen: Screen) -> Briefing | None:
    """With the figures that there are so far. Its slides say what they lack."""
    planned = show_plan_status(screen)
    case, run = screen.case, Background(screen, planned.running)
    found = gather(run, case, planned.shown, case.briefing.sections)
    if not await_unwatched(screen, case.game()) or planned.shown is None:
        say("The briefing appears as soon as there is a plan.", "muted")
        return None
    redactor = redactor_for(case, planned.shown) if case.briefing.anonymise else None
    return Briefing(
        case, planned.shown, provisional=planned.is_provisional, redactor=redactor, **found._asdict()
    )


def redactor_for(case: Case, solution: Solution) -> Redactor:
    """It is kept, as the page is drawn again whenever a figure comes in."""
    kept: tuple[Case, Redactor] | None = recalled(_REDACTOR, None)
    if kept is None or kept[0] != case:
        kept = case, make_redactor(case, solution)
        remember(_REDACTOR, kept)
    return kept[1]


show_page("Briefing", "Present the plan, or take it with you.", show_briefing)
