"""The game, laid out as the flat arrays that kernels read."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.game import Game
from tpd_core.solvers.kernels.bit_sets import (
    Indices,
    Words,
    has_bit,
    list_bits,
    pack,
    signed,
)
from tpd_core.solvers.kernels.jit import kernel, step


class Graph(NamedTuple):
    """Person v's ties are at `first[v]:first[v + 1]`. Payoffs are in units of `damage_unit`."""

    first: Indices
    neighbour: Indices
    tie_payoff: Floats
    capability: Floats
    required: Flags  # a plot counts only if it holds one of these people
    detection: Floats  # each person's chance of revealing a plot, if watched
    largest_plot: int  # everyone, if there is no limit

    @property
    def limits_plots(self) -> bool:
        return self.largest_plot < len(self.capability)

    @property
    def detection_is_certain(self) -> bool:
        return bool((self.detection == 1).all())


def damage_unit(game: Game) -> float:
    """Kernels work in 32-bit floats, so payoffs are scaled to keep them near 1."""
    return float(game.network.capabilities.max()) or 1.0


def graph_of(game: Game, required: Flags | None = None) -> Graph:
    network, unit = game.network, damage_unit(game)
    sources, targets = np.concatenate([network.tie_ends, network.tie_ends[:, ::-1]]).T
    order = np.argsort(sources, kind="stable")
    return Graph(
        first=np.concatenate([[0], np.cumsum(network.degrees)]).astype(np.uint32),
        neighbour=targets[order].astype(np.uint32),
        tie_payoff=np.tile(game.tie_payoffs / unit, 2)[order],
        capability=network.capabilities / unit,
        required=np.ones(len(network), dtype=np.bool_) if required is None else required.copy(),
        detection=game.detection_chances.copy(),
        largest_plot=(game.limits_plots and game.largest_plot) or len(network),
    )


def do_count(graph: Graph, plots: Words) -> Flags:
    """Which plots hold someone who is required, and are not too large."""
    counts = np.asarray((plots & pack(graph.required[None])).any(axis=1))
    return (
        counts & (np.bitwise_count(plots).sum(axis=1) <= graph.largest_plot) if graph.limits_plots else counts
    )


def counting(graph: Graph, plots: Words) -> Words:
    return plots[do_count(graph, plots)]


def payoffs_of(graph: Graph, plots: Words) -> Floats:
    payoffs, people = np.empty(len(plots)), len(graph.capability)
    _add_up_payoffs(graph, plots, np.empty(people, dtype=np.uint32), np.zeros(people), payoffs)
    return payoffs


def are_connected(graph: Graph, groups: Words) -> Flags:
    """Which groups are plots: connected, and not empty."""
    people, connected = len(graph.capability), np.zeros(len(groups), dtype=np.bool_)
    _check_connected(graph, groups, np.empty(people, dtype=np.uint32), np.full(people, -1), connected)
    return connected


@step
def payoff_after_adding(graph: Graph, person: int, inside: Floats, payoff: float) -> float:
    """The payoff rule, for kernels: a newcomer adds their capability, and their ties to those inside."""
    payoff += graph.capability[person]
    for tie in range(graph.first[person], graph.first[person + 1]):
        payoff += graph.tie_payoff[tie] * inside[graph.neighbour[tie]]
    return payoff


@step
def leader_of(leader: Ints, person: int) -> int:
    """The root of a person's tree in a union–find forest."""
    member = signed(person)
    while leader[member] != member:
        leader[member] = leader[leader[member]]
        member = leader[member]
    return member


@kernel
def _check_connected(graph: Graph, groups: Words, queue: Indices, met_in: Ints, connected: Flags) -> None:
    for number in range(len(groups)):
        size = list_bits(groups[number], queue)
        if size:
            done, end, met_in[queue[0]] = 0, 1, number
            while done < end:
                for other in graph.neighbour[graph.first[queue[done]] : graph.first[queue[done] + 1]]:
                    if met_in[other] != number and has_bit(groups[number], other):
                        queue[end], met_in[other] = other, number
                        end += 1
                done += 1
            connected[number] = end == size


@kernel
def _add_up_payoffs(graph: Graph, plots: Words, members: Indices, inside: Floats, payoffs: Floats) -> None:
    for number in range(len(plots)):
        count = list_bits(plots[number], members)
        payoff = 0.0
        for person in members[:count]:
            payoff = payoff_after_adding(graph, person, inside, payoff)
            inside[person] = 1
        for person in members[:count]:
            inside[person] = 0
        payoffs[number] = payoff
