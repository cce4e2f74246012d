"""The Briefing page: present the plan, or take it away as a file."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tpd_core.analysis.sweep import SweepPoint
from tpd_core.report.briefing.slides import SECTION_TITLES, Briefing
from tpd_core.report.briefing.web_page import briefing_html
from tpd_core.report.exports import BRIEFING_FILES, CHECK_CODED_WORDS, code_key, coded_words
from tpd_ui.jobs.baselines import Judged, judged_baselines
from tpd_ui.jobs.sweep import swept
from tpd_ui.screen import Screen, show_page
from tpd_ui.widgets import browser_assets
from tpd_ui.widgets.controls import bound
from tpd_ui.widgets.plan_status import plan_with_status
from tpd_ui.widgets.safe_text import say


def show_briefing(screen: Screen) -> None:
    settings, downloads = st.columns([2, 3], vertical_alignment="center")
    with settings:
        show_settings(screen)
    with st.container():
        briefing, ready = gather(screen)
    if briefing is None:
        return
    # A file is made on the click, and a redraw would lose it: so not while there is work to show.
    with downloads, st.container(horizontal=True, horizontal_alignment="right"):
        for ending, (label, make) in BRIEFING_FILES.items():
            st.download_button(
                label,
                partial(make, briefing),
                f"briefing{ending}",
                icon=":material/download:",
                on_click="ignore",
                disabled=not ready,
                help=None if ready else "Still filling in. Press Stop to download what there is so far.",
            )
        if screen.case.briefing.anonymise:
            about = "Who is behind each code. Keep it apart from the briefing."
            st.download_button(
                "Key",
                partial(code_key, briefing),
                "key.csv",
                icon=":material/key:",
                on_click="ignore",
                disabled=not ready,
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


def gather(screen: Screen) -> tuple[Briefing | None, bool]:
    """The briefing with the figures that there are so far, and whether the work on them has ended."""
    planned, sections = plan_with_status(screen), screen.case.briefing.sections
    baselines, done, stopped = (
        judged_baselines(screen, planned) if "comparison" in sections else Judged([], True, False)
    )
    sweep: list[SweepPoint] = []
    if "resources" in sections:
        sweep, is_swept = swept(screen, planned, go_on=done and not stopped)
        done = done and (stopped or is_swept)
    if planned.shown is None:
        say("The briefing appears as soon as there is a plan.", "muted")
        return None, False
    briefing = Briefing(screen.case, planned.shown, baselines, sweep, planned.is_provisional)
    return briefing, done and not planned.running


show_page("Briefing", "Present the plan, or take it with you.", show_briefing)
