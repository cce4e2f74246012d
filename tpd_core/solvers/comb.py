"""From scores to coverages, and from coverages to a plan."""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan

# Coverages are laid out in whole steps, so that rounding cannot give a list one person too few.
_STEPS = 2**40


def scaled_coverage(game: Game, scores: Floats) -> Floats:
    """Coverages in proportion to the scores that use every resource and obey the overrides.

    A coverage is capped at 1 and its excess shared among the rest. Negative scores count as 0,
    and what the positive scores cannot absorb is spread evenly.
    """
    coverage = game.forced.astype(np.float64)
    uncapped, left = game.optional.copy(), game.free_resources
    while left > 0:
        weights = np.where(uncapped, np.maximum(scores, 0), 0.0)
        if not weights.any():
            weights = uncapped.astype(np.float64)
        shares = left * (weights / weights.sum())
        capped = shares >= 1
        if not capped.any():
            return coverage + shares
        coverage[capped] = 1
        uncapped &= ~capped
        left -= int(capped.sum())
    return coverage


def comb_sample(game: Game, coverage: Floats) -> Plan:
    """A plan of at most one list a person that has these coverages, which sum to the list size.

    The coverages lie end to end on a line. An offset t in [0, 1) picks the people at t, t + 1, …,
    and the picks change only where t passes the fractional part of a running sum.
    """
    lengths = np.round(np.clip(coverage, 0, 1) * _STEPS).astype(np.int64)
    surplus = int(lengths.sum()) - game.list_size * _STEPS
    if abs(surplus) > 1e-6 * _STEPS:
        raise ValueError("The coverages must sum to the size of a watch list.")
    # Rounding is settled among those who are sometimes watched, so that 0 and 1 stay exact.
    for person in np.argsort(np.abs(lengths - _STEPS // 2), kind="stable"):
        settled = min(max(int(lengths[person]) - surplus, 0), _STEPS)
        surplus -= int(lengths[person]) - settled
        lengths[person] = settled
        if surplus == 0:
            break
    starts = (np.cumsum(lengths) - lengths) % _STEPS
    offsets = np.unique(starts)
    watched = np.array([(offset - starts) % _STEPS < lengths for offset in offsets])
    return Plan(game.network.ids, watched, np.diff(offsets, append=_STEPS) / _STEPS)
