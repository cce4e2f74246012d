"""The exact search for the worst plot against caseloads.

As for a plan of lists, each plot belongs to its earliest member, its root. The search then decides
any watched person, near the root or not, in and then out. `relaxation` bounds what is left.
"""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.closed_form.exact.relaxation import Multipliers, best_total, improve, slack_of
from tpd_core.solvers.closed_form.exact.search_state import (
    IN,
    OPEN,
    OUT,
    Search,
    decide,
    find_gates,
    take_stock,
    take_what_follows,
    undo,
)
from tpd_core.solvers.kernels.bit_sets import StopFlag, clear_bits, set_bit, signed
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.simd import is_raised

_PRUNED, _AGAIN = -1, -2  # in place of someone to branch on


# More steps give a tighter bound and fewer nodes, each of which costs more.
_STEPS_AT_ROOT, _STEPS = 100, 3
_SMOOTHING = 0.05  # as a share of a person's cost. More moves the multipliers faster, and ends further off.


@kernel
def search_roots(
    nodes: Nodes, search: Search, dual: Multipliers, roots: Roots, budget: int, stop: StopFlag
) -> int:
    """Search each root in turn until the budget is spent or `stop` is set. Returns the work done."""
    work = 0
    for number in range(len(roots.people)):
        if work > budget or is_raised(stop):
            break
        root = roots.people[number]
        undo(search, 0)
        for person in range(len(roots.rank)):
            if roots.rank[person] < roots.rank[root] and nodes.odds[nodes.node_of[person]] > 0:
                decide(search, nodes.node_of[person], OUT)
        decide(search, nodes.node_of[root], IN)
        work += len(roots.rank) + _search_root(nodes, search, dual, roots, number, budget - work, stop)
    return work


@step
def _search_root(
    nodes: Nodes,
    search: Search,
    dual: Multipliers,
    roots: Roots,
    number: int,
    budget: int,
    stop: StopFlag,
) -> int:
    depth, work, root = 0, 0, nodes.node_of[roots.people[number]]
    while work <= budget and not is_raised(stop):
        node, steps = _PRUNED, _STEPS if work else _STEPS_AT_ROOT
        if find_gates(nodes, search, root):
            take_what_follows(nodes, search)
            payoff, links = take_stock(nodes, search)
            node, steps = _visit(nodes, search, dual, steps, depth, payoff, roots, number)
            work += 100 + 8 * links + steps * (50 + 12 * search.size.open[0] + 4 * search.size.ties[0])
        if node >= 0:
            search.branched_on[depth], search.decided_before[depth] = node, search.size.decided[0]
            decide(search, node, IN)
            depth += 1
            for team in range(dual.price.shape[1]):
                dual.price[depth, team] = dual.price[depth - 1, team]
        elif node == _PRUNED:
            if depth == 0:
                roots.bound[number] = roots.threshold[number]
                break
            depth -= 1
            undo(search, search.decided_before[depth])
            decide(search, search.branched_on[depth], OUT)
    return work


@step
def _visit(
    nodes: Nodes,
    search: Search,
    dual: Multipliers,
    steps: int,
    depth: int,
    payoff: float,
    roots: Roots,
    number: int,
) -> tuple[int, int]:
    """Bound what is left, and decide whom the bound can. Returns whom to branch on, and its steps."""
    if search.size.open[0] == 0:
        _note_if_worst(nodes, search, payoff, roots, number)
        return _PRUNED, 0
    price, slack, taken = dual.price[depth], 0.0, 0
    for taken in range(1, steps + 1):
        smoothing = _SMOOTHING * (1 + (steps - taken) / 20)
        added = best_total(nodes, search, dual, price, smoothing)
        slack, mean = slack_of(search, price, payoff + added, roots.threshold[number])
        if slack <= 0:
            return _PRUNED, taken
        if taken < steps:
            improve(nodes, search, dual, price, mean, smoothing)
    return _decide_by_worth(nodes, search, dual, price, slack), taken


@step
def _decide_by_worth(nodes: Nodes, search: Search, dual: Multipliers, price: Floats, slack: float) -> int:
    """Taking someone loses what they and their gates lack in worth. Leaving them loses their least worth.

    Either loss of the whole slack decides them. Of the rest, branch on a costly, well connected one.
    """
    lost_if_in, lost_if_out = dual.smooth_worth, dual.width  # Their use for this step is over.
    opened, chosen, best = search.open_nodes[: search.size.open[0]], _AGAIN, -1.0
    for node in opened:
        gate, worth = search.gate[node], dual.worth[node]
        at_top = search.status[gate] == IN
        lost_if_in[node] = max(-worth, 0.0) + (0.0 if at_top else lost_if_in[gate])
        lost_if_out[node] = min(worth, np.inf if at_top else lost_if_out[gate])
    for node in opened:
        if nodes.odds[node] > 0 and search.status[node] == OPEN:
            if lost_if_in[node] >= slack:
                decide(search, node, OUT)
            elif lost_if_out[node] >= slack:
                decide(search, node, IN)
            else:
                degree = signed(nodes.first[node + 1] - nodes.first[node])
                score = price[nodes.team[node]] * nodes.odds[node] * np.sqrt(degree)
                if score > best:
                    chosen, best = signed(node), score
    return chosen


@step
def _note_if_worst(nodes: Nodes, search: Search, payoff: float, roots: Roots, number: int) -> None:
    # Summing those outside, rather than subtracting those inside, keeps the digits of a tiny chance.
    for team in range(len(search.miss)):
        search.miss[team] = nodes.idle[team]
    for node in range(len(nodes.odds)):
        search.miss[nodes.team[node]] += nodes.odds[node] * (search.status[node] != IN)
    damage = payoff
    for miss in search.miss:
        damage *= miss
    if damage > roots.threshold[number]:
        roots.threshold[number] = damage
        clear_bits(roots.worst_plot[number])
        for person in range(len(nodes.node_of)):
            if search.status[nodes.node_of[person]] == IN:
                set_bit(roots.worst_plot[number], person)
