"""Whom to watch today and tomorrow, and the tasking sheets that say so on paper."""

import datetime
from functools import partial

import streamlit as st

from tpd_core.analysis.schedule import Tasking
from tpd_core.model.case import Case, Schedule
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


def upcoming(schedule: Schedule, today: datetime.date) -> dict[int, str]:
    """Headings for the first two periods that have not ended, by their position in the schedule."""
    now = (today - schedule.start).days // (7 if schedule.period == "week" else 1)
    names, dates = dict(enumerate(_NOW_AND_NEXT[schedule.period], start=now)), _dates(schedule)
    return {
        number: f"{names[number]}: {dates[number]}" if number in names else dates[number]
        for number in range(max(now, 0), len(dates))[:2]
    }


def show_day_lists(case: Case, tasking: Tasking, solution: Solution | None) -> None:
    headings = upcoming(tasking.schedule, datetime.date.today())
    if not headings:
        say("This schedule has run out. Draw again to see whom to watch today.", "warning")
        return
    for column, (number, heading) in zip(st.columns(2, gap="medium"), headings.items(), strict=False):
        with column, st.container(gap="xsmall"):
            st.subheader(heading, anchor=False)
            day_table(day_list(tasking, solution, number), tasking.teams)
            say(withdrawn_sentence(tasking.withdrawn_in([number])), "muted")
            say(unwatched_leaders_sentence(tasking, solution, number), "muted")
    _show_tasking_download(case, tasking, solution, first=min(headings))


def _show_tasking_download(case: Case, tasking: Tasking, solution: Solution | None, first: int) -> None:
    schedule, teams = tasking.schedule, tasking.teams
    dates, team = _dates(schedule), ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if teams:
            span = "a week" if schedule.period == "day" else f"{PERIODS_ON_A_TEAM_SHEET} weeks"
            readers = {"": f"All teams, one {schedule.period}"} | {name: f"{name}, {span}" for name in teams}
            team = pick_one(
                "Sheet for", readers, width=240, **remembered("sheet team", "", readers.__contains__)
            )
        chosen = remembered(f"sheet day {schedule.dates[first]}", first, dates.__contains__)
        number = pick_one("From" if team else schedule.period.title(), dates, width=240, **chosen)
        st.download_button(
            "Tasking sheet",
            partial(
                tasking_sheet,
                tasking,
                solution,
                period_number=number,
                team=team or None,
                marking=case.briefing.marking,
            ),
            case.file_name(".html", "tasking"),
            icon=":material/print:",
            on_click="ignore",
            disabled=solution is None,
            help="A page to print." + (" A team's sheet names no other team's people." if teams else ""),
        )


def _dates(schedule: Schedule) -> dict[int, str]:
    years = " %Y" if (schedule.dates[-1] - schedule.start).days > 360 else ""
    return {number: f"{date:%A} {date.day} {date:%B{years}}" for number, date in enumerate(schedule.dates)}
