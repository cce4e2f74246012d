"""Figures as text, rounded so that a bound stays a bound."""

import math
from collections.abc import Callable

from tpd_core.analysis.scenario import Judged, is_pinned_down
from tpd_core.model.text import counted


def amount(value: float) -> str:
    """A damage or a payoff, to about three figures.

    It is rounded up, like an upper bound, so that a damage which is its own bound has one spelling.
    """
    return _rounded(value, math.ceil, -1e-6)


def at_most(bound: float) -> str:
    """An upper bound, rounded up so that what is shown is still a bound."""
    return amount(max(0, bound))


def at_least(bound: float) -> str:
    """A lower bound, rounded down so that what is shown is still a bound."""
    return _rounded(bound, math.floor, 1e-6)


def found(damage: float, exact: bool) -> str:
    """The worst damage found. Unless it is exact it is a lower bound, and so is rounded down everywhere."""
    return amount(damage) if exact else at_least(damage)


def estimate(damage: float, exact: bool) -> str:
    """`found`, for a damage that rests on a sample, of which no more than three figures mean anything."""
    if not 10 <= damage < 100:
        return found(damage, exact)
    return f"{damage if exact else math.floor(10 * damage) / 10:.1f}"


def worst_case(figures: Judged) -> str:
    """The one figure that stands for a solved plan: its upper bound, if the worst plot found is that near."""
    return at_most(figures.upper_bound) if is_pinned_down(figures) else at_least(figures.damage)


def _rounded(value: float, to_whole: Callable[[float], int], slack: float) -> str:
    scale = 10 ** _decimals(value)
    shown = to_whole(value * scale + slack) / scale
    return f"{shown:,.{_decimals(shown)}f}"


def _decimals(value: float) -> int:
    if value == 0 or 0.1 <= abs(value) < 100:
        return 2
    return 0 if abs(value) >= 100 else min(12, 2 - math.floor(math.log10(abs(value))))


def percent(probability: float) -> str:
    """A whole percentage that says 0% and 100% only when they are true."""
    if 1e-9 < probability < 0.01:
        return "<1%"
    return ">99%" if 0.99 < probability < 1 - 1e-9 else f"{probability:.0%}"


def chance(probability: float) -> str:
    """A probability that the analyst gave, as a percentage with all of its digits."""
    return f"{100 * probability:.10g}%"


def gap_percent(gap: float) -> str:
    """A gap, rounded up."""
    scale = 100 if gap < 0.001 else 10 if gap < 0.1 else 1
    return f"{max(0, math.ceil(gap * 100 * scale - 1e-6)) / scale:g}%"


def people(count: int) -> str:
    return counted(count, "person", "people")
