"""The network as the exact search sees it, with each connected group of unwatched people as one node.

Taking someone who is never watched adds payoff and costs no survival. So some worst plot holds all
of such a group or none of it, and holds the group whenever it holds one of its neighbours.

A team that draws someone who then reveals nothing might as well be idle. So here a person's odds
are those of being drawn and revealing a plot, and imperfect detection needs nothing more.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from tpd_core.model.arrays import Floats, Ints
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.graph import Graph


class Nodes(NamedTuple):
    """Node v's links are at `first[v]:first[v + 1]`. No two *free* nodes, of odds 0, are linked."""

    first: Indices
    neighbour: Indices
    tie_payoff: Floats  # 0 to a free node: that tie is in the watched end's `payoff`
    payoff: Floats
    team: Indices
    odds: Floats
    node_of: Ints  # by person
    idle: Floats  # by team


def contracted(graph: Graph, plan: CaseloadPlan) -> Nodes:
    revealing = plan.odds * graph.detection
    people, free = len(plan.ids), revealing == 0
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
    team, odds = np.zeros(count, dtype=np.uint32), np.zeros(count)
    team[node_of[~free]], odds[node_of] = plan.team_of[~free], revealing
    first, neighbour = links.indptr.astype(np.uint32), links.indices.astype(np.uint32)
    return Nodes(
        first,
        neighbour,
        links.data,
        payoff.astype(np.float64),
        team,
        odds,
        node_of.astype(np.int64),
        plan.idle + plan.by_team(plan.odds * (1 - graph.detection)),
    )
