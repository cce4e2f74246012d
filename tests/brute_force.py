"""The game by plain enumeration, sharing no code with the solvers: the tests' independent truth."""

import functools
import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog


def graph_of(network):
    graph = nx.Graph((tie.source, tie.target) for tie in network.ties)
    graph.add_nodes_from(network.ids)
    return graph


def payoff(game, members):
    capability = {person.id: person.capability for person in game.network.people}
    inner = [tie for tie in game.network.ties if tie.source in members and tie.target in members]
    return sum(capability[member] for member in members) + game.delta * sum(
        tie.strength * (capability[tie.source] + capability[tie.target]) for tie in inner
    )


@functools.lru_cache(maxsize=4)
def all_plots(game):
    graph, ids = graph_of(game.network), game.network.ids
    groups = (
        frozenset(group)
        for size in range(1, (game.largest_plot or len(ids)) + 1)
        for group in combinations(ids, size)
    )
    return [group for group in groups if nx.is_connected(graph.subgraph(group))]


def watchable_people(game):
    return set(game.network.ids if game.shortlist is None else game.shortlist) - set(game.cannot_watch)


def all_watch_lists(game):
    free = [i for i in game.network.ids if i not in game.must_watch and i in watchable_people(game)]
    size = min(game.resources - len(game.must_watch), len(free))
    return [frozenset(chosen) | set(game.must_watch) for chosen in combinations(free, size)]


def chances(game):
    return {p.id: game.detection if p.detection is None else p.detection for p in game.network.people}


def survival(chances, watch, members):
    return math.prod(1 - chances[person] for person in watch if person in members)


def survivals(game, lists, plots):
    """A row for each plot, and a column for each watch list."""
    ids, known = game.network.ids, chances(game)
    misses = 1 - np.array([known[person] for person in ids], dtype=float)
    members = np.array([[person in plot for person in ids] for plot in plots])
    watched = ([person in watch for person in ids] for watch in lists)
    return np.column_stack([np.where(members & row, misses, 1).prod(axis=1) for row in watched])


def damage(game, plan, members):
    known = chances(game)
    return payoff(game, members) * sum(p * survival(known, watch, members) for watch, p in plan.lists)


def worst_damage(game, plan, including=None):
    plots = [plot for plot in all_plots(game) if including in plot or including is None]
    lists, odds = zip(*plan.lists, strict=True)
    return float(max([payoff(game, plot) for plot in plots] * (survivals(game, lists, plots) @ odds)))


def least_damage(game, mix):
    """What a mix of (members, probability) does against the best watch list."""
    stakes, known = [(members, p * payoff(game, members)) for members, p in mix], chances(game)
    return min(
        sum(stake * survival(known, watch, members) for members, stake in stakes)
        for watch in all_watch_lists(game)
    )


def touchable_plots(game):
    watchable = watchable_people(game)
    revealing = {person for person, chance in chances(game).items() if chance} & watchable
    return [plot for plot in all_plots(game) if plot & (revealing or watchable)]


def game_value(game, plots=None):
    lists, plots = all_watch_lists(game), plots or all_plots(game)
    matrix = survivals(game, lists, plots) * [[payoff(game, plot)] for plot in plots]
    result = linprog(
        c=[0] * len(lists) + [1],
        A_ub=np.hstack([matrix, -np.ones((len(plots), 1))]),
        b_ub=np.zeros(len(plots)),
        A_eq=[[1] * len(lists) + [0]],
        b_eq=[1],
    )
    return result.fun


def assert_sound(solution, tolerance=1e-6):
    """Check every claim that a solution makes, whether or not it is proven."""
    game, plan = solution.game, solution.plan
    legal_lists, legal_plots = set(all_watch_lists(game)), set(all_plots(game))
    assert all(frozenset(watch) in legal_lists for watch, _ in plan.lists)
    assert sum(p for _, p in plan.lists) == pytest.approx(1)
    assert all(frozenset(members) in legal_plots for members, _ in solution.attacker_mix)
    assert sum(p for _, p in solution.attacker_mix) == pytest.approx(1)
    for plot in solution.worst_plots:
        assert frozenset(plot.members) in legal_plots
        assert plot.damage == pytest.approx(damage(game, plan, plot.members), abs=tolerance)
    assert worst_damage(game, plan) <= solution.upper_bound + tolerance
    assert least_damage(game, solution.attacker_mix) >= solution.lower_bound - tolerance
    assert solution.lower_bound - tolerance <= game_value(game) <= solution.upper_bound + tolerance
    if solution.other_plots and (plots := touchable_plots(game)):
        lower, found, upper = solution.other_plots
        assert found - tolerance <= max(damage(game, plan, plot) for plot in plots) <= upper + tolerance
        assert lower - tolerance <= game_value(game, plots)
