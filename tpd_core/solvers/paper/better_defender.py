"""betterO-D: watch lists built greedily against the attacker's mix."""

import numpy as np

from tpd_core.model.arrays import Flags, Ints
from tpd_core.model.game import Game
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.paper.strategies import Mix

_STARTS_AT_ONCE = 128


def better_lists(game: Game, mix: Mix, to_beat: float, monitor: Monitor) -> Flags:
    """The greedy lists, one from each person, that leave less damage than `to_beat`; the best first.

    The damage that a list prevents is submodular, so the best of them prevents at least 1 − 1/e
    of what the best of all lists does.
    """
    lists = game.forced[None, :]
    if game.free_resources:
        starts = np.flatnonzero(game.optional)
        batches = np.split(starts, range(_STARTS_AT_ONCE, len(starts), _STARTS_AT_ONCE))
        lists = np.concatenate([_greedy(game, mix, batch, monitor) for batch in batches])
    left = mix.damages(lists)
    return lists[np.argsort(left, kind="stable")[: np.count_nonzero(left < to_beat)]]


def _greedy(game: Game, mix: Mix, starts: Ints, monitor: Monitor) -> Flags:
    """Grow one list from each start, all in step. None of them is returned if cut short."""
    if monitor.should_stop():
        return mix.plots[:0]
    each = np.arange(len(starts))
    members = mix.plots.astype(np.float64)
    lists = np.tile(game.forced, (len(starts), 1))
    lists[each, starts] = True
    at_stake = mix.stakes * (lists @ members.T == 0)
    for _ in range(game.free_resources - 1):
        if monitor.should_stop():
            return lists[:0]
        chosen = np.where(game.optional & ~lists, at_stake @ members, -1).argmax(axis=1)
        lists[each, chosen] = True
        at_stake[mix.plots.T[chosen]] = 0
    return lists
