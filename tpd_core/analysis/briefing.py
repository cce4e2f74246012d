"""The figures that a briefing's sections need, apart from the plan, and no others."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from tpd_core.analysis.comparison import Strategy, find_strongest, todays_strategy
from tpd_core.analysis.recent_changes import latest_records
from tpd_core.analysis.replanning import known_old_plan, weigh_old_plan
from tpd_core.analysis.shortlist import with_more_places
from tpd_core.analysis.steps import Runner, Step
from tpd_core.analysis.sweep import SweepPoint, one_more_levels, one_more_team, sweep
from tpd_core.model.case import Case
from tpd_core.model.game import Game
from tpd_core.model.recent_changes import OldPlan
from tpd_core.model.solution import Solution

_MORE_PLACES = 5


class Gathered(NamedTuple):
    """What there is so far, under the names that a `Briefing` has for it."""

    today: Strategy | None = None
    baselines: Sequence[Strategy] = ()
    sweep: Sequence[SweepPoint] = ()
    more_places: Solution | None = None
    old_plan: OldPlan | None = None


def gather(run: Runner, case: Case, solution: Solution | None, sections: Collection[str]) -> Gathered:
    """The annex comes last. The rivals need no solution, so they can be judged before there is one."""
    game, options, found = case.game(), case.options, Gathered()
    if shows_gain(sections):
        today = run.do(todays_strategy(game, case.watched_today)) if case.watched_today else None
        found = Gathered(today, find_strongest(run, game, options.seed))
    if solution is None:
        return found
    steps: dict[str, Step[Any]] = {}
    if "changes" in sections and (change := latest_records(case)):
        found = found._replace(old_plan=known_old_plan(change, solution))
        if change.plan_before and not found.old_plan:
            steps["old_plan"] = weigh_old_plan(change.plan_before, solution)
    if shows_more(sections) and len(one_more_levels(game)) > 1:
        steps["sweep"] = one_more_team(solution, options)
    if shows_more(sections) and (places := places_to_try(case)):
        steps["more_places"] = with_more_places(solution, case, places)
    results = (
        dict(zip(steps, run.do_each("Trying the alternatives", [*steps.values()]), strict=True))
        if steps
        else {}
    )
    levels = levels_to_try(game, sections)
    results["sweep"] = sweep(run, solution, options, levels, ()) if levels else []
    return found._replace(**results)


def shows_gain(sections: Collection[str]) -> bool:
    return "summary" in sections or "comparison" in sections


def shows_more(sections: Collection[str]) -> bool:
    return "summary" in sections or "resources" in sections


def levels_to_try(game: Game, sections: Collection[str]) -> list[int]:
    """The game's own resources and one more. For the annex's curve, a level on either side of those."""
    if "resources" not in sections:
        return one_more_levels(game) if shows_more(sections) else []
    own, stride = game.list_size, max(2, game.list_size // 2)
    fewest, most = max(1, len(game.must_watch)), int(game.watchable.sum())
    around = (max(fewest, own - stride), min(most, own + stride))
    return sorted({*one_more_levels(game), *(level for level in around if fewest <= level <= most)})


def places_to_try(case: Case) -> int:
    """Five more on the shortlist, or as many as could join it. None without a shortlist."""
    settings = case.settings
    if settings.shortlist is None or not case.game().resources:
        return 0
    others = case.network.index.keys() - {
        *settings.shortlist,
        *settings.cannot_watch,
        *case.authorities.barred,
    }
    return min(_MORE_PLACES, len(others))
