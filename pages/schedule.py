"""The Schedule page: whom to watch today and tomorrow, and then every drawn watch list."""

import datetime
from functools import partial
from typing import NamedTuple

import streamlit as st

from tpd_core.analysis.schedule import MOST_PERIODS, Tasking, is_drawn_from, lapsing
from tpd_core.analysis.schedule_edits import redraw, replacement_warning, usual_start
from tpd_core.model import clock
from tpd_core.model.case import Case, Period
from tpd_core.model.solution import Solution
from tpd_core.model.text import counted
from tpd_core.report.charts.contents import Grid, grid_of
from tpd_core.report.charts.plotly_figures import grid_figure
from tpd_core.report.exports import SCHEDULE_FILES, schedule_file
from tpd_core.report.tasking import withdrawn_sentence
from tpd_core.report.words.shortlists import lapsing_sentence
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.jobs import plans
from tpd_ui.widgets.controls import chart, pick_one, pressed, recalled, remember, remembered
from tpd_ui.widgets.day_lists import show_day_lists
from tpd_ui.widgets.plan_status import show_status
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.task_record import show_task_record

PEOPLE_SHOWN, PERIODS_SHOWN = 120, 60
_ASKED = "draw to confirm"


class Draw(NamedTuple):
    periods: int
    start: datetime.date
    period: Period
    seed: int | None = None


def show_schedule(screen: Screen) -> None:
    with st.container():
        planned = plans.follow_current_plan(screen, live=False)
        solution = planned.final
        if solution is None:
            say("A schedule can be drawn once the plan is ready. Stop takes the plan as it stands.", "muted")
        else:
            show_status(screen, planned)
        show_lapses(screen.case)
    schedule = screen.case.schedule
    if schedule is None:
        show_controls(screen, solution)
        say(
            "No schedule has been drawn yet. Each period gets one watch list, "
            "drawn at random from the plan, so "
            "that nobody can tell from the past who is watched next. "
            "It is kept with the case until you draw again.",
            "note",
        )
        return
    tasking = Tasking.of(schedule, screen.case)
    with st.container():
        show_warnings(screen, tasking, solution)
        show_day_lists(screen.case, tasking, solution)
    st.subheader("The whole schedule", anchor=False)
    show_controls(screen, solution)
    show_grid(screen, tasking)
    show_task_record(screen.workspace, tasking)


def show_lapses(case: Case) -> None:
    today = clock.today()
    if text := lapsing_sentence(lapsing(case, today), case.network.labels, today):
        weekly = case.schedule is not None and case.schedule.period == "week"
        say(
            f"{text} Nobody is tasked {'for a week that runs past' if weekly else 'after'} their last day, "
            "so a team that draws them stands idle. Renew it or bar them on What if, under Shortlist.",
            "warning",
        )


def show_warnings(screen: Screen, tasking: Tasking, solution: Solution | None) -> None:
    schedule = tasking.schedule
    if gone := [each for each in tasking.still_withdrawn if not each.has_lapsed]:
        say(f"{withdrawn_sentence(gone)} Teams stand idle until you draw again.", "warning")
        length = counted(len(schedule.lists), schedule.period)
        about = f"{length} from tomorrow, or from its start if that is later."
        asked = pressed(
            "Draw a new schedule", "redraw", type="primary", disabled=solution is None, help=about
        )
        draw = Draw(len(schedule.lists), max(schedule.start, usual_start(schedule)), schedule.period)
        offer_draw(screen, solution, draw, "redraw", asked)
    elif solution is not None and not is_drawn_from(schedule, solution.plan):
        say(
            "This schedule was drawn from an earlier plan. It stays as it is until you draw again.", "warning"
        )
    if schedule.seed is not None:
        say(
            f"Drawn with seed {schedule.seed}: anyone with that seed and this case can work it out.",
            "warning",
        )


def show_controls(screen: Screen, solution: Solution | None) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = usual_start(screen.case.schedule)
        # Each draw starts from the usual day again: asking for today holds only once.
        draws = sum(entry.kind == "draw" for entry in screen.case.history)
        chosen = remembered(f"start {usual} {draws}", usual)
        start = st.date_input("Starting on", format="YYYY-MM-DD", width=140, **chosen)
        period = pick_one(
            "One list each", {"day": "day", "week": "week"}, width=130, **remembered("period", "day")
        )
        count = st.number_input("How many", 1, MOST_PERIODS, width=150, **remembered("periods", 14))
        label = "Draw again" if screen.case.schedule else "Draw a schedule"
        asked = pressed(label, "draw", type="primary", disabled=solution is None)
        with st.popover("Expert", type="tertiary"):
            about = "Leave this empty for real use. A seed makes the draw repeatable, and so predictable."
            seed = st.number_input("Seed for the draw", 0, value=None, help=about)
    offer_draw(screen, solution, Draw(count, start or usual, period, seed), "draw", asked)


def offer_draw(screen: Screen, solution: Solution | None, draw: Draw, button: str, asked: bool) -> None:
    """Draw at once if that replaces nothing, and otherwise ask. Any change withdraws the question."""
    question = (button, draw, screen.workspace.revision)
    if asked:
        remember(_ASKED, question)
    if solution is None or recalled(_ASKED, ()) != question:
        return
    if warning := replacement_warning(screen.case.schedule, draw.start):
        say(f"{warning} Earlier days stay as they are.", "warning")
        with st.container(horizontal=True):
            is_confirmed = pressed("Replace the tasking", "replace tasking", type="primary")
            st.button("Keep it", on_click=remember, args=(_ASKED, ()))
        if not is_confirmed:
            return
    remember(_ASKED, ())
    case = screen.case.with_solution(solution)
    drawn = redraw(case, *draw)
    if drawn is case:
        say("Those days are past, and stay as they were. Choose a later start.", "warning")
        return
    screen.workspace.change("drawing a schedule", schedule=drawn.schedule, history=drawn.history)
    st.rerun()


def show_grid(screen: Screen, tasking: Tasking) -> None:
    schedule = tasking.schedule
    grid = grid_of(tasking.watched, tasking.labels)
    with st.container(horizontal=True, vertical_alignment="center"):
        length = counted(len(schedule.lists), schedule.period)
        say(f"Who is watched over {length}. Keep it secret: the plan works only while the draw is unknown.")
        for ending, label in SCHEDULE_FILES.items():
            st.download_button(
                label,
                partial(schedule_file, tasking, ending),
                screen.case.file_name(ending, "schedule"),
                icon=":material/download:",
                on_click="ignore",
            )
    if not grid.rows:
        why = "all who were drawn are withdrawn" if tasking.withdrawn else "there are no resources"
        why = "every task is marked off" if any(tasking.notes) else why
        say(f"Nobody is watched, as {why}.", "muted")
        return
    shown = Grid(
        grid.columns[:PERIODS_SHOWN],
        tuple((name, row[:PERIODS_SHOWN]) for name, row in grid.rows[:PEOPLE_SHOWN]),
    )
    if shown != grid:
        say(
            f"Shown: {len(shown.columns)} {schedule.period}s and the {len(shown.rows)} most watched. "
            "The downloads have it all.",
            "muted",
        )
    chart(grid_figure(shown), "grid")


show_page("Schedule", "Whom to watch today and tomorrow, drawn from the plan.", show_schedule)
