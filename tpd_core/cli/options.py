"""The arguments and flags that say which game to play, and how hard to try."""

import functools
import re
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

import click

from tpd_core.cli.reading import network_argument
from tpd_core.cli.terminal import print_note
from tpd_core.model.attributes import CAPABILITY, DETECTION, attribute_names, key_of_attribute
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.recording import record_changes
from tpd_core.model.solution import SolveOptions
from tpd_core.model.teams import Teams
from tpd_core.model.text import listed
from tpd_core.solvers import METHODS

Command = Callable[..., Any]

json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a summary.")
todays_list_flag = click.option(
    "--todays-list", metavar="ID", multiple=True, help="Someone who is watched now. Repeatable."
)

_SCALE = re.compile(r"(?P<column>.+):\s*(?P<first>[^:=]+?)\s*\.\.\s*(?P<last>[^:=]+)")
# A value may hold commas and equals signs, as a figure holds neither.
_PAIR = re.compile(r"\s*(?P<value>.*?)\s*=\s*(?P<figure>[^,=]+?)\s*(?:,|$)")

_FLAGS = (
    click.option("--resources", "-r", type=int, help="People watched at a time.  [default: a fifth of them]"),
    click.option("--delta", type=float, help="The network effect δ.  [default: 0.1]"),
    click.option(
        "--detection",
        metavar="D",
        help="The chance that watching someone reveals a plot: 0.6 or 60%.  [default: 100%]",
    ),
    click.option(
        "--largest-plot", metavar="K", help="The most people that a plot may have, or none.  [default: none]"
    ),
    click.option(
        "--capability-rule",
        metavar="RULE",
        multiple=True,
        help='Capabilities from a column: "Role: leader=5, courier=2", or "degree: 1..5". Repeatable.',
    ),
    click.option(
        "--detection-rule",
        metavar="RULE",
        multiple=True,
        help='Detection chances from a column: "Role: leader=30%", or "Age: 90%..50%". Repeatable.',
    ),
    click.option(
        "--must-watch", metavar="ID", multiple=True, help="Someone on every watch list. Repeatable."
    ),
    click.option("--cannot-watch", metavar="ID", multiple=True, help="Someone on no watch list. Repeatable."),
    click.option("--gap", type=float, help="Stop once this close to optimal is proven.  [default: 0.01]"),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="Stop a solve after this.  [default: 60]"
    ),
    click.option("--seed", type=int, help="Makes the run repeatable."),
    click.option(
        "--method",
        type=click.Choice(list(METHODS)),
        help="auto finds the lowest proven worst case. caseloads gives each team its own people.  "
        "[default: fast]",
    ),
    click.option(
        "--team", "team_names", metavar="NAME", multiple=True, help="Name the next team. Repeatable."
    ),
    click.option(
        "--pin",
        "pins",
        metavar="PERSON=TEAM",
        multiple=True,
        help="Keep someone in a team's caseload. Repeatable.",
    ),
    click.option(
        "--lp-solver", metavar="NAME", help="A PuLP solver for the paper's methods.  [default: HiGHS]"
    ),
)


def case_argument(command: Command) -> Command:
    """Give a command NETWORK with the reading, game and solver flags, and pass it one `case`.

    A flag that is left out keeps what a case file holds, or else the default.
    """

    @functools.wraps(command)
    def with_case(case: Case, team_names: tuple[str, ...], pins: tuple[str, ...], **arguments: Any) -> Any:
        for sets in (CAPABILITY, DETECTION):
            for text in arguments.pop(f"{sets}_rule"):
                case = _with_rule(case, sets, text)
        rules = _take_given(arguments, ["resources", "delta", "detection"])
        if (limit := arguments.pop("largest_plot")) is not None:
            rules["largest_plot"] = _largest_plot(limit)
        for override, people in _take_given(arguments, ["must_watch", "cannot_watch"]).items():
            rules[override] = tuple(case.network.find(person).id for person in people)
        options = _take_given(
            arguments, [option.name for option in fields(SolveOptions) if option.name != "teams"]
        )
        settings = replace(case.settings, **rules)
        case = record_changes(case, replace(case, settings=settings))
        case = replace(case, options=replace(case.options, **options))
        return command(case=_with_teams(case, team_names, pins), **arguments)

    for flag in reversed(_FLAGS):
        with_case = flag(with_case)
    return network_argument(with_case)


def with_todays_list(case: Case, people: tuple[str, ...]) -> Case:
    return replace(case, todays_list=tuple(case.network.find(who).id for who in people) or case.todays_list)


def _largest_plot(text: str) -> int | None:
    try:
        return None if text.strip().lower() == "none" else int(text)
    except ValueError:
        raise InputError(f"--largest-plot takes a number of people, or none, not {text!r}.") from None


def _with_rule(case: Case, sets: str, text: str) -> Case:
    # It loads NetworkX and Numba, which --help should not wait for.
    from tpd_core.analysis.rules import Rule, keep_rule

    if scale := _SCALE.fullmatch(text):
        return keep_rule(case, Rule(sets, scale["column"], scale=(scale["first"], scale["last"])))
    # A column's name may hold a colon too.
    keys = [
        key
        for key in map(key_of_attribute, attribute_names(case.network.people))
        if text.startswith(f"{key}:")
    ]
    column = max(keys, key=len, default=text.partition(":")[0])
    figures = text[len(column) + 1 :]
    if not figures.strip() or _PAIR.sub("", figures).strip():
        raise InputError(
            f'--{sets}-rule takes "COLUMN: VALUE=FIGURE, VALUE=FIGURE" or "COLUMN: FIGURE..FIGURE", '
            f"not {text!r}."
        )
    return keep_rule(case, Rule(sets, column, dict(_PAIR.findall(figures))))


def _with_teams(case: Case, names: tuple[str, ...], pins: tuple[str, ...]) -> Case:
    """A pin that is typed must hold. One that came with the case gives way to the other flags."""
    if not case.options.asks_for_caseloads:
        if names or pins:
            raise InputError("--team and --pin are for a caseload plan: add --method caseloads.")
        return case
    kept, labels = case.options.teams, case.network.labels
    if pins:
        teams = _pinning(case.network, names or kept.names, pins)
    else:
        teams = Teams(names or kept.names, kept.pins).fitting(case.game())
        if dropped := [labels[person] for person in kept.pins if person not in teams.pins]:
            print_note(f"Pins that do not fit these settings were dropped: {listed(dropped, 4)}.")
    return replace(case, options=replace(case.options, teams=teams))


def _pinning(network: Network, names: tuple[str, ...], pins: tuple[str, ...]) -> Teams:
    team_of: dict[str, str] = {}
    for pin in pins:
        who, _, team = (part.strip() for part in pin.rpartition("="))
        if not who or not team:
            raise InputError(f"A pin is PERSON=TEAM, with the team's name or number, not {pin!r}.")
        person = network.find(who)
        if team_of.setdefault(person.id, team) != team:
            raise InputError(f"{network.labels[person.id]!r} is pinned twice: give one team.")
    return Teams(names, team_of)


def _take_given(arguments: dict[str, Any], names: list[str]) -> dict[str, Any]:
    taken = {name: arguments.pop(name) for name in names}
    return {name: value for name, value in taken.items() if value not in (None, ())}
