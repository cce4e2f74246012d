"""The dashboard's solves. Each shows its plan as it goes, and ends once that has settled."""

from dataclasses import dataclass, replace

from tpd_core.analysis import solving
from tpd_core.analysis.schedule import with_team_names_of
from tpd_core.analysis.solving import plan_key, plan_like, under_present_names
from tpd_core.analysis.steps import Step
from tpd_core.analysis.sweep import brief_key
from tpd_core.model.case import Case
from tpd_core.model.solution import AUTO, CASELOADS, Solution, SolveOptions
from tpd_ui.jobs.background import job_work, start
from tpd_ui.jobs.board import Job
from tpd_ui.jobs.page import Page

MIX = AUTO  # the method for an analyst who does not ask for caseloads
DELTA_STEP = 0.05

_QUICK_SOLVE_SECONDS = 5
# A page that is drawn without its plan has to be drawn twice, and by this time there is a provisional one.
_SECONDS_WORTH_WAITING = 0.35


@dataclass(frozen=True)
class Planned:
    """Where a solve stands. Only `final` may be saved, pinned or scheduled."""

    shown: Solution | None
    running: bool = False

    @property
    def final(self) -> Solution | None:
        return None if self.running else self.shown

    @property
    def is_provisional(self) -> bool:
        return self.running and self.shown is not None


def follow_current_plan(page: Page, *, live: bool = True) -> Planned:
    """The plan for the open case under its present settings. Unless `live`, it has no provisional one."""
    case = page.case
    asked = solving.with_fitting_pins(case)
    if case.solution is not None and case.solution.plan.has_teams:
        page.workspace.last_caseloads = case.solution
    stored = solving.reusable_plan(asked)
    earlier = stored or page.jobs.result(brief_key(case.game(), case.options))
    step = solving.new_plan(asked, earlier or _warm_start(page, case.options, case.solution))
    if stored is None:
        page.tab.kept_working = None
        page.expect([step])
        job = page.job("plan", step.key, step.title, job_work(page, step), _SECONDS_WORTH_WAITING)
    elif page.tab.kept_working == plan_key(stored):
        further = step._replace(key=("further", plan_key(stored)), seconds=asked.options.time_limit)
        page.expect([further])
        job = page.job("plan", further.key, "Working on the plan", job_work(page, further, settles=False))
    else:
        # A plan that came with the case is there to come back to, like one that was solved here.
        page.jobs.remember(step.key, stored)
        return Planned(_store_present_names(page, case, stored))
    planned = _follow(page, case, job, earlier, live)
    if stored is not None and job.error:
        return Planned(_store_present_names(page, case, stored))
    if planned.final is not None:
        page.tab.kept_working = None
        page.workspace.keep_result(case, solution=planned.final)
        _store_present_names(page, case, planned.final)
        page.jobs.remember(step.key, planned.final)
    return planned


def keep_working(page: Page, solution: Solution) -> None:
    """Go on from this solution, for the whole time limit. The case keeps it until that ends."""
    page.jobs.forget(("further", plan_key(solution)))
    page.tab.kept_working = plan_key(solution)


def follow_solve(page: Page, step: Step[Solution], *, live: bool = True) -> Planned:
    """A solve of the open case's network under other rules or options."""
    return _follow(page, page.case, start(page, step), None, live)


def solve_other_kind(page: Page, solution: Solution) -> Solution | None:
    """None until it is solved. Switching to that kind then needs no solve."""
    method, kind = (MIX, "one pool") if solution.plan.has_teams else (CASELOADS, "caseloads")
    options = replace(page.case.options, method=method)
    earlier = _warm_start(page, options, solution) or solution
    other = follow_solve(page, plan_like(earlier, solution.game, f"Trying {kind}", options), live=False).final
    if options.asks_for_caseloads and page.workspace.last_caseloads is None:
        # These are remembered for the slider, so those for its other positions must grow out of them.
        page.workspace.last_caseloads = other
    return other


def solve_neighbours(page: Page, solution: Solution) -> None:
    """While the analyst reads, solve the sliders' next positions, one at a time."""
    if solution.seconds > _QUICK_SOLVE_SECONDS or solution.lacks_proof:
        return
    game, previous = solution.game, None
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
        step = plan_like(solution, neighbour, solving.FINDING_THE_PLAN, page.case.options)
        slot = f"neighbour {number}"
        previous = page.in_background(slot, step.key, step.title, job_work(page, step), previous)


def _warm_start(page: Page, options: SolveOptions, latest: Solution | None) -> Solution | None:
    if options.asks_for_caseloads and not (latest and latest.plan.has_teams):
        return page.workspace.last_caseloads or latest
    return latest


def _store_present_names(page: Page, case: Case, stored: Solution) -> Solution:
    """Give the case's saved plan and its schedule the teams' present names, and return that plan."""
    solution = under_present_names(stored, case)
    if solution.options != stored.options:
        page.workspace.keep_result(case, solution=solution)
    if case.schedule is not None and solution.plan.has_teams:
        schedule = with_team_names_of(solution.plan, case.schedule)
        if schedule != case.schedule:
            page.workspace.keep_result(case, schedule=schedule)
    return solution


def _follow(page: Page, case: Case, job: Job[Solution], earlier: Solution | None, live: bool) -> Planned:
    """`earlier` is a solution of the same game, to show until the job has its own."""
    provisional = (page.provisional_result(job) or earlier) if live else None
    running = not job.done
    shown = (provisional or job.result) if running else job.result
    return Planned(shown and under_present_names(shown, case), running)
