"""What is known about a plan, and what is not. Every claim about what is proven is worded here."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from tpd_core.analysis.scenario import Bounded, is_exact
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation, Solution
from tpd_core.model.text import and_more
from tpd_core.report.words.numbers import amount, at_least, at_most, found, gap_percent, people, percent
from tpd_core.solvers.compile_notice import NOTICE
from tpd_core.solvers.monitor import Progress

WHAT_PROVEN_MEANS = (
    "TPD proves a lower bound, which no plan can get below, and an upper bound, which no plot can exceed "
    "against your plan. The gap between them is the most that any other plan could gain. "
    "With few teams, or on a large, dense network, the gap may stay wide. "
    "TPD then gives the worst plot that it found, and says that a worse one has not been ruled out."
)
PROOF_IS_OF_THE_MODEL = (
    "What is proven holds inside the model. It does not show that the model fits the world."
)
PRICE_OF_CASELOADS = (
    "The difference includes the price of keeping each team to its own people. "
    "Better caseloads have not been ruled out."
)
PROVISIONAL = "Provisional: the plan is still being worked on, so these figures may change."
OTHERS_UNPROVEN = "The solve ended before the plan was proven against the plots that can be watched."
DAMAGE_LABEL = "Worst-case damage"
FOUND_LABEL = "Damage of the worst plot found"
GAP_LABEL = "Distance from the best possible plan"
NOT_RULED_OUT = "A worse plot has not been ruled out"
SEARCHES_CUT_SHORT = (
    "Some searches for the worst plot were cut short, so the true damage may be higher than shown."
)
ONLY_PLOTS_FOUND = "Worse plots have not been ruled out."
BAND_BETWEEN_BOUNDS = "Between the proven bounds"
BAND_TO_LOWER_BOUND = "A better plan may get this low"
ONLY_AN_ESTIMATE = "That is an estimate, not a proven difference."

# An upper bound further than this above the worst plot found reflects the search, not the plan.
_MOST_TELLING_MULTIPLE = 3
# Nor is it news that a plan does about as well as watching nobody.
_MOST_TELLING_SHARE_OF_UNWATCHED = 0.9
_WIDEST_TELLING_GAP = 0.25
_MOST_NAMED = 3
_STAGES = {"compiling": NOTICE, "improving": "Improving the plan", "proving": "Checking the plan"}
_STOP_REASONS = {
    "time_limit": "Time ran out",
    "cancelled": "The solve was stopped",
    "stalled": "The method had nothing more to try",
}


class Figure(NamedTuple):
    """A headline figure."""

    label: str
    text: str


def _this_plan(evaluation: Evaluation) -> str:
    return "these caseloads" if evaluation.plan.has_teams else "this plan"


def _no_plan_below(solution: Solution) -> str:
    """The lower bound is not one on caseloads alone, which may be unable to reach it."""
    return "no plan of any kind gets below" if solution.plan.has_teams else "no plan can get below"


def is_pinned_down(evaluation: Evaluation) -> bool:
    """Whether the worst plot found is proven to be within 1% of the very worst."""
    return evaluation.upper_bound <= 1.0102 * evaluation.damage


def is_upper_bound_telling(figures: Bounded, unwatched_damage: float = math.inf) -> bool:
    """Whether the upper bound tells an analyst something about the plan."""
    return _is_telling(figures.upper_bound, figures.damage, unwatched_damage)


def _is_telling(upper_bound: float, damage: float, unwatched_damage: float) -> bool:
    return (
        upper_bound <= _MOST_TELLING_MULTIPLE * damage
        and upper_bound < _MOST_TELLING_SHARE_OF_UNWATCHED * unwatched_damage
    )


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


def lacks_proof_for_others(solution: Solution) -> bool:
    """`Solution.lacks_proof`, for the plots that can be watched beside a bottleneck."""
    others = solution.other_plots
    if others is not None and solution.plan.has_closed_form:
        return not solution.options.is_met(others.damage, others.upper_bound)
    return not are_others_proven(solution)


def bottleneck_sentence(solution: Solution, labels: Mapping[str, str]) -> str:
    """Who sets the damage whatever the plan, and what the plan does about the rest. Empty if nobody does."""
    plot, others = solution.bottleneck, solution.other_plots
    if plot is None:
        return ""
    *first, last = (labels[person] for person in plot.members[:_MOST_NAMED])
    if len(plot.members) > _MOST_NAMED:
        first, last = [*first, last], and_more(len(plot.members), _MOST_NAMED)
    elif first:
        last = f"and {last}"
    who, how = (f"{', '.join(first)} {last}", "together do") if first else (last, "alone does")
    barred = "watched" if set(plot.members) <= set(solution.game.cannot_watch) else "detected"
    text = (
        f"{who} cannot be {barred}, and {how} damage of {found(plot.damage, solution.exact)}, "
        "whatever the plan or the resources."
    )
    if others is None or not solution.game.watchable.any():
        return text
    if not is_exact(others) and not is_upper_bound_telling(others, solution.game.unwatched_damage):
        return (
            f"{text} Of the plots that can be watched, the worst found does {at_least(others.damage)}. "
            f"{NOT_RULED_OUT}."
        )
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
        holds = "hold" if solution.plan.has_teams else "holds"
        return (
            f"{watching}, {_this_plan(solution)} {holds} the worst plot to an expected damage of "
            f"{damage}, down from {unwatched} with nobody watched."
        )
    return (
        f"{watching}, the worst plot found against {_this_plan(solution)} does an expected damage of "
        f"{at_least(solution.damage)}{_and_lower_bound(solution)}."
    )


def damage_figure(solution: Solution) -> Figure:
    if is_pinned_down(solution):
        return Figure(DAMAGE_LABEL, damage_text(solution))
    return Figure(FOUND_LABEL, at_least(solution.damage))


def plots_heading(solution: Solution | None) -> str:
    is_known = solution is None or is_pinned_down(solution)
    return "The attacker's best response" if is_known else "The worst plots found"


def proof_figure(solution: Solution) -> Figure:
    """The gap where it is narrow enough to mean something, and otherwise the lower bound."""
    is_gap_telling = is_pinned_down(solution) and solution.gap <= _WIDEST_TELLING_GAP
    if solution.proven or (is_gap_telling and not solution.plan.has_teams):
        gap = gap_percent(solution.gap)
        text = "None, proven" if gap == "0%" else f"At most {gap}" + (", proven" if solution.proven else "")
        return Figure(GAP_LABEL, text)
    bound = at_least(solution.lower_bound) if solution.lower_bound > 0 else "Not known yet"
    return Figure(_no_plan_below(solution).capitalize(), bound)


def proof_sentence(solution: Solution) -> str:
    """What is proven about a solution, and then what is not."""
    if not solution.proven:
        return f"{known_sentence(solution)} {unproven_sentence(solution)}"
    gap = gap_percent(solution.gap)
    claim = "Proven optimal" if gap == "0%" else f"Proven within {gap} of the best possible"
    return (
        f"{claim}: no plot does more than {at_most(solution.upper_bound)} against {_this_plan(solution)}, "
        f"and {_no_plan_below(solution)} {at_least(solution.lower_bound)}."
    )


def short_proof_sentence(solution: Solution) -> str:
    """`proof_sentence`, without the reason for the usual end of a large solve."""
    if solution.stop_reason == "settled" and (doubt := doubt_sentence(solution)):
        return f"{known_sentence(solution)} {doubt}"
    return proof_sentence(solution)


def known_sentence(solution: Solution) -> str:
    """The damage and the lower bound, which hold however far a solve has come."""
    if is_pinned_down(solution):
        damage = f"No plot does more than {at_most(solution.upper_bound)} against {_this_plan(solution)}"
    else:
        damage = f"The worst plot found does {at_least(solution.damage)}"
    return f"{damage}{_and_lower_bound(solution)}."


def _and_lower_bound(solution: Solution) -> str:
    bound = solution.lower_bound
    return f", and {_no_plan_below(solution)} {at_least(bound)}" if bound > 0 else ""


def doubt_sentence(solution: Solution) -> str:
    """That there may be a worse plot than any found. Empty if there can be none to speak of."""
    if is_pinned_down(solution):
        return ""
    if is_upper_bound_telling(solution, solution.game.unwatched_damage):
        return f"{NOT_RULED_OUT}, but none can do more than {at_most(solution.upper_bound)}."
    return f"{NOT_RULED_OUT}."


def unproven_sentence(solution: Solution) -> str:
    """What is left open by a solve that ended without its proof, and why it ended."""
    if solution.plan.has_closed_form:
        return f"{doubt_sentence(solution)} {_open_for_closed_form(solution)}".strip()
    if solution.stop_reason == "settled":
        ending = "The plan had stopped improving, and a full proof looked out of reach."
    else:
        ending = (
            f"{_STOP_REASONS.get(solution.stop_reason, 'The solve ended')} before the plan was proven within "
            f"{solution.options.gap * 100:g}% of the best possible."
        )
    return f"{doubt_sentence(solution) or 'A better plan has not been ruled out.'} {ending}"


def _open_for_closed_form(solution: Solution) -> str:
    has_teams = solution.plan.has_teams
    if not solution.lacks_proof:
        is_priced = has_teams and solution.lower_bound > 0
        return PRICE_OF_CASELOADS if is_priced else "A better plan has not been ruled out."
    if solution.stop_reason == "settled":
        plan, its = ("caseloads", "their") if has_teams else ("plan", "its")
        return f"The {plan} had stopped improving, and a proof of {its} worst case looked out of reach."
    return (
        f"{_STOP_REASONS.get(solution.stop_reason, 'The solve ended')} before the worst case of "
        f"{_this_plan(solution)} was proven to within {solution.options.gap * 100:g}%."
    )


def marked(text: str, provisional: bool) -> str:
    return f"Provisional: {text}" if provisional else text


def provisional_sentence(solution: Solution) -> str:
    """`proof_sentence`, for a solve that is still running."""
    return f"{PROVISIONAL} {known_sentence(solution)} {doubt_sentence(solution)}".strip()


def worst_plot_claim(solution: Solution) -> str:
    """What can be said of the solution's worst plot, once that has been described."""
    if solution.exact:
        return "No plot does more."
    limit = doubt_sentence(solution) or f"None can do more than {at_most(solution.upper_bound)}."
    return f"It is the worst found. {limit}"


