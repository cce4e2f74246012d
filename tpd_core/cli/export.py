"""`tpd export`: a network in another format."""

from pathlib import Path

import click

from tpd_core.analysis.schedule import teams_of
from tpd_core.cli.outputs import OUTPUT_FILE, Output, case_output, check_outputs
from tpd_core.cli.reading import network_argument
from tpd_core.formats import (
    CASE_ENDING,
    EXPORTS,
    export_csv_pair,
    export_network,
    save_case,
    write_atomically,
)
from tpd_core.formats.sources import fetch
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network

_FORMATS = {export.ending: name for name, export in EXPORTS.items()}
_ENDINGS = ", ".join([*_FORMATS, ".csv", CASE_ENDING])


@click.command("export")
@network_argument
@click.option("--output", "-o", required=True, type=OUTPUT_FILE, help=f"Ends in: {_ENDINGS}.")
@click.option("--without-schedule", is_flag=True, help="Leave the secret schedule out of a case file.")
def command(case: Case, output: Path, without_schedule: bool) -> None:
    """Write a network in another format, with the coverage and teams of a case file's plan.

    NAME.csv gets the ties, and NAME.people.csv the people. A .zip holds both.
    """
    solution, ending = case.current_solution, output.suffix.lower()
    coverage = solution.plan.coverage if solution else None
    teams = teams_of(solution.plan) if solution else None
    if output.name.lower().endswith(CASE_ENDING):
        # Unlike the case itself, a copy must not replace the file that has the schedule.
        check_outputs(Output("the copy", output, ".json") if without_schedule else case_output(output))
        save_case(case.without_schedule() if without_schedule else case, output)
    elif ending == ".csv":
        people = output.with_suffix(".people.csv")
        check_outputs(Output("the ties", output, ending), Output("the people", people, ending))
        _check_is_earlier_export(people)
        tables = export_csv_pair(case.network, coverage=coverage, positions=case.positions, teams=teams)
        write_atomically(output, tables["ties"])
        write_atomically(people, tables["people"])
        click.echo(f"Wrote the people to {people}: give it as --nodes to read the network back.")
    elif ending in _FORMATS:
        check_outputs(Output("the network", output, ending))
        data = export_network(
            case.network, _FORMATS[ending], coverage=coverage, positions=case.positions, teams=teams
        )
        write_atomically(output, data)
    else:
        raise InputError(f"The name {output.name!r} must end in one of: {_ENDINGS}.")
    click.echo(f"Wrote {output}.")


def _check_is_earlier_export(people: Path) -> None:
    """Nobody named this file, so it is replaced only if it starts as our own tables of people do."""
    headings = export_csv_pair(Network())["people"].rstrip()
    if people.exists() and not fetch(people).data.startswith(headings):
        raise InputError(
            f"Cannot write the people to {people}: a file is there that TPD did not export. "
            "Move it, or give another name."
        )
