"""What is known about a plan, and what is not. Every claim about what is proven is worded here."""

import math
from collections.abc import Mapping

from tpd_core.analysis.scenario import Bounded, is_exact
from tpd_core.analysis.scenario import is_pinned_down as is_pinned_down
from tpd_core.analysis.unwatched import find_unwatched
from tpd_core.model.game import Game
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation, Solution, relative_gap
from tpd_core.model.text import and_more
from tpd_core.report.words.numbers import (
    amount,
    at_least,
    at_most,
    found,
    gap_percent,
    people,
    percent,
    worst_case,
)
from tpd_core.solvers.compile_notice import NOTICE
from tpd_core.solvers.monitor import Progress

WHAT_PROVEN_MEANS = (
    "TPD proves a lower bound, which no plan can get below, and an upper bound, which no plot can exceed "
    "against your plan. The gap between them is the most that any other plan could gain. "
    "With few teams a gap of some percent is usual, and the upper bound holds all the same. "
    "Where no useful upper bound can be proven, TPD gives the worst plot that it found, "
    "and says that a worse one has not been ruled out."
)
PROOF_IS_OF_THE_MODEL = (
    "What is proven holds inside the model. It does not show that the model fits the world."
)
PRICE_OF_CASELOADS = (
    "The difference includes the price of keeping each team to its own people. "
    "Better caseloads have not been ruled out."
)
PROVISIONAL = "Provisional: the plan is still being worked on, so these figures may change."
ONLY_THE_GAP_IS_OPEN = (
    "This plan's worst case is proven. TPD is still working out how low any plan could get."
)
OTHERS_UNPROVEN = "The solve ended before the plan was proven against the plots that can be watched."
STOPPED = "Incomplete: the work was stopped early, so a full run may give other figures."
DAMAGE_LABEL = "Worst-case damage"
FOUND_LABEL = "Damage of the worst plot found"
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
_WIDEST_TELLING_GAP, _WIDEST_SETTLED_GAP = 0.25, 0.5
# An upper bound this near the worst plot found leads, and is no cause for doubt.
_MOST_GUARANTEED_MULTIPLE = 1.25
_GAP_WORTH_A_HINT = 0.1
_MOST_NAMED = 3
_STAGES = {"compiling": NOTICE, "improving": "Improving the plan", "proving": "Checking the plan"}
_STOP_REASONS = {
    "time_limit": "Time ran out",
    "cancelled": "The solve was stopped",
    "stalled": "The method had nothing more to try",
}


def _this_plan(evaluation: Evaluation) -> str:
    return "these caseloads" if evaluation.plan.has_teams else "this plan"


def within_shortlist(game: Game) -> str:
    """What must follow "no plan": another shortlist may do better."""
    return "" if game.shortlist is None else " within the shortlist"


def of_limited_size(game: Game) -> str:
    """What must follow "no plot": a larger one may do more."""
    return f" of up to {people(game.largest_plot)}" if game.largest_plot and game.limits_plots else ""


def _no_plan_below(solution: Solution) -> str:
    """The lower bound is not one on caseloads alone, which may be unable to reach it."""
    scope = within_shortlist(solution.game)
    return (
        f"no plan of any kind{scope} gets below"
        if solution.plan.has_teams
        else f"no plan{scope} can get below"
    )


def _no_plot_above(solution: Solution) -> str:
    return f"no plot{of_limited_size(solution.game)} does more than {at_most(solution.upper_bound)}"


def _held_to(upper_bound: float, exact: bool) -> str:
    return ("" if exact else "at most ") + at_most(upper_bound)


def has_guarantee(evaluation: Evaluation) -> bool:
    """Whether the upper bound is near enough to the worst plot found to be given as the result."""
    return evaluation.upper_bound <= _MOST_GUARANTEED_MULTIPLE * evaluation.damage


def calls_for_action(solution: Solution) -> bool:
    """Whether there is no guarantee, or more work may well give a much better plan."""
    is_cut_short = solution.stop_reason in ("cancelled", "time_limit")
    widest = _WIDEST_TELLING_GAP if is_cut_short else _WIDEST_SETTLED_GAP
    return not has_guarantee(solution) or solution.gap > widest


def may_gain_from_auto(solution: Solution) -> bool:
    """Whether `fast` has ended by itself with a wide gap."""
    is_wide = solution.lacks_proof and solution.gap > _GAP_WORTH_A_HINT
    return solution.options.method == "fast" and is_wide and solution.stop_reason != "cancelled"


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
    is_ours = isinstance(evaluation, Solution)
    if evaluation.exact or (is_ours and is_pinned_down(evaluation)):
        return worst_case(evaluation)
    if has_guarantee(evaluation) if is_ours else is_pinned_down(evaluation):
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
    return _plot_sentence(plot, found(plot.payoff, exact), found(plot.damage, exact))


