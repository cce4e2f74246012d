"""`tpd history`."""

from pathlib import Path

import click

from tpd_core.cli.options import json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, Output, case_output, check_outputs
from tpd_core.cli.reading import network_argument
from tpd_core.cli.running import print_json
from tpd_core.cli.terminal import print_lines
from tpd_core.formats import save_case, write_atomically
from tpd_core.formats.sources import checked_ending
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.recording import give_reason
from tpd_core.report.exports import SCHEDULE_FILES, history_file


@click.command("history")
@network_argument
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the history as .xlsx or .csv.")
@click.option(
    "--reason", "reasons", type=(int, str), metavar="N TEXT", multiple=True, help="Give entry N a reason."
)
@click.option("--save-case", "case_file", type=OUTPUT_FILE, help="Save the case with those reasons.")
@json_flag
def command(
    case: Case,
    output: Path | None,
    reasons: tuple[tuple[int, str], ...],
    case_file: Path | None,
    as_json: bool,
) -> None:
    """List what was done to a case, and why."""
    if reasons and case_file is None:
        raise InputError("--reason changes the case: add --save-case FILE.")
    ending = checked_ending(output, SCHEDULE_FILES) if output else ""
    check_outputs(Output("the history", output, ending), case_output(case_file))
    for number, reason in reasons:
        if not 1 <= number <= len(case.history):
            raise InputError(f"The history has no entry {number}: it has {len(case.history)}.")
        case = give_reason(case, number - 1, reason)
    if as_json:
        print_json({"history": [vars(entry) | {"when": entry.when.isoformat()} for entry in case.history]})
    elif output is None:
        lines = [
            f"{number:>3}  {entry.when:%Y-%m-%d %H:%M}  {entry.text}"
            + (f" Reason: {entry.reason}" if entry.reason else "")
            for number, entry in enumerate(case.history, start=1)
        ]
        print_lines(*lines or ["The history is empty."])
    if output:
        write_atomically(output, history_file(case, ending))
    if case_file:
        save_case(case, case_file)
