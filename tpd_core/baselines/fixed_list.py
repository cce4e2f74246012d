"""A search for the best watch list to keep for good: the one whose richest unwatched group is poorest."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import depth_first_order

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.game import Game
from tpd_core.solvers.kernels.graph import Graph, graph_of
from tpd_core.solvers.kernels.jit import kernel, step

# Visits to a person or a tie, for each start.
_WORK = 15_000_000
_MOST_SWAPS = 10_000


class _Groups(NamedTuple):
    group: Ints  # each unwatched person's group, named after its first member; −1 if watched
    payoff: Floats  # by group
    queue: Ints
    counted_for: Ints  # by group


def best_fixed_list(game: Game, starts: list[Flags], seed: int) -> Flags:
    """The best list that swapping finds from these starts. It is not proven to be the best."""
    graph, people = graph_of(game), len(game.network)
    swaps = int(np.clip(_WORK // (people + len(graph.neighbour)), 20, _MOST_SWAPS))
    groups = _Groups(np.zeros(people, np.int64), np.zeros(people), *np.zeros((2, people), np.int64))
    lists = [start.copy() for start in starts]
    for best in lists:
        _swap(graph, groups, game.optional.copy(), best.copy(), best, swaps, seed % 2**32)
    return min(lists, key=lambda watched: game.groups(~watched)[1].max())


def every_fixed_list_allows_more(game: Game, damage: float) -> bool:
    """True is a proof: there are more separate plots that pay more than this than one list can touch."""
    if game.limits_plots:
        return False
    network, ends = game.network, game.network.tie_ends
    reached, parents = depth_first_order(network.adjacency(), network.degrees.argmax(), directed=False)
    ties, sides = np.nonzero(parents[ends] == ends[:, ::-1])
    tie_to_parent = np.bincount(ends[ties, sides], game.tie_payoffs[ties], len(network))
    payoffs, plots = network.capabilities.copy(), 0
    for person in reached[::-1]:  # Each branch of the tree is cut off as soon as it pays enough.
        if payoffs[person] > damage:
            plots += 1
        elif (parent := parents[person]) >= 0:
            payoffs[parent] += payoffs[person] + tie_to_parent[person]
    return plots > game.list_size


@kernel
def _swap(
    graph: Graph, groups: _Groups, optional: Flags, watched: Flags, best: Flags, swaps: int, seed: int
) -> None:
    """Watch someone in the richest group, then release whoever joins up the least."""
    np.random.seed(seed)
    record = np.inf
    for _ in range(swaps):
        richest = _find_groups(graph, groups, watched)
        if richest >= 0 and groups.payoff[richest] < record:
            record = groups.payoff[richest]
            for person in range(len(best)):
                best[person] = watched[person]
        newcomer, appeal = -1, 0.0
        for person in range(len(watched)):
            if optional[person] and not watched[person] and groups.group[person] == richest:
                draw = np.random.random() ** (1 / (1.0 + graph.first[person + 1] - graph.first[person]))
                if draw >= appeal:
                    newcomer, appeal = person, draw
        if newcomer < 0:
            return
        watched[newcomer] = True
        _find_groups(graph, groups, watched)
        leaver, least = newcomer, np.inf
        for person in range(len(watched)):
            # Passing over a few at random keeps the search from going round in circles.
            if optional[person] and watched[person] and person != newcomer and np.random.random() < 0.8:
                payoff = _payoff_if_released(graph, groups, person)
                if payoff < least:
                    leaver, least = person, payoff
        watched[leaver] = False


@step
def _find_groups(graph: Graph, groups: _Groups, watched: Flags) -> int:
    """Split the unwatched into connected groups, and return the richest."""
    for person in range(len(watched)):
        groups.group[person] = groups.counted_for[person] = -1
    richest = -1
    for first in range(len(watched)):
        if watched[first] or groups.group[first] >= 0:
            continue
        groups.queue[0] = groups.group[first] = first
        done, end, payoff = 0, 1, 0.0
        while done < end:
            person = groups.queue[done]
            done += 1
            payoff += graph.capability[person]
            for tie in range(graph.first[person], graph.first[person + 1]):
                other = graph.neighbour[tie]
                if not watched[other]:
                    payoff += graph.tie_payoff[tie] / 2
                    if groups.group[other] < 0:
                        groups.queue[end], groups.group[other] = other, first
                        end += 1
        groups.payoff[first] = payoff
        if richest < 0 or payoff > groups.payoff[richest]:
            richest = first
    return richest


@step
def _payoff_if_released(graph: Graph, groups: _Groups, person: int) -> float:
    payoff = graph.capability[person]
    for tie in range(graph.first[person], graph.first[person + 1]):
        group = groups.group[graph.neighbour[tie]]
        if group >= 0:
            payoff += graph.tie_payoff[tie] + groups.payoff[group] * (groups.counted_for[group] != person)
            groups.counted_for[group] = person
    return payoff