def worst_plot_sentence(evaluation: Evaluation, plot: Plot) -> str:
    """For one of its `worst_plots`. The very worst takes the figure that stands for the plan."""
    if not (isinstance(evaluation, Solution) and is_pinned_down(evaluation)):
        return plot_sentence(plot, evaluation.exact)
    if plot != evaluation.best_response or amount(plot.damage) == worst_case(evaluation):
        return plot_sentence(plot)
    return _plot_sentence(plot, amount(plot.payoff), f"at most {worst_case(evaluation)}")


def _plot_sentence(plot: Plot, payoff: str, damage: str) -> str:
    who = "One person acting alone" if len(plot.members) == 1 else f"A group of {len(plot.members):,}"
    return (
        f"{who} would do {payoff} if undetected, and is detected "
        f"{percent(plot.detection_probability)} of the time: an expected damage of {damage}."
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
    text = (
        f"{who} {_why_untouchable(solution.game, plot)}, and {how} damage of "
        f"{found(plot.damage, is_pinned_down(solution))}, whatever the plan or the resources."
    )
    if others is None or not solution.game.watchable.any():
        return text
    if not is_exact(others) and not is_upper_bound_telling(others, solution.game.richest_group):
        return (
            f"{text} Of the plots that can be watched, the worst found does {at_least(others.damage)}. "
            f"{NOT_RULED_OUT}."
        )
    held = _held_to(others.upper_bound, is_exact(others))
    text += f" This plan holds the plots that can be watched to {held}"
    if are_others_proven(solution):
        return f"{text}."
    return f"{text}; a better plan may get them as low as {at_least(others.lower_bound)}."


def _why_untouchable(game: Game, plot: Plot) -> str:
    members, be = game.flags(plot.members), "is" if len(plot.members) == 1 else "are"
    if set(plot.members) <= set(game.cannot_watch):
        return "cannot be watched"
    if game.shortlist is not None and not (members & game.flags(game.shortlist)).any():
        return f"{be} not on the shortlist"
    why = "cannot be detected" if (members & game.watchable).any() else "cannot be watched"
    return why if game.shortlist is None else f"{why} with this shortlist"


def unwatched_text(game: Game) -> str:
    damage, exact = find_unwatched(game)
    return ("" if exact else "at least ") + found(damage, exact)


def result_sentence(solution: Solution, with_unwatched: bool = True) -> str:
    """The result, and how many people it takes. It names nobody."""
    game, plot = solution.game, f"the worst plot{of_limited_size(solution.game)}"
    if game.list_size == 0:
        return f"With nobody watched, {plot} does damage of {damage_text(solution)}."
    text = f"Watching {game.list_size:,} of {people(len(game.network))} at a time, "
    if has_guarantee(solution):
        text += (
            f"{_this_plan(solution)} {'hold' if solution.plan.has_teams else 'holds'} {plot} "
            f"to an expected damage of {_held_to(solution.upper_bound, solution.exact)}"
        )
        text += f", down from {unwatched_text(game)} with nobody watched" if with_unwatched else ""
    else:
        text += (
            f"{plot} found against {_this_plan(solution)} does an expected damage of "
            f"{at_least(solution.damage)}{_and_lower_bound(solution)}"
        )
    return f"{text}. {reach_sentence(solution)}"


def reach_sentence(evaluation: Evaluation) -> str:
    """How many people a plan may ever watch, as each of them needs an authority."""
    return f"In all, {people(evaluation.people_ever_watched)} may be watched."


def prevented_sentence(solution: Solution, with_unwatched: bool = True) -> str:
    """The share of the damage that the plan prevents, rounded down. Only an upper bound makes it a claim."""
    game = solution.game
    if game.list_size == 0:
        return "Nobody is watched, so no damage is prevented."
    watching = f"Watching {game.list_size:,} of {people(len(game.network))} at a time"
    if not with_unwatched:
        return f"{watching}…"
    # If this search was cut short, the true damage is higher, and so is the share.
    unwatched = find_unwatched(game).damage
    if not unwatched:
        return f"{watching} prevents nothing, as no damaging plot was found."
    is_bounded = _has_useful_bound(solution)
    left = solution.upper_bound if is_bounded else solution.damage
    share = math.floor(100 * (1 - left / unwatched) + 1e-9)
    if share < 1:
        return f"{watching} is not proven to prevent any of the worst-case damage."
    claim = "prevents at least" if is_bounded else "may prevent about"
    how_much = "prevents all" if is_bounded and share == 100 else f"{claim} {share}%"
    return f"{watching} {how_much} of the worst-case damage."


def basis_sentence(solution: Solution, with_unwatched: bool = True) -> str:
    """The figures behind `prevented_sentence`: whether they are proven, for which plots, and the gap."""
    game = solution.game
    plots = f"plots{of_limited_size(game) or ' of any size'}"
    against = f", against {unwatched_text(game)} with nobody watched" if with_unwatched else ""
    if _has_useful_bound(solution):
        text = f"Proven for {plots}: the expected damage is at most {at_most(solution.upper_bound)}{against}."
        if not is_pinned_down(solution):
            text += f" The worst plot found does {at_least(solution.damage)}."
    else:
        text = f"Not proven: of {plots}, the worst found does {at_least(solution.damage)}{against}."
    gap, scope = gap_percent(solution.gap), within_shortlist(game)
    if gap == "0%":
        return f"{text} No plan{scope} can do better."
    if solution.proven and has_guarantee(solution):
        return f"{text} No plan{scope} can do over {gap} better."
    if solution.lower_bound > 0:
        return f"{text} {_no_plan_below(solution).capitalize()} {at_least(solution.lower_bound)}."
    return text


def _has_useful_bound(solution: Solution) -> bool:
    return has_guarantee(solution) or is_upper_bound_telling(solution, solution.game.richest_group)


def plots_heading(solution: Solution | None) -> str:
    is_known = solution is None or is_pinned_down(solution)
    return "The attacker's best response" if is_known else "The worst plots found"


def proof_sentence(solution: Solution) -> str:
    """What is proven about a solution, and then what is not."""
    if not solution.proven:
        return f"{known_sentence(solution)} {unproven_sentence(solution)}"
    gap, scope = gap_percent(solution.gap), within_shortlist(solution.game)
    worst = f"{_no_plot_above(solution)} against {_this_plan(solution)}"
    if gap == "0%":  # The bounds are one figure, which would be rounded both ways.
        return f"Proven optimal: {worst}, and no plan{scope} can do better."
    return f"Proven within {gap} of the best possible{scope}: {worst}{_and_lower_bound(solution)}."


def short_proof_sentence(solution: Solution) -> str:
    """`proof_sentence`, without the reason for the usual end of a large solve."""
    if solution.stop_reason == "settled" and (doubt := doubt_sentence(solution)):
        return f"{known_sentence(solution)} {doubt}"
    return proof_sentence(solution)


def known_sentence(solution: Solution) -> str:
    """The damage and the lower bound, which hold however far a solve has come."""
    if not has_guarantee(solution):
        return f"The worst plot found does {at_least(solution.damage)}{_and_lower_bound(solution)}."
    claims = [_no_plot_above(solution)]
    if gap_percent(solution.gap) == "0%":
        claims.append(f"no plan{within_shortlist(solution.game)} can do better")
    elif solution.lower_bound > 0:
        claims.append(f"{_no_plan_below(solution)} {at_least(solution.lower_bound)}")
    return " ".join(f"{claim.capitalize()}." for claim in claims)


def _and_lower_bound(solution: Solution) -> str:
    bound = solution.lower_bound
    return f", and {_no_plan_below(solution)} {at_least(bound)}" if bound > 0 else ""


def doubt_sentence(solution: Solution) -> str:
    """That there may be a worse plot than any found. Empty if there is a guarantee instead."""
    if has_guarantee(solution):
        return ""
    if is_upper_bound_telling(solution, solution.game.richest_group):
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
            f"{solution.options.gap * 100:g}% of the best possible{within_shortlist(solution.game)}."
        )
    return f"{doubt_sentence(solution) or 'A better plan has not been ruled out.'} {ending}"


