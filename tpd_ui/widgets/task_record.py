"""The Schedule page's folded record: past days, teams that are off, and tasks that were not carried out."""

import datetime
from functools import partial

import streamlit as st

from tpd_core.analysis.schedule import Tasking, record_table
from tpd_core.analysis.schedule_edits import mark_not_carried_out, mark_team_off
from tpd_core.formats import table_to_csv
from tpd_core.model import clock
from tpd_core.model.errors import InputError
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import bound, pick_many, remembered
from tpd_ui.widgets.safe_text import say, text_table

_TASKS_SHOWN = 120


def show_task_record(workspace: Workspace, tasking: Tasking) -> None:
    first, last = tasking.draws[0].schedule.start, tasking.schedule.last_days[-1]
    with st.expander("Past days, days off and tasks not carried out"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            usual = min(max(clock.today(), first), last)
            day = st.date_input(
                "Day of the record",
                min_value=first,
                max_value=last,
                format="YYYY-MM-DD",
                width=140,
                **remembered("record day", usual, lambda day: day is not None and first <= day <= last),
            )
            try:
                draw, number = tasking.on(day or usual)
            except InputError:
                say("Nothing was drawn for that day.", "muted")
                return
            _show_marks(workspace, draw, number, day or usual)
            st.download_button(
                "Whole record",
                partial(_record_file, tasking),
                workspace.case.file_name(".csv", "tasking-record"),
                icon=":material/download:",
                on_click="ignore",
                help="Every task of every draw, as CSV.",
            )
        rows = [(team, label, note or "Tasked") for team, label, note in draw.tasks_in(number)]
        skipped = 0 if draw.teams else 1
        text_table(["Team", "Person", "Status"][skipped:], (row[skipped:] for row in rows[:_TASKS_SHOWN]))
        if len(rows) > _TASKS_SHOWN:
            say(f"Shown: {_TASKS_SHOWN} of {len(rows):,}. The whole record has them all.", "muted")


def _record_file(tasking: Tasking) -> bytes:
    return table_to_csv(record_table(tasking))


def _show_marks(workspace: Workspace, draw: Tasking, number: int, day: datetime.date) -> None:
    schedule = draw.schedule
    off = [team for team in draw.teams if (day, team) in schedule.days_off]
    watch = {person: draw.labels.get(person, person) for person in schedule.lists[number]}
    missed = [person for person in watch if (schedule.dates[number], person) in schedule.missed]

    def mark_off(teams: list[str]) -> None:
        case = workspace.case
        for team in sorted(set(teams) ^ set(off)):
            case = mark_team_off(case, team, day, undo=team in off)
        workspace.edit("marking a team's day", case)

    def mark_missed(people: list[str]) -> None:
        case = workspace.case
        for person in sorted(set(people) ^ set(missed)):
            case = mark_not_carried_out(case, person, day, undo=person in missed)
        workspace.edit("marking a task", case)

    if draw.teams:
        names = {team: team for team in draw.teams}
        pick_many("Teams off", names, placeholder="None", **bound(f"off {day}", off, mark_off))
    pick_many(
        "Not carried out",
        watch,
        placeholder="None",
        disabled=day > clock.today(),
        **bound(f"missed {day}", missed, mark_missed),
    )
