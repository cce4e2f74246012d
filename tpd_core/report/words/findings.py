"""A result for a commander: findings short enough for a title, and a yardstick for damage."""

from collections.abc import Mapping, Sequence

import numpy as np

from tpd_core.analysis.comparison import Strategy
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.sweep import SweepPoint
from tpd_core.analysis.unwatched import find_unwatched
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, relative_gap
from tpd_core.model.text import counted, listed
from tpd_core.report.words import proofs
from tpd_core.report.words.numbers import at_most, gap_percent, people, percent, worst_case
from tpd_core.report.words.what_ifs import NOISE

_MOST_NAMED = 10
_SLACK = 1e-3  # of a percentage that is rounded down


def _stated(solution: Solution) -> float:
    """The damage that a briefing leads with."""
    return solution.upper_bound if proofs.has_guarantee(solution) else solution.damage


def share_of_unwatched(solution: Solution) -> str:
    """To two figures, as a small share is the usual case. Empty if nobody can do any damage."""
    unwatched = find_unwatched(solution.game).damage
    if not unwatched:
        return ""
    share = 100 * _stated(solution) / unwatched
    return f"{share:.2g}%" if 0.001 <= share < 99.5 else percent(share / 100)


def yardstick_sentence(solution: Solution, is_named: bool = True) -> str:
    """What the damage amounts to, with its figure if `is_named`.

    A typical person has the median of the capabilities above 0.
    """
    capabilities = solution.game.network.capabilities
    if not solution.damage or not solution.game.list_size:
        return ""
    typical = _stated(solution) / float(np.median(capabilities[capabilities > 0]))
    count = f"{typical:,.0f}" if typical >= 9.95 else f"{typical:.2g}"
    as_people = "one typical person" if count == "1" else f"{count} typical people"
    figure = at_most(solution.upper_bound) if proofs.has_guarantee(solution) else worst_case(solution)
    subject = f"A damage of {figure}" if is_named else "That"
    return (
        f"{subject} is {share_of_unwatched(solution)} of what the unwatched network could do, "
        f"or as much as {as_people} acting alone and unseen."
    )


def result_sentence(solution: Solution) -> str:
    """With the damage for nobody watched, unless watching changes nothing that would show."""
    is_lower = float(at_most(solution.upper_bound).replace(",", "")) < find_unwatched(solution.game).damage
    return proofs.result_sentence(solution, with_unwatched=is_lower)


def gain_finding(solution: Solution, today: Strategy | None) -> str:
    """Over today's list, or else over watching nobody, and under which limit on plots.

    Their worst plot is real, and none against the plan exceeds its upper bound, so that much is proven.
    """
    game = solution.game
    unwatched = find_unwatched(game)
    if not unwatched.damage:
        return "Nobody in this network can do any damage"
    theirs = today.evaluation if today else unwatched
    other = "with today's list" if today else "with nobody watched"
    scope = f"for plots of {f'up to {game.largest_plot:,}' if game.limits_plots else 'any size'}"
    if today and theirs.damage < (1 - NOISE) * solution.damage:
        return rival_finding("Today's list", today, solution) + f", {scope}"
    if solution.damage >= (1 - NOISE) * theirs.damage:
        against = "today's list" if today else "watching nobody"
        return f"No clear gain over {against} was found, {scope}"
    proven = 1 - solution.upper_bound / theirs.damage
    if not proofs.has_guarantee(solution) or proven <= NOISE:
        found = percent(1 - solution.damage / theirs.damage)
        return f"The worst plot found does {found} less than {other}, {scope}"
    cut = ("" if solution.exact and theirs.exact else "at least ") + f"{int(100 * proven + _SLACK)}%"
    return f"The worst case is {cut} lower than {other}, {scope}"


def network_finding(game: Game) -> str:
    who = f"a plot{proofs.of_limited_size(game)}" if game.limits_plots else "this network"
    return f"Unwatched, {who} could do damage of {proofs.unwatched_text(game)}"


def plan_finding(solution: Solution) -> str:
    coverage = np.sort(list(solution.plan.coverage.values()))[::-1]
    everyone = people(len(coverage))
    if not coverage.any():
        return "Nobody is watched"
    if solution.plan.has_teams:
        return f"The teams' caseloads cover {np.count_nonzero(coverage):,} of {everyone}"
    # Rounding must not add a person when the halves are exact.
    leading = 1 + int(np.searchsorted(coverage.cumsum(), coverage.sum() / 2 - 1e-9))
    reach = people(solution.people_ever_watched)
    return f"Half of the watching goes to {leading:,} of the {reach} who may be watched"


