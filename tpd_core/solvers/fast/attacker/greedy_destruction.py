"""Large plots for the tabu search to start from, by greedy destruction of the whole network."""

import numpy as np

from tpd_core.solvers.attacker.margin import with_margin_step
from tpd_core.solvers.fast.attacker.live_lists import follow
from tpd_core.solvers.fast.attacker.plot_state import PlotState, flip, new_pass, spread, write_plot
from tpd_core.solvers.kernels.bit_sets import (
    Words,
    has_bit,
)
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.simd import (
    LANES,
    add_where,
    same_lanes,
    store_lanes,
)

_MOST_LISTS_AVOIDED = 15
_MOST_SOFTENING = 0.02


@step
def destroy_greedily(graph: Graph, state: PlotState, plot: Words) -> None:
    """Start from everyone, and repeatedly avoid one more list, keeping a large connected part.

    Moving single people cannot find such plots: a list is avoided only when all its members go.
    """
    size, record = len(state.members), -1.0
    for person in range(size):
        state.members[person] = person
        flip(graph, state, person)
    payoff = 0.0
    for turn in range(np.random.randint(1, _MOST_LISTS_AVOIDED + 1)):
        avoided = _list_to_avoid(state, size, payoff if turn else -1.0)
        staying = 0
        for person in state.members[:size]:
            staying += not has_bit(state.lists.watchers[person], avoided)
        if staying:
            for person in state.members[:size]:
                if has_bit(state.lists.watchers[person], avoided):
                    flip(graph, state, person)
        size, payoff = _keep_one_part(graph, state, size)
        damage = with_margin_step(payoff, state.margin) * follow(state.lists, state.members[:size])
        if damage > record:
            record = damage
            write_plot(state, size, plot)
    for person in state.members[:size]:
        flip(graph, state, person)


@step
def _list_to_avoid(state: PlotState, size: int, payoff: float) -> int:
    """The list that seems best to avoid next. Without a payoff yet, one drawn from the plan."""
    if payoff < 0:
        draw = np.random.random()
        for number in range(len(state.lists.weight)):
            draw -= state.lists.weight[number]
            if draw < 0:
                return number
        return 0
    for index in range(state.lists.watchers.shape[1]):
        losses = same_lanes(0)
        for person in state.members[:size]:
            losses = add_where(losses, state.lists.watchers[person, index], same_lanes(state.worth[person]))
        store_lanes(state.list_loss, LANES * index, losses)
    # Softening shifts the choice from likely lists towards those that cost little payoff.
    chosen, best, softening = 0, np.inf, _MOST_SOFTENING * np.random.random()
    for number in range(len(state.lists.weight)):
        if state.list_loss[number] > 0 and state.lists.weight[number] > 0:
            price = state.list_loss[number] / (state.lists.weight[number] + softening)
            if price < best:
                chosen, best = number, price
    return chosen


@step
def _keep_one_part(graph: Graph, state: PlotState, size: int) -> tuple[int, float]:
    """Of the members still inside, keep one connected part, likely the richest."""
    this_pass, end = new_pass(state), 0
    best, kept_from, kept_to, kept_payoff = -1.0, 0, 0, 0.0
    for person in state.members[:size]:
        if state.inside[person] and state.seen[person] != this_pass:
            start = end
            end, payoff = spread(graph, state, person, start, this_pass)
            appeal = payoff * (0.3 + np.random.random())
            if appeal > best:
                best, kept_from, kept_to, kept_payoff = appeal, start, end, payoff
    for place in range(end):
        if kept_from <= place < kept_to:
            state.members[place - kept_from] = state.queue[place]
        else:
            flip(graph, state, state.queue[place])
    return kept_to - kept_from, kept_payoff
