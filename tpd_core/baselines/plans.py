"""Simple ways to make a plan. Each obeys the game's must-watch and cannot-watch people."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tpd_core.baselines import scores
from tpd_core.baselines.fixed_list import best_fixed_list
from tpd_core.baselines.fixed_list_swaps import best_by_swaps
from tpd_core.baselines.scores import BlindScores, Scores
from tpd_core.baselines.shuffling import lists_to_draw, shuffled_sample
from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.comb import comb_sample, scaled_coverage

_SAMPLE_NOTE = (
    "Rotating and watching at random are judged on a sample of watch lists, "
    "which can overstate their damage by a few percent."
)


class NotedPlan(NamedTuple):
    """A plan, and what a reader should know about how it was made."""

    plan: Plan
    note: str = ""


class ArbitraryPlan(NotedPlan):
    """A plan made from blind scores: whom it watches, or when, follows input order or chance."""


class SampledPlan(NotedPlan):
    """A sample of a rotation's watch lists, standing in for all of them."""


Scorer = Callable[[Game, int], Scores]
PlanMaker = Callable[[Game, int], NotedPlan]


def always_the_top(scorer: Scorer) -> PlanMaker:
    def make(game: Game, seed: int) -> NotedPlan:
        found = scorer(game, seed)
        return _noted(Plan(game.network.ids, [_top(game, found.values)], [1]), found)

    return make


def in_proportion(scorer: Scorer) -> PlanMaker:
    """The paper's comb in the network's order: a fixed cycle of few lists, whose pattern can be exploited."""

    def make(game: Game, seed: int) -> NotedPlan:
        found = scorer(game, seed)
        return _noted(comb_sample(game, scaled_coverage(game, found.values)), found)

    return make


def shuffled(scorer: Scorer) -> PlanMaker:
    """The coverages of `in_proportion`, with the people in a new random order before each draw."""

    def make(game: Game, seed: int) -> NotedPlan:
        found = scorer(game, seed)
        if isinstance(found, BlindScores):
            made = at_random(game, seed)
        else:
            made = _rotation(game, scaled_coverage(game, found.values), seed)
        return made._replace(note=f"{found.note} {made.note}".strip())

    return make


def at_random(game: Game, seed: int) -> NotedPlan:
    """Every watch list equally likely or, where there are too many, a sample of them."""
    return _rotation(game, scaled_coverage(game, np.ones(len(game.network))), seed)


def best_fixed(game: Game, seed: int) -> NotedPlan:
    starts = [
        _top(game, scorer(game, seed).values)
        for scorer in (scores.degree, scores.capability, scores.betweenness)
    ]
    watched = best_fixed_list(game, starts, seed)
    if game.limits_plots or not game.detection_is_certain:
        watched = best_by_swaps(game, [watched, *starts, _top(game, game.detection_chances)], seed)
    plan = Plan(game.network.ids, [watched], [1])
    return NotedPlan(plan, "The best fixed list is the best that a search found; a better one may exist.")


def _noted(plan: Plan, made_from: Scores) -> NotedPlan:
    return (ArbitraryPlan if isinstance(made_from, BlindScores) else NotedPlan)(plan, made_from.note)


def _rotation(game: Game, coverage: Floats, seed: int) -> NotedPlan:
    """The shuffled comb with these coverages: exactly where that is easy, and otherwise a sample."""
    always, rotated = coverage >= 1, np.flatnonzero((coverage > 0) & (coverage < 1))
    places = game.list_size - int(always.sum())
    if places <= 1 or places >= len(rotated) - 1:  # The coverages leave only one plan.
        return NotedPlan(comb_sample(game, coverage))
    if np.ptp(coverage[rotated]) > 1e-12 or math.comb(len(rotated), places) > lists_to_draw(game):
        return SampledPlan(shuffled_sample(game, coverage, seed), _SAMPLE_NOTE)
    picks = np.array(list(combinations(rotated, places)))
    watched = np.tile(always, (len(picks), 1))
    np.put_along_axis(watched, picks, True, axis=1)
    return NotedPlan(Plan(game.network.ids, watched, np.full(len(picks), 1 / len(picks))))


def _top(game: Game, values: Floats) -> Flags:
    """The highest scorers. Scores equal but for rounding tie, and ties break by input order."""
    rounded = np.round(np.maximum(values, 0) / (values.max() if values.max() > 0 else 1), 10)
    ranked = np.argsort(-rounded, kind="stable")
    watched = game.forced.copy()
    watched[ranked[game.optional[ranked]][: game.free_resources]] = True
    return watched
