"""Plots that are hard to believe, and plotters who do not adapt."""

from collections.abc import Sequence

from tpd_core.analysis.concerns import TriedPlot
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation
from tpd_core.report.words.numbers import amount, people, percent

SUGGESTED_LIMIT = 12
_LARGEST_BELIEVABLE = 20

ABOUT_A_CORE = (
    "A fixed core detects more of the plots that use those people, "
    "and leaves fewer teams for plotters who avoid them."
)
NO_CONCERNS = "Keep a plot of concern to see what each core would detect."


def is_large(evaluation: Evaluation) -> bool:
    return evaluation.damage > 0 and len(evaluation.best_response.members) > _LARGEST_BELIEVABLE


def size_remark(evaluation: Evaluation) -> str:
    """To follow a figure that rests on a very large plot. Empty for any other."""
    return f", by a plot of {len(evaluation.best_response.members):,}" if is_large(evaluation) else ""


def large_plots_sentence(ours: Evaluation | None, rivals: Sequence[Evaluation] = ()) -> str:
    """Empty unless one of these worst plots is very large."""
    claims = []
    if ours and is_large(ours):
        claims.append(f"The worst plot against this plan takes {people(len(ours.best_response.members))}.")
    if sizes := [len(rival.best_response.members) for rival in rivals if is_large(rival)]:
        claims.append(f"Figures for other ways to watch rest on plots of up to {people(max(sizes))}.")
    return " ".join([*claims, "Real plots may be far smaller."]) if claims else ""


def outcome(plot: Plot) -> str:
    return f"detected {percent(plot.detection_probability)} of the time, damage {amount(plot.damage)}"


def tried_sentence(tried: TriedPlot) -> str:
    """It names nobody."""
    sentences = [f"Under this plan: {outcome(tried.under_plan)}."]
    if tried.under_todays_list:
        sentences.append(f"Under today's list: {outcome(tried.under_todays_list)}.")
    if tried.todays_list_does_better:
        sentences.append("Today's list does better.")
    return " ".join(filter(None, [*sentences, uncovered_sentence(tried)]))


def uncovered_sentence(tried: TriedPlot) -> str:
    """Why the game does not count this group as a plot. Empty if it does."""
    if tried.connected and tried.within_limit:
        return ""
    why = "is larger than the largest plot" if tried.connected else "is not connected"
    return f"This group {why}, so the plan's worst case does not cover it."


def concerns_finding(concerns: Sequence[TriedPlot]) -> str:
    """For one plot of concern or more."""
    count, better = len(concerns), sum(tried.todays_list_does_better for tried in concerns)
    if better:
        which = "the plot" if count == 1 else f"{better} of the {count} plots"
        return f"Today's list detects {which} of concern more often than this plan"
    chances = sorted(tried.under_plan.detection_probability for tried in concerns)
    spread = " to ".join(dict.fromkeys(map(percent, (chances[0], chances[-1]))))
    return f"This plan detects the {'plot' if count == 1 else 'plots'} of concern {spread} of the time"
