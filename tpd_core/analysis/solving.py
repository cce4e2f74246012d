"""Which solve, from which warm start, and for how long: for a case's plan, and for games like its own."""

from collections.abc import Hashable
from dataclasses import replace

from tpd_core.analysis import packing
from tpd_core.analysis.steps import Loop, Step
from tpd_core.model.case import Case
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.model.teams import NO_TEAMS, Teams
from tpd_core.solvers import solve_with
from tpd_core.solvers.monitor import PATIENCE

FINDING_THE_PLAN = "Finding the plan"


def solve_or_reuse(loop: Loop, case: Case) -> Solution:
    """The case's current plan."""
    return under_present_names(reusable_plan(case) or loop.do(new_plan(case)), case)


def reusable_plan(case: Case) -> Solution | None:
    """The stored solution, if it answers what the case asks now."""
    stored = case.current_solution
    return stored if stored and _essentials(stored.options) == _essentials(case.options) else None


def new_plan(case: Case, start: Solution | None = None) -> Step[Solution]:
    """Caseloads start from the stored ones, which keeps people with their teams.

    Other plans start afresh, so that a seed gives one plan, unless the caller has a `start` to save time.
    """
    earlier = case.solution if case.options.asks_for_caseloads else None
    return _solve(case.game(), case.options, start or earlier, FINDING_THE_PLAN)


def plan_like(
    solution: Solution, game: Game, title: str, options: SolveOptions | None = None
) -> Step[Solution]:
    """A similar game's plan, starting from this solution, with the pins that fit.

    The default `options` are the solution's. A case's may also hold pins that the solution set aside.
    """
    return _solve(game, (options or solution.options).fitting(game), solution, title)


def takes_determinantal_plan(game: Game) -> bool:
    from tpd_core.solvers.closed_form import MOST_RESOURCES  # It loads Numba.

    return game.list_size <= MOST_RESOURCES


def with_fitting_pins(case: Case) -> Case:
    """The case without the pins that a solve would refuse."""
    return replace(case, options=case.options.fitting(case.game()))


def under_present_names(solution: Solution, case: Case) -> Solution:
    """A solution may carry names, of people or of teams, that have been changed since."""
    plan, teams, old = solution.plan, case.options.teams, solution.options
    if old.asks_for_caseloads:
        teams = Teams(teams.names, old.teams.pins)
    if teams.names != old.teams.names:
        plan = plan.named(teams.names_for(len(plan.caseloads)))
    game = replace(solution.game, network=case.network)
    return replace(solution, game=game, plan=plan, options=replace(old, teams=teams))


def solve_key(game: Game, options: SolveOptions) -> Hashable:
    return "solve", game.key, _essentials(options)


def plan_key(solution: Solution) -> Hashable:
    return solve_key(solution.game, solution.options), solution.plan.digest


def _essentials(options: SolveOptions) -> SolveOptions:
    """Without what cannot change the plan: teams' names, and pins that do not apply."""
    return replace(options, teams=Teams(pins=options.teams.pins) if options.asks_for_caseloads else NO_TEAMS)


def _solve(game: Game, options: SolveOptions, start: Solution | None, title: str) -> Step[Solution]:
    def work(loop: Loop) -> Solution:
        return solve_with(
            game,
            options,
            warm_start=start,
            progress=loop.progress,
            cancel=loop.cancel,
            stop_when_settled=loop.stop_when_settled,
        )

    seconds = min(options.time_limit, PATIENCE * max(1, len(game.network) / 500)) / 2
    return Step(solve_key(game, options), work, title, seconds, packing.of_solution(game))
