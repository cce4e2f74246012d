"""The dashboard's solves. Each shows its plan as it goes, and ends once that has settled."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from tpd_core.analysis.schedule import with_team_names_of
from tpd_core.analysis.sweep import SECONDS_A_POINT
from tpd_core.model.case import Case
from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.model.teams import NO_TEAMS, Teams
from tpd_core.report.words import proofs
from tpd_core.solvers import solve_with
from tpd_core.solvers.monitor import Progress
from tpd_ui.frame.screen import Screen
from tpd_ui.frame.sidebar import CASELOADS, DELTA_STEP
from tpd_ui.jobs.board import Job, JobBoard
from tpd_ui.jobs.work import Step, show_if_stopped
from tpd_ui.widgets.controls import recalled, remember

_TITLE = "Finding the plan"
_KEPT_WORKING = "plan to keep working on"
_QUICK_SOLVE_SECONDS = 5
# A page that is drawn without its plan has to be drawn twice, and by this time a solve has a draft.
_SECONDS_WORTH_WAITING = 0.35


@dataclass(frozen=True)
class Planned:
    """Where a solve stands. Only `final` may be saved, pinned, scheduled or downloaded."""

    shown: Solution | None
    running: bool = False

    @property
    def final(self) -> Solution | None:
        return None if self.running else self.shown

    @property
    def is_provisional(self) -> bool:
        return self.running and self.shown is not None


def current_plan(screen: Screen, *, live: bool = True) -> Planned:
    """The plan for the open case under its present settings. Unless `live`, it has no provisional one."""
    case, game = screen.case, screen.case.game()
    key, stored = _solve_key(game, case.options), case.current_solution
    if case.solution is not None and case.solution.plan.has_teams:
        screen.workspace.last_caseloads = case.solution
    if stored is not None and _solve_key(game, stored.options) != key:
        stored = None
    if stored is None:
        remember(_KEPT_WORKING, None)
        start = screen.jobs.result(_brief_key(game, case.options))
        work = _solver(game, case.options, start or _warm_start(screen, case.options, case.solution))
        job = screen.job("plan", key, _TITLE, work, _SECONDS_WORTH_WAITING)
    elif recalled(_KEPT_WORKING, None) == plan_key(stored):
        start, work = stored, _solver(game, case.options, stored, stop_when_settled=False)
        job = screen.job("plan", ("further", plan_key(stored)), "Working on the plan", work)
    else:
        # A plan that came with the case is there to come back to, like one that was solved here.
        screen.jobs.remember(key, stored)
        return Planned(_kept(screen, case, stored))
    planned = _planned(screen, job, game, case.options, start, live)
    if stored is not None and job.error:
        return Planned(_kept(screen, case, stored))
    if planned.final is not None:
        remember(_KEPT_WORKING, None)
        screen.workspace.keep_result(case, solution=planned.final)
        _kept(screen, case, planned.final)
        screen.jobs.remember(key, planned.final)
    return planned


def keep_working(screen: Screen, solution: Solution) -> None:
    """Go on from this solution, for the whole time limit. The case keeps it until that ends."""
    screen.jobs.forget(("further", plan_key(solution)))
    remember(_KEPT_WORKING, plan_key(solution))


def plan_for(
    screen: Screen, game: Game, slot: str, title: str, start: Solution, options: SolveOptions | None = None
) -> Planned:
    """The plan for another game than the open case's or, with no provisional one, for other `options`."""
    live, options = options is None, options or screen.case.options
    work = _solver(game, options, _warm_start(screen, options, start))
    job = screen.job(slot, _solve_key(game, options), title, work)
    show_if_stopped(screen, slot, job)
    return _planned(screen, job, game, options, live=live)


def solve_neighbours(screen: Screen, solution: Solution) -> None:
    """While the analyst reads, solve the sliders' next positions, one at a time."""
    if solution.seconds > _QUICK_SOLVE_SECONDS or solution.lacks_proof:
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
            f"neighbour {number}", _solve_key(neighbour, options), _TITLE, work, previous
        )