def plot_finding(solution: Solution) -> str:
    plot = solution.best_response
    if not plot.damage:
        return proofs.no_damage_sentence(solution).removesuffix(".")
    worst = "The worst remaining plot" if proofs.is_pinned_down(solution) else "The worst plot found"
    who = "one person" if len(plot.members) == 1 else f"a group of {len(plot.members):,}"
    return f"{worst}, by {who}, still goes undetected {percent(plot.survival)} of the time"


def rival_finding(subject: str, rival: Strategy, solution: Solution) -> str:
    """`subject` is the rival in a few words. Unless its damage is a clear multiple, none is claimed."""
    theirs, ours = rival.evaluation.damage, solution.damage
    if abs(theirs - ours) <= NOISE * max(theirs, ours):
        return f"{subject} does about as well as this plan"
    is_sure = proofs.is_pinned_down(solution) and proofs.is_pinned_down(rival.evaluation)
    if theirs < ours:
        return f"{subject} {'does' if is_sure else 'seems to do'} better than this plan"
    if not ours:
        return f"{subject} allows damage where this plan {'allows' if is_sure else 'seems to allow'} none"
    about = "about " if rival.sampled or not is_sure else ""
    if theirs < 1.95 * ours:
        return f"{subject} allows {about}{percent(theirs / ours - 1)} more damage"
    return f"{subject} allows {about}{theirs / ours:,.{1 if theirs < 20 * ours else 0}f} times the damage"


def cut_text(change: Change) -> str:
    """By how much the damage falls: "12%", or "an estimated 12%". Empty if it does not clearly fall."""
    cut = 1 - change.after / change.before if change.before else 0
    if change.real and cut > 0:
        return ("" if all(change.exact) else "about ") + percent(cut)
    return f"an estimated {percent(cut)}" if cut > NOISE else ""


def more_finding(team: Change | None, places: Change | None, authorities: str) -> str:
    """What one more team and so many more `authorities` buy. Empty if neither is known."""
    by_team, by_places = (change and cut_text(change) for change in (team, places))
    if by_team:
        rest = f"{authorities}, by {by_places}" if by_places else f"no clear gain from {authorities}"
        return f"One more team cuts the damage by {by_team}" + (f"; {rest}" if places else "")
    if by_places:
        rest = "; no clear gain from one more team" if team else ""
        return f"With {authorities}, the damage falls by {by_places}{rest}"
    tried = [name for name, change in (("one more team", team), (authorities, places)) if change]
    return f"No clear gain was found from {' or from '.join(tried)}" if tried else ""


def curve_finding(points: Sequence[SweepPoint]) -> str:
    """For two points or more."""
    first, *_, last = sorted(points, key=lambda point: point.resources)
    measure = "worst case" if all(map(proofs.is_pinned_down, (first, last))) else "worst plot found"
    span = f"From {counted(first.resources, 'team')} to {last.resources:,}, the {measure}"
    start, end = worst_case(first), worst_case(last)
    return f"{span} stays at {start}" if start == end else f"{span} goes from {start} to {end}"


def proof_finding(solution: Solution) -> str:
    if solution.proven:
        gap = gap_percent(solution.gap)
        return f"Within the model{'' if solution.game.shortlist is None else ' and the shortlist'}, " + (
            "no plan does better" if gap == "0%" else f"this is within {gap} of the best plan"
        )
    if proofs.has_guarantee(solution):
        slack = relative_gap(solution.damage, solution.upper_bound)
        margin = " to about 1%" if proofs.is_pinned_down(solution) else f" to within {gap_percent(slack)}"
        margin = "" if solution.exact else margin
        return f"The worst case is proven{margin}, but a better plan may exist"
    return proofs.NOT_RULED_OUT


def overrides_sentence(game: Game, labels: Mapping[str, str]) -> str:
    """Empty if there are none."""
    overrides = {"Always watched": game.must_watch, "Cannot be watched": game.cannot_watch}
    return " ".join(
        f"{rule}: {listed([labels[person] for person in ids], _MOST_NAMED)}."
        for rule, ids in overrides.items()
        if ids
    )
