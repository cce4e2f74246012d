"""Judging the baselines, each of which is remembered on its own."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from tpd_core.analysis.comparison import (
    OWN_LIST,
    Strategy,
    judge_baselines,
    judge_own_list,
    likely_strongest_first,
)
from tpd_core.baselines import BASELINES, FAMILIAR_BASELINES
from tpd_core.model.game import Game
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.board import Job
from tpd_ui.jobs.plans import Planned
from tpd_ui.jobs.work import Step, result_of, step_by_step

_NAMES = likely_strongest_first(BASELINES)


class Judged(NamedTuple):
    """The baselines so far. Once `done`, no more will come, whether or not it was `stopped`."""

    baselines: list[Strategy]
    done: bool
    stopped: bool


def judged_baselines(screen: Screen, planned: Planned, *, early: bool = True) -> Judged:
    """The plan comes first: while it is solved, only the familiar ones are judged, and those if `early`."""
    game, seed = screen.case.game(), screen.case.options.seed

    def step(done: int, name: str) -> Step:
        detail = f"{done} of {len(_NAMES)} done"
        return Step(baseline_key(game, name, seed), detail, lambda job: judge(game, name, seed, job))

    steps = [step(done, name) for done, name in enumerate(_NAMES)]
    first = (len(FAMILIAR_BASELINES) if early else 0) if planned.running else None
    results, running, stopped = step_by_step(screen, "baselines", "Judging the usual rankings", steps, first)
    baselines = [results[step.key] for step in steps if step.key in results]
    return Judged(baselines, not running and not planned.running, stopped)


def judge(game: Game, name: str, seed: int, job: Job[Any]) -> Strategy | None:
    """None if the job was cancelled first."""
    return next(judge_baselines(game, [name], seed=seed, cancel=job), None)


def baseline_key(game: Game, name: str, seed: int) -> Hashable:
    return "baseline", game.key, name, seed


def judged_todays_list(screen: Screen) -> Strategy | None:
    """None if the case has no such list, or until it is judged."""
    game, watch = screen.case.game(), screen.case.watched_today
    if not watch:
        return None
    key = OWN_LIST, game.key, frozenset(watch)
    return result_of(
        screen, "own list", key, "Judging today's list", lambda job: judge_own_list(game, watch, job)
    )
