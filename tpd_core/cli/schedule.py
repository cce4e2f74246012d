"""`tpd schedule`."""

import datetime
from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis.schedule import DEFAULT_PERIODS, draw_schedule, is_drawn_from
from tpd_core.case import Case
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, Output, case_output, check_outputs
from tpd_core.cli.running import interruptible, print_json, solved
from tpd_core.cli.terminal import print_lines
from tpd_core.errors import InputError
from tpd_core.formats import save_case
from tpd_core.formats.sources import checked_ending
from tpd_core.report import words
from tpd_core.report.exports import SCHEDULE_FILES
from tpd_core.report.writing import write_schedule


@click.command("schedule")
@case_argument
@click.option("--days", type=int, metavar="N", help=f"Draw a list a day.  [default: {DEFAULT_PERIODS}]")
@click.option("--weeks", type=int, metavar="N", help="Draw a list a week instead.")
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), help="The first day.  [default: today]")
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the grid as .xlsx or .csv.")
@click.option("--save-case", "case_file", type=OUTPUT_FILE, help="Save the case with its schedule.")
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
    as_json: bool,
) -> None:
    """Draw one watch list a day or a week from the plan.

    The draw is unpredictable unless --seed is given. A case's own schedule is kept unless --days,
    --weeks, --start or --seed asks for a new one.
    """
    if days is not None and weeks is not None:
        raise InputError("Give --days or --weeks, not both.")
    ending = checked_ending(output, SCHEDULE_FILES) if output else ""
    check_outputs(Output("the schedule", output, ending), case_output(case_file))
    # The case's seed is the solver's; only one typed here may make the draw predictable.
    seed, schedule = context.params["seed"], case.schedule
    with interruptible() as cancel:
        solution = solved(case, cancel)
    if schedule is None or any(flag is not None for flag in (days, weeks, start, seed)):
        count = next(number for number in (weeks, days, DEFAULT_PERIODS) if number is not None)
        first = start.date() if start else None
        schedule = draw_schedule(solution.plan, count, first, "day" if weeks is None else "week", seed)
    elif not is_drawn_from(schedule, solution.plan):
        click.echo(
            "Note: the case's schedule was drawn from an earlier plan. Give --days to draw anew.", err=True
        )
    if not solution.proven:
        click.echo(f"Note: {words.proof_sentence(solution)}", err=True)
    periods, labels = list(zip(schedule.dates, schedule.lists, strict=True)), case.network.labels
    if as_json:
        entries = [{"date": date.isoformat(), "watch": list(watch)} for date, watch in periods]
        print_json({"period": schedule.period, "seed": schedule.seed, "schedule": entries})
    elif output is None:
        print_lines(*(f"{date}  {', '.join(labels.get(p, p) for p in watch)}" for date, watch in periods))
    if output:
        write_schedule(schedule, output, case.network)
    if case_file:
        save_case(replace(case.with_solution(solution), schedule=schedule), case_file)
