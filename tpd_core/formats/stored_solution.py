"""A solution in a case file, and the checks that it passes before it is trusted again."""

import hashlib
import json
import math
from dataclasses import asdict
from typing import Any, get_args

import numpy as np

from tpd_core.errors import InputError
from tpd_core.formats.stored import group_from, member, members, one_of, packed, stored_group, unpacked
from tpd_core.game import Game
from tpd_core.plan import MixedPlot, Plan, Plot
from tpd_core.solution import Solution, SolveOptions, StopReason

_TOLERANCE = 1e-6


def game_digest(game: Game) -> str:
    return hashlib.sha256(json.dumps(game.key).encode()).hexdigest()


def stored_solution(solution: Solution) -> dict[str, Any]:
    index = solution.game.network.index
    return {
        "game_digest": game_digest(solution.game),
        "proof_digest": _proof_digest(solution),
        "options": asdict(solution.options),
        "lower_bound": solution.lower_bound,
        "upper_bound": solution.upper_bound,
        "seconds": solution.seconds,
        "stop_reason": solution.stop_reason,
        "lists": [packed(row) for row in solution.plan.watched],
        "probabilities": solution.plan.probabilities.tolist(),
        "worst_plots": [
            {**asdict(plot), "members": stored_group(plot.members, index)} for plot in solution.worst_plots
        ],
        "attacker_mix": [
            {"members": stored_group(group, index), "probability": chance}
            for group, chance in solution.attacker_mix
        ],
    }


def options_from(stored: Any) -> SolveOptions:
    kinds = {"method": str, "gap": float, "time_limit": float, "seed": int, "lp_solver": str}
    return SolveOptions(**{key: member(stored, key, kind) for key, kind in kinds.items()})


def solution_from(stored: Any, game: Game) -> Solution | None:
    """The stored solution, or None if it was made for another game."""
    if member(stored, "game_digest", str) != game_digest(game):
        return None
    ids = game.network.ids
    watched = [unpacked(row, len(ids)) for row in member(stored, "lists", list)]
    solution = Solution(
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
        seconds=member(stored, "seconds", float),
        stop_reason=one_of(stored, "stop_reason", get_args(StopReason)),
    )
    _check_lists(solution)
    _check_plots(solution)
    if member(stored, "proof_digest", str) != _proof_digest(solution):
        raise InputError("The plan or its bounds were changed after the solve.")
    return solution


def _proof_digest(solution: Solution) -> str:
    """Bounds cannot be proven again without a solve, so a slip in them is caught by a digest."""
    numbers = np.array(
        [solution.lower_bound, solution.upper_bound, *solution.plan.probabilities], dtype="<f8"
    )
    return hashlib.sha256(numbers.tobytes() + np.packbits(solution.plan.watched).tobytes()).hexdigest()


def _check_lists(solution: Solution) -> None:
    game, watched = solution.game, solution.plan.watched
    if watched.sum(axis=1).max() > game.list_size:
        raise InputError("A watch list holds more people than the resources allow.")
    if not watched[:, game.forced].all() or watched[:, game.flags(game.cannot_watch)].any():
        raise InputError("A watch list breaks a must-watch or a cannot-watch.")


def _check_plots(solution: Solution) -> None:
    game = solution.game
    slack = _TOLERANCE * abs(solution.upper_bound) + 1e-12 * game.unwatched_damage
    if not -slack <= solution.lower_bound <= solution.upper_bound + slack:
        raise InputError("The lower bound is not between 0 and the upper bound.")
    if not solution.worst_plots:
        raise InputError("The plan has no worst plot.")
    for plot in solution.worst_plots:
        inside = game.flags(plot.members)
        true = Plot.against(game, solution.plan, inside)
        if len(set(game.groups(inside)[0][inside])) > 1:
            raise InputError("A plot is not a connected group.")
        if not math.isclose(plot.payoff, true.payoff, rel_tol=_TOLERANCE) or not math.isclose(
            plot.detection_probability, true.detection_probability, abs_tol=_TOLERANCE
        ):
            raise InputError("A plot's stored damage is not what it does against the plan.")
        if true.damage > solution.upper_bound + slack:
            raise InputError("A plot does more damage than the upper bound.")
    chances = [chance for _, chance in solution.attacker_mix]
    if min(chances, default=0) < -_TOLERANCE or sum(chances) > 1 + 100 * _TOLERANCE:
        raise InputError("The attacker's probabilities are negative, or sum to more than 1.")
