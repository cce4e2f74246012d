"""Results in plain words. Every claim about what is proven is worded here."""

import math

from tpd_core.solution import Evaluation, Solution
from tpd_core.solvers.monitor import Progress

_STAGES = {
    "compiling": "Compiling the solver for this computer. This happens once and takes about a minute",
    "improving": "Improving the plan",
    "proving": "Proving the plan",
}
_STOP_REASONS = {
    "time_limit": "Time ran out",
    "cancelled": "The solve was stopped",
    "stalled": "The method had nothing more to try",
}


def amount(value: float) -> str:
    """A damage or a payoff, to about three figures."""
    return f"{value:,.{_decimals(value)}f}"


def at_most(bound: float) -> str:
    """An upper bound, rounded up so that what is shown is still a bound."""
    scale = 10 ** _decimals(bound)
    return amount(max(0, math.ceil(bound * scale - 1e-6)) / scale)


def at_least(bound: float) -> str:
    """A lower bound, rounded down so that what is shown is still a bound."""
    scale = 10 ** _decimals(bound)
    return amount(math.floor(bound * scale + 1e-6) / scale)


def _decimals(value: float) -> int:
    if value == 0 or 0.1 <= abs(value) < 100:
        return 2
    return 0 if abs(value) >= 100 else min(12, 2 - math.floor(math.log10(abs(value))))


def percent(probability: float) -> str:
    """A whole percentage that says 0% and 100% only when they are true."""
    if 1e-9 < probability < 0.01:
        return "<1%"
    return ">99%" if 0.99 < probability < 1 - 1e-9 else f"{probability:.0%}"


def gap_percent(gap: float) -> str:
    """A gap, rounded up."""
    scale = 100 if gap < 0.001 else 10 if gap < 0.1 else 1
    return f"{max(0, math.ceil(gap * 100 * scale - 1e-6)) / scale:g}%"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def people(count: int) -> str:
    return counted(count, "person", "people")


def damage_text(evaluation: Evaluation) -> str:
    """A plan's worst-case damage, marked where the search for the worst plot was cut short."""
    return amount(evaluation.damage) if evaluation.exact else f"at least {at_least(evaluation.damage)}"


def headline(solution: Solution) -> str:
    """The result in one sentence."""
    game = solution.game
    unwatched = amount(game.unwatched_damage)
    if game.list_size == 0:
        return f"With nobody watched, the worst plot does damage of {unwatched}."
    watching = f"Watching {game.list_size:,} of {people(len(game.network))} at a time"
    if solution.exact:
        return (
            f"{watching}, this plan holds the worst plot to an expected damage of "
            f"{amount(solution.damage)}, down from {unwatched} with nobody watched."
        )
    return (
        f"{watching}, the worst plot found against this plan does an expected damage of "
        f"{amount(solution.damage)}, and none can do more than {at_most(solution.upper_bound)}."
    )


def proof_sentence(solution: Solution) -> str:
    """What is proven about a solution, and what is not."""
    bounds = (
        f"no plot does more than {at_most(solution.upper_bound)} against this plan, "
        f"and no plan can get below {at_least(solution.lower_bound)}"
    )
    gap = gap_percent(solution.gap)
    if solution.proven:
        claim = "Proven optimal" if gap == "0%" else f"Proven within {gap} of the best possible"
        return f"{claim}: {bounds}."
    return (
        f"{_STOP_REASONS.get(solution.stop_reason, 'The solve ended')} before the plan was proven within "
        f"{solution.options.gap * 100:g}% of the best possible. This much is proven: {bounds} (a gap of {gap})."
    )


def progress_line(progress: Progress) -> str:
    figures = [
        f"{label} {show(value)}"
        for label, show, value in (
            ("worst plot found", amount, progress.damage),
            ("lower bound", at_least, progress.lower_bound),
            ("upper bound", at_most, progress.upper_bound),
        )
        if value is not None
    ]
    return _STAGES[progress.stage] + (f": {', '.join(figures)}" if figures else "…")
