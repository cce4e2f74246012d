"""What does it cost to keep some teams always on the top people, and what does it buy?"""

from dataclasses import replace

import streamlit as st

from tpd_core.analysis.fixed_core import RANKINGS, TODAY, CoreRow, cores, price_cores
from tpd_core.model.solution import Solution
from tpd_core.model.text import listed
from tpd_core.report.words import numbers, plots, proofs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import Background
from tpd_ui.widgets.controls import action, pick_one, remembered
from tpd_ui.widgets.safe_text import say

_WIDTHS, _MOST_NAMED = (1, 4.5, 2.6, 2.4, 1.4), 10


def choose_ranking(screen: Screen) -> str | None:
    rankings = {key: label for key, label in RANKINGS.items() if key != TODAY or screen.case.watched_today}
    ranking: str | None = pick_one(
        "Price a fixed core of",
        {"": "Nobody", **rankings},
        help=f"Keep 0, 1, 2… teams always on the same people. {plots.ABOUT_A_CORE}",
        **remembered("fixed core", "", rankings.__contains__),
    )
    return ranking


def show_fixed_core(screen: Screen, solution: Solution | None, ranking: str) -> None:
    if solution is None:
        say("A fixed core is priced once the plan is ready.", "muted")
        return
    case, run = screen.case, Background(screen)
    with st.container():
        rows = price_cores(run, case, solution, ranking)
        say(plots.ABOUT_A_CORE + ("" if case.plots_of_concern else f" {plots.NO_CONCERNS}"))
        if not run.running and not all(rows):
            say(proofs.STOPPED, "warning")
    with st.container(gap="xsmall", key="cores"):
        headings = (
            "Teams fixed",
            "Always watched",
            proofs.DAMAGE_LABEL,
            "Plots of concern detected, on average",
        )
        for column, heading in zip(st.columns(_WIDTHS, vertical_alignment="bottom"), headings, strict=False):
            with column:
                say(heading, "strong")
        for core, row in zip(cores(case, ranking), rows, strict=True):
            _show_row(screen, core, row)


def _show_row(screen: Screen, core: tuple[str, ...], row: CoreRow | None) -> None:
    def apply() -> None:
        screen.workspace.change("fixing a core", settings=replace(screen.case.settings, must_watch=core))

    cells = (
        str(len(core)),
        listed([screen.case.network.labels[person] for person in core], _MOST_NAMED) or "Nobody",
        proofs.damage_text(row.solution) + plots.size_remark(row.solution) if row else "…",
        "–" if row is None or row.detection is None else numbers.percent(row.detection),
    )
    *columns, last = st.columns(_WIDTHS, vertical_alignment="center")
    for column, cell in zip(columns, cells, strict=True):
        with column:
            say(cell)
    is_applied = set(core) == set(screen.case.settings.must_watch)
    last.button(
        "In use" if is_applied else f"Fix {len(core)}",
        key=f"core {len(core)}",
        disabled=is_applied,
        width="stretch",
        on_click=action(apply),
    )
