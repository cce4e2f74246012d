"""FullLP: one linear program over every watch list and every plot. For tiny networks only."""

import math
from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

from tpd_core.model.arrays import Flags
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.comb import comb_sample, scaled_coverage
from tpd_core.solvers.paper.backend import Backend
from tpd_core.solvers.paper.certificate import Certificate
from tpd_core.solvers.paper.core_lp import core_lp, in_lp_units
from tpd_core.solvers.paper.strategies import Mix, as_rows, damages, survivals

MOST_STRATEGIES = 100_000
MOST_PAIRS = 8_000_000


def full_lp(game: Game, options: SolveOptions, backend: Backend) -> Solution:
    lists, plots = all_strategies(game)
    plots = plots[(plots & game.detectable).any(axis=1)]
    payoffs = game.payoffs(plots)
    proof = Certificate(game, options, backend.monitor)
    backend.monitor.report("proving", proof.lower)
    survival = survivals(game, plots, lists)
    solved = core_lp(in_lp_units(game, payoffs)[:, None] * survival, backend)
    if solved is None:
        plan = comb_sample(game, scaled_coverage(game, game.network.capabilities))
    else:
        x, y = solved
        plan, mix = Plan(game.network.ids, lists, x), Mix(plots[y > 0], payoffs[y > 0], y[y > 0])
        proof.offer_mix(mix, float(np.einsum("a,as->s", y * payoffs, survival).min()))
    proof.offer_plan(plan, float(damages(game, plots, payoffs, plan).max()))
    return proof.solution(plan, plots, payoffs)


def all_strategies(game: Game) -> tuple[Flags, Flags]:
    """Every watch list and every plot. Counting stops, with an error, as soon as they are too many."""
    size, optional = len(game.network), np.flatnonzero(game.optional).tolist()
    list_count = math.comb(len(optional), game.free_resources)
    most_plots = min(MOST_STRATEGIES, MOST_PAIRS // max(list_count, size))
    masks = list(islice(_connected_sets(game), most_plots + 1))
    if list_count > MOST_STRATEGIES or len(masks) > most_plots:
        raise InputError(
            f"This game is too large for full-lp, which holds {MOST_STRATEGIES:,} watch lists or plots "
            f"and {MOST_PAIRS:,} pairs of them at most: use the method fast or do-tpd."
        )
    picks = [frozenset(pick) for pick in combinations(optional, game.free_resources)]
    packed = np.frombuffer(b"".join(mask.to_bytes((size + 7) // 8, "little") for mask in masks), np.uint8)
    plots = np.unpackbits(packed.reshape(len(masks), -1), axis=1, count=size, bitorder="little")
    return as_rows(picks, size) | game.forced, plots.view(np.bool_)


def _connected_sets(game: Game) -> Iterator[int]:
    """Each connected set once, as a bit mask: it grows from its first member, and skips nobody twice."""
    neighbours = [sum(1 << other for other in others) for others in game.network.neighbours]
    for root in range(len(neighbours)):
        # Those `settled` are members, or were passed over and stay out of this branch.
        stack = [(1 << root, neighbours[root], (2 << root) - 1)]
        while stack:
            members, reach, settled = stack.pop()
            yield members
            while members.bit_count() != game.largest_plot and (candidates := reach & ~settled):
                newcomer = candidates & -candidates
                settled |= newcomer
                stack.append((members | newcomer, reach | neighbours[newcomer.bit_length() - 1], settled))
