"""The background work that several pages share. Each key holds all that its result depends on."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from tpd_core.analysis.comparison import Strategy, judge_baselines, likely_strongest_first
from tpd_core.analysis.sweep import SweepPoint, resource_levels, shown_baselines, sweep_resources
from tpd_core.game import Game
from tpd_core.report import words
from tpd_core.solution import Solution, SolveOptions
from tpd_core.solvers import solve_with
from tpd_core.solvers.monitor import Progress
from tpd_ui.jobs.board import Job, Result
from tpd_ui.screen import Screen
from tpd_ui.sidebar import DELTA_STEP
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import say

Part = TypeVar("Part")

_QUICK_SOLVE_SECONDS = 5


def current_solution(screen: Screen) -> Solution | None:
    """The plan for the open case under its present settings, or None until there is one."""
    case, game = screen.case, screen.case.game()
    solution = case.current_solution
    if solution is None or solution.options != case.options:
        key, work = _solve_key(game, case.options), _solver(game, case.options, case.solution)
        solution = screen.job("plan", key, "Finding the plan", work).result
        if solution is None:
            return None
        screen.workspace.adjust(solution=replace(solution, game=game))
    else:
        # A plan that came with the case is there to come back to, like one that was solved here.
        screen.jobs.remember(_solve_key(game, case.options), solution)
    return replace(solution, game=game)


def solve_again(screen: Screen) -> None:
    screen.jobs.forget(_solve_key(screen.case.game(), screen.case.options))
    screen.workspace.adjust(solution=None)


def show_if_unproven(screen: Screen, solution: Solution) -> None:
    if not solution.proven:
        with st.container(horizontal=True, vertical_alignment="center"):
            hint = (
                " A longer time limit, under Expert settings, may close it."
                if solution.stop_reason == "time_limit"
                else ""
            )
            say(words.proof_sentence(solution) + hint, "warning")
            if solution.stop_reason == "cancelled":
                st.button("Solve again", on_click=action(solve_again, screen))
    elif solution.bottleneck and not words.are_others_proven(solution):
        # A bottleneck proves the worst case at once, however early the solve ended.
        with st.container(horizontal=True, vertical_alignment="center"):
            say(words.OTHERS_UNPROVEN, "warning")
            st.button("Solve again", on_click=action(solve_again, screen))


def solution_or_wait(screen: Screen) -> Solution | None:
    """`current_solution`, with a line on the page while there is none, or while it is not proven."""
    solution = current_solution(screen)
    if solution is None:
        say("This page fills in as soon as there is a plan.", "muted")
    else:
        show_if_unproven(screen, solution)
    return solution


def solution_of(screen: Screen, game: Game, slot: str, title: str, start: Solution | None) -> Solution | None:
    options = screen.case.options
    solution = result_of(screen, slot, _solve_key(game, options), title, _solver(game, options, start))
    # A remembered solution may carry names that have been corrected since.
    return solution and replace(solution, game=game)


def result_of(
    screen: Screen, slot: str, key: Hashable, title: str, work: Callable[[Job[Result]], Result]
) -> Result | None:
    """The result of work that still gives one if it is stopped, with a line on the page if it was."""
    job = screen.job(slot, key, title, work)
    if job.stopped and job.result is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            say(words.STOPPED, "warning")
            st.button("Start again", key=f"again {slot}", on_click=action(screen.jobs.forget, key))
    return job.result


def solve_neighbours(screen: Screen, solution: Solution) -> None:
    """While the analyst reads, solve the sliders' next positions, one at a time."""
    if solution.seconds > _QUICK_SOLVE_SECONDS or not solution.proven:
        return
    game, options, previous = solution.game, screen.case.options, None
    levels = [
        level
        for level in (game.resources + 1, game.resources - 1)
        if len(game.must_watch) <= level <= len(game.network)
    ]
    deltas = [
        round(delta, 2) for delta in (game.delta + DELTA_STEP, game.delta - DELTA_STEP) if delta > -1e-9
    ]
    neighbours = [replace(game, resources=level) for level in levels] + [
        replace(game, delta=abs(d)) for d in deltas
    ]
    for number, neighbour in enumerate(neighbours):
        work = _solver(neighbour, options, solution)
        previous = screen.in_background(
            f"neighbour {number}", _solve_key(neighbour, options), "Finding the plan", work, previous
        )


def baselines(screen: Screen, game: Game, names: tuple[str, ...]) -> tuple[list[Strategy], bool]:
    seed, names = screen.case.options.seed, likely_strongest_first(names)
    return growing(
        screen,
        "baselines",
        (game.key, names, seed),
        "Judging the usual rankings",
        len(names),
        lambda job: judge_baselines(game, names, seed=seed, cancel=job),
    )


def sweep(screen: Screen, solution: Solution, most: int | None = None) -> tuple[list[SweepPoint], bool]:
    levels, jobs = resource_levels(solution.game, most), screen.jobs
    shown = shown_baselines(solution.game)

    def known(game: Game) -> Solution | None:
        job = jobs.known(_solve_key(game, solution.options))
        found: Solution | None = job.result if job else None
        return found if found and found.stop_reason != "cancelled" else None

    return growing(
        screen,
        "sweep",
        (plan_key(solution), tuple(levels)),
        "Solving for other resources",
        len(levels),
        lambda job: sweep_resources(solution, levels, known=known, cancel=job, baselines=shown),
    )


def growing(
    screen: Screen,
    slot: str,
    key: Hashable,
    title: str,
    count: int,
    produce: Callable[[Job[None]], Iterable[Part]],
) -> tuple[list[Part], bool]:
    """Work that yields `count` results: those so far, and whether it has ended."""

    def work(job: Job[None]) -> None:
        job.detail = f"0 of {count} done"
        for part in produce(job):
            job.parts.append(part)
            job.detail = f"{len(job.parts)} of {count} done"

    job = screen.job(slot, (slot, key), title, work)
    done = job.done
    return list(job.parts), done


def plan_key(solution: Solution) -> Hashable:
    return solution.game.key, solution.options, hash(solution.plan)


def _solve_key(game: Game, options: SolveOptions) -> Hashable:
    return "solve", game.key, options


def _solver(game: Game, options: SolveOptions, start: Solution | None) -> Callable[[Job[Solution]], Solution]:
    def work(job: Job[Solution]) -> Solution:
        def show(progress: Progress) -> None:
            clock = (
                ""
                if progress.stage == "compiling"
                else f" ({progress.seconds:.0f} s of at most {options.time_limit:g})"
            )
            job.detail = words.progress_line(progress) + clock

        return solve_with(game, options, warm_start=start, progress=show, cancel=job)

    return work
