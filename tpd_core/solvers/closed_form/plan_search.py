"""The worst plots against a caseload plan."""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.solution import Evaluation
from tpd_core.solvers.attacker.exposure import Exposure, under_teams
from tpd_core.solvers.attacker.judging import graph_including, judge
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.closed_form.exact.branch_and_bound import search_roots
from tpd_core.solvers.closed_form.exact.contraction import contracted
from tpd_core.solvers.closed_form.exact.relaxation import new_multipliers
from tpd_core.solvers.closed_form.exact.search_state import new_search
from tpd_core.solvers.closed_form.tuning import DEFAULT_TUNING
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, unpack
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.monitor import Monitor


def evaluate_plan(
    game: Game, plan: CaseloadPlan, monitor: Monitor, including: str | None = None
) -> Evaluation:
    return judge(
        game, CaseloadSearch(graph_including(game, including), plan), DEFAULT_TUNING.upper_bound, monitor
    )


class CaseloadSearch:
    def __init__(self, graph: Graph, plan: CaseloadPlan) -> None:
        self.graph, self.plan = graph, plan
        # A kernel needs a team to exist. One with nobody in it changes nothing.
        self._nodes = contracted(graph, plan if plan.teams else plan.named([""]))
        self._revealing = plan.odds * graph.detection
        self.unwatched = (1 - self._revealing + 1e-15) * (self._revealing < 1)

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        outside, damages = ~unpack(plots, len(self.plan.ids)), payoffs.copy()
        for team, idle in enumerate(self._nodes.idle):
            own = self.plan.team_of == team
            damages *= idle + np.einsum("av,v->a", outside[:, own], self._revealing[own])
        return damages

    def exposure(self) -> Exposure:
        return under_teams(
            self.plan.team_of.clip(0).astype(np.uint32)[:, None],
            self.plan.odds[:, None],
            self.graph.detection,
        )

    def search_roots(self, roots: Roots, budget: int, stop: StopFlag) -> int:
        """Each call starts its multipliers afresh, so its result does not depend on its thread."""
        dual = new_multipliers(self._nodes)
        dual.price[0] = max(3 * roots.threshold.min(), 1e-100)
        return search_roots(self._nodes, new_search(self._nodes), dual, roots, budget, stop)
