"""The answers to what-if questions, and what they lack."""

from collections.abc import Sequence

from tpd_core.analysis.scenario import Change, is_exact
from tpd_core.analysis.sweep import Need, SweepPoint, one_more, one_more_against_others
from tpd_core.report.words.numbers import found, people, percent
from tpd_core.text import counted

STOPPED = "Incomplete: the work was stopped early, so a full run may give other figures."
SAMPLED = "Rotating is judged on a sample of watch lists, which can overstate its damage."
_OTHERS_DAMAGE = "the damage of the other plots"


def change_sentence(subject: str, change: Change, measure: str = "the worst-case damage") -> str:
    """What `subject` does to the worst case. A difference that the bounds cannot prove is not claimed."""
    before, after = map(found, (change.before, change.after), change.exact)
    if not change.real:
        return (
            f"{subject} makes no proven difference to {measure}: "
            f"{before} and {after} are within each other's gap."
        )
    share = f" ({percent(abs(change.after / change.before - 1))})" if change.before else ""
    verb = "raises" if change.least > 0 else "cuts"
    return f"{subject} {verb} {measure} from {before} to {after}{share}."


def sweep_sentence(points: Sequence[SweepPoint], resources: int) -> str:
    """What one more resource buys."""
    subject = "Watching one more person"
    if others := one_more_against_others(points, resources):
        exact = all(is_exact(point) for point in points if point.resources == resources)
        worst = "The worst plot" if exact else "The worst plot found"
        return f"{worst} cannot be watched. {change_sentence(subject, others, _OTHERS_DAMAGE)}"
    change = one_more(points, resources)
    return change_sentence(subject, change) if change else "Worst-case damage at each level of resources."


def sweep_caveat(points: Sequence[SweepPoint], baselines: Sequence[str]) -> str:
    """What limits the figures of these baselines."""
    if any(name in point.cut_short for point in points for name in baselines):
        return "Rivals' figures are rough: rotating is sampled, and some searches were cut short."
    return SAMPLED


def unsolved_sentence(levels: Sequence[int]) -> str:
    """Empty if no level is missing."""
    return f"Incomplete: not solved for resources of {', '.join(map(str, levels))}." if levels else ""


def undrawn_sentence(done: int, draws: int) -> str:
    """Empty if no draw is missing."""
    return f"Incomplete: stopped after {done:,} of {counted(draws, 'draw')}." if done < draws else ""


def need_sentence(need: Need, damage: float) -> str:
    goal = f"keep the worst-case damage at or below {damage:g}"
    too_few = "" if need.too_few is None else f" With {need.too_few:,}, no plan can."
    if need.enough is None:
        return f"No level solved so far is proven to {goal}.{too_few}"
    return f"Watching {people(need.enough)} at a time is proven to {goal}.{too_few}"
