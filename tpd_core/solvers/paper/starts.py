"""Strategies to start from other than LWA-LP's: random ones, and those of an earlier solution."""

from random import Random

import numpy as np

from tpd_core.model.arrays import Flags
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import Solution
from tpd_core.solvers.paper.strategies import as_rows

RANDOM_STRATEGIES = 5


def random_plan(game: Game, random: Random) -> Plan:
    """A few random watch lists, equally likely."""
    optional = np.flatnonzero(game.optional).tolist()
    picks = [frozenset(random.sample(optional, game.free_resources)) for _ in range(RANDOM_STRATEGIES)]
    lists = as_rows(picks, len(game.network)) | game.forced
    return Plan(game.network.ids, lists, np.full(len(lists), 1 / len(lists)))


def random_plots(game: Game, random: Random) -> Flags:
    """A few plots, each the people met on a random walk."""
    size, neighbours = len(game.network), game.network.neighbours
    plots, watchable = [], np.flatnonzero(game.watchable).tolist()
    for _ in range(RANDOM_STRATEGIES):
        walk = [random.choice(watchable)]
        for _ in range(random.randrange(size) if neighbours[walk[0]] else 0):
            walk.append(random.choice(sorted(neighbours[walk[-1]])))
        plots.append(frozenset(walk))
    return as_rows(plots, size)


def inherited_lists(game: Game, earlier: Solution) -> Flags:
    """The earlier solution's watch lists that this game allows."""
    if not isinstance(earlier.plan, Plan):
        return as_rows([], len(game.network))
    lists = earlier.plan.on(game.network).watched
    obeys_overrides = (lists == game.forced)[:, ~game.optional].all(axis=1)
    return lists[obeys_overrides & (lists.sum(axis=1) == game.list_size)]


def inherited_plots(game: Game, earlier: Solution) -> Flags:
    """The earlier solution's plots that are still connected, without the people who have left."""
    index = game.network.index
    named = [plot.members for plot in earlier.attacker_mix] + [plot.members for plot in earlier.worst_plots]
    plots = [frozenset(index[person] for person in members if person in index) for members in named]
    return as_rows([plot for plot in plots if game.network.is_connected_at(plot)], len(game.network))
