"""What the upper bound needs of one plan, and how a plan of watch lists provides it."""

from queue import Empty, SimpleQueue
from typing import Protocol

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.base_plan import BasePlan
from tpd_core.plan import Plan
from tpd_core.solvers.fast.attacker.branch_and_bound import Roots, load_plan, search_roots
from tpd_core.solvers.fast.attacker.exposure import Exposure, under_lists
from tpd_core.solvers.fast.attacker.search_state import Search, new_search
from tpd_core.solvers.fast.kernels.bit_sets import (
    StopFlag,
    Words,
    all_bits,
    in_lanes,
    pack,
    transposed,
    unpack,
)
from tpd_core.solvers.fast.kernels.graph import Graph
from tpd_core.solvers.fast.kernels.hitting import sets_of
from tpd_core.solvers.fast.kernels.simd import BLOCK
from tpd_core.solvers.fast.kernels.survival import miss_matrix, survivals

_CLOSE = 0.9999  # Damages within this factor of each other cannot be ranked in 32 bits.


class PlanSearch(Protocol):
    graph: Graph

    @property
    def plan(self) -> BasePlan: ...

    @property
    def unwatched(self) -> Floats:
        """Each person's chance of not being watched, to within a thousandth of itself."""

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        """Exact for those that may be the worst, and nearly so for the rest."""

    def exposure(self) -> Exposure:
        """A new one, for one thread's annealing."""

    def search_roots(self, roots: Roots, budget: int, stop: StopFlag) -> int:
        """The exact search. Several threads may call it at once. Returns the work done."""


class ListPlanSearch:
    def __init__(self, graph: Graph, plan: Plan) -> None:
        self.graph, self.plan = graph, plan
        self.watchers = transposed(pack(plan.watched), len(plan.ids))
        self.weights = in_lanes(plan.probabilities)
        self.unwatched = survivals(~self.watchers, self.weights)
        self._idle_searches: SimpleQueue[Search] = SimpleQueue()

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        misses = miss_matrix(plots, self.watchers)
        damages = payoffs * survivals(misses, self.weights)
        close = damages >= _CLOSE * damages.max(initial=worst_known)
        exact = np.einsum("ak,k->a", unpack(misses[close], len(self.plan)), self.plan.probabilities)
        damages[close] = payoffs[close] * exact
        return damages

    def exposure(self) -> Exposure:
        return under_lists(sets_of(pack(self.plan.watched), self.plan.probabilities, len(self.plan.ids)))

    def search_roots(self, roots: Roots, budget: int, stop: StopFlag) -> int:
        try:
            search = self._idle_searches.get_nowait()
        except Empty:
            search = self._new_search()
        work = search_roots(self.graph, search, roots, budget, stop)
        self._idle_searches.put(search)
        return work

    def _new_search(self) -> Search:
        people, words = self.watchers.shape
        misses = np.zeros((people, BLOCK * -(-words // BLOCK)), dtype=np.uint64)
        misses[:, :words] = ~self.watchers & all_bits(len(self.plan))
        search = new_search(people, len(self.plan))
        load_plan(search, misses, self.plan.probabilities.copy())
        return search
