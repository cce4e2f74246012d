"""bestO-A: the MILP for the most damaging plot against a plan."""

import numpy as np
import pulp

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.paper.backend import OBJECTIVE_SIZE, Backend
from tpd_core.solvers.paper.certificate import list_ceilings

Variables = list[pulp.LpVariable]

# Solvers drop smaller coefficients, which would understate a plot. Rounding up keeps the bound safe.
_SMALLEST_COEFFICIENT = 2e-9
_WIDEST_RATIO = 1e3


def best_plot(game: Game, plan: Plan, to_beat: float, backend: Backend) -> tuple[Flags, float]:
    """The best plot if it does more than `to_beat` (one row, or none), and a bound that no plot is above.

    Maximise Σ x_S U_S. Each list has its own big-M, the best payoff among those whom it leaves
    unwatched, and U_S is measured as a share of that, so the unit of capability does not matter.
    """
    nothing = plan.watched[:0]
    big_m = list_ceilings(game, plan, backend.monitor)
    ceiling = float(plan.probabilities @ big_m)
    if ceiling <= to_beat or backend.monitor.should_stop():
        return nothing, ceiling

    model = pulp.LpProblem("best_attacker", pulp.LpMinimize)
    chosen = [model.add_variable(f"A{v}", cat=pulp.LpBinary) for v in range(len(game.network))]
    if not game.watchable.all():
        model += pulp.lpSum(chosen[v] for v in np.flatnonzero(game.watchable)) >= 1
    inner = _inner_ties(model, game, chosen)
    _require_connected(model, game, chosen, inner, _largest_plot(game, plan, backend))
    worth, top = np.concatenate([game.network.capabilities, game.tie_payoffs]), float(big_m.max())
    payoff = model.add_variable("P", 0, 1)
    model += payoff <= _payoff_share(worth, chosen + inner, top)
    unit = ceiling / OBJECTIVE_SIZE
    objective = []
    for s in np.flatnonzero(big_m).tolist():
        if backend.monitor.should_stop():
            return nothing, ceiling
        share = model.add_variable(f"U{s}", 0, 1)
        if top <= _WIDEST_RATIO * big_m[s]:
            model += share <= float(top / big_m[s]) * payoff
        else:
            # Every plot that escapes this list would be lost in the rounding of the shared P.
            model += share <= _payoff_share(worth, chosen + inner, big_m[s])
        for v in np.flatnonzero(plan.watched[s]).tolist():
            model += pulp.LpConstraint([(share, 1), (chosen[v], 1)], pulp.LpConstraintLE, rhs=1)
        objective.append((share, -plan.probabilities[s] * big_m[s] / unit))
    model += pulp.LpAffineExpression(objective)

    outcome = backend.solve(model, cutoff=-to_beat / unit)
    bound = min(ceiling, max(-outcome.bound * unit, to_beat))
    if not outcome.feasible:
        return nothing, bound
    best = np.array([member.varValue > 0.5 for member in chosen])
    damage = game.payoff_of_flags(best) * plan.survival(best)
    # On a large network, the solver's tolerance can let a trickle of flow cross a missing tie.
    connected = len(np.unique(game.groups(best)[0][best])) == 1
    return (best[None, :], max(bound, damage)) if connected and damage > to_beat else (nothing, bound)


def _inner_ties(model: pulp.LpProblem, game: Game, chosen: Variables) -> Variables:
    """γ_uv = A_u ∧ A_v. A larger γ only ever helps the attacker, so it needs no lower limit."""
    inner = [model.add_variable(f"g{tie}", 0, 1) for tie in range(len(game.network.ties))]
    for is_inner, ends in zip(inner, game.network.tie_ends.tolist(), strict=True):
        for end in ends:
            model += pulp.LpConstraint([(is_inner, 1), (chosen[end], -1)], pulp.LpConstraintLE)
    return inner


def _payoff_share(worth: Floats, parts: Variables, big_m: float) -> pulp.LpAffineExpression:
    """P(A) / M, from what each person and tie is worth. No part needs to count for more than all of M."""
    counted = np.flatnonzero(worth)
    shares = np.maximum(np.minimum(worth[counted], big_m) / big_m, _SMALLEST_COEFFICIENT)
    return pulp.LpAffineExpression(zip((parts[part] for part in counted), shares.tolist(), strict=True))


def _largest_plot(game: Game, plan: Plan, backend: Backend) -> int:
    """The most members that a plot can have and still escape some list."""
    largest = 1
    for watched in plan.watched:
        if backend.monitor.should_stop():
            return len(game.network)
        largest = max(largest, int(np.bincount(game.groups(~watched)[0]).max()))
    return largest


def _require_connected(
    model: pulp.LpProblem, game: Game, chosen: Variables, inner: Variables, largest: int
) -> None:
    """The member with the smallest index is the root, and sends a unit of flow to every other one."""
    inflows: list[list[tuple[pulp.LpVariable, int]]] = [[] for _ in chosen]
    for tie, (source, target) in enumerate(game.network.tie_ends.tolist()):
        # One signed flow a tie stands for both directions.
        flow = model.add_variable(f"f{tie}", 1 - largest, largest - 1)
        for sign, end in ((1, target), (-1, source)):
            model += pulp.LpConstraint([(flow, sign), (inner[tie], 1 - largest)], pulp.LpConstraintLE)
            inflows[end].append((flow, sign))

    # `begun` says whether anyone up to v is chosen, so it steps from 0 to 1 at the root.
    begun_before = pulp.LpAffineExpression()
    for v, member in enumerate(chosen):
        begun = model.add_variable(f"b{v}", 0, 1)
        is_root = begun - begun_before
        model += begun >= member
        model += is_root >= 0
        model += is_root <= member
        model += pulp.LpAffineExpression(inflows[v]) >= member - largest * is_root
        begun_before = pulp.LpAffineExpression(begun)
