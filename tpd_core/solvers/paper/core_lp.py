"""CoreLP: the linear program of the game between given watch lists and plots."""

import numpy as np
import pulp

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.solvers.defender.single_people import single_person_mix
from tpd_core.solvers.paper.backend import Backend

# Solvers reject larger coefficients. No bound is read off an LP, so capping them falsifies none.
_LARGEST_COEFFICIENT = 1e9


def in_lp_units(game: Game, payoffs: Floats) -> Floats:
    """Payoffs as multiples of a lower bound on the game's value, since solvers' tolerances are absolute."""
    unit = single_person_mix(game)[0] or float(game.network.capabilities.max()) or 1.0
    return np.minimum(payoffs, _LARGEST_COEFFICIENT * unit) / unit


def core_lp(damage: Floats, backend: Backend) -> tuple[Floats, Floats] | None:
    """Both sides' optimal mixes x and y, given each plot's (row's) damage against each list (column).

    Minimise u subject to Σ_S x_S · damage[A, S] ≤ u for each plot A; the duals are y. None if cut short.
    """
    solved = _minimax(damage, backend)
    if solved is None:
        return None
    x, y = solved
    if not y.any():
        # Some solvers report no duals. The attacker's own LP gives the same mix.
        solved = _minimax(damage.max() - damage.T, backend)
        if solved is None:
            return None
        y = solved[0]
    return normalised(x), normalised(y)


def normalised(weights: Floats) -> Floats:
    """A solver's weights as probabilities, without its rounding noise."""
    kept = np.where(weights > 1e-14, weights, 0.0)
    return kept / kept.sum()


def _minimax(damage: Floats, backend: Backend) -> tuple[Floats, Floats] | None:
    model = pulp.LpProblem("core_lp", pulp.LpMinimize)
    x = [model.add_variable(f"x{column}", 0) for column in range(damage.shape[1])]
    worst = model.add_variable("u")
    model += worst
    for row in damage:
        if backend.monitor.should_stop():
            return None
        terms = [(x[column], amount) for column, amount in enumerate(row.tolist()) if amount]
        model += pulp.LpConstraint([*terms, (worst, -1)], pulp.LpConstraintLE)
    model += pulp.lpSum(x) == 1
    if not backend.solve(model).optimal:
        return None
    duals = [abs(row.pi or 0.0) for row in model.constraints()[:-1]]
    return np.array([share.varValue for share in x], dtype=np.float64), np.array(duals)
