"""The NETWORK argument, and the flags that say how to read it."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from tpd_core.case import Case
from tpd_core.errors import InputError
from tpd_core.formats import FORMATS, LAYOUTS, PEOPLE_ARE, AmbiguousFile, ImportReport, ReadOptions, open_case

Command = Callable[..., Any]

_MOST_NOTES = 6

_PARAMETERS = (
    click.argument("network"),
    click.option("--nodes", metavar="PEOPLE_FILE", help="A table of people to go with the ties."),
    click.option("--format", type=click.Choice(list(FORMATS)), help="The format, if it is misjudged."),
    click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1251."),
    click.option("--separator", metavar="MARK", help="One character, or tab or space."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--sheet", metavar="NAME", help="The sheet that holds the ties."),
    click.option("--people-sheet", metavar="NAME", help="The sheet that holds the people."),
    click.option("--layout", type=click.Choice(list(LAYOUTS)), help="How a table is laid out."),
    click.option(
        "--people-are", type=click.Choice(list(PEOPLE_ARE)), help="The people's side of a two-mode network."
    ),
    click.option("--header/--no-header", default=None, help="Whether the ties start with headings."),
    click.option("--source-column", metavar="COLUMN", help="One end of each tie: a heading or a number."),
    click.option("--target-column", metavar="COLUMN", help="The other end of each tie."),
    click.option("--id-column", metavar="COLUMN", help="The people's ids."),
    click.option("--name-column", metavar="COLUMN", help="The people's names."),
    click.option("--capability-column", metavar="COLUMN", help="The people's capabilities."),
    click.option("--detection-column", metavar="COLUMN", help="The people's own detection chances."),
    click.option("--use-weights/--no-use-weights", default=None, help="Take tie weights as strengths."),
    click.option("--strength-column", metavar="COLUMN", help="The ties' strengths."),
)


def network_and_report(command: Command) -> Command:
    """Give a command NETWORK with the reading flags, and pass it `case` and `report` in their place."""

    @functools.wraps(command)
    def with_report(network: str, nodes: str | None, **arguments: Any) -> Any:
        options = ReadOptions(**{option.name: arguments.pop(option.name) for option in fields(ReadOptions)})
        try:
            case, report = open_case(network, nodes, options)
        except AmbiguousFile as error:
            ways = "; ".join(f"{way.options.flags(beyond=options)} ({way.label})" for way in error.choices)
            raise InputError(f"{error} Choose with: {ways}.") from None
        return command(case=case, report=report, **arguments)

    for parameter in reversed(_PARAMETERS):
        with_report = parameter(with_report)
    return with_report


def network_argument(command: Command) -> Command:
    """Give a command NETWORK with the reading flags, and pass it one `case`. Notes go to stderr."""

    @functools.wraps(command)
    def with_case(case: Case, report: ImportReport, **arguments: Any) -> Any:
        for note in report.notes[:_MOST_NOTES]:
            click.echo(f"Note: {note}", err=True)
        if len(report.notes) > _MOST_NOTES:
            click.echo("Note: `tpd inspect` lists the other notes on this file.", err=True)
        return command(case=case, **arguments)

    return network_and_report(with_case)
