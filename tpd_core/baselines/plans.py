"""Simple ways to make a plan. Each obeys the game's must-watch and cannot-watch people."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Flags, Floats
from tpd_core.baselines import scores
from tpd_core.baselines.fixed_list import best_fixed_list
from tpd_core.baselines.scores import Scores
from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solvers.comb import comb_sample, scaled_coverage

_MOST_RANDOM_LISTS = 2000


class NotedPlan(NamedTuple):
    """A plan, and what a reader should know about how it was made."""

    plan: Plan
    note: str = ""


Scorer = Callable[[Game, int], Scores]
PlanMaker = Callable[[Game, int], NotedPlan]


def always_the_top(scorer: Scorer) -> PlanMaker:
    def make(game: Game, seed: int) -> NotedPlan:
        values, note = scorer(game, seed)
        return NotedPlan(Plan(game.network.ids, [_top(game, values)], [1]), note)

    return make


def in_proportion(scorer: Scorer) -> PlanMaker:
    def make(game: Game, seed: int) -> NotedPlan:
        values, note = scorer(game, seed)
        return NotedPlan(comb_sample(game, scaled_coverage(game, values)), note)

    return make


def at_random(game: Game, seed: int) -> NotedPlan:
    """Every watch list equally likely or, where there are too many, a sample of them."""
    optional, size = np.flatnonzero(game.optional), game.free_resources
    if math.comb(len(optional), size) <= _MOST_RANDOM_LISTS:
        picks, note = [list(pick) for pick in combinations(optional, size)], ""
    else:
        random = np.random.default_rng(seed)
        # Drawing among those watched least so far keeps everyone's coverage nearly equal.
        picks, times = [], np.zeros(len(optional))
        for _ in range(_MOST_RANDOM_LISTS):
            chosen = np.argpartition(times + 8 * random.random(len(times)), size)[:size]
            times[chosen] += 1
            picks.append(list(optional[chosen]))
        note = f"Watching at random is judged on a sample of {_MOST_RANDOM_LISTS:,} watch lists."
    watched = np.tile(game.forced, (len(picks), 1))
    for row, pick in zip(watched, picks, strict=True):
        row[pick] = True
    return NotedPlan(Plan(game.network.ids, watched, np.full(len(picks), 1 / len(picks))), note)


def best_fixed(game: Game, seed: int) -> NotedPlan:
    starts = [
        _top(game, scorer(game, seed).values)
        for scorer in (scores.degree, scores.capability, scores.betweenness)
    ]
    plan = Plan(game.network.ids, [best_fixed_list(game, starts, seed)], [1])
    return NotedPlan(plan, "The best fixed list is the best that a search found; a better one may exist.")


def _top(game: Game, values: Floats) -> Flags:
    """The highest scorers. Scores equal but for rounding tie, and ties break by input order."""
    rounded = np.round(np.maximum(values, 0) / (values.max() if values.max() > 0 else 1), 10)
    ranked = np.argsort(-rounded, kind="stable")
    watched = game.forced.copy()
    watched[ranked[game.optional[ranked]][: game.free_resources]] = True
    return watched
