"""The best fixed list where a plot need not be a whole unwatched group: imperfect detection, or a limit."""

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.plot_search import annealed_plots

_SWAPS, _LEAVERS_TRIED = 12, 10  # from each start, and at each swap
_WORK, _PLOTS_KEPT = 5_000_000, 8  # for each list


def best_by_swaps(game: Game, starts: list[Flags], seed: int) -> Flags:
    """Swap people to hold down the plots met so far, and search each new list for more. Nothing is proven."""
    random = np.random.default_rng(seed)
    group, payoffs = game.groups(np.ones(len(game.network), dtype=np.bool_))
    richest = group == payoffs.argmax()
    if game.limits_plots:
        richest = np.arange(len(group)) == game.network.capabilities.argmax()
    plots, tried = richest[None], []
    for watched in starts:
        for _ in range(_SWAPS):
            tried.append(watched)
            found, _ = annealed_plots(game, Plan(game.network.ids, [watched], [1]), plots, _WORK, random)
            plots = np.unique(np.concatenate([plots, found[:_PLOTS_KEPT]]), axis=0)
            if (better := _best_swap(game, plots, watched, random)) is None:
                break
            watched = better
    payoffs = game.payoffs(plots)
    return min(tried, key=lambda watched: (payoffs * _survivals(game, plots, watched)).max())


def _best_swap(game: Game, plots: Flags, watched: Flags, random: np.random.Generator) -> Flags | None:
    payoffs, newcomers = game.payoffs(plots), np.flatnonzero(game.optional & ~watched)
    misses = 1 - plots[:, newcomers] * game.detection_chances[newcomers]
    best, least = None, (1 - 1e-9) * (payoffs * _survivals(game, plots, watched)).max()
    for leaver in random.permutation(np.flatnonzero(game.optional & watched))[:_LEAVERS_TRIED]:
        staying = watched & (np.arange(len(watched)) != leaver)
        worst = ((payoffs * _survivals(game, plots, staying))[:, None] * misses).max(axis=0)
        if worst.min(initial=np.inf) < least:
            staying[newcomers[worst.argmin()]] = True
            best, least = staying, worst.min()
    return best


def _survivals(game: Game, plots: Flags, watched: Flags) -> Floats:
    survivals: Floats = (1 - plots[:, watched] * game.detection_chances[watched]).prod(axis=1)
    return survivals
