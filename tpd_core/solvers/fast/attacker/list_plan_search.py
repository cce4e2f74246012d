"""The searches for plots against a plan of watch lists."""

from functools import cached_property
from queue import Empty, SimpleQueue
from threading import Lock

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.attacker.exposure import Exposure, under_lists
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.fast.attacker.branch_and_bound import load_plan, search_roots
from tpd_core.solvers.fast.attacker.outcomes import outcomes_of
from tpd_core.solvers.fast.attacker.search_state import Search, new_search
from tpd_core.solvers.kernels.bit_sets import (
    StopFlag,
    Words,
    all_bits,
    in_lanes,
    pack,
    transposed,
)
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.sets import sets_of
from tpd_core.solvers.kernels.simd import BLOCK
from tpd_core.solvers.kernels.survival import MissBits, exact_misses, miss_matrix, survivals

_CLOSE = 0.9999  # Damages within this factor of each other cannot be ranked in 32 bits.


class ListPlanSearch:
    def __init__(self, graph: Graph, plan: Plan) -> None:
        self.graph, self.plan = graph, plan
        self.watchers = transposed(pack(plan.watched), len(plan.ids))
        self.weights = in_lanes(plan.probabilities)
        never_watched = survivals(MissBits(~self.watchers), self.weights)
        self.unwatched = never_watched * graph.detection + (1 - graph.detection)
        self._idle_searches: SimpleQueue[Search] = SimpleQueue()
        self._lock = Lock()

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        damages = payoffs * survivals(miss_matrix(self.graph, plots, self.watchers), self.weights)
        close = damages >= _CLOSE * damages.max(initial=worst_known)
        misses = exact_misses(self.graph, plots[close], self.watchers, len(self.plan))
        exact = np.einsum("ak,k->a", misses, self.plan.probabilities)
        damages[close] = payoffs[close] * exact
        return damages

    def exposure(self) -> Exposure:
        lists = sets_of(pack(self.plan.watched), self.plan.probabilities, len(self.plan.ids))
        return under_lists(lists, self.graph.detection)

    def search_roots(self, roots: Roots, budget: int, stop: StopFlag) -> int:
        try:
            search = self._idle_searches.get_nowait()
        except Empty:
            search = self._new_search()
        work = search_roots(self.graph, search, roots, budget, stop)
        self._idle_searches.put(search)
        return work

    @cached_property
    def _outcomes(self) -> tuple[Words, Floats]:
        """The lists of a plan that the exact search can take: each person's, and their probabilities."""
        if self.graph.detection_is_certain:
            return self.watchers, self.plan.probabilities
        lists, probabilities = outcomes_of(self.plan, self.graph.detection)
        return transposed(lists, len(self.plan.ids)), probabilities

    def _new_search(self) -> Search:
        with self._lock:
            revealing, probabilities = self._outcomes
        (people, words), count = revealing.shape, len(probabilities)
        misses = np.zeros((people, BLOCK * -(-words // BLOCK)), dtype=np.uint64)
        misses[:, :words] = ~revealing & all_bits(count)
        search = new_search(self.graph, count)
        load_plan(search, misses, probabilities.copy())
        return search
