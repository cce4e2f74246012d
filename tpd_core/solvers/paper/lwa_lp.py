"""LWA-LP: the best plan against lone attackers, from which DO-TPD starts."""

import numpy as np
import pulp

from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.comb import comb_sample
from tpd_core.solvers.paper.backend import Backend
from tpd_core.solvers.paper.core_lp import in_lp_units


def lwa_lp(game: Game, backend: Backend) -> Plan | None:
    """Minimise u subject to τ_v (1 − c_v) ≤ u and Σ c_v ≤ R, and comb-sample c. None if cut short."""
    model = pulp.LpProblem("lwa_lp", pulp.LpMinimize)
    least, most = game.forced.astype(np.float64), game.watchable.astype(np.float64)
    covered = [model.add_variable(f"c{v}", least[v], most[v]) for v in range(len(game.network))]
    damage = model.add_variable("u", 0)
    model += damage
    capabilities = in_lp_units(game, game.network.capabilities * game.watchable)
    for capability, share in zip(capabilities.tolist(), covered, strict=True):
        model += capability * (1 - share) <= damage
    model += pulp.lpSum(covered) <= game.list_size
    if not backend.solve(model).optimal:
        return None

    coverage = np.clip([share.varValue for share in covered], least, most)
    # The LP may leave resources unused, or overspend by its tolerance. Every list needs R people.
    spare = game.list_size - coverage.sum()
    room = most - coverage if spare > 0 else coverage - least
    if room.any():
        coverage += spare * room / room.sum()
    return comb_sample(game, coverage)
