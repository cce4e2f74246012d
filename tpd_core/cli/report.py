"""`tpd report`."""

import datetime
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from tpd_core.cli.options import case_argument, todays_list_flag, with_todays_list
from tpd_core.cli.outputs import OUTPUT_FILE, Output, check_outputs
from tpd_core.cli.running import find_plan, interruptible
from tpd_core.cli.terminal import print_lines, print_warning
from tpd_core.formats.sources import checked_ending
from tpd_core.model.case import BRIEFING_SECTIONS, Case
from tpd_core.model.errors import InputError
from tpd_core.report.exports import BRIEFING_FILES, CHECK_CODED_WORDS
from tpd_core.report.words import proofs
from tpd_core.report.writing import write_briefing


@click.command("report")
@case_argument
@click.option("--output", "-o", type=OUTPUT_FILE, required=True, help="An .html, .pptx or .svg file.")
@click.option("--title", help="The briefing's title.")
@click.option("--name", help="The case's name, on the cover.")
@click.option("--author", help="On the cover.")
@click.option("--date", type=click.DateTime(["%Y-%m-%d"]), help="On the cover.  [default: today]")
@click.option(
    "--ask-until",
    type=click.DateTime(["%Y-%m-%d"]),
    help="The last day that the decision is for.  [default: the first authority's end, or the schedule's]",
)
@click.option("--marking", metavar="TEXT", help="A handling marking, on every slide.")
@todays_list_flag
@click.option("--notes", help="Your own remarks, shown after the first slide.")
@click.option(
    "--section",
    "sections",
    multiple=True,
    type=click.Choice(BRIEFING_SECTIONS),
    help="Include only these. Repeatable.  [default: all but the schedule]",
)
@click.option("--with-schedule", is_flag=True, help="Add the schedule, which is secret.")
@click.option("--anonymise/--no-anonymise", default=None, help="Replace every name with a code.")
@click.option(
    "--key", type=OUTPUT_FILE, help="Save who is behind each code to this CSV file. Implies --anonymise."
)
def command(
    case: Case,
    output: Path,
    key: Path | None,
    name: str | None,
    date: datetime.datetime | None,
    ask_until: datetime.datetime | None,
    todays_list: tuple[str, ...],
    with_schedule: bool,
    **choices: Any,
) -> None:
    """Make a briefing: a web page, a PowerPoint deck, or the network picture."""
    ending = checked_ending(output, BRIEFING_FILES)
    check_outputs(Output("the briefing", output, ending), Output("the key", key, ".csv"))
    choices |= {"date": date and date.date(), "until": ask_until and ask_until.date()}
    given = {setting: value for setting, value in choices.items() if value not in (None, ())}
    if with_schedule:
        given["sections"] = (*given.get("sections", case.briefing.sections), "schedule")
    case = replace(
        with_todays_list(case, todays_list),
        name=name or case.name,
        briefing=replace(case.briefing, **given),
    )
    if key is not None and not case.briefing.anonymise:
        if "anonymise" in given:
            raise InputError("A briefing with real names has no key: give --key or --no-anonymise, not both.")
        click.echo("Note: --key implies --anonymise, so the briefing shows codes for names.", err=True)
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        written = write_briefing(case.with_solution(solution), output, key=key, announce=_tell, cancel=cancel)
    if written.withdrawn:
        print_warning(f"{written.withdrawn} To draw anew, run tpd schedule with --days and --save-case.")
    if written.to_check:
        _tell(CHECK_CODED_WORDS, *(f"  {line}" for line in written.to_check))
    if cancel.is_set() and written.missing:
        _tell(f"Interrupted: saved {output}, but it is incomplete.", *(f"  {gap}" for gap in written.missing))
        return
    if solution.lacks_proof:
        click.echo(f"Note: {proofs.proof_sentence(solution)}", err=True)
    click.echo(f"Saved {output}.", err=True)


def _tell(*lines: str) -> None:
    with redirect_stdout(sys.stderr):
        print_lines(*lines)
