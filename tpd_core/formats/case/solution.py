"""A solution in a case file."""

from dataclasses import replace
from typing import Any, get_args

from tpd_core.formats.case.digests import attack_digest, game_digest, proof_digest
from tpd_core.formats.case.fields import group_from, member, members, named_values, one_of, stored_group
from tpd_core.formats.case.plans import plan_from, stored_plan
from tpd_core.formats.case.solution_checks import check_solution
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plots import MixedPlot, Plot
from tpd_core.model.solution import Bounds, Solution, SolveOptions, StopReason
from tpd_core.model.teams import Teams

_OPTION_KINDS = {"method": str, "gap": float, "time_limit": float, "seed": int, "lp_solver": str}


def stored_solution(solution: Solution) -> dict[str, Any]:
    index = solution.game.network.index
    stored = {
        "game_digest": game_digest(solution.game),
        "proof_digest": proof_digest(solution),
        "options": stored_options(solution.options),
        "lower_bound": solution.lower_bound,
        "upper_bound": solution.upper_bound,
        "other_plots": solution.other_plots and solution.other_plots._asdict(),
        "seconds": solution.seconds,
        "stop_reason": solution.stop_reason,
        **stored_plan(solution.plan),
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


def stored_options(options: SolveOptions) -> dict[str, Any]:
    teams = {"names": list(options.teams.names), "pins": dict(options.teams.pins)}
    return {**{key: getattr(options, key) for key in _OPTION_KINDS}, "teams": teams}


def options_from(stored: Any) -> SolveOptions:
    teams = member(stored, "teams", dict)
    return SolveOptions(
        **{key: member(stored, key, kind) for key, kind in _OPTION_KINDS.items()},
        teams=Teams(members(teams, "names", str), named_values(teams, "pins", int)),
    )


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
    return Solution(
        game=game,
        options=options_from(member(stored, "options", dict)),
        plan=plan_from(stored, game.network),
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
