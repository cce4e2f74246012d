"""`tpd inspect`: what was understood of a file."""

import json

import click

from tpd_core.cli.reading import network_and_report
from tpd_core.cli.terminal import print_warning
from tpd_core.formats import ImportReport, ReadOptions
from tpd_core.formats.import_report import some_of
from tpd_core.model.case import Case
from tpd_core.model.text import counted


@click.command("inspect")
@network_and_report
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a summary.")
def command(case: Case, report: ImportReport, as_json: bool) -> None:
    """Show how a network file is read, and what was merged, dropped or assumed."""
    if as_json:
        click.echo(json.dumps(report.to_dict()))
        return
    for warning in report.warnings:
        print_warning(warning, err=False)
    click.echo(
        f"{report.format}: {counted(report.people, 'person', 'people')}, {counted(report.ties, 'tie')}"
    )
    if case.network.people:
        click.echo(f"People: {some_of(case.network.labels.values())}")
    if flags := report.understood.flags(beyond=ReadOptions()):
        click.echo(f"Read as: {flags}")
    for what, columns in (("people", report.person_columns), ("ties", report.tie_columns)):
        if columns:
            click.echo(f"Columns of {what}: {some_of(columns, 20)}")
    for note in report.routine_notes:
        click.echo(f"- {note}")
