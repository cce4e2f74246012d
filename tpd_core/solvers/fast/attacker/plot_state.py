"""A plot that changes one person at a time, with its payoff and survival at hand."""

from typing import NamedTuple, TypeVar

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.kernels.bit_sets import (
    Indices,
    Singles,
    StopFlag,
    Words,
    clear_bits,
    set_bit,
    weigh,
)
from tpd_core.solvers.fast.kernels.graph import Graph
from tpd_core.solvers.fast.kernels.jit import step

Amounts = TypeVar("Amounts", float, Floats)


class PlotWalk(NamedTuple):
    """A plan, and a plot that changes one move at a time."""

    watchers: Words  # for each person, the lists that hold them
    caution: float  # see `cautious`
    stop: StopFlag
    weight: Singles  # each list's probability
    live: Words  # the lists that miss the plot
    barely_hit: Words  # the lists that hold exactly one member
    list_loss: Singles
    members: Indices
    inside: Floats  # 1 for a member, else 0
    worth: Floats  # a person's capability plus their ties to members
    frozen_until: Ints
    seen: Ints  # the last pass that met each person
    passes: Ints  # one counter
    queue: Indices


def cautious(payoff: Amounts, caution: float) -> Amounts:
    """A payoff with a safety margin that grows with it.

    Large plots are countless, and a plan that only just holds down those that it has met is beaten
    by others. Holding them well down costs little, as the attacker seldom plays them.
    """
    return payoff * (1 + np.minimum(caution * payoff * payoff, 0.5))


cautious_step = step(cautious)


@step
def flip(graph: Graph, walk: PlotWalk, person: int) -> float:
    """Move a person in or out, and return the change in payoff."""
    sign = 1 - 2 * walk.inside[person]
    walk.inside[person] += sign
    for tie in range(graph.first[person], graph.first[person + 1]):
        walk.worth[graph.neighbour[tie]] += sign * graph.tie_payoff[tie]
    return sign * walk.worth[person]


@step
def sort_lists(walk: PlotWalk, size: int) -> float:
    """Set `live` and `barely_hit`, and return the plot's survival."""
    for index in range(len(walk.live)):
        hit = hit_twice = np.uint64(0)
        for person in walk.members[:size]:
            hit_twice |= hit & walk.watchers[person, index]
            hit |= walk.watchers[person, index]
        walk.live[index], walk.barely_hit[index] = ~hit, hit & ~hit_twice
    return weigh(walk.live, walk.weight)


@step
def spread(graph: Graph, walk: PlotWalk, start: int, end: int, this_pass: int) -> tuple[int, float]:
    """Queue, from place `end` on, the unseen members linked to `start`. Returns the end and their payoff."""
    walk.queue[end], walk.seen[start] = start, this_pass
    done, end, payoff = end, end + 1, 0.0
    while done < end:
        member = walk.queue[done]
        done += 1
        payoff += (graph.capability[member] + walk.worth[member]) / 2
        for person in graph.neighbour[graph.first[member] : graph.first[member + 1]]:
            if walk.inside[person] and walk.seen[person] != this_pass:
                walk.queue[end], walk.seen[person] = person, this_pass
                end += 1
    return end, payoff


@step
def new_pass(walk: PlotWalk) -> int:
    walk.passes[0] += 1
    return walk.passes[0]


@step
def write_plot(walk: PlotWalk, size: int, plot: Words) -> None:
    clear_bits(plot)
    for person in walk.members[:size]:
        set_bit(plot, person)
