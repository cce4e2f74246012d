"""The NETWORK argument, and the flags that say how to read it."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from tpd_core.cli.terminal import print_note, print_warning
from tpd_core.formats import FORMATS, LAYOUTS, PEOPLE_ARE, AmbiguousFile, ImportReport, ReadOptions, open_case
from tpd_core.formats.import_report import some_of
from tpd_core.formats.options import BLANK_ENDS, DATE_ORDERS, STRENGTHS_FROM
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.text import printable

Command = Callable[..., Any]

_MOST_NOTES, _MOST_COLUMNS = 6, 30

_FLAGS = (
    click.option(
        "--also", metavar="FILE", multiple=True, help="Another file of the same network. Repeatable."
    ),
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
    click.option("--keep-zeros/--no-keep-zeros", default=None, help="Whether a weight of 0 is a tie."),
    click.option("--split-contacts", metavar="MARK", help="The mark between several contacts in one cell."),
    click.option("--blank-ends", type=click.Choice(list(BLANK_ENDS)), help="For a row with only one person."),
    click.option(
        "--strength-from", type=click.Choice(list(STRENGTHS_FROM)), help="A log's strengths, which average 1."
    ),
    click.option("--since", metavar="DATE", help="The first day of a log to read, such as 2025-01-31."),
    click.option("--until", metavar="DATE", help="The last day of a log to read."),
    click.option("--min-contacts", type=int, metavar="N", help="Leave out ties with fewer contacts."),
    click.option(
        "--merge-numbers/--no-merge-numbers", default=None, help="Join the spellings of a phone number."
    ),
    click.option("--date-column", metavar="COLUMN", help="When each contact was."),
    click.option("--duration-column", metavar="COLUMN", help="How long each contact took."),
    click.option("--date-order", type=click.Choice(list(DATE_ORDERS)), help="For dates such as 01/02/2025."),
    click.option(
        "--owner",
        metavar="WHO",
        multiple=True,
        callback=lambda _, __, owners: owners[0] if len(owners) == 1 else owners or None,
        help="Whose a log is that names only the other party. For several files, once for each, in order.",
    ),
    click.option("--copies/--no-copies", default=None, help="Whether those in CC and BCC are recipients."),
    click.option("--max-recipients", type=int, metavar="N", help="Leave out messages to more people."),
    click.option("--count-column", metavar="COLUMN", help="How many contacts each row stands for."),
)


def reading_flags(command: Command) -> Command:
    """Give a command the reading flags, as `also`, `nodes` and `options`."""

    @functools.wraps(command)
    def with_options(**arguments: Any) -> Any:
        options = ReadOptions(**{option.name: arguments.pop(option.name) for option in fields(ReadOptions)})
        try:
            return command(options=options, **arguments)
        except AmbiguousFile as error:
            question = InputError(f"{error} Choose with:")
            for number, (label, then) in enumerate(error.choices, 1):
                ending = "." if number == len(error.choices) else ";"
                question.add_note(printable(f"{then.flags(beyond=options)} ({label}){ending}"))
            if error.columns:
                question.add_note(
                    "Or pick the ends yourself with --source-column and --target-column, from "
                    f"{some_of(error.columns, _MOST_COLUMNS)}. If only one column names anyone, give it as "
                    "--target-column, with --owner."
                )
            raise question from None

    for flag in reversed(_FLAGS):
        with_options = flag(with_options)
    return with_options


def network_and_report(command: Command) -> Command:
    """Give a command NETWORK with the reading flags, and pass it `case` and `report` in their place."""

    @click.argument("network")
    @click.argument("more", nargs=-1)
    @reading_flags
    @functools.wraps(command)
    def with_report(
        network: str,
        more: tuple[str, ...],
        also: tuple[str, ...],
        nodes: str | None,
        options: ReadOptions,
        **arguments: Any,
    ) -> Any:
        case, report = open_case([network, *more, *also], nodes, options)
        return command(case=case, report=report, **arguments)

    return with_report


def network_argument(command: Command) -> Command:
    """Give a command NETWORK with the reading flags, and pass it one `case`. Notes go to stderr."""

    @functools.wraps(command)
    def with_case(case: Case, report: ImportReport, **arguments: Any) -> Any:
        for warning in report.warnings:
            print_warning(warning)
        for note in report.routine_notes[:_MOST_NOTES]:
            print_note(note)
        if len(report.routine_notes) > _MOST_NOTES:
            print_note("`tpd inspect` lists the other notes on this file.")
        return command(case=case, **arguments)

    return network_and_report(with_case)
