"""Steps' results as the entries of a case's `SavedResults`."""

import hashlib
import json
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from tpd_core.formats.case.fields import group_from, stored_group
from tpd_core.formats.case.solution import solution_from, stored_solution
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation, Solution
from tpd_core.model.teams import NO_TEAMS, Teams

_LONGEST_ENTRY = 300_000


class Packing(NamedTuple):
    """A result to and from JSON values."""

    pack: Callable[[Any], Any]
    unpack: Callable[[Any], Any]


def entry_name(key: Hashable) -> str:
    return _digest(_spelled(key))


def pack(key: Hashable, packing: Packing, result: object) -> str:
    """Empty for a result that is too large, so that it is not packed over and over."""
    packed = packing.pack(result)
    entry = json.dumps([_check(key, packed), packed], separators=(",", ":"))
    return entry if len(entry) <= _LONGEST_ENTRY else ""


def unpack(entries: Mapping[str, str], key: Hashable, packing: Packing) -> Any:
    """None if there is no such entry, or if it was changed outside TPD: a bound must not be a slip."""
    if not entries or not (entry := entries.get(entry_name(key))):
        return None
    try:
        check, packed = json.loads(entry)
        return packing.unpack(packed) if check == _check(key, packed) else None
    except (ValueError, TypeError, LookupError, RecursionError):
        return None


def of_solution(game: Game) -> Packing:
    """For a solution of this game, with any shortlist. Teams go by their numbers, as names may change."""

    def pack_solution(solution: Solution) -> Any:
        if (plan := solution.plan).has_teams:
            plan = plan.named(NO_TEAMS.names_for(len(plan.caseloads)))
        options = replace(solution.options, teams=Teams(pins=solution.options.teams.pins))
        stored = stored_solution(replace(solution, plan=plan, options=options))
        return {**stored, "shortlist": solution.game.shortlist}

    return Packing(
        pack_solution, lambda packed: solution_from(packed, replace(game, shortlist=packed["shortlist"]))
    )


def pack_evaluation(game: Game, found: Evaluation) -> Any:
    """Without the plan, which the step makes again."""
    return [found.upper_bound, [stored_group(plot.members, game.network.index) for plot in found.worst_plots]]


def unpack_evaluation(game: Game, plan: BasePlan, packed: Any) -> Evaluation:
    upper_bound, groups = packed
    plots = (Plot.against(game, plan, game.flags(group_from(group, game.network.ids))) for group in groups)
    return Evaluation(plan=plan, worst_plots=tuple(plots), upper_bound=upper_bound)


def _spelled(key: object) -> str:
    """Like `repr`, but the same in every process."""
    if isinstance(key, frozenset):
        return f"{{{','.join(sorted(map(_spelled, key)))}}}"
    return f"({','.join(map(_spelled, key))})" if isinstance(key, tuple) else repr(key)


def _check(key: Hashable, packed: Any) -> str:
    return _digest(_spelled(key) + json.dumps(packed))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:24]
