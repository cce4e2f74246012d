"""The network as the exact search sees it, with each connected group of unwatched people as one node.

Taking someone who is never watched adds payoff and costs no survival. So some worst plot holds all
of such a group or none of it, and holds the group whenever it holds one of its neighbours.

Here a person's odds are those of being drawn and revealing a plot.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.graph import Graph


class Nodes(NamedTuple):
    """Node v's links are at `first[v]:first[v + 1]`. No two *free* nodes, of odds 0, are linked."""

    first: Indices
    neighbour: Indices
    tie_payoff: Floats  # 0 to a free node: that tie is in the watched end's `payoff`
    payoff: Floats
    odds: Floats
    node_of: Ints  # by person


def contracted(graph: Graph, revealing: Floats) -> Nodes:
    people, free = len(revealing), revealing == 0
    sources, targets = np.repeat(np.arange(people), np.diff(graph.first)), graph.neighbour
    inner = free[sources] & free[targets]
    among_free = coo_array((np.ones(inner.sum()), (sources[inner], targets[inner])), shape=(people, people))
    count, node_of = connected_components(among_free, directed=False)
    # Each tie is here twice, once from each end.
    kept_by_source = np.select([inner, free[targets]], [0.5, 1.0], 0.0) * graph.tie_payoff
    payoff = np.bincount(node_of, graph.capability, count) + np.bincount(
        node_of[sources], kept_by_source, count
    )
    between_watched = graph.tie_payoff * ~(free[sources] | free[targets])
    ends = node_of[sources[~inner]], node_of[targets[~inner]]
    links = csr_array((between_watched[~inner], ends), shape=(count, count))
    odds = np.zeros(count)
    odds[node_of] = revealing
    first, neighbour = links.indptr.astype(np.uint32), links.indices.astype(np.uint32)
    return Nodes(first, neighbour, links.data, payoff.astype(np.float64), odds, node_of.astype(np.int64))
