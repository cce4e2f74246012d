"""The state of the exact search: who is in, out or open, and what follows from that."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.kernels.bit_sets import Indices, signed
from tpd_core.solvers.kernels.jit import step

OPEN, IN, OUT = 0, 1, 2


class Counts(NamedTuple):
    """Each holds one number."""

    decided: Ints
    reached: Ints
    members: Ints
    open: Ints
    ties: Ints
    supports: Ints


class Search(NamedTuple):
    size: Counts
    # One entry a node.
    status: Indices
    decided: Indices  # in the order of deciding, so that it can be undone
    reached: Indices  # from the root, in depth-first order
    place: Indices  # 1 + the place in `reached`, or 0
    low: Indices  # the earliest place that a node's subtree has a link to
    parent: Indices
    next_link: Indices
    gate: Indices  # the nearest node that every path from the root passes through
    distance: Ints  # 0 between uses
    open_nodes: Indices  # gates before those behind them
    gain: Floats  # an open node's payoff, with its ties to those who are in
    cost: Floats  # what taking an open node takes from tr NM
    # The links between open nodes, as rows of (one end, link): watched pairs, then from a free node.
    ties: Indices
    supports: Indices
    # One row a depth.
    branched_on: Ints
    decided_before: Ints


def new_search(nodes: Nodes) -> Search:
    def by_node(kind: type = np.uint32) -> np.ndarray:
        return np.zeros(len(nodes.odds) + 1, dtype=kind)

    return Search(
        size=Counts(*np.zeros((len(Counts._fields), 1), dtype=np.int64)),
        status=by_node(),
        decided=by_node(),
        reached=by_node(),
        place=by_node(),
        low=by_node(),
        parent=by_node(),
        next_link=by_node(),
        gate=by_node(),
        distance=by_node(np.int64),
        open_nodes=by_node(),
        gain=by_node(np.float64),
        cost=by_node(np.float64),
        ties=np.zeros((len(nodes.neighbour), 2), dtype=np.uint32),
        supports=np.zeros((len(nodes.neighbour), 2), dtype=np.uint32),
        branched_on=by_node(np.int64),
        decided_before=by_node(np.int64),
    )


@step
def decide(search: Search, node: int, status: int) -> None:
    search.status[node] = status
    search.decided[search.size.decided[0]] = node
    search.size.decided[0] += 1


@step
def undo(search: Search, decided: int) -> None:
    for node in search.decided[decided : search.size.decided[0]]:
        search.status[node] = OPEN
    search.size.decided[0] = decided


@step
def leave_out_the_distant(nodes: Nodes, search: Search) -> None:
    """Under a limit, someone who is k links from all who are in needs k places."""
    queue, distance, end = search.open_nodes, search.distance, 0
    for node in search.decided[: search.size.decided[0]]:
        if search.status[node] == IN:
            queue[end] = node
            end += 1
    places, done = nodes.limit - end, 0
    while done < end:
        node = queue[done]
        done += 1
        for other in nodes.neighbour[nodes.first[node] : nodes.first[node + 1]]:
            if search.status[other] == OPEN and distance[other] == 0:
                if distance[node] >= places:
                    decide(search, other, OUT)
                else:
                    queue[end], distance[other] = other, distance[node] + 1
                    end += 1
    for node in queue[:end]:
        distance[node] = 0


@step
def find_gates(nodes: Nodes, search: Search, root: int) -> bool:
    """Set `reached` and `gate`, by Tarjan's search for cut vertices. False if a member is cut off."""
    place, low = search.place, search.low
    for node in search.reached[: search.size.reached[0]]:
        place[node] = 0
    node, count = np.uint32(root), 1
    search.reached[0], place[root], low[root], search.next_link[root] = root, 1, 1, nodes.first[root]
    while True:
        if search.next_link[node] < nodes.first[node + 1]:
            other = nodes.neighbour[search.next_link[node]]
            search.next_link[node] += 1
            if place[other]:
                low[node] = min(low[node], place[other])
            elif search.status[other] != OUT:
                search.reached[count], search.parent[other] = other, node
                count += 1
                place[other], low[other], search.next_link[other] = count, count, nodes.first[other]
                node = other
        elif node == root:
            break
        else:
            low[search.parent[node]] = min(low[search.parent[node]], low[node])
            node = search.parent[node]
    search.size.reached[0], search.gate[root] = count, root
    for node in search.reached[1:count]:
        parent = search.parent[node]
        search.gate[node] = parent if low[node] >= place[parent] else search.gate[parent]
    cut_off = False
    for node in search.decided[: search.size.decided[0]]:
        cut_off |= search.status[node] == IN and place[node] == 0
    return not cut_off


@step
def take_what_follows(nodes: Nodes, search: Search) -> None:
    """Whoever is in brings in their gate, and their free neighbours."""
    for place in range(search.size.reached[0] - 1, -1, -1):
        node = search.reached[place]
        if search.status[node] == IN:
            if search.status[search.gate[node]] == OPEN:
                decide(search, search.gate[node], IN)
            for other in nodes.neighbour[nodes.first[node] : nodes.first[node + 1]]:
                if nodes.free[other] and search.status[other] == OPEN:
                    decide(search, other, IN)


@step
def take_stock(nodes: Nodes, search: Search) -> tuple[float, int]:
    """List what is open, and set `gain`. Returns the payoff of those in, and the links visited."""
    payoff, opened, ties, supports, links = 0.0, 0, 0, 0, 0
    for node in search.reached[: search.size.reached[0]]:
        gain, is_in = nodes.payoff[node], search.status[node] == IN
        links += signed(nodes.first[node + 1] - nodes.first[node])
        for link in range(nodes.first[node], nodes.first[node + 1]):
            other = nodes.neighbour[link]
            gain += nodes.tie_payoff[link] * (search.status[other] == IN) * (0.5 if is_in else 1.0)
            if not is_in and search.status[other] == OPEN:
                if nodes.free[node]:
                    search.supports[supports, 0], search.supports[supports, 1] = node, link
                    supports += 1
                elif other < node and nodes.tie_payoff[link] > 0:
                    search.ties[ties, 0], search.ties[ties, 1] = node, link
                    ties += 1
        if is_in:
            payoff += gain
        else:
            search.open_nodes[opened], search.gain[node] = node, gain
            opened += 1
    search.size.open[0], search.size.ties[0], search.size.supports[0] = opened, ties, supports
    search.size.members[0] = search.size.reached[0] - opened
    return payoff, links
