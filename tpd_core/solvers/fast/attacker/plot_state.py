"""A plot that changes one person at a time, with its payoff and survival at hand."""

from typing import NamedTuple

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.fast.attacker.live_lists import LiveLists
from tpd_core.solvers.kernels.bit_sets import (
    Indices,
    Singles,
    StopFlag,
    Words,
    clear_bits,
    set_bit,
)
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import step


class PlotState(NamedTuple):
    """A plan, and a plot that changes one move at a time."""

    lists: LiveLists
    margin: float  # see `with_margin`
    stop: StopFlag
    list_loss: Singles
    members: Indices
    inside: Floats  # 1 for a member, else 0
    worth: Floats  # a person's capability plus their ties to members
    tabu_until: Ints
    seen: Ints  # the last pass that met each person
    passes: Ints  # one counter
    queue: Indices


@step
def flip(graph: Graph, state: PlotState, person: int) -> float:
    """Move a person in or out, and return the change in payoff."""
    sign = 1 - 2 * state.inside[person]
    state.inside[person] += sign
    for tie in range(graph.first[person], graph.first[person + 1]):
        state.worth[graph.neighbour[tie]] += sign * graph.tie_payoff[tie]
    return sign * state.worth[person]


@step
def spread(graph: Graph, state: PlotState, start: int, end: int, this_pass: int) -> tuple[int, float]:
    """Queue, from place `end` on, the unseen members linked to `start`. Returns the end and their payoff."""
    state.queue[end], state.seen[start] = start, this_pass
    done, end, payoff = end, end + 1, 0.0
    while done < end:
        member = state.queue[done]
        done += 1
        payoff += (graph.capability[member] + state.worth[member]) / 2
        for person in graph.neighbour[graph.first[member] : graph.first[member + 1]]:
            if state.inside[person] and state.seen[person] != this_pass:
                state.queue[end], state.seen[person] = person, this_pass
                end += 1
    return end, payoff


@step
def new_pass(state: PlotState) -> int:
    state.passes[0] += 1
    return state.passes[0]


@step
def write_plot(state: PlotState, size: int, plot: Words) -> None:
    clear_bits(plot)
    for person in state.members[:size]:
        set_bit(plot, person)
