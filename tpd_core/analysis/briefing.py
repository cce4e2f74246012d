"""The figures that a briefing's sections need, apart from the plan."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from tpd_core.analysis.comparison import Strategy, judge_baselines, todays_strategy
from tpd_core.analysis.steps import Runner
from tpd_core.analysis.sweep import SweepPoint, one_more_levels, resource_levels, shown_baselines, sweep
from tpd_core.baselines import BASELINES
from tpd_core.model.case import Case
from tpd_core.model.solution import Solution


class Gathered(NamedTuple):
    """What there is so far, and then what was asked for."""

    today: Strategy | None
    baselines: Sequence[Strategy]
    sweep: Sequence[SweepPoint]
    rivals: Sequence[str]
    levels: Sequence[int]
    swept_rivals: Sequence[str]


def gather(run: Runner, case: Case, solution: Solution | None, sections: Collection[str]) -> Gathered:
    """The rivals need no solution, so they can be judged before there is one."""
    game, options = case.game(), case.options
    rivals = tuple(BASELINES) if "comparison" in sections or "summary" in sections else ()
    if "resources" in sections:
        levels, swept_rivals = resource_levels(game), shown_baselines(game)
    else:
        levels, swept_rivals = one_more_levels(game) if "summary" in sections else [], ()
    today = run.do(todays_strategy(game, case.watched_today)) if rivals and case.watched_today else None
    baselines = judge_baselines(run, game, rivals, options.seed) if rivals else []
    points = sweep(run, solution, options, levels, swept_rivals) if solution and levels else []
    return Gathered(today, baselines, points, rivals, levels, swept_rivals)
