"""`tpd schedule`."""

import datetime
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis.schedule import (
    DEFAULT_PERIODS,
    Tasking,
    is_drawn_from,
    lapsing,
    with_team_names_of,
)
from tpd_core.analysis.schedule_edits import (
    mark_not_carried_out,
    mark_team_off,
    redraw,
    replacement_warning,
    usual_start,
)
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, Output, case_output, check_outputs
from tpd_core.cli.running import find_plan, interruptible, print_json
from tpd_core.cli.terminal import print_lines, print_note, print_warning
from tpd_core.formats import save_case, write_atomically
from tpd_core.formats.sources import checked_ending
from tpd_core.model import clock
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.report.exports import SCHEDULE_FILES, schedule_file
from tpd_core.report.tasking import tasking_sheet, withdrawn_advice
from tpd_core.report.words import proofs, shortlists

_DAY = click.DateTime(["%Y-%m-%d"])
_Marks = tuple[tuple[str, datetime.datetime], ...]


@click.command("schedule")
@case_argument
@click.option("--days", type=int, metavar="N", help=f"Draw a list a day.  [default: {DEFAULT_PERIODS}]")
@click.option("--weeks", type=int, metavar="N", help="Draw a list a week instead.")
@click.option(
    "--start",
    type=_DAY,
    help="The first day.  [default: today, or tomorrow if the case's schedule has not run out]",
)
@click.option("--today", "from_today", is_flag=True, help="Start a new draw today.")
@click.option("--yes", is_flag=True, help="Replace tasking without asking. --start does not ask either.")
@click.option(
    "--team-off",
    type=(str, _DAY),
    metavar="TEAM DATE",
    multiple=True,
    help="Mark a team as off for a day. Repeatable.",
)
@click.option(
    "--not-carried-out",
    type=(str, _DAY),
    metavar="ID DATE",
    multiple=True,
    help="Mark a task as not carried out. Repeatable.",
)
@click.option("--unmark", is_flag=True, help="Take those marks away instead.")
@click.option("--reason", default="", metavar="TEXT", help="Why you draw or mark, for the history.")
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the grid as .xlsx or .csv.")
@click.option("--save-case", "case_file", type=OUTPUT_FILE, help="Save the case with its schedule.")
@click.option(
    "--tasking", "sheet_file", type=OUTPUT_FILE, help="Save one day's tasking sheet as .html, to print."
)
@click.option("--for-team", metavar="NAME", help="Make the sheet of this team's next seven periods instead.")
@click.option("--on", type=_DAY, help="The sheet's day.  [default: today, or the first day]")
@click.option("--marking", metavar="TEXT", help="A handling marking for the sheet.  [default: the case's]")
@json_flag
@click.pass_context
def command(
    context: click.Context,
    case: Case,
    days: int | None,
    weeks: int | None,
    start: datetime.datetime | None,
    from_today: bool,
    yes: bool,
    team_off: _Marks,
    not_carried_out: _Marks,
    unmark: bool,
    reason: str,
    output: Path | None,
    case_file: Path | None,
    sheet_file: Path | None,
    for_team: str | None,
    on: datetime.datetime | None,
    marking: str | None,
    as_json: bool,
) -> None:
    """Draw one watch list a day or a week from the plan.

    The draw is unpredictable unless --seed is given. A case's own schedule is kept unless --days,
    --weeks, --start, --today or --seed asks for a new one. Its past days always stay.
    """
    if days is not None and weeks is not None:
        raise InputError("Give --days or --weeks, not both.")
    if start and from_today:
        raise InputError("Give --start or --today, not both.")
    if unmark and not (team_off or not_carried_out):
        raise InputError("--unmark goes with --team-off or --not-carried-out.")
    if sheet_file is None and (for_team is not None or on is not None):
        raise InputError("--for-team and --on are for a tasking sheet: add --tasking FILE.html.")
    ending = checked_ending(output, SCHEDULE_FILES) if output else ""
    check_outputs(
        Output("the schedule", output, ending),
        Output("the tasking sheet", sheet_file, ".html"),
        case_output(case_file),
    )
    if marking is not None:
        case = replace(case, briefing=replace(case.briefing, marking=marking))
    # The case's seed is the solver's; only one typed here may make the draw predictable.
    seed, today = context.params["seed"], clock.today()
    first = start.date() if start else today if from_today else usual_start(case.schedule)
    is_new = (
        from_today or case.schedule is None or any(flag is not None for flag in (days, weeks, start, seed))
    )
    if is_new and case_file and (warning := replacement_warning(case.schedule, first)):
        print_note(warning)
        if not (yes or start) and _can_ask() and not click.confirm("Replace it?", err=True):
            raise InputError("Nothing was drawn, and the schedule is as it was.")
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
    case = case.with_solution(solution)
    if case.schedule:
        case = replace(case, schedule=with_team_names_of(solution.plan, case.schedule))
    if is_new:
        count = next(number for number in (weeks, days, DEFAULT_PERIODS) if number is not None)
        # A draw that is not saved replaces nothing, so it may be of any days.
        before = replace(case, schedule=None) if first < today and not case_file else case
        case = redraw(before, count, first, "day" if weeks is None else "week", seed, reason)
        if case is before or (case.schedule and case.schedule.start != first):
            print_note("Past days stay as they were, so the draw leaves them out.")
    for team, day in team_off:
        case = mark_team_off(case, team, day.date(), reason, undo=unmark)
    for person, day in not_carried_out:
        case = mark_not_carried_out(case, person, day.date(), reason, undo=unmark)
    if (team_off or not_carried_out) and not case_file:
        print_note("To keep these marks, give --save-case.")
    schedule = case.schedule
    assert schedule is not None
    if not is_drawn_from(schedule, solution.plan):
        click.echo(
            "Note: the case's schedule was drawn from an earlier plan. Give --days to draw anew.", err=True
        )
    if solution.lacks_proof:
        click.echo(f"Note: {proofs.proof_sentence(solution)}", err=True)
    tasking = Tasking.of(schedule, case)
    if tasking.still_withdrawn:
        print_warning(withdrawn_advice(tasking.still_withdrawn, "Give --days or --weeks to draw anew."))
    if ending_soon := lapsing(case, today):
        print_note(shortlists.lapsing_sentence(ending_soon, case.network.labels, today))
    if sheet_file:  # First, so that a wrong day or team leaves nothing written.
        # The sheet of a new draw is of that draw, though today may still be an earlier one's.
        coming = [] if is_new else [d.start for d in schedule.earlier if d.last_days[-1] >= today]
        draw, number = tasking.on(on.date() if on else max(min([*coming, schedule.start]), today))
        page = tasking_sheet(
            draw, solution, period_number=number, team=for_team, marking=case.briefing.marking
        )
        write_atomically(sheet_file, page)
        if is_new and seed is None and case_file is None:
            print_note("The sheet is of a new draw. To print others of the same draw, give --save-case.")
    if as_json:
        print_json(_as_json(tasking))
    elif output is None and sheet_file is None:
        print_lines(*(line for draw in tasking.draws for line in _lines(draw, draw is tasking)))
    if output:
        write_atomically(output, schedule_file(tasking, ending))
    if case_file:
        save_case(case, case_file)


