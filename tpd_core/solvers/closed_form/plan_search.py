"""The searches for plots against each kind of plan that has a closed form."""

from abc import ABC, abstractmethod

import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.plans.determinantal import DeterminantalPlan
from tpd_core.model.solution import Evaluation
from tpd_core.solvers.attacker.exposure import Exposure, under_teams, under_vectors
from tpd_core.solvers.attacker.judging import graph_including, judge
from tpd_core.solvers.attacker.plan_search import PlanSearch
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.closed_form.exact import matrix_prices, team_prices
from tpd_core.solvers.closed_form.exact.branch_and_bound import search_roots
from tpd_core.solvers.closed_form.exact.contraction import contracted
from tpd_core.solvers.closed_form.exact.prices import Prices
from tpd_core.solvers.closed_form.exact.relaxation import new_multipliers
from tpd_core.solvers.closed_form.exact.search_state import new_search
from tpd_core.solvers.closed_form.tuning import THRESHOLDS
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, sparse_rows, unpack
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.monitor import Monitor

_PLOTS_AT_ONCE = 2000  # Each has a matrix.


def search_against(graph: Graph, plan: BasePlan) -> PlanSearch:
    if isinstance(plan, CaseloadPlan):
        return CaseloadSearch(graph, plan)
    assert isinstance(plan, DeterminantalPlan)
    return DeterminantalSearch(graph, plan)


def evaluate_plan(game: Game, plan: BasePlan, monitor: Monitor, including: str | None = None) -> Evaluation:
    return judge(game, search_against(graph_including(game, including), plan), THRESHOLDS, monitor)


class _ClosedFormSearch(ABC):
    def __init__(self, graph: Graph, plan: BasePlan) -> None:
        self.graph, self._revealing = graph, np.array(list(plan.coverage.values())) * graph.detection
        self._nodes = contracted(graph, self._revealing)
        self.unwatched = (1 - self._revealing + 1e-15) * (self._revealing < 1)

    def search_roots(self, roots: Roots, budget: int, stop: StopFlag) -> int:
        """Each call starts its multipliers afresh, so its result does not depend on its thread."""
        nodes, prices = self._nodes, self._new_prices(max(3 * roots.threshold.min(), 1e-100))
        return search_roots(nodes, new_search(nodes), new_multipliers(nodes), prices, roots, budget, stop)

    @abstractmethod
    def _new_prices(self, price: float) -> Prices: ...


class CaseloadSearch(_ClosedFormSearch):
    def __init__(self, graph: Graph, plan: CaseloadPlan) -> None:
        super().__init__(graph, plan)
        self.plan = plan

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        plan, outside, damages = self.plan, ~unpack(plots, len(self.plan.ids)), payoffs.copy()
        for team, idle in enumerate(plan.idle + plan.by_team(plan.odds * (1 - self.graph.detection))):
            own = plan.team_of == team
            damages *= idle + np.einsum("av,v->a", outside[:, own], self._revealing[own])
        return damages

    def exposure(self) -> Exposure:
        team = self.plan.team_of.clip(0).astype(np.uint32)
        return under_teams(team[:, None], self.plan.odds[:, None], self.graph.detection)

    def _new_prices(self, price: float) -> Prices:
        return team_prices.new_prices(self._nodes, self.plan, self.graph.detection, price)


class DeterminantalSearch(_ClosedFormSearch):
    def __init__(self, graph: Graph, plan: DeterminantalPlan) -> None:
        super().__init__(graph, plan)
        self.plan = plan
        outers = np.einsum("v,vi,vj->vij", graph.detection, plan.vectors, plan.vectors.conj())
        self._outers = outers.reshape(len(outers), -1)

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        (people, size), damages = self.plan.vectors.shape, payoffs.copy()
        for start in range(0, len(plots), _PLOTS_AT_ONCE):
            first, members = sparse_rows(plots[start : start + _PLOTS_AT_ONCE])
            seen = csr_array((np.ones(len(members)), members, first), (len(first) - 1, people)) @ self._outers
            survivals = np.linalg.det(np.eye(size) - seen.reshape(len(seen), size, size)).real
            # What is left of a subtraction this close is rounding, which a large payoff would magnify.
            for plot in np.flatnonzero(
                (survivals < 1e-6) & (payoffs[start:][: len(seen)] > 1e6 * worst_known)
            ):
                inside = unpack(plots[start + plot][None], people)[0]
                survivals[plot] = self.plan.survival(inside, self.graph.detection)
            damages[start : start + _PLOTS_AT_ONCE] *= survivals.clip(0, 1)
        return damages

    def exposure(self) -> Exposure:
        return under_vectors(self.plan.vectors, self.graph.detection)

    def _new_prices(self, price: float) -> Prices:
        return matrix_prices.new_prices(self._nodes, self.plan, self.graph.detection, price)
