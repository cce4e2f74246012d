"""A method's bounds as a `Solution`, and whether an earlier one can be gone on with."""

from collections.abc import Sequence

import numpy as np

from tpd_core.model.arrays import Flags
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions, StopReason
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.defender.lower_bound import LowerBound
from tpd_core.solvers.kernels.bit_sets import Words, pack
from tpd_core.solvers.kernels.graph import Graph, are_connected, damage_unit


def solution_from(
    upper: UpperBound, lower: LowerBound, options: SolveOptions, seconds: float, reason: StopReason
) -> Solution:
    """`reason` is why the solve stopped, unless the gap is met."""
    evaluation, (bound, mix) = upper.evaluation(), lower.proof()
    lower_bound = min(bound * damage_unit(upper.game), evaluation.upper_bound)
    return Solution(
        **vars(evaluation),
        game=upper.game,
        options=options,
        lower_bound=lower_bound,
        attacker_mix=mix,
        seconds=seconds,
        stop_reason="gap_met" if options.is_met(lower_bound, evaluation.upper_bound) else reason,
    )


def is_same_problem(earlier: Solution, game: Game, options: SolveOptions) -> bool:
    """Another seed or method asks for another plan."""
    return earlier.game.key == game.key and (earlier.options.seed, earlier.options.method) == (
        options.seed,
        options.method,
    )


def damage_of(earlier: Solution) -> float:
    """That of the plots which a plan can touch, in the graph's units."""
    return (earlier.other_plots or earlier).damage / damage_unit(earlier.game)


def plots_of(earlier: Solution, game: Game, graph: Graph, most: int) -> Words:
    """An earlier solution's worst and likeliest plots, as far as they are still plots in this game."""
    groups = [plot.members for plot in earlier.worst_plots] + [
        group for group, _ in earlier.attacker_mix[:most]
    ]
    plots = pack(members_in(game, groups))
    return plots[are_connected(graph, plots)]


def members_in(game: Game, groups: Sequence[Sequence[str]]) -> Flags:
    """One row a group, without those who are not in this game."""
    index, rows = game.network.index, np.zeros((len(groups), len(game.network)), dtype=np.bool_)
    for row, members in zip(rows, groups, strict=True):
        row[[index[member] for member in members if member in index]] = True
    return rows
