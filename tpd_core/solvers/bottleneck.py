"""Plots that no plan can touch, because none of their members can be watched, or revealed by watching.

Such a plot does its whole payoff under every plan. If it is the worst, every mediocre plan ties
with the best. So each method minimises the worst of the *other* plots, and this module then puts
the two together: each figure of the whole game is the larger of the two.
"""

from dataclasses import replace

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import NO_TEAM, CaseloadPlan
from tpd_core.model.plans.determinantal import DeterminantalPlan
from tpd_core.model.plots import MixedPlot
from tpd_core.model.solution import Bounds, Evaluation, Solution, SolveOptions
from tpd_core.solvers.monitor import Progress, ProgressCallback


def solution_with(untouchable: Evaluation, others: Solution) -> Solution:
    """The solution of the whole game, from that of the other plots."""
    plot = untouchable.best_response
    sets_lower_bound = plot.damage >= others.lower_bound
    whole = replace(
        others,
        worst_plots=tuple(sorted((plot, *others.worst_plots), key=lambda worst: -worst.damage)),
        lower_bound=max(others.lower_bound, plot.damage),
        upper_bound=max(others.upper_bound, untouchable.upper_bound),
        attacker_mix=(MixedPlot(plot.members, 1.0),) if sets_lower_bound else others.attacker_mix,
        other_plots=Bounds(others.lower_bound, others.damage, others.upper_bound),
    )
    return replace(whole, stop_reason="gap_met") if whole.proven else whole


def progress_with(untouchable: Evaluation, progress: ProgressCallback) -> ProgressCallback:
    """A callback that is told of the other plots, and tells `progress` of the whole game."""
    combined: Solution | None = None
    source: Solution | None = None

    def whole(figure: float | None, least: float = untouchable.damage) -> float | None:
        return None if figure is None else max(figure, least)

    def report(now: Progress) -> None:
        nonlocal combined, source
        if now.current is not None and now.current is not source:
            combined, source = solution_with(untouchable, now.current), now.current
        lower, damage = whole(now.lower_bound), whole(now.damage)
        upper = whole(now.upper_bound, untouchable.upper_bound)
        progress(replace(now, lower_bound=lower, damage=damage, upper_bound=upper, current=combined))

    return report


def solution_with_nobody_to_watch(untouchable: Evaluation, game: Game, options: SolveOptions) -> Solution:
    plot, people = untouchable.best_response, len(game.network)
    in_closed_form = {
        "caseloads": CaseloadPlan(game.network.ids, (), np.full(people, NO_TEAM), np.zeros(people)),
        "determinantal": DeterminantalPlan(game.network.ids, np.zeros((people, 0))),
    }
    return Solution(
        game=game,
        options=options,
        plan=in_closed_form.get(options.method, untouchable.plan),
        worst_plots=(plot,),
        lower_bound=plot.damage,
        upper_bound=untouchable.upper_bound,
        attacker_mix=(MixedPlot(plot.members, 1.0),),
        seconds=0.0,
        stop_reason="gap_met" if options.is_met(plot.damage, untouchable.upper_bound) else "time_limit",
        other_plots=Bounds(0.0, 0.0, 0.0),
    )
