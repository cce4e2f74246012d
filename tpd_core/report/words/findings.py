"""A result for a commander: findings short enough for a title, and a yardstick for damage."""

from collections.abc import Mapping, Sequence

import numpy as np

from tpd_core.analysis.comparison import Strategy
from tpd_core.analysis.sweep import SweepPoint, one_more
from tpd_core.analysis.unwatched import find_unwatched
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, relative_gap
from tpd_core.model.text import counted, listed
from tpd_core.report.words import proofs
from tpd_core.report.words.numbers import at_most, gap_percent, people, percent, worst_case
from tpd_core.report.words.what_ifs import NOISE

_MOST_NAMED = 10


def _stated(solution: Solution) -> float:
    """The damage that a summary leads with."""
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


def summary_finding(solution: Solution) -> str:
    teams, share = solution.game.list_size, share_of_unwatched(solution)
    if not share:
        return "Nobody in this network can do any damage"
    if not teams:
        return "With no teams, nothing holds the worst plot back"
    if not proofs.has_guarantee(solution):
        return f"With {counted(teams, 'team')}, the worst plot found does {share} of the unwatched damage"
    about = "" if solution.exact else "about "
    holds = "holds" if teams == 1 else "hold"
    return f"{counted(teams, 'team')} {holds} the worst plot to {about}{share} of the unwatched damage"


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
    worst = "The worst remaining plot" if solution.exact else "The worst plot found"
    who = "one person" if len(plot.members) == 1 else f"a group of {len(plot.members):,}"
    return f"{worst} is {who}, detected {percent(plot.detection_probability)} of the time"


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


def one_more_finding(points: Sequence[SweepPoint], resources: int) -> str:
    """Empty until both levels are solved."""
    change = one_more(points, resources)
    if change is None:
        return ""
    cut = 1 - change.after / change.before if change.before else 0
    if change.real and cut > 0:
        return f"One more team cuts the damage by {'' if all(change.exact) else 'about '}{percent(cut)}"
    if cut > NOISE:
        return f"One more team cuts the damage by an estimated {percent(cut)}"
    return "One more team makes no proven difference to the worst plot"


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
