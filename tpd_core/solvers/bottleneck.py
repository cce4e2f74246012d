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
from tpd_core.model.plans.lists import Plan
from tpd_core.model.plots import MixedPlot, Plot
from tpd_core.model.solution import Bounds, Solution, SolveOptions
from tpd_core.solvers.monitor import Progress, ProgressCallback


def worst_untouchable_plot(game: Game) -> Plot:
    """The richest connected group of people who cannot be detected. The game must have such people."""
    hidden = ~game.detectable
    group, payoffs = game.groups(hidden)
    richest = max(group[hidden], key=payoffs.__getitem__)
    return Plot.against(game, _watching_nobody(game), group == richest)


def solution_with(plot: Plot, others: Solution) -> Solution:
    """The solution of the whole game, from that of the other plots."""
    sets_lower_bound = plot.damage >= others.lower_bound
    whole = replace(
        others,
        worst_plots=tuple(sorted((plot, *others.worst_plots), key=lambda worst: -worst.damage)),
        lower_bound=max(others.lower_bound, plot.damage),
        upper_bound=max(others.upper_bound, plot.damage),
        attacker_mix=(MixedPlot(plot.members, 1.0),) if sets_lower_bound else others.attacker_mix,
        other_plots=Bounds(others.lower_bound, others.damage, others.upper_bound),
    )
    return replace(whole, stop_reason="gap_met") if whole.proven else whole


def progress_with(plot: Plot, progress: ProgressCallback) -> ProgressCallback:
    """A callback that is told of the other plots, and tells `progress` of the whole game."""
    combined: Solution | None = None
    source: Solution | None = None

    def whole(figure: float | None) -> float | None:
        return None if figure is None else max(figure, plot.damage)

    def report(now: Progress) -> None:
        nonlocal combined, source
        if now.current is not None and now.current is not source:
            combined, source = solution_with(plot, now.current), now.current
        lower, damage, upper = map(whole, (now.lower_bound, now.damage, now.upper_bound))
        progress(replace(now, lower_bound=lower, damage=damage, upper_bound=upper, current=combined))

    return report


def solution_with_nobody_to_watch(game: Game, options: SolveOptions) -> Solution:
    plot, people = worst_untouchable_plot(game), len(game.network)
    in_closed_form = {
        "caseloads": CaseloadPlan(game.network.ids, (), np.full(people, NO_TEAM), np.zeros(people)),
        "determinantal": DeterminantalPlan(game.network.ids, np.zeros((people, 0))),
    }
    return Solution(
        game=game,
        options=options,
        plan=in_closed_form.get(options.method, _watching_nobody(game)),
        worst_plots=(plot,),
        lower_bound=plot.damage,
        upper_bound=plot.damage,
        attacker_mix=(MixedPlot(plot.members, 1.0),),
        seconds=0.0,
        stop_reason="gap_met",
        other_plots=Bounds(0.0, 0.0, 0.0),
    )


def _watching_nobody(game: Game) -> Plan:
    return Plan(game.network.ids, np.zeros((1, len(game.network))), [1])
