"""Plots that once came close to beating the plan, kept for checking rather than for play.

Some take long to find, and a plan that has forgotten one soon leaves it open again.
"""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.attacker.margin import with_margin
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.kernels.bit_sets import Words, in_lanes
from tpd_core.solvers.kernels.graph import Graph, counting, payoffs_of
from tpd_core.solvers.kernels.pool import Pool
from tpd_core.solvers.kernels.survival import miss_matrix, survivals


class Archive:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.plots = Pool(len(graph.capability))
        self._payoffs: Floats = np.zeros(0)

    def add(self, rows: Words) -> None:
        fresh = self.plots.add(counting(self._graph, rows))
        self._payoffs = np.concatenate([self._payoffs, payoffs_of(self._graph, fresh)])

    def check(self, restricted: RestrictedGame, capacity: int) -> tuple[Words, Floats]:
        """Every plot with its damage against the mix of lists. When full, the mildest are forgotten."""
        rows, misses = self.plots.rows, miss_matrix(self._graph, self.plots.rows, restricted.watchers)
        damages = with_margin(self._payoffs, restricted.margin) * survivals(
            misses, in_lanes(restricted.lists.mix)
        )
        if len(rows) > capacity:
            kept = damages >= np.quantile(damages, 0.3)
            self.plots.keep(kept)
            self._payoffs = self._payoffs[kept]
        return rows, damages
