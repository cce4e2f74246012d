"""Damage against resources, a level at a time: first the plan's line, and then each baseline's."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from tpd_core.analysis.sweep import (
    SweepPoint,
    one_more_levels,
    resource_levels,
    shown_baselines,
    sweep_resources,
)
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.baselines import baseline_key, judge
from tpd_ui.jobs.board import Job, JobBoard
from tpd_ui.jobs.plans import Planned, brief_solve, known_plan
from tpd_ui.jobs.work import Step, step_by_step


class _Damage(NamedTuple):
    """All that a sweep keeps of a baseline, whose plan can be large."""

    found: float
    exact: bool


def swept(
    screen: Screen,
    planned: Planned,
    most: int | None = None,
    *,
    go_on: bool = True,
    one_more_only: bool = False,
) -> tuple[list[SweepPoint], bool]:
    """The points so far, and whether the work has ended. It waits for the final plan, and to `go_on`."""
    jobs, game, options = screen.jobs, screen.case.game(), screen.case.options
    own, names = game.list_size, () if one_more_only else shown_baselines(game)
    levels = one_more_levels(game) if one_more_only else resource_levels(game, most)
    outwards = sorted(levels, key=lambda level: (abs(level - own), -level))
    games = {level: game if level == own else replace(game, resources=level) for level in outwards}

    def solution_at(level: int) -> Solution | None:
        return planned.shown if level == own else known_plan(jobs, games[level], options)

    def nearest_solution(level: int) -> Solution | None:
        return next(filter(None, map(solution_at, sorted(games, key=lambda other: abs(other - level)))), None)

    solves = {
        level: brief_solve(
            jobs, games[level], options, partial(nearest_solution, level), f"{done} of {len(games)} done"
        )
        for done, level in enumerate(games)
        if level != own
    }
    damages = {
        (name, level): _damage_step(
            jobs, games[level], name, options.seed, f"Adding the rivals: {done} of {len(names)} done"
        )
        for done, name in enumerate(names)
        for level in games
    }
    is_due = go_on and planned.final is not None
    steps = [*solves.values(), *damages.values()]
    results, running, _ = step_by_step(
        screen, "sweep", "Solving for other resources", steps, None if is_due else 0
    )
    points = []
    for level in games:
        if solution := solution_at(level) or (results.get(solves[level].key) if level in solves else None):
            judged = {name: results[key] for name in names if (key := damages[name, level].key) in results}
            points.append(_point(solution, judged))
    return points, is_due and not running


def _damage_step(jobs: JobBoard, game: Game, name: str, seed: int, detail: str) -> Step:
    key = baseline_key(game, name, seed)

    def work(job: Job[None]) -> _Damage | None:
        judged = jobs.result(key) or judge(game, name, seed, job)
        return None if judged is None else _Damage(judged.evaluation.damage, judged.evaluation.exact)

    return Step(("damage", key), detail, work)


def _point(solution: Solution, baselines: Mapping[str, _Damage]) -> SweepPoint:
    cut_short = tuple(name for name, damage in baselines.items() if not damage.exact)
    return replace(
        next(sweep_resources(solution, [solution.game.list_size], baselines=())),
        baselines={name: damage.found for name, damage in baselines.items()},
        baselines_exact=not cut_short,
        cut_short=cut_short,
    )
