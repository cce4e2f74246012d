"""A quick search for good watch lists that also split the network into small parts.

Many plans are nearly optimal. Under most of them each list leaves one giant unwatched part, in which
the exact search must rule out countless plots. Where every list splits the network, that search
prunes almost at once, and the damage is often hardly higher.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.game import Game
from tpd_core.solvers.fast.defender.list_state import (
    ListState,
    begin,
    best_place,
    finish,
    move_to,
    write_list,
)
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.kernels.graph import Graph, leader_of
from tpd_core.solvers.kernels.hitting import choose, release
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.sets import Sets
from tpd_core.solvers.kernels.simd import is_raised

_SIZE_PENALTY = 0.1  # as a share of one resource's part of the game's value
_RANDOM_PICKS = 0.25  # the share of added people who are drawn at random, for variety


class _Parts(NamedTuple):
    """The connected parts of the unwatched, as a union–find forest."""

    limit: float  # the most payoff that a part should have
    size_penalty: float  # the stake that is worth giving up to avoid a part at the limit
    unwatchable: Ints
    leader: Ints  # −1 for the watched
    payoff: Floats  # by leader
    counted: Flags  # by leader; all clear between uses
    too_costly: Flags


def find_splitting_lists(
    game: Game,
    graph: Graph,
    targets: Sets,
    state: ListState,
    starts: Words,
    limit: float,
    value: float,
    turns: int,
    seed: int,
    stop: StopFlag,
) -> tuple[Words, Floats, Floats]:
    """A list from each start, the stake that it misses, and the payoff of the richest part that it leaves."""
    people, size = len(game.network), game.free_resources
    parts = _Parts(
        limit=limit,
        size_penalty=_SIZE_PENALTY * value / max(1, size),
        unwatchable=np.flatnonzero(~game.watchable),
        leader=np.zeros(people, dtype=np.int64),
        payoff=np.zeros(people),
        counted=np.zeros(people, dtype=np.bool_),
        too_costly=np.zeros(people, dtype=np.bool_),
    )
    lists, missed, richest = starts.copy(), np.zeros(len(starts)), np.zeros(len(starts))
    _improve_all(graph, targets, state, parts, size, lists, missed, richest, turns, seed, stop)
    return lists, missed, richest


@kernel
def _improve_all(
    graph: Graph,
    targets: Sets,
    state: ListState,
    parts: _Parts,
    size: int,
    lists: Words,
    missed: Floats,
    richest: Floats,
    turns: int,
    seed: int,
    stop: StopFlag,
) -> None:
    """In each turn, watch too many, then release those who matter least and join up no rich part."""
    np.random.seed(seed)
    for number in range(len(lists)):
        if is_raised(stop):
            return
        begin(targets, state, lists[number])
        detected, record = 0.0, (-np.inf, 0.0)
        for _ in range(turns):
            count = min(len(state.people), size + size // 8 + 2)
            for place in range(size, count):
                at_random = np.random.random() < _RANDOM_PICKS
                pick = (
                    np.random.randint(place, len(state.people))
                    if at_random
                    else best_place(state, place, len(state.people), 1.0, 1)
                )
                detected += choose(state.hits, targets, move_to(state, pick, place))
            count, gained, most = _split(graph, targets, state, parts, count)
            detected += gained
            while count > size:
                person = move_to(state, _cheapest_to_release(graph, state, parts, count), count - 1)
                detected -= release(state.hits, targets, person)
                most, count = max(most, _join(graph, parts, person)), count - 1
            merit = (-max(most, parts.limit), detected)
            if merit > record:
                record, richest[number] = merit, most
                write_list(state, size, lists[number])
        missed[number] = finish(targets, state, lists[number])


@step
def _split(
    graph: Graph, targets: Sets, state: ListState, parts: _Parts, count: int
) -> tuple[int, float, float]:
    """Put the unwatched into parts in a random order, and watch anyone who would make one too rich.

    Returns how many are now watched, the stake newly detected, and the richest part's payoff.
    """
    for person in range(len(parts.leader)):
        parts.leader[person], parts.too_costly[person] = -1, False
    gained = most = 0.0
    for person in parts.unwatchable:
        most = max(most, _join(graph, parts, person))
    for place in range(count, len(state.people)):
        person = move_to(state, np.random.randint(place, len(state.people)), place)
        if _payoff_with(graph, parts, person) <= parts.limit:
            most = max(most, _join(graph, parts, person))
        else:
            gained += choose(state.hits, targets, move_to(state, place, count))
            count += 1
    return count, gained, most


@step
def _cheapest_to_release(graph: Graph, state: ListState, parts: _Parts, count: int) -> int:
    """The place of whoever matters least within the limit or, if nobody is, of who exceeds it least."""
    chosen, least = -1, np.inf
    for place, person in enumerate(state.people[:count]):
        if state.hits.score[person] < least and not parts.too_costly[person]:
            payoff = _payoff_with(graph, parts, person)
            parts.too_costly[person] = payoff > parts.limit  # Parts only grow, so this stays true.
            cost = state.hits.score[person] + parts.size_penalty * payoff / parts.limit
            if cost < least and payoff <= parts.limit:
                chosen, least = place, cost
    if chosen < 0:
        for place, person in enumerate(state.people[:count]):
            payoff = _payoff_with(graph, parts, person)
            if payoff < least:
                chosen, least = place, payoff
    return chosen


@step
def _payoff_with(graph: Graph, parts: _Parts, person: int) -> float:
    """The payoff of the part that this person would form if unwatched."""
    payoff = graph.capability[person]
    for tie in range(graph.first[person], graph.first[person + 1]):
        if parts.leader[graph.neighbour[tie]] >= 0:
            leader = leader_of(parts.leader, graph.neighbour[tie])
            payoff += graph.tie_payoff[tie] + (0.0 if parts.counted[leader] else parts.payoff[leader])
            parts.counted[leader] = True
    for other in graph.neighbour[graph.first[person] : graph.first[person + 1]]:
        if parts.leader[other] >= 0:
            parts.counted[leader_of(parts.leader, other)] = False
    return payoff


@step
def _join(graph: Graph, parts: _Parts, person: int) -> float:
    parts.payoff[person] = _payoff_with(graph, parts, person)
    parts.leader[person] = person
    for other in graph.neighbour[graph.first[person] : graph.first[person + 1]]:
        if parts.leader[other] >= 0:
            parts.leader[leader_of(parts.leader, other)] = person
    return parts.payoff[person]
