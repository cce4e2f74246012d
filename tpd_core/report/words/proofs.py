"""What is known about a plan, and what is not. Every claim about what is proven is worded here."""

from collections.abc import Mapping

from tpd_core.analysis.scenario import is_exact
from tpd_core.plan import Plot
from tpd_core.report.words.numbers import amount, at_least, at_most, found, gap_percent, people, percent
from tpd_core.solution import Evaluation, Solution
from tpd_core.solvers.monitor import Progress

MODEL_LIMITS = (
    "The network is taken as known and unchanging. Someone who is missing from it is never planned for.",
    "Detection is taken as certain: watching any one member of a plot stops it.",
    "The attacker is taken to know the plan, but not each period's draw, and to pick the most damaging plot.",
)
OTHERS_UNPROVEN = "The solve ended before the plan was proven against the plots that can be watched."
_MOST_NAMED = 3
_STAGES = {
    "compiling": "Compiling the solver for this computer. This happens once and takes under a minute",
    "improving": "Improving the plan",
    "proving": "Proving the plan",
}
_STOP_REASONS = {
    "time_limit": "Time ran out",
    "cancelled": "The solve was stopped",
    "stalled": "The method had nothing more to try",
}


def is_pinned_down(evaluation: Evaluation) -> bool:
    """Whether the worst plot found is proven to be within 1% of the very worst."""
    return evaluation.upper_bound <= 1.0102 * evaluation.damage


def damage_text(evaluation: Evaluation) -> str:
    """A plan's worst-case damage: a figure, a narrow range, or "at least" where the search was cut short."""
    if evaluation.exact:
        return amount(evaluation.damage)
    if is_pinned_down(evaluation):
        return f"{at_least(evaluation.damage)}–{at_most(evaluation.upper_bound)}"
    return f"at least {at_least(evaluation.damage)}"


def sampled_damage_text(evaluation: Evaluation) -> str:
    """A rule's damage, judged on a sample of its lists. The bounds hold for the sample, not for the rule."""
    figure = f"about {found(evaluation.damage, evaluation.exact)}"
    return figure if is_pinned_down(evaluation) else f"{figure} or more"


def multiple_text(other: Evaluation, ours: Evaluation) -> str:
    """Another plan's damage as a multiple of ours. Empty if ours is 0."""
    if ours.damage == 0:
        return ""
    multiple = other.damage / ours.damage
    return (
        "" if is_pinned_down(other) and is_pinned_down(ours) else "about "
    ) + f"{multiple:,.{1 if multiple < 20 else 0}f}×"


def plot_sentence(plot: Plot, exact: bool = True) -> str:
    """`exact` is that of the search that found the plot."""
    who = "One person acting alone" if len(plot.members) == 1 else f"A group of {len(plot.members):,}"
    return (
        f"{who} would do {amount(plot.payoff)} if undetected, and is detected "
        f"{percent(plot.detection_probability)} of the time: an expected damage of "
        f"{found(plot.damage, exact)}."
    )


def headline(solution: Solution) -> str:
    """The result, and the bottleneck by its real names if there is one."""
    return (
        f"{result_sentence(solution)} {bottleneck_sentence(solution, solution.game.network.labels)}".strip()
    )


def are_others_proven(solution: Solution) -> bool:
    """Whether the gap is met for the plots that can be watched, too. An older case file does not say."""
    others = solution.other_plots
    return others is not None and solution.options.is_met(others.lower_bound, others.upper_bound)


def bottleneck_sentence(solution: Solution, labels: Mapping[str, str]) -> str:
    """Who sets the damage whatever the plan, and what the plan does about the rest. Empty if nobody does."""
    plot, others = solution.bottleneck, solution.other_plots
    if plot is None:
        return ""
    *first, last = (labels[person] for person in plot.members[:_MOST_NAMED])
    if len(plot.members) > _MOST_NAMED:
        first, last = [*first, last], f"{len(plot.members) - _MOST_NAMED:,} more"
    who, how = (f"{', '.join(first)} and {last}", "together do") if first else (last, "alone does")
    text = (
        f"{who} cannot be watched, and {how} damage of {found(plot.damage, solution.exact)}, "
        "whatever the plan or the resources."
    )
    if others is None or not solution.game.watchable.any():
        return text
    held = amount(others.damage) if is_exact(others) else f"at most {at_most(others.upper_bound)}"
    text += f" This plan holds the plots that can be watched to {held}"
    if are_others_proven(solution):
        return f"{text}."
    return f"{text}; a better plan may get them as low as {at_least(others.lower_bound)}."


def result_sentence(solution: Solution) -> str:
    """The result in one sentence, which names nobody."""
    game = solution.game
    unwatched = amount(game.unwatched_damage)
    if game.list_size == 0:
        return f"With nobody watched, the worst plot does damage of {unwatched}."
    watching = f"Watching {game.list_size:,} of {people(len(game.network))} at a time"
    if is_pinned_down(solution):
        damage = amount(solution.damage) if solution.exact else f"at most {at_most(solution.upper_bound)}"
        return (
            f"{watching}, this plan holds the worst plot to an expected damage of "
            f"{damage}, down from {unwatched} with nobody watched."
        )
    return (
        f"{watching}, the worst plot found against this plan does an expected damage of "
        f"{at_least(solution.damage)}, and none can do more than {at_most(solution.upper_bound)}."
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
        f"{solution.options.gap * 100:g}% of the best possible. "
        f"This much is proven: {bounds} (a gap of {gap})."
    )


def progress_line(progress: Progress) -> str:
    figures = [
        f"{label} {show(value)}"
        for label, show, value in (
            ("worst plot found", at_least, progress.damage),
            ("lower bound", at_least, progress.lower_bound),
            ("upper bound", at_most, progress.upper_bound),
        )
        if value is not None
    ]
    return _STAGES[progress.stage] + (f": {', '.join(figures)}" if figures else "…")
