"""The arguments and flags that say which game to play, and how hard to try."""

import functools
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

import click

from tpd_core.case import Case
from tpd_core.cli.reading import network_argument
from tpd_core.solution import SolveOptions
from tpd_core.solvers import METHODS

Command = Callable[..., Any]

json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a summary.")

_FLAGS = (
    click.option("--resources", "-r", type=int, help="People watched at a time.  [default: a fifth of them]"),
    click.option("--delta", type=float, help="The network effect δ.  [default: 0.1]"),
    click.option(
        "--must-watch", metavar="ID", multiple=True, help="Someone on every watch list. Repeatable."
    ),
    click.option("--cannot-watch", metavar="ID", multiple=True, help="Someone on no watch list. Repeatable."),
    click.option("--gap", type=float, help="Stop once this close to optimal is proven.  [default: 0.01]"),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="Stop a solve after this.  [default: 60]"
    ),
    click.option("--seed", type=int, help="Makes the run repeatable."),
    click.option("--method", type=click.Choice(list(METHODS)), help="[default: fast]"),
    click.option(
        "--lp-solver", metavar="NAME", help="A PuLP solver for the paper's methods.  [default: HiGHS]"
    ),
)


def case_argument(command: Command) -> Command:
    """Give a command NETWORK with the reading, game and solver flags, and pass it one `case`.

    A flag that is left out keeps what a case file holds, or else the default.
    """

    @functools.wraps(command)
    def with_case(case: Case, **arguments: Any) -> Any:
        rules = _take_given(arguments, ["resources", "delta"])
        for override, people in _take_given(arguments, ["must_watch", "cannot_watch"]).items():
            rules[override] = tuple(case.network.find(person).id for person in people)
        options = _take_given(arguments, [option.name for option in fields(SolveOptions)])
        case = replace(
            case, settings=replace(case.settings, **rules), options=replace(case.options, **options)
        )
        return command(case=case, **arguments)

    for flag in reversed(_FLAGS):
        with_case = flag(with_case)
    return network_argument(with_case)


def _take_given(arguments: dict[str, Any], names: list[str]) -> dict[str, Any]:
    taken = {name: arguments.pop(name) for name in names}
    return {name: value for name, value in taken.items() if value not in (None, ())}
