"""DO-TPD: solve a restricted game, let each side add better strategies, and repeat."""

from dataclasses import dataclass
from itertools import islice
from random import Random

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.comb import comb_sample, scaled_coverage
from tpd_core.solvers.monitor import Stage
from tpd_core.solvers.paper import starts
from tpd_core.solvers.paper.backend import Backend
from tpd_core.solvers.paper.best_attacker import best_plot
from tpd_core.solvers.paper.best_defender import best_list
from tpd_core.solvers.paper.better_attacker import better_plots
from tpd_core.solvers.paper.better_defender import better_lists
from tpd_core.solvers.paper.certificate import Certificate
from tpd_core.solvers.paper.lwa_lp import lwa_lp
from tpd_core.solvers.paper.restricted_game import Equilibrium, RestrictedGame
from tpd_core.solvers.paper.strategies import TOLERANCE, as_rows


@dataclass(frozen=True)
class Variant:
    responses_a_round: int | None = None
    random_start: bool = False
    uses_milps: bool = True


VARIANTS = {
    "do-tpd": Variant(),
    "do-tpd-single": Variant(responses_a_round=1),
    "do-tpd-random": Variant(random_start=True),
    "do-tpd-appro": Variant(uses_milps=False),
}


class DoubleOracle:
    """One solve. Only the two MILPs tighten the bounds: a heuristic that finds nothing proves nothing."""

    def __init__(self, game: Game, options: SolveOptions, variant: Variant, backend: Backend) -> None:
        self.game, self.variant, self.backend, self.monitor = game, variant, backend, backend.monitor
        self.random = Random(options.seed)
        self.restricted = RestrictedGame(game, backend)
        self.proof = Certificate(game, options, backend.monitor)
        # Aiming just inside the gap keeps rounding from leaving the bounds just outside it.
        self.closing_ratio = 1 - options.gap * (1 - 1e-4)

    def solve(self, warm_start: Solution | None) -> Solution:
        plan = self._start(warm_start)
        while not self._must_stop() and (equilibrium := self.restricted.solve()):
            plan = equilibrium.plan
            self._report("improving", equilibrium)
            defender_improved = self._improve_defender(equilibrium)
            attacker_improved = not self._must_stop() and self._improve_attacker(equilibrium)
            if not (defender_improved or attacker_improved):
                break
        return self.proof.solution(plan, self.restricted.plots.rows, self.restricted.payoffs)

    def _start(self, warm_start: Solution | None) -> Plan:
        game = self.game
        self.monitor.report("improving", self.proof.lower)
        if self.variant.random_start:
            plan = starts.random_plan(game, self.random)
            self.restricted.add_plots(starts.random_plots(game, self.random))
        else:
            self.restricted.add_plots(np.eye(len(game.network), dtype=np.bool_))
            plan = lwa_lp(game, self.backend) or comb_sample(
                game, scaled_coverage(game, game.network.capabilities)
            )
        self.restricted.add_lists(plan.watched)
        if warm_start is not None:
            self.restricted.add_lists(starts.inherited_lists(game, warm_start))
            self.restricted.add_plots(starts.inherited_plots(game, warm_start))
        return plan

    def _improve_defender(self, equilibrium: Equilibrium) -> bool:
        """Ask betterO-D and, if it has nothing, bestO-D. Say whether a watch list was added."""
        to_beat = equilibrium.best_known_list * (1 - TOLERANCE)
        lists = better_lists(self.game, equilibrium.mix, to_beat, self.monitor)
        if not len(lists) and self.variant.uses_milps and not self._must_stop():
            # If no list gets below what would close the gap, the solve is over: search no further.
            to_beat = min(to_beat, self.proof.upper * self.closing_ratio)
            lists, lower = best_list(self.game, equilibrium.mix, to_beat, self.backend)
            self.proof.offer_mix(equilibrium.mix, lower)
        return self.restricted.add_lists(lists[: self.variant.responses_a_round])

    def _improve_attacker(self, equilibrium: Equilibrium) -> bool:
        """Ask betterO-A and, if it has nothing, bestO-A. Say whether a plot was added."""
        to_beat = equilibrium.worst_known_plot * (1 + TOLERANCE)
        found = better_plots(self.game, equilibrium.plan, to_beat, self.random, self.monitor)
        plots = as_rows(list(islice(found, self.variant.responses_a_round)), len(self.game.network))
        if not len(plots) and self.variant.uses_milps and not self._must_stop():
            self._report("proving", equilibrium)
            to_beat = max(to_beat, self.proof.lower / self.closing_ratio)
            plots, upper = best_plot(self.game, equilibrium.plan, to_beat, self.backend)
            self.proof.offer_plan(equilibrium.plan, upper)
        return self.restricted.add_plots(plots)

    def _must_stop(self) -> bool:
        return self.proof.gap_met or self.monitor.should_stop()

    def _report(self, stage: Stage, equilibrium: Equilibrium) -> None:
        upper = self.proof.upper if np.isfinite(self.proof.upper) else None
        self.monitor.report(stage, self.proof.lower, equilibrium.worst_known_plot, upper)
