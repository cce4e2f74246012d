"""Large plots, carved out of the whole network, for the tabu search to start from."""

import numpy as np

from tpd_core.solvers.fast.attacker.plot_state import (
    PlotWalk,
    cautious_step,
    flip,
    new_pass,
    sort_lists,
    spread,
    write_plot,
)
from tpd_core.solvers.fast.kernels.bit_sets import (
    Words,
    has_bit,
)
from tpd_core.solvers.fast.kernels.graph import Graph
from tpd_core.solvers.fast.kernels.jit import step
from tpd_core.solvers.fast.kernels.simd import (
    LANES,
    add_where,
    same_lanes,
    store_lanes,
)


@step
def carve(graph: Graph, walk: PlotWalk, plot: Words) -> None:
    """Start from everyone, and repeatedly dodge one more list, keeping a large connected part.

    Moving single people cannot find such plots: a list is dodged only when all its members go.
    """
    size, record = len(walk.members), -1.0
    for person in range(size):
        walk.members[person] = person
        flip(graph, walk, person)
    payoff = 0.0
    for turn in range(np.random.randint(1, 16)):
        dodged = _list_to_dodge(walk, size, payoff if turn else -1.0)
        staying = 0
        for person in walk.members[:size]:
            staying += not has_bit(walk.watchers[person], dodged)
        if staying:
            for person in walk.members[:size]:
                if has_bit(walk.watchers[person], dodged):
                    flip(graph, walk, person)
        size, payoff = _keep_one_part(graph, walk, size)
        damage = cautious_step(payoff, walk.caution) * sort_lists(walk, size)
        if damage > record:
            record = damage
            write_plot(walk, size, plot)
    for person in walk.members[:size]:
        flip(graph, walk, person)


@step
def _list_to_dodge(walk: PlotWalk, size: int, payoff: float) -> int:
    """The list that seems best to dodge next. Without a payoff yet, one drawn from the plan."""
    if payoff < 0:
        draw = np.random.random()
        for number in range(len(walk.weight)):
            draw -= walk.weight[number]
            if draw < 0:
                return number
        return 0
    for index in range(len(walk.live)):
        losses = same_lanes(0)
        for person in walk.members[:size]:
            losses = add_where(losses, walk.watchers[person, index], same_lanes(walk.worth[person]))
        store_lanes(walk.list_loss, LANES * index, losses)
    # Softening shifts the choice from likely lists towards those that cost little payoff.
    chosen, best, softening = 0, np.inf, 0.02 * np.random.random()
    for number in range(len(walk.weight)):
        if walk.list_loss[number] > 0 and walk.weight[number] > 0:
            price = walk.list_loss[number] / (walk.weight[number] + softening)
            if price < best:
                chosen, best = number, price
    return chosen


@step
def _keep_one_part(graph: Graph, walk: PlotWalk, size: int) -> tuple[int, float]:
    """Of the members still inside, keep one connected part, likely the richest."""
    this_pass, end = new_pass(walk), 0
    best, kept_from, kept_to, kept_payoff = -1.0, 0, 0, 0.0
    for person in walk.members[:size]:
        if walk.inside[person] and walk.seen[person] != this_pass:
            start = end
            end, payoff = spread(graph, walk, person, start, this_pass)
            appeal = payoff * (0.3 + np.random.random())
            if appeal > best:
                best, kept_from, kept_to, kept_payoff = appeal, start, end, payoff
    for place in range(end):
        if kept_from <= place < kept_to:
            walk.members[place - kept_from] = walk.queue[place]
        else:
            flip(graph, walk, walk.queue[place])
    return kept_to - kept_from, kept_payoff
