"""bestO-D: the MILP for the best watch list against the attacker's mix."""

import numpy as np
import pulp

from tpd_core.model.arrays import Flags
from tpd_core.model.game import Game
from tpd_core.solvers.paper.backend import OBJECTIVE_SIZE, Backend
from tpd_core.solvers.paper.strategies import Mix


def best_list(game: Game, mix: Mix, to_beat: float, backend: Backend) -> tuple[Flags, float]:
    """The best list if it leaves less than `to_beat` (one row, or none), and a bound that no list is below.

    The paper maximises the damage prevented, Σ y_A P(A) z_A. This minimises the damage left, with
    `missed` for 1 − z_A: the same optimum, without a bound that is the difference of two large sums.
    """
    nothing = mix.plots[:0]
    if to_beat <= 0:
        return nothing, 0.0
    model = pulp.LpProblem("best_defender", pulp.LpMinimize)
    optional = np.flatnonzero(game.optional).tolist()
    watched = {v: model.add_variable(f"S{v}", cat=pulp.LpBinary) for v in optional}
    missed = [model.add_variable(f"m{a}", 0, 1) for a in range(len(mix.plots))]

    # A list that misses a stake above `to_beat` has lost already, so larger ones can be capped.
    unit = to_beat / OBJECTIVE_SIZE
    stakes = np.minimum(mix.stakes, 2 * to_beat) / unit
    model += pulp.LpAffineExpression(zip(missed, stakes.tolist(), strict=True))
    for plot, is_missed in zip(mix.plots, missed, strict=True):
        if backend.monitor.should_stop():
            return nothing, 0.0
        if not (plot & game.forced).any():
            members = np.flatnonzero(plot & game.optional).tolist()
            model += is_missed + pulp.lpSum(watched[v] for v in members) >= 1
    if watched:
        model += pulp.lpSum(watched.values()) == game.free_resources

    outcome = backend.solve(model, cutoff=OBJECTIVE_SIZE)
    bound = max(0.0, min(outcome.bound * unit, to_beat))
    if not outcome.feasible:
        return nothing, bound
    best = game.forced[None, :].copy()
    best[0, optional] = [watched[v].varValue > 0.5 for v in optional]
    left = float(mix.damages(best)[0])
    return best if left < to_beat else nothing, min(bound, left)