def known_plan(jobs: JobBoard, game: Game, options: SolveOptions) -> Solution | None:
    """What the slider or a sweep has found for this game, unless the analyst cut it short."""
    found: Solution | None = jobs.result(_solve_key(game, options))
    if found is None or found.stop_reason == "cancelled":
        found = jobs.result(_brief_key(game, options))
    return found


def brief_solve(
    jobs: JobBoard, game: Game, options: SolveOptions, start: Callable[[], Solution | None], detail: str
) -> Step:
    """One of a sweep's solves. The slider takes it as it is, or goes on from it if its time ran out."""
    options = options.fitting(game)
    brief = replace(options, time_limit=min(options.time_limit, SECONDS_A_POINT))

    def work(job: Job[None]) -> Solution:
        if known := known_plan(jobs, game, options):
            return known
        solution = solve_with(game, brief, warm_start=start(), cancel=job, stop_when_settled=True)
        if not job.is_set() and (brief == options or solution.stop_reason != "time_limit"):
            jobs.remember(_solve_key(game, options), replace(solution, options=options))
        return solution

    return Step(_brief_key(game, options), detail, work)


def plan_key(solution: Solution) -> Hashable:
    plan = solution.plan
    return _solve_key(solution.game, solution.options), plan.digest if isinstance(
        plan, CaseloadPlan
    ) else hash(plan)


def _solve_key(game: Game, options: SolveOptions) -> Hashable:
    return "solve", game.key, _essentials(game, options)


def _brief_key(game: Game, options: SolveOptions) -> Hashable:
    return "brief solve", game.key, _essentials(game, options)


def _essentials(game: Game, options: SolveOptions) -> SolveOptions:
    """Without what cannot change the plan: teams' names, and pins that do not apply."""
    teams = Teams(pins=options.teams.fitting(game).pins) if options.method == CASELOADS else NO_TEAMS
    return replace(options, teams=teams)


def _warm_start(screen: Screen, options: SolveOptions, latest: Solution | None) -> Solution | None:
    if options.method == CASELOADS and not (latest and latest.plan.has_teams):
        return screen.workspace.last_caseloads or latest
    return latest


def _renamed(solution: Solution, game: Game, options: SolveOptions) -> Solution:
    """A remembered solution may carry names, of people or of teams, that have been changed since."""
    plan = solution.plan
    if not isinstance(plan, CaseloadPlan):
        return replace(solution, game=game)
    teams = options.teams.fitting(game)
    plan = plan.named(teams.names_for(len(plan.teams)))
    return replace(solution, game=game, plan=plan, options=replace(solution.options, teams=teams))


def _kept(screen: Screen, case: Case, stored: Solution) -> Solution:
    """The case's solution under its present names, which its saved plan and its schedule take too."""
    solution = _renamed(stored, case.game(), case.options)
    if solution.options != stored.options:
        screen.workspace.keep_result(case, solution=solution)
    if case.schedule is not None and solution.plan.has_teams:
        schedule = with_team_names_of(solution.plan, case.schedule)
        if schedule != case.schedule:
            screen.workspace.keep_result(case, schedule=schedule)
    return solution


def _planned(
    screen: Screen,
    job: Job[Solution],
    game: Game,
    options: SolveOptions,
    start: Solution | None = None,
    live: bool = True,
) -> Planned:
    """`start` is a solution of this game, to show until the job has its own."""
    draft = (screen.draft_of(job) or start) if live else None
    running = not job.done
    shown = (draft or job.result) if running else job.result
    return Planned(shown and _renamed(shown, game, options), running)


def _solver(
    game: Game, options: SolveOptions, start: Solution | None, stop_when_settled: bool = True
) -> Callable[[Job[Solution]], Solution]:
    def work(job: Job[Solution]) -> Solution:
        def show(progress: Progress) -> None:
            clock = f" ({progress.seconds:.0f} s of at most {options.time_limit:g})"
            job.detail = proofs.progress_line(progress) + ("" if progress.stage == "compiling" else clock)
            job.draft = progress.current or job.draft

        return solve_with(
            game,
            options.fitting(game),
            warm_start=start,
            progress=show,
            cancel=job,
            stop_when_settled=stop_when_settled,
        )

    return work
