"""Shapley values of the connectivity game (Michalak et al., IJCAI 2013).

A coalition is worth its payoff as a plot if it is connected and has two or more members, else 0.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order
from scipy.special import gammaln

from tpd_core.model.arrays import Floats, Ints, frozen
from tpd_core.model.game import Game
from tpd_core.model.network import Network
from tpd_core.solvers.kernels.bit_sets import signed
from tpd_core.solvers.kernels.graph import Graph, damage_unit, graph_of, leader_of
from tpd_core.solvers.kernels.jit import kernel, step

# Both are counted in visits to a person or a tie, and take a fraction of a second.
_ENUMERATION_WORK = 60_000_000
_SAMPLING_WORK = 40_000_000
_MOST_SAMPLES = 200_000


@dataclass(frozen=True, eq=False)
class ShapleyValues:
    """One value a person. `samples` is 0, and every standard error too, if they are exact."""

    values: Floats
    standard_errors: Floats
    samples: int

    @property
    def is_noise(self) -> bool:
        """Whether sampling error explains half or more of how the values differ from person to person."""
        return self.samples > 0 and bool((self.standard_errors**2).mean() >= self.values.var() / 2)


def shapley_values(game: Game, seed: int = 0) -> ShapleyValues:
    """Exact where the connected groups can be enumerated, and otherwise estimated by sampling."""
    return _shapley_values(Game(game.network, 0, game.delta), seed)


@lru_cache(maxsize=4)
def _shapley_values(game: Game, seed: int) -> ShapleyValues:
    return exact_shapley(game) or sampled_shapley(game, seed)


def exact_shapley(game: Game) -> ShapleyValues | None:
    """The exact values, or None if there are too many connected groups.

    A group of k among n people adds its worth × (k−1)!(n−k)!/n! to each member's value, and takes
    its worth × k!(n−k−1)!/n! from everyone else's.
    """
    if _groups_at_least(game.network) > _ENUMERATION_WORK:
        return None
    people = len(game.network)
    sizes = np.arange(2, people + 1)
    given, taken = np.zeros(people + 1), np.zeros(people + 1)
    given[2:] = np.exp(gammaln(sizes) + gammaln(people - sizes + 1) - gammaln(people + 1))
    taken[2:-1] = given[2:-1] * sizes[:-1] / (people - sizes[:-1])
    stack = _Stack(*np.zeros((4, people + 1), dtype=np.int64), *np.zeros((3, people + 1)))
    values = np.zeros(people)
    if not _enumerate(graph_of(game), given, taken, stack, values):
        return None
    return ShapleyValues(frozen(values * damage_unit(game)), frozen(np.zeros(people)), 0)


def _groups_at_least(network: Network) -> int:
    """A tree stays connected without any choice of its leaves."""
    reached, parents = breadth_first_order(network.adjacency(), network.degrees.argmax(), directed=False)
    return 1 << len(np.setdiff1d(reached[1:], parents))


def sampled_shapley(game: Game, seed: int) -> ShapleyValues:
    """Each person's mean contribution when people arrive in a random order."""
    graph, people, unit = graph_of(game), len(game.network), damage_unit(game)
    samples = int(np.clip(_SAMPLING_WORK // (4 * people + len(graph.neighbour)), 50, _MOST_SAMPLES))
    sums, squares, order, leader = np.zeros(people), np.zeros(people), np.arange(people), np.arange(people)
    _sample(graph, samples, seed % 2**32, order, leader, sums, squares)
    variances = np.maximum(squares - sums**2 / samples, 0) / (samples - 1)
    return ShapleyValues(frozen(unit * sums / samples), frozen(unit * np.sqrt(variances / samples)), samples)


class _Stack(NamedTuple):
    queue: Ints  # the people met so far, in order
    met: Ints  # 1 + the root under which a person was queued
    next_place: Ints  # by depth: the place in the queue to try next
    queue_end: Ints  # by depth
    inside: Floats
    payoff: Floats  # by depth
    below: Floats  # by depth: the credit of this group and all that grew from it


@kernel
def _enumerate(graph: Graph, given: Floats, taken: Floats, stack: _Stack, values: Floats) -> bool:
    """Meet each connected group once: from its first member, adding people in the order they were met."""
    work, taken_from_all = 0, 0.0
    for root in range(len(values)):
        size, stack.queue[0], stack.next_place[0], stack.queue_end[0] = 0, root, 0, 1
        while size or stack.next_place[0] == 0:
            if stack.next_place[size] < stack.queue_end[size]:
                work += _grow(graph, stack, root, size)
                size += 1
                stack.below[size] = stack.payoff[size] * (given[size] + taken[size])
                taken_from_all += stack.payoff[size] * taken[size]
                if work > _ENUMERATION_WORK:
                    return False
            else:
                for person in stack.queue[stack.queue_end[size - 1] : stack.queue_end[size]]:
                    stack.met[person] = 0
                size -= 1
                person = stack.queue[stack.next_place[size] - 1]
                stack.inside[person] = 0
                values[person] += stack.below[size + 1]
                stack.below[size] += stack.below[size + 1]
    for person in range(len(values)):
        values[person] -= taken_from_all
    return True


@step
def _grow(graph: Graph, stack: _Stack, root: int, size: int) -> int:
    person, end = stack.queue[stack.next_place[size]], stack.queue_end[size]
    payoff = stack.payoff[size] + graph.capability[person]
    for tie in range(graph.first[person], graph.first[person + 1]):
        other = graph.neighbour[tie]
        payoff += graph.tie_payoff[tie] * stack.inside[other]
        if other > root and not stack.met[other]:
            stack.queue[end], stack.met[other] = other, 1 + root
            end += 1
    stack.inside[person] = 1
    stack.next_place[size] += 1
    stack.next_place[size + 1], stack.queue_end[size + 1] = stack.next_place[size], end
    stack.payoff[size + 1] = payoff
    return 3 + signed(graph.first[person + 1] - graph.first[person])


@kernel
def _sample(
    graph: Graph, samples: int, seed: int, order: Ints, leader: Ints, sums: Floats, squares: Floats
) -> None:
    np.random.seed(seed)
    for _ in range(samples):
        for person in range(len(order)):
            leader[person] = -1
        groups, payoff, worth_before = 0, 0.0, 0.0
        for turn in range(len(order)):
            pick = np.random.randint(turn, len(order))
            person, order[pick] = order[pick], order[turn]
            order[turn] = leader[person] = person
            groups += 1
            payoff += graph.capability[person]
            for tie in range(graph.first[person], graph.first[person + 1]):
                if leader[graph.neighbour[tie]] >= 0:
                    payoff += graph.tie_payoff[tie]
                    other = leader_of(leader, graph.neighbour[tie])
                    groups -= other != person
                    leader[other] = person
            worth = payoff if groups == 1 and turn > 0 else 0.0
            sums[person] += worth - worth_before
            squares[person] += (worth - worth_before) ** 2
            worth_before = worth
