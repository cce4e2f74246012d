"""What has been proven so far, and the strategies that prove it."""

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.plots import MixedPlot, Plot
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.defender.single_people import single_person_mix
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.paper.strategies import Mix, damages

_PLOTS_SHOWN = 10
_CLOSING_SECONDS = 0.25


def list_ceilings(game: Game, plan: Plan, monitor: Monitor) -> Floats:
    """For each list, a payoff that no plot which escapes it exceeds: that of the best unwatched group.

    Only those who are sure to reveal a plot count as watched. Lists that there is no time for get
    the payoff with nobody watched.
    """
    ceilings = np.full(len(plan), game.richest_group)
    for rank, watched in enumerate(plan.watched):
        if monitor.should_stop():
            break
        ceilings[rank] = game.groups(~watched | (game.detection_chances < 1))[1].max()
    return ceilings


class Certificate:
    """The best bounds so far, each with its own strategy. It starts from the mix of lone attackers."""

    def __init__(self, game: Game, options: SolveOptions, monitor: Monitor) -> None:
        self._game, self._options, self._monitor = game, options, monitor
        self.lower, chances = single_person_mix(game)
        ids = game.network.ids
        self._mix = tuple(MixedPlot((ids[v],), float(chances[v])) for v in np.flatnonzero(chances))
        self.upper = np.inf
        self._plan: Plan | None = None

    @property
    def gap_met(self) -> bool:
        return self._plan is not None and self._options.is_met(self.lower, self.upper)

    def offer_plan(self, plan: Plan, upper: float) -> None:
        """Record that no plot does more than `upper` against this plan."""
        if upper < self.upper:
            self._plan, self.upper = plan, upper

    def offer_mix(self, mix: Mix, lower: float) -> None:
        """Record that this mix does at least `lower` against every watch list."""
        if lower > self.lower:
            ids = self._game.network.ids
            self.lower = lower
            self._mix = tuple(
                MixedPlot(tuple(ids[v] for v in np.flatnonzero(mix.plots[a])), float(mix.probabilities[a]))
                for a in np.argsort(-mix.probabilities, kind="stable")
            )

    def solution(self, latest: Plan, plots: Flags, payoffs: Floats) -> Solution:
        """Close the solve with the plan that has the best guarantee, judged against the known plots."""
        game = self._game
        ceilings = list_ceilings(game, latest, Monitor(_CLOSING_SECONDS))
        self.offer_plan(latest, float(latest.probabilities @ ceilings))
        plan = self._plan or latest
        worst = np.argsort(-damages(game, plots, payoffs, plan), kind="stable")[:_PLOTS_SHOWN]
        found = {
            Plot.against(game, plan, inside): None for inside in (*plots[worst], *_best_group(game, plan))
        }
        worst_plots = tuple(sorted(found, key=lambda plot: -plot.damage)[:_PLOTS_SHOWN])
        upper = max(float(self.upper), worst_plots[0].damage)
        lower = min(self.lower, upper)
        return Solution(
            game=game,
            options=self._options,
            plan=plan,
            worst_plots=worst_plots,
            upper_bound=upper,
            lower_bound=lower,
            attacker_mix=self._mix,
            seconds=self._monitor.elapsed,
            stop_reason=self._monitor.stop_reason(self._options.is_met(lower, upper)),
        )


def _best_group(game: Game, plan: Plan) -> list[Flags]:
    """The best group that the likeliest list leaves unwatched: a strong plot, even with no search."""
    group, payoffs = game.groups(~plan.watched[0])
    best = group == min(group[game.detectable], key=lambda label: (-payoffs[label], label))
    return [] if game.limits_plots else [best]
