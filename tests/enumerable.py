"""Games of 65 to 300 people, so past one machine word, whose plots can still be listed; and their truth.

Like `brute_force`, it shares no code with the solvers. Each game's people and ties are scrambled.
"""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from tests import brute_force
from tpd_core import Game, Network, Person, Tie


def scrambled(graph, resources, seed, overrides=False):
    draw = random.Random(seed)
    people = [Person(f"p{node}", draw.uniform(1, 5)) for node in graph]
    ties = [Tie(f"p{one}", f"p{other}", draw.choice([0.5, 1, 2])) for one, other in graph.edges]
    draw.shuffle(people)
    draw.shuffle(ties)
    marked = [person.id for person in people[-4:]] if overrides else []
    return Game(Network(people, ties), resources, 0.2, marked[:1], marked[1:])


def small_parts(people, seed):
    sizes = random.Random(seed).choices(range(3, 9), k=people)
    parts = [nx.gnp_random_graph(size, 0.5, seed + number) for number, size in enumerate(sizes)]
    return nx.disjoint_union_all(parts[: np.searchsorted(np.cumsum(sizes), people) + 1])


def all_plots(game):
    graph = brute_force.graph_of(game.network)
    plots, latest = set(), {frozenset([person]) for person in graph}
    while latest:
        plots |= latest
        latest = {plot | {other} for plot in latest for other in nx.node_boundary(graph, plot)}
    return plots


def worst_damage(game, plan, plots):
    column = {person: plan.watched[:, place] for place, person in enumerate(plan.ids)}
    return max(
        brute_force.payoff(game, plot) * plan.probabilities[~np.any([column[p] for p in plot], axis=0)].sum()
        for plot in plots
    )


def least_damage(game, mix):
    """What a mix does against the best watch list: part by part, then sharing out the resources."""
    stakes = [(set(members), chance * brute_force.payoff(game, set(members))) for members, chance in mix]
    stakes = [(members, stake) for members, stake in stakes if members.isdisjoint(game.must_watch)]
    resources = game.resources - len(game.must_watch)
    least = [0.0] * (resources + 1)
    for part in nx.connected_components(brute_force.graph_of(game.network)):
        here = _least_in_part(part - set(game.cannot_watch), [s for s in stakes if s[0] <= part], resources)
        least = [
            min(least[total - used] + missed for used, missed in enumerate(here[: total + 1]))
            for total in range(resources + 1)
        ]
    return least[resources]


def _least_in_part(people, stakes, resources):
    amounts = np.array([stake for _, stake in stakes])
    misses = [np.array([person not in members for members, _ in stakes], dtype=bool) for person in people]
    return [amounts.sum()] + [
        min(amounts[np.all(watch, axis=0)].sum() for watch in combinations(misses, size))
        for size in range(1, min(resources, len(people)) + 1)
    ]


def assert_sound(solution):
    game, plan, plots = solution.game, solution.plan, all_plots(solution.game)
    for watch, _ in plan.lists:
        assert len(watch) == game.resources
        assert set(game.must_watch) <= set(watch) <= set(game.network.ids) - set(game.cannot_watch)
    assert {frozenset(members) for members, _ in solution.attacker_mix} <= plots
    assert sum(chance for _, chance in solution.attacker_mix) == pytest.approx(1)
    assert solution.damage == pytest.approx(brute_force.damage(game, plan, solution.best_response.members))
    assert frozenset(solution.best_response.members) in plots
    assert worst_damage(game, plan, plots) <= solution.upper_bound * (1 + 1e-9)
    assert least_damage(game, solution.attacker_mix) >= solution.lower_bound * (1 - 1e-7)
