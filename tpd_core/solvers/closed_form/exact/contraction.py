"""The network as the exact search sees it, with each connected group of unwatched people as one node.

Taking someone who is never watched adds payoff and costs no survival. So some worst plot holds all
of such a group or none of it, and holds the group whenever it holds one of its neighbours. Under a
limit on a plot's size that is not so, as they take up places: then nobody is free, and each node is a person.

Here a person's odds are those of being drawn and revealing a plot.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.graph import Graph


class Nodes(NamedTuple):
    """Node v's links are at `first[v]:first[v + 1]`. No two *free* nodes are linked."""

    first: Indices
    neighbour: Indices
    tie_payoff: Floats  # 0 to a free node: that tie is in the watched end's `payoff`
    payoff: Floats
    odds: Floats
    free: Flags
    node_of: Ints  # by person
    limit: int  # on the nodes in a plot, or 0


def contracted(graph: Graph, revealing: Floats) -> Nodes:
    people, free = len(revealing), (revealing == 0) & (not graph.limits_plots)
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
    return Nodes(
        first=links.indptr.astype(np.uint32),
        neighbour=links.indices.astype(np.uint32),
        tie_payoff=links.data,
        payoff=payoff.astype(np.float64),
        odds=odds,
        free=(odds == 0) & (not graph.limits_plots),
        node_of=node_of.astype(np.int64),
        limit=graph.largest_plot * graph.limits_plots,
    )
