"""`tpd schedule`."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis.schedule import (
    DEFAULT_PERIODS,
    Tasking,
    draw_schedule,
    is_drawn_from,
    lapsing,
    period_on,
    with_team_names_of,
)
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, Output, case_output, check_outputs
from tpd_core.cli.running import find_plan, interruptible, print_json
from tpd_core.cli.terminal import print_lines, print_note, print_warning
from tpd_core.formats import save_case, write_atomically
from tpd_core.formats.sources import checked_ending
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.report.exports import SCHEDULE_FILES, schedule_file
from tpd_core.report.tasking import tasking_sheet, withdrawn_advice
from tpd_core.report.words import proofs, shortlists


@click.command("schedule")
@case_argument
@click.option("--days", type=int, metavar="N", help=f"Draw a list a day.  [default: {DEFAULT_PERIODS}]")
@click.option("--weeks", type=int, metavar="N", help="Draw a list a week instead.")
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), help="The first day.  [default: today]")
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the grid as .xlsx or .csv.")
@click.option("--save-case", "case_file", type=OUTPUT_FILE, help="Save the case with its schedule.")
@click.option(
    "--tasking", "sheet_file", type=OUTPUT_FILE, help="Save one day's tasking sheet as .html, to print."
)
@click.option("--for-team", metavar="NAME", help="Make the sheet of this team's next seven periods instead.")
@click.option(
    "--on", type=click.DateTime(["%Y-%m-%d"]), help="The sheet's day.  [default: today, or the first day]"
)
@click.option("--marking", metavar="TEXT", help="A handling marking for the sheet.  [default: the case's]")
@json_flag
@click.pass_context
def command(
    context: click.Context,
    case: Case,
    days: int | None,
    weeks: int | None,
    start: datetime.datetime | None,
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
    --weeks, --start or --seed asks for a new one.
    """
    if days is not None and weeks is not None:
        raise InputError("Give --days or --weeks, not both.")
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
    seed, schedule = context.params["seed"], case.schedule
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
    is_new = schedule is None or any(flag is not None for flag in (days, weeks, start, seed))
    if schedule is None or is_new:
        count = next(number for number in (weeks, days, DEFAULT_PERIODS) if number is not None)
        first = start.date() if start else None
        schedule = draw_schedule(solution.plan, count, first, "day" if weeks is None else "week", seed)
    elif not is_drawn_from(schedule, solution.plan):
        click.echo(
            "Note: the case's schedule was drawn from an earlier plan. Give --days to draw anew.", err=True
        )
    schedule = with_team_names_of(solution.plan, schedule)
    if solution.lacks_proof:
        click.echo(f"Note: {proofs.proof_sentence(solution)}", err=True)
    tasking = Tasking.of(schedule, case)
    if tasking.withdrawn:
        print_warning(withdrawn_advice(tasking.withdrawn, "Give --days or --weeks to draw anew."))
    today = datetime.date.today()
    if ending_soon := lapsing(replace(case, schedule=schedule), today):
        print_note(shortlists.lapsing_sentence(ending_soon, case.network.labels, today))
    if sheet_file:  # First, so that a wrong day or team leaves nothing written.
        number = period_on(schedule, on.date() if on else max(schedule.start, datetime.date.today()))
        page = tasking_sheet(
            tasking, solution, period_number=number, team=for_team, marking=case.briefing.marking
        )
        write_atomically(sheet_file, page)
        if is_new and seed is None and case_file is None:
            print_note("The sheet is of a new draw. To print others of the same draw, give --save-case.")
    if as_json:
        print_json(_as_json(tasking))
    elif output is None and sheet_file is None:
        print_lines(*_lines(tasking))
    if output:
        write_atomically(output, schedule_file(tasking, ending))
    if case_file:
        save_case(replace(case.with_solution(solution), schedule=schedule), case_file)


def _as_json(tasking: Tasking) -> dict[str, object]:
    schedule = tasking.schedule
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
    }


def _lines(tasking: Tasking) -> Iterator[str]:
    schedule, labels = tasking.schedule, tasking.labels
    for date, watch in zip(schedule.dates, schedule.lists, strict=True):
        if schedule.teams:
            yield str(date)
            yield from (f"  {schedule.teams[person]}: {labels.get(person, person)}" for person in watch)
        else:
            yield f"{date}  {', '.join(labels.get(person, person) for person in watch)}"
