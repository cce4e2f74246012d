"""A method's bounds as a `Solution`, and whether an earlier one can be gone on with."""

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions, StopReason
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.defender.lower_bound import LowerBound
from tpd_core.solvers.kernels.graph import damage_unit


def solution_from(
    upper: UpperBound, lower: LowerBound, options: SolveOptions, seconds: float, reason: StopReason
) -> Solution:
    """`reason` is why the solve stopped, unless the gap is met."""
    evaluation = upper.evaluation()
    lower_bound = min(lower.bound * damage_unit(upper.game), evaluation.upper_bound)
    return Solution(
        **vars(evaluation),
        game=upper.game,
        options=options,
        lower_bound=lower_bound,
        attacker_mix=lower.attacker_mix(),
        seconds=seconds,
        stop_reason="gap_met" if options.is_met(lower_bound, evaluation.upper_bound) else reason,
    )


def is_same_problem(earlier: Solution, game: Game, options: SolveOptions) -> bool:
    """Another seed or method asks for another plan."""
    return earlier.game.key == game.key and (earlier.options.seed, earlier.options.method) == (
        options.seed,
        options.method,
    )
