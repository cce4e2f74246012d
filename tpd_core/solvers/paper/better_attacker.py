"""betterO-A: a variable neighbourhood search for plots that beat the plan."""

import math
from collections.abc import Iterator
from random import Random

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.paper.local_search import LocalSearch, Members

K_MAX = 3
C_MAX_SHARE = 0.2


def better_plots(
    game: Game, plan: Plan, to_beat: float, random: Random, monitor: Monitor
) -> Iterator[Members]:
    """Search from each watchable person in turn, and yield the plots that do more damage than `to_beat`.

    Finding none proves nothing.
    """
    size = len(game.network)
    t_max, c_max = size, math.ceil(C_MAX_SHARE * size)
    search = LocalSearch(game, plan, monitor)
    # The order matters only to a caller that stops at the first plot, and should favour nobody.
    roots = np.flatnonzero(game.watchable).tolist()
    for root in random.sample(roots, len(roots)):
        if monitor.should_stop():
            return
        plot, damage = search.climb(root, frozenset([root]))
        k, failures = 1, 0
        for _ in range(t_max):
            if damage > to_beat or failures == c_max or monitor.should_stop():
                break
            rival, rival_damage = search.climb(root, shaken(search, root, plot, k, random))
            if rival_damage > damage:
                plot, damage, k, failures = rival, rival_damage, 1, 0
            else:
                k, failures = min(k + 1, K_MAX), failures + 1
        if damage > to_beat:
            yield plot


def shaken(search: LocalSearch, root: int, plot: Members, k: int, random: Random) -> Members:
    """A random connected set that holds `root`, within Hamming distance k of `plot`."""
    changed: set[int] = set()
    for _ in range(k):
        candidates = sorted(plot.union(*(search.neighbours[member] for member in plot)) - changed)
        while candidates:
            person = candidates.pop(random.randrange(len(candidates)))
            if person not in plot or search.can_leave(person, root, plot):
                plot ^= {person}
                changed.add(person)
                break
    return plot