def _open_for_closed_form(solution: Solution) -> str:
    has_teams = solution.plan.has_teams
    if not solution.lacks_proof:
        is_priced = has_teams and solution.lower_bound > 0
        return PRICE_OF_CASELOADS if is_priced else "A better plan has not been ruled out."
    if solution.stop_reason == "settled":
        plan, its = ("caseloads", "their") if has_teams else ("plan", "its")
        proof = "a closer proof" if has_guarantee(solution) else "a proof"
        return f"The {plan} had stopped improving, and {proof} of {its} worst case looked out of reach."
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
    if is_pinned_down(solution):
        return f"No plot{of_limited_size(solution.game)} does more."
    limit = doubt_sentence(solution) or f"None can do more than {at_most(solution.upper_bound)}."
    return f"It is the worst found. {limit}"


def optimum_sentence(solution: Solution) -> str:
    """`proof_sentence`, at its simplest where the plan is the very best."""
    if solution.exact and gap_percent(solution.gap) == "0%":
        return (
            f"The worst plot now does an expected damage of {worst_case(solution)}, "
            f"and no plan{within_shortlist(solution.game)} can do better."
        )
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


def need_claim(enough: int | None, too_few: int | None, damage: float, scope: str = "") -> str:
    """The resources that are proven to be enough for a damage, and to be too few for plans in `scope`."""
    goal = f"keep the worst-case damage at or below {damage:g}"
    fewer = "" if too_few is None else f" With {too_few:,}, no plan{scope} can."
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
    unwatched = current.game.richest_group if current else math.inf
    figures = []
    is_known = current is not None and is_pinned_down(current)
    if damage is not None and not is_known:
        figures.append(f"worst plot found {at_least(damage)}")
    if lower and not (is_known and gap_percent(relative_gap(lower, upper or math.inf)) == "0%"):
        figures.append(f"{_no_plan_below(current) if current else 'no plan can get below'} {at_least(lower)}")
    if upper is not None and (is_known or _is_telling(upper, damage or lower or 0, unwatched)):
        figures.append(f"no plot above {at_most(upper)}")
    return _STAGES[progress.stage] + (f": {', '.join(figures)}" if figures else "…")
