"""The plots for the lower bound's linear relaxation, which is the best there is with many people and teams.

In that relaxation a plot survives with 1 − Σ coverage × d, as if one team had every resource. So the
descent for caseloads solves it, and ends with the plots that matter. They are smaller than the game's own.
"""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.solvers.closed_form.descending.odds import new_odds
from tpd_core.solvers.closed_form.descending.rounds import Rounds
from tpd_core.solvers.closed_form.descending.tuning import Phase, RoundsTuning
from tpd_core.solvers.kernels.bit_sets import Words
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.monitor import Monitor

_ROUNDS = RoundsTuning(steps=20, pool=3, pool_range=(200, 2000), annealing_work=10_000)
_PHASE = Phase(40, rate=(0.08, 0.005), sharpness=(30, 400))


def plots_of_relaxed_game(game: Game, graph: Graph, coverage: Floats, allowed: Monitor) -> Words:
    """`coverage` is that of a good plan, to start from."""
    people, rounds = len(coverage), Rounds(graph, _ROUNDS, np.random.default_rng(0))
    chance = ((coverage + 0.05 * coverage.mean()) * game.optional)[:, None]
    one_team, detection = np.zeros((people, 1), dtype=np.uint32), graph.detection * game.free_resources
    odds = new_odds(one_team, chance, np.full((people, 1), 1e-4 / people), detection, 1)
    rounds.play(odds, _PHASE, allowed, np.zeros(1, dtype=np.uint8))
    return rounds.plots
