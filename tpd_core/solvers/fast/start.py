"""The first watch lists and plots of a solve."""

import numpy as np

from tpd_core.game import Game
from tpd_core.solution import Solution
from tpd_core.solvers.bounds import single_person_mix
from tpd_core.solvers.comb import comb_sample, scaled_coverage
from tpd_core.solvers.fast.bits import Words, one_bit_each, pack
from tpd_core.solvers.fast.layout import Graph
from tpd_core.solvers.fast.restricted import RestrictedGame
from tpd_core.solvers.fast.tune import T


def first_strategies(game: Game, graph: Graph, warm_start: Solution | None) -> RestrictedGame:
    """Single people as plots, and lists that watch the capable and the well connected."""
    network, restricted = game.network, RestrictedGame(graph)
    bound = single_person_mix(game)[0]
    need = 1 - bound / np.maximum(network.capabilities, max(bound, 1e-300))
    restricted.add_lists(pack(comb_sample(game, scaled_coverage(game, need + 0.02 * network.degrees)).watched))
    restricted.add_plots(one_bit_each(np.arange(len(network)), len(network)))
    return restricted