def optimum_sentence(solution: Solution) -> str:
    """`proof_sentence`, at its simplest where the plan is the very best."""
    if solution.exact and gap_percent(solution.gap) == "0%":
        damage = amount(solution.damage)
        return f"The worst plot now does an expected damage of {damage}, and no plan can do better."
    return proof_sentence(solution)


def no_damage_sentence(evaluation: Evaluation) -> str:
    """For a plan against which no damaging plot was found."""
    if evaluation.exact:
        return "No plot can do any damage against this plan."
    return "No plot that does any damage has been found."


def no_difference_sentence(subject: str, measure: str, before: str, after: str) -> str:
    return (
        f"{subject} makes no proven difference to {measure}: "
        f"{before} and {after} are within each other's gap."
    )


def need_claim(enough: int | None, too_few: int | None, damage: float) -> str:
    """The resources that are proven to be enough for a damage, and to be too few."""
    goal = f"keep the worst-case damage at or below {damage:g}"
    fewer = "" if too_few is None else f" With {too_few:,}, no plan can."
    if enough is None:
        return f"No level solved so far is proven to {goal}.{fewer}"
    return f"Watching {people(enough)} at a time is proven to {goal}.{fewer}"


def progress_line(progress: Progress) -> str:
    damage, lower, upper, current = (
        progress.damage,
        progress.lower_bound,
        progress.upper_bound,
        progress.current,
    )
    unwatched = current.game.unwatched_damage if current else math.inf
    figures = []
    if damage is not None:
        figures.append(f"worst plot found {at_least(damage)}")
    if lower:
        figures.append(f"no plan can get below {at_least(lower)}")
    if upper is not None and _is_telling(upper, damage or lower or 0, unwatched):
        figures.append(f"no plot above {at_most(upper)}")
    return _STAGES[progress.stage] + (f": {', '.join(figures)}" if figures else "…")
