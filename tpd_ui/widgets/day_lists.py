"""Whom to watch today and tomorrow, and the tasking sheets that say so on paper."""

import datetime
from functools import partial
from typing import NamedTuple

import streamlit as st

from tpd_core.analysis.schedule import Tasking
from tpd_core.model import clock
from tpd_core.model.case import Case
from tpd_core.model.solution import Solution
from tpd_core.report.tasking import (
    PERIODS_ON_A_TEAM_SHEET,
    day_list,
    tasking_sheet,
    unwatched_leaders_sentence,
    withdrawn_sentence,
)
from tpd_ui.widgets.controls import pick_one, remembered
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.team_tables import day_table

_NOW_AND_NEXT = {"day": ("Today", "Tomorrow"), "week": ("This week", "Next week")}


class _Period(NamedTuple):
    draw: Tasking
    number: int
    name: str


def _periods(tasking: Tasking) -> dict[datetime.date, _Period]:
    """Those of every draw, by their first day."""
    years = " %Y" if (tasking.schedule.dates[-1] - tasking.draws[0].schedule.start).days > 360 else ""
    return {
        date: _Period(draw, number, f"{date:%A} {date.day} {date:%B{years}}")
        for draw in tasking.draws
        for number, date in enumerate(draw.schedule.dates)
    }


def upcoming(tasking: Tasking, today: datetime.date) -> dict[datetime.date, str]:
    """Headings for the first two periods that have not ended, by their first day."""
    ends = {
        first: last
        for draw in tasking.draws
        for first, last in zip(draw.schedule.dates, draw.schedule.last_days, strict=True)
    }
    periods, headings = _periods(tasking), {}
    for first in [first for first, last in ends.items() if last >= today][:2]:
        draw, _, name = periods[first]
        now, following = _NOW_AND_NEXT[draw.schedule.period]
        is_next = (first - today).days <= (7 if draw.schedule.period == "week" else 1)
        headings[first] = f"{now}: {name}" if first <= today else f"{following}: {name}" if is_next else name
    return headings


def show_day_lists(case: Case, tasking: Tasking, solution: Solution | None) -> None:
    headings, periods = upcoming(tasking, clock.today()), _periods(tasking)
    if not headings:
        say("This schedule has run out. Draw again to see whom to watch today.", "warning")
        return
    for column, (first, heading) in zip(st.columns(2, gap="medium"), headings.items(), strict=False):
        draw, number, _ = periods[first]
        tasks = [
            each._replace(label=f"{each.label} ({each.note.lower()})") if each.note else each
            for each in day_list(draw, solution, number)
        ]
        with column, st.container(gap="xsmall"):
            st.subheader(heading, anchor=False)
            day_table(tasks, draw.teams)
            say(withdrawn_sentence(draw.withdrawn_in([number])), "muted")
            say(unwatched_leaders_sentence(draw, solution, number), "muted")
    _show_tasking_download(case, tasking, solution, first=min(headings))


def _show_tasking_download(
    case: Case, tasking: Tasking, solution: Solution | None, first: datetime.date
) -> None:
    schedule, teams = tasking.schedule, tasking.teams
    periods, team = _periods(tasking), ""
    dates = {date: period.name for date, period in periods.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if teams:
            span = "a week" if schedule.period == "day" else f"{PERIODS_ON_A_TEAM_SHEET} weeks"
            readers = {"": f"All teams, one {schedule.period}"} | {name: f"{name}, {span}" for name in teams}
            team = pick_one(
                "Sheet for", readers, width=240, **remembered("sheet team", "", readers.__contains__)
            )
        if team:  # Its sheet holds one draw's days, and an earlier draw may have only today left.
            first = max(first, schedule.start)
        chosen = remembered(f"sheet day {first}", first, dates.__contains__)
        draw, number, _ = periods[
            pick_one("From" if team else schedule.period.title(), dates, width=240, **chosen)
        ]
        st.download_button(
            "Tasking sheet",
            partial(
                tasking_sheet,
                draw,
                solution,
                period_number=number,
                team=team or None,
                marking=case.briefing.marking,
            ),
            case.file_name(".html", "tasking"),
            icon=":material/print:",
            on_click="ignore",
            disabled=solution is None or team not in ("", *draw.teams),
            help="A page to print." + (" A team's sheet names no other team's people." if teams else ""),
        )
