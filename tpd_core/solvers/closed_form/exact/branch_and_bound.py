"""The exact search for the worst plot against a plan with a closed form.

As for a plan of lists, each plot belongs to its earliest member, its root. The search then decides
any watched person, near the root or not, in and then out. `relaxation` bounds what is left.
"""

import numpy as np

from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.closed_form.exact.prices import Prices, note_members, set_costs, survival
from tpd_core.solvers.closed_form.exact.relaxation import Multipliers, best_total, improve, slack_of
from tpd_core.solvers.closed_form.exact.search_state import (
    IN,
    OPEN,
    OUT,
    Search,
    decide,
    find_gates,
    leave_out_the_distant,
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
_LEANING = 20.0  # how far branching favours someone on whom one of the two branches will soon end


@kernel
def search_roots(
    nodes: Nodes, search: Search, dual: Multipliers, prices: Prices, roots: Roots, budget: int, stop: StopFlag
) -> int:
    """Search each root in turn until the budget is spent or `stop` is set. Returns the work done."""
    work = 0
    for number in range(len(roots.people)):
        if work > budget or is_raised(stop):
            break
        root = roots.people[number]
        undo(search, 0)
        for person in range(len(roots.rank)):
            if roots.rank[person] < roots.rank[root] and not nodes.free[nodes.node_of[person]]:
                decide(search, nodes.node_of[person], OUT)
        decide(search, nodes.node_of[root], IN)
        work += len(roots.rank) + _search_root(
            nodes, search, dual, prices, roots, number, budget - work, stop
        )
    return work


@step
def _search_root(
    nodes: Nodes,
    search: Search,
    dual: Multipliers,
    prices: Prices,
    roots: Roots,
    number: int,
    budget: int,
    stop: StopFlag,
) -> int:
    depth, work, root = 0, 0, nodes.node_of[roots.people[number]]
    while work <= budget and not is_raised(stop):
        node, steps = _PRUNED, _STEPS if work else _STEPS_AT_ROOT
        if nodes.limit:
            leave_out_the_distant(nodes, search)
        if find_gates(nodes, search, root):
            take_what_follows(nodes, search)
            payoff, links = take_stock(nodes, search)
            node, steps = _visit(nodes, search, dual, prices, steps, depth, payoff, roots, number)
            work += 100 + 8 * links + steps * (50 + 12 * search.size.open[0] + 4 * search.size.ties[0])
            work += signed(steps * (prices.work_a_step + prices.work_a_node * search.size.reached[0]))
        if node >= 0:
            search.branched_on[depth], search.decided_before[depth] = node, search.size.decided[0]
            decide(search, node, IN)
            depth += 1
            dual.rent[depth] = dual.rent[depth - 1]
            for entry in range(prices.by_depth.shape[1]):
                prices.by_depth[depth, entry] = prices.by_depth[depth - 1, entry]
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
    prices: Prices,
    steps: int,
    depth: int,
    payoff: float,
    roots: Roots,
    number: int,
) -> tuple[int, int]:
    """Bound what is left, and decide whom the bound can. Returns whom to branch on, and its steps."""
    if 0 < nodes.limit < search.size.members[0]:
        return _PRUNED, 0
    if search.size.open[0] == 0:
        _note_if_worst(nodes, search, payoff * survival(prices, nodes, search), roots, number)
        return _PRUNED, 0
    note_members(prices, nodes, search)
    slack, taken, terms = 0.0, 0, prices.size + 1
    for taken in range(1, steps + 1):
        smoothing = _SMOOTHING * (1 + (steps - taken) / 20)
        priced_misses, log_price = set_costs(prices, nodes, search, depth)
        total = payoff + priced_misses + best_total(nodes, search, dual, dual.rent[depth], smoothing)
        slack = slack_of(total, terms, log_price, roots.threshold[number])
        if slack <= 0:
            return _PRUNED, taken
        if taken < steps:
            improve(nodes, search, dual, prices, depth, total / terms, smoothing)
    return _decide_by_worth(nodes, search, dual, dual.rent[depth], slack), taken


@step
def _decide_by_worth(nodes: Nodes, search: Search, dual: Multipliers, rent: float, slack: float) -> int:
    """Taking someone loses what they and their gates lack in worth. Leaving them loses their least worth.

    Either loss of the whole slack decides them. Of the rest, branch on a costly, well connected one
    who comes near to it.

    """
    lost_if_in, lost_if_out = dual.smooth_worth, dual.width  # Their use for this step is over.
    opened, chosen, best = search.open_nodes[: search.size.open[0]], _AGAIN, -1.0
    for node in opened:
        gate, worth = search.gate[node], dual.worth[node]
        at_top = search.status[gate] == IN
        lost_if_in[node] = max(-worth, 0.0) + (0.0 if at_top else lost_if_in[gate])
        lost_if_out[node] = min(worth, np.inf if at_top else lost_if_out[gate])
    for node in opened:
        if not nodes.free[node] and search.status[node] == OPEN:
            if lost_if_in[node] >= slack:
                decide(search, node, OUT)
            elif lost_if_out[node] >= slack:
                decide(search, node, IN)
            else:
                degree = signed(nodes.first[node + 1] - nodes.first[node])
                lost = (lost_if_in[node] + max(lost_if_out[node], 0.0)) / slack
                score = (search.cost[node] + rent) * degree * (1 + _LEANING * lost)
                if score > best or chosen == _AGAIN:
                    chosen, best = signed(node), score
    return chosen


@step
def _note_if_worst(nodes: Nodes, search: Search, damage: float, roots: Roots, number: int) -> None:
    if damage > roots.threshold[number]:
        roots.threshold[number] = damage
        clear_bits(roots.worst_plot[number])
        for person in range(len(nodes.node_of)):
            if search.status[nodes.node_of[person]] == IN:
                set_bit(roots.worst_plot[number], person)
