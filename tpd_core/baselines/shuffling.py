"""Rotation as an analyst would do it: the people are put in a new random order before each draw."""

import math

import numpy as np

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.kernels.jit import kernel, step

# Probabilities are counted in whole steps, so that rounding cannot give a list one person too few.
_STEPS = 2**40
# More lists would leave the search for the worst plot too little time, or fill the memory.
_MOST_LISTS, _MOST_CELLS = 6000, 15_000_000
_DRAWS_A_LIST_IF_FEW = 8


def lists_to_draw(game: Game) -> int:
    """About how many different watch lists a sample may hold."""
    return max(1000, min(_MOST_LISTS, _MOST_CELLS // len(game.network)))


def shuffled_sample(game: Game, coverage: Floats, seed: int) -> Plan:
    """Many draws, balanced so that together they have exactly these coverages."""
    rotated = np.flatnonzero((coverage > 0) & (coverage < 1))
    owed, lists = _in_steps(coverage[rotated]), lists_to_draw(game)
    if math.comb(len(rotated), round(coverage[rotated].sum())) <= lists:
        lists *= _DRAWS_A_LIST_IF_FEW  # Repeats merge, so they cost the search nothing.
    picks = np.zeros((lists + len(rotated), len(rotated)), dtype=np.bool_)
    weights = np.zeros(len(picks), dtype=np.int64)
    drawn = _draw(owed, -(-_STEPS // lists), seed % 2**32, np.arange(len(rotated)), picks, weights)
    watched = np.tile(coverage >= 1, (drawn, 1))
    watched[:, rotated] = picks[:drawn]
    return Plan(game.network.ids, watched, weights[:drawn] / _STEPS)


def _in_steps(coverage: Floats) -> Ints:
    """Coverages in steps that sum to a whole number of people."""
    steps = np.round(coverage * _STEPS).astype(np.int64)
    surplus = int(steps.sum()) - round(coverage.sum()) * _STEPS
    for person in np.argsort(np.abs(coverage - 0.5), kind="stable"):
        settled = min(max(int(steps[person]) - surplus, 0), _STEPS)
        surplus -= int(steps[person]) - settled
        steps[person] = settled
    return steps


@kernel
def _draw(owed: Ints, usual_weight: int, seed: int, order: Ints, picks: Flags, weights: Ints) -> int:
    """Draw lists until everyone has the coverage that they are owed, and return how many it took.

    Each list is drawn by what is still owed, out of the probability that is left. It weighs less than
    usual if more would overpay someone on it, or leave too little for someone off it. That person is
    then never or always drawn, so at most one list a person is light.
    """
    np.random.seed(seed)
    left, drawn = _STEPS, 0
    while left > 0:
        _comb_in_new_order(owed, left, order, picks[drawn])
        weight = min(usual_weight, left)
        for person in range(len(owed)):
            weight = min(weight, owed[person] if picks[drawn, person] else left - owed[person])
        for person in range(len(owed)):
            owed[person] -= weight * picks[drawn, person]
        weights[drawn] = weight
        left, drawn = left - weight, drawn + 1
    return drawn


@step
def _comb_in_new_order(lengths: Ints, spacing: int, order: Ints, picked: Flags) -> None:
    """Lay the lengths end to end in a random order, and pick those under the teeth of a comb."""
    to_tooth = int(np.random.random() * spacing)
    for turn in range(len(order)):
        place = turn + int(np.random.random() * (len(order) - turn))
        person, order[place] = order[place], order[turn]
        order[turn] = person
        picked[person] = to_tooth < lengths[person]
        to_tooth += spacing * picked[person] - lengths[person]
