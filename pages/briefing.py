"""The Briefing page: present the plan, or take it away as a file."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tpd_core.baselines import BASELINES
from tpd_core.report.briefing.slides import SECTION_TITLES, Briefing
from tpd_core.report.briefing.web_page import briefing_html
from tpd_core.report.exports import BRIEFING_FILES, CHECK_CODED_WORDS, code_key, coded_words
from tpd_ui.jobs import work
from tpd_ui.screen import Screen, show_page
from tpd_ui.widgets.controls import bound
from tpd_ui.widgets.safe_text import say


def show_briefing(screen: Screen) -> None:
    settings, downloads = st.columns([2, 3], vertical_alignment="center")
    with settings:
        show_settings(screen)
    with st.container():
        briefing = gather(screen)
    if briefing is None:
        return
    with downloads, st.container(horizontal=True, horizontal_alignment="right"):
        for ending, (label, make) in BRIEFING_FILES.items():
            st.download_button(
                label,
                partial(make, briefing),
                f"briefing{ending}",
                icon=":material/download:",
                on_click="ignore",
            )
        if screen.case.briefing.anonymise:
            about = "Who is behind each code. Keep it apart from the briefing."
            st.download_button(
                "Key",
                partial(code_key, briefing),
                "key.csv",
                icon=":material/key:",
                on_click="ignore",
                help=about,
            )
    # Always there, so that the slides keep their place.
    with st.container():
        if screen.case.briefing.anonymise:
            show_coded_words(briefing)
    with st.container(key="slides"):
        st.iframe(briefing_html(briefing).decode(), height=600)


def show_coded_words(briefing: Briefing) -> None:
    with st.container(key="coded-words", border=True, gap="xsmall"):
        say(CHECK_CODED_WORDS, "strong")
        for line in coded_words(briefing):
            say(line)


def show_settings(screen: Screen) -> None:
    def setting(name: str, kind: type = str, argument: str = "value") -> dict[str, Any]:
        def store(value: Any) -> None:
            kept: Any = tuple(value) if kind is list else value
            screen.workspace.adjust(briefing=replace(screen.case.briefing, **{name: kept}))

        return bound(f"briefing {name}", kind(getattr(screen.case.briefing, name)), store, argument)

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Title, notes, sections"):
            st.text_input("Title", **setting("title"))
            st.text_area("Notes, shown after the cover", **setting("notes"))
            st.pills(
                "Sections",
                list(SECTION_TITLES),
                format_func=SECTION_TITLES.__getitem__,
                selection_mode="multi",
                **setting("sections", list, "default"),
            )
        about = (
            "Names are replaced in your title and notes too. "
            "Someone who knows the network may still recognise its shape."
        )
        st.toggle("Codes for names", help=about, **setting("anonymise", bool))


def gather(screen: Screen) -> Briefing | None:
    """The briefing, once all that its sections need is worked out."""
    solution = work.solution_or_wait(screen)
    if solution is None:
        return None
    sections = screen.case.briefing.sections
    baselines, ready = (
        work.baselines(screen, solution.game, tuple(BASELINES)) if "comparison" in sections else ([], True)
    )
    sweep, ready = work.sweep(screen, solution) if "resources" in sections and ready else ([], ready)
    if not ready:
        say(
            "The briefing appears when its figures are worked out. "
            "Press Stop to go on with those found so far.",
            "muted",
        )
        return None
    return Briefing(screen.case, solution, baselines, sweep)


show_page("Briefing", "Present the plan, or take it with you.", show_briefing)
