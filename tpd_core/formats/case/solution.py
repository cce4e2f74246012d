"""A solution in a case file."""

from dataclasses import asdict, replace
from typing import Any, get_args

from tpd_core.errors import InputError
from tpd_core.formats.case.digests import attack_digest, game_digest, proof_digest
from tpd_core.formats.case.fields import group_from, member, members, one_of, packed, stored_group, unpacked
from tpd_core.formats.case.solution_checks import check_solution
from tpd_core.game import Game
from tpd_core.plan import MixedPlot, Plan, Plot
from tpd_core.solution import Bounds, Solution, SolveOptions, StopReason


def stored_solution(solution: Solution) -> dict[str, Any]:
    index = solution.game.network.index
    stored = {
        "game_digest": game_digest(solution.game),
        "proof_digest": proof_digest(solution),
        "options": asdict(solution.options),
        "lower_bound": solution.lower_bound,
        "upper_bound": solution.upper_bound,
        "other_plots": solution.other_plots and solution.other_plots._asdict(),
        "seconds": solution.seconds,
        "stop_reason": solution.stop_reason,
        "lists": [packed(row) for row in solution.plan.watched],
        "probabilities": solution.plan.probabilities.tolist(),
        "worst_plots": [
            {
                "members": stored_group(plot.members, index),
                "payoff": plot.payoff,
                "detection_probability": plot.detection_probability,
            }
            for plot in solution.worst_plots
        ],
        "attacker_mix": [
            {"members": stored_group(group, index), "probability": chance}
            for group, chance in solution.attacker_mix
        ],
    }
    return {**stored, "attack_digest": attack_digest(stored)}


def options_from(stored: Any) -> SolveOptions:
    kinds = {"method": str, "gap": float, "time_limit": float, "seed": int, "lp_solver": str}
    return SolveOptions(**{key: member(stored, key, kind) for key, kind in kinds.items()})


def solution_from(stored: Any, game: Game) -> Solution | None:
    """The stored solution, or None if it was made for another game."""
    if member(stored, "game_digest", str) != game_digest(game):
        return None
    solution = _as_stored(stored, game)
    check_solution(solution)
    if member(stored, "proof_digest", str) != proof_digest(solution):
        raise InputError("The plan or its bounds were changed after the solve.")
    if member(stored, "attack_digest", str) != attack_digest(stored):
        raise InputError("The attacker's mix or the other plots' figures were changed after the solve.")
    # A stored detection probability has lost the digits of a tiny survival.
    plots = [Plot.against(game, solution.plan, game.flags(plot.members)) for plot in solution.worst_plots]
    upper_bound = max(solution.upper_bound, *(plot.damage for plot in plots))
    return replace(solution, worst_plots=tuple(plots), upper_bound=upper_bound)


def _as_stored(stored: Any, game: Game) -> Solution:
    ids, others = game.network.ids, member(stored, "other_plots", dict, optional=True)
    watched = [unpacked(row, len(ids)) for row in member(stored, "lists", list)]
    return Solution(
        game=game,
        options=options_from(member(stored, "options", dict)),
        plan=Plan(ids, watched, members(stored, "probabilities", float)),
        worst_plots=tuple(
            Plot(
                group_from(plot.get("members"), ids),
                member(plot, "payoff", float),
                member(plot, "detection_probability", float),
            )
            for plot in members(stored, "worst_plots", dict)
        ),
        attacker_mix=tuple(
            MixedPlot(group_from(plot.get("members"), ids), member(plot, "probability", float))
            for plot in members(stored, "attacker_mix", dict)
        ),
        lower_bound=member(stored, "lower_bound", float),
        upper_bound=member(stored, "upper_bound", float),
        other_plots=Bounds(*(member(others, name, float) for name in Bounds._fields)) if others else None,
        seconds=member(stored, "seconds", float),
        stop_reason=one_of(stored, "stop_reason", get_args(StopReason)),
    )
