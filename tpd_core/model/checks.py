"""Checks on values from outside, with messages that say which value is wrong."""

import contextlib
import math
import os
import re
from collections.abc import Iterable
from numbers import Integral, Real
from pathlib import Path
from typing import TypeVar

from tpd_core.model.errors import InputError

Item = TypeVar("Item")

# Payoffs multiply three such amounts and sum over all ties; this keeps them far from overflow.
LARGEST_AMOUNT = 1e15

_CHANCE = re.compile(r"(?P<number>\d+[.,]?\d*|[.,]\d+)\s*(?P<percent>[%％])?")

# By the names of the class given and the class wanted.
_CONVERSIONS = {
    ("Graph", "Network"): "Convert it with from_networkx(graph).",
    ("Graph", "Game"): "Convert it with Game(from_networkx(graph)).",
    ("str", "Network"): "Read a file with read_network(path).network.",
    ("Imported", "Network"): "Give its .network.",
    ("Case", "Network"): "Give its .network.",
    ("Game", "Network"): "Give its .network.",
    ("Imported", "Game"): "Make one with Game(imported.network).",
    ("Network", "Game"): "Make one with Game(network).",
    ("Case", "Game"): "Give its .game().",
    ("Solution", "BasePlan"): "Give its .plan.",
    ("Solution", "Network"): "Give its .game.network.",
    ("Solution", "Case"): "Make one with Case.of(solution).",
    ("Network", "Case"): "Make one with Case(network).",
    ("tuple", "Case"): "Unpack what open_case returns: case, report = open_case(path).",
    ("Game", "Solution"): "Solve it first, with solve(game).",
    ("Case", "Solution"): "Give its .current_solution.",
    ("Case", "Schedule"): "Give its .schedule.",
    ("Solution", "Comparison"): "Make one with compare(solution).",
    ("Solution", "Sensitivity"): "Make one with vary_estimates(solution).",
    ("list", "BasePlan"): "Make one with Plan.from_lists(network, lists).",
}


def checked_amount(value: object, what: str) -> float:
    """Return `value` as a finite float of at least 0."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= value < math.inf:  # type: ignore[operator]
        raise InputError(f"{what} must be a finite number of 0 or more, not {value!r}.")
    if not value <= LARGEST_AMOUNT:
        raise InputError(f"{what} is too large: the limit is {LARGEST_AMOUNT:g}.")
    return float(value)


def checked_chance(value: object, what: str) -> float:
    """Return `value` as a probability. Text such as "0.6" or "60%" will do, but a bare 60 will not."""
    chance = value
    if isinstance(value, str) and (written := _CHANCE.fullmatch(value.strip())):
        chance = float(written["number"].replace(",", ".") + ("e-2" if written["percent"] else ""))
    elif isinstance(value, str):
        with contextlib.suppress(ValueError):
            chance = float(value)
    if isinstance(chance, bool) or not isinstance(chance, Real) or not 0 <= chance <= 1:  # type: ignore[operator]
        raise InputError(f"{what} must be from 0 to 1, or a percentage such as 60%, not {value!r}.")
    return abs(float(chance))  # Not −0.0, which would have another digest.


def checked_count(value: object, what: str, least: int = 0) -> int:
    """Return `value` as a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of {least} or more, not {value!r}.")
    return int(value)


def check_kind(value: object, kind: type, what: str) -> None:
    """Refuse a value of another class, with the way to convert it where the slip is a common one."""
    if not isinstance(value, kind):
        given = type(value).__name__
        hint = _CONVERSIONS.get((given.removeprefix("Multi").removeprefix("Di"), kind.__name__), "")
        raise InputError(f"{what} must be a {kind.__name__}, but is of type {given}. {hint}".strip())


def checked_path(value: object, what: str) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{what} must be a path, but is of type {type(value).__name__}.")
    return Path(value)


def checked_items(values: Iterable[Item], what: str) -> tuple[Item, ...]:
    """Return `values` as a tuple. Text is refused, as it would be read one letter at a time."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, but is of type {type(values).__name__}.")
    return tuple(values)
