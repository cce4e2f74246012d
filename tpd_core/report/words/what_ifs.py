"""The answers to what-if questions, and what they lack."""

from collections.abc import Mapping, Sequence
from typing import Literal

from tpd_core.analysis.comparison import OPTIMAL
from tpd_core.analysis.scenario import Change, is_exact
from tpd_core.analysis.sweep import Need, SweepPoint, one_more, one_more_against_others, unsolved
from tpd_core.model.solution import Solution
from tpd_core.model.text import counted
from tpd_core.report.words import proofs
from tpd_core.report.words.numbers import found, people, percent, worst_case

SAMPLED = "Rotating is judged on a sample of watch lists, which can overstate its damage."
RIVALS_UNDRAWN = "Incomplete: some rivals' lines are missing."

_WORST_CASE, _WORST_FOUND = "the worst-case damage", "the damage of the worst plot found"
_OTHERS_DAMAGE = "the damage of the other plots"
# Shares of the damage. Two solves of one game can differ by the first. Where the bounds leave more
# than the second open, the figures are those of plots found and no more.
NOISE, _WIDE = 0.05, 0.25


def change_sentence(
    subject: str, change: Change, measure: str = _WORST_CASE, can_only: Literal["raise", "cut"] | None = None
) -> str:
    """What `subject` does to the worst case. A difference that the bounds cannot prove is only an estimate.

    `can_only` is for a change whose direction is known: an estimate the other way is mere noise.
    """
    before, after = map(worst_case, change.bounds)
    larger, verb = max(change.before, change.after), "raise" if change.after > change.before else "cut"
    is_clear = abs(change.after - change.before) > NOISE * larger and can_only in (None, verb)
    if not change.real and not is_clear:
        return proofs.no_difference_sentence(subject, measure, before, after)
    is_known = all(map(proofs.is_pinned_down, change.bounds))
    if measure == _WORST_CASE and not is_known and change.most - change.least > _WIDE * larger:
        measure = _WORST_FOUND
    share = f" ({percent(abs(change.after / change.before - 1))})" if change.before else ""
    sentence = f"{subject} {verb}s {measure} from {before} to {after}{share}."
    return sentence if change.real else f"{sentence} {proofs.ONLY_AN_ESTIMATE}"


def sweep_sentence(points: Sequence[SweepPoint], resources: int) -> str:
    """What one more resource buys."""
    subject = "Watching one more person"
    if others := one_more_against_others(points, resources):
        exact = all(is_exact(point) for point in points if point.resources == resources)
        worst = "The worst plot" if exact else "The worst plot found"
        return (
            f"{worst} cannot be watched. {change_sentence(subject, others, _OTHERS_DAMAGE, can_only='cut')}"
        )
    change = one_more(points, resources)
    return (
        change_sentence(subject, change, can_only="cut")
        if change
        else "Worst-case damage at each level of resources."
    )


def sweep_caveat(points: Sequence[SweepPoint], baselines: Sequence[str]) -> str:
    """What limits the figures of the plan and of these baselines."""
    if not all(is_exact(point) or proofs.is_upper_bound_telling(point) for point in points):
        return proofs.ONLY_PLOTS_FOUND + (" Rivals' figures are rough." if baselines else "")
    if any(name in point.cut_short for point in points for name in baselines):
        return "Rivals' figures are rough: rotating is sampled, and some searches were cut short."
    return SAMPLED if baselines else ""


def sweep_lacks(points: Sequence[SweepPoint], levels: Sequence[int], baselines: Sequence[str]) -> str:
    """The levels that a sweep lacks, or else that it lacks some baselines. Empty if it is whole."""
    if missing := unsolved(points, levels):
        return unsolved_sentence(missing)
    return "" if all(name in point.baselines for point in points for name in baselines) else RIVALS_UNDRAWN


def unsolved_sentence(levels: Sequence[int]) -> str:
    """Empty if no level is missing."""
    return f"Incomplete: not solved for resources of {', '.join(map(str, levels))}." if levels else ""


def undrawn_sentence(done: int, draws: int) -> str:
    """Empty if no draw is missing."""
    return f"Incomplete: stopped after {done:,} of {counted(draws, 'draw')}." if done < draws else ""


def need_sentence(need: Need, damage: float, points: Sequence[SweepPoint] = (), scope: str = "") -> str:
    """With `points`, it also estimates where fewer look enough than are proven to be."""
    claim = proofs.need_claim(need.enough, need.too_few, damage, scope)
    likely = min((point.resources for point in points if point.damage <= damage), default=None)
    if likely is None or likely == need.enough:
        return claim
    return f"Going by the worst plots found, watching {people(likely)} at a time looks enough. {claim}"


def spread_sentence(solution: Solution, spreads: Mapping[str, Sequence[float]], exact: bool) -> str:
    """`spreads` has each strategy's damages over the draws, in rising order."""
    ours = spreads[OPTIMAL]
    best_other = min(damages[0] for name, damages in spreads.items() if name != OPTIMAL)
    return (
        f"Over {counted(len(ours), 'draw')}, {_WORST_CASE if exact else _WORST_FOUND} for this plan "
        f"ran from {found(ours[0], exact)} to {found(ours[-1], exact)}, "
        f"against {worst_case(solution)} if the estimates are right. "
        f"The lowest for any of the rivals below was {found(best_other, exact)}."
    )