def _can_ask() -> bool:
    """A script has nobody to answer."""
    return sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()


def _as_json(tasking: Tasking) -> dict[str, object]:
    schedule = tasking.watched
    dates = [date.isoformat() for date in schedule.dates]
    return {
        "period": schedule.period,
        "seed": schedule.seed,
        "schedule": [
            {"date": date, "watch": list(watch)} for date, watch in zip(dates, schedule.lists, strict=True)
        ],
        "teams": schedule.teams,
        "withdrawn": [
            {"id": each.person, "reason": each.reason, "dates": [dates[number] for number in each.periods]}
            for each in tasking.withdrawn
        ],
        "days_off": [{"date": day.isoformat(), "team": team} for day, team in schedule.days_off],
        "not_carried_out": [{"date": day.isoformat(), "id": person} for day, person in schedule.missed],
        **({"earlier": list(map(_as_json, tasking.earlier))} if tasking.earlier else {}),
    }


def _lines(tasking: Tasking, with_past: bool) -> Iterator[str]:
    schedule, labels = tasking.schedule, tasking.labels
    periods = zip(schedule.dates, schedule.last_days, schedule.lists, tasking.notes, strict=True)
    for date, last, watch, notes in periods:
        if last < clock.today() and not with_past:
            continue
        names = {p: labels.get(p, p) + (f" [{notes[p]}]" if p in notes else "") for p in watch}
        if schedule.teams:
            yield str(date)
            yield from (f"  {schedule.teams[person]}: {name}" for person, name in names.items())
        else:
            yield f"{date}  {', '.join(names.values())}"
