"""The dashboard's runner: it hands a question's steps to the job board, and gives what results there are."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from tpd_core.analysis.steps import Loop, Step
from tpd_core.report.words import proofs
from tpd_core.solvers.monitor import Progress
from tpd_ui.jobs.board import Job, JobBoard, Result
from tpd_ui.jobs.page import Page


@dataclass(frozen=True)
class _BoardLoop(Loop):
    """Its results go on the board too. It keeps its own, in case the board has to forget some."""

    board: JobBoard = field(kw_only=True)

    def known(self, key: Hashable) -> Any:
        return super().known(key) or self.board.result(key)

    def remember(self, key: Hashable, result: object) -> None:
        super().remember(key, result)
        self.board.remember(key, result)


class Background:
    """A `Runner` for one run of a page. A series of steps waits for the plan, and for earlier series."""

    def __init__(self, page: Page, plan_is_running: bool = False, *, starts_early: bool = True) -> None:
        self._page, self._plan_is_running, self._starts_early = page, plan_is_running, starts_early
        self.running, self._stopped, self._case = plan_is_running, False, page.case

    def known(self, key: Hashable) -> Any:
        return self._page.jobs.result(key)

    def do(self, step: Step[Result]) -> Result | None:
        return start(self._page, step).result

    def do_each(self, title: str, steps: Sequence[Step[Any]], early: int = 0) -> list[Any]:
        """Each result is remembered as it comes, so leaving the page loses only the step in hand."""
        if self._plan_is_running:
            due = steps[: early if self._starts_early else 0]
        else:
            due = () if self.running or self._stopped else steps

        def work(job: Job[None]) -> None:
            loop = _BoardLoop(
                job, stop_when_settled=True, saved=self._case.results.entries, board=self._page.jobs
            )
            for done, step in enumerate(due):
                job.detail = step.title or f"{done} of {len(steps)} done"
                result = loop.work_or_recall(step)
                if job.is_set():
                    return
                job.parts.append(result)

        parts, key = [], (title, tuple(step.key for step in due))
        self._page.expect(() if self._stopped else steps, done_by=key)
        if any(self.known(step.key) is None for step in due):
            job = self._page.job(title, key, title, work)
            self.running, self._stopped = self.running or not job.done, job.stopped
            parts = list(job.parts)
        results = parts + [self.known(step.key) for step in steps[len(parts) :]]
        self._page.save_with_case(self._case, zip(steps, results, strict=True))
        return results


def start(page: Page, step: Step[Result]) -> Job[Result]:
    """A step as a job of its own, with a line on the page if it was cut short."""
    case = page.case
    page.expect([step])
    job = page.job(step.title, step.key, step.title, job_work(page, step))
    if job.stopped and job.result is not None:
        page.offer_restart(step.title, job)
    elif job.done:
        page.save_with_case(case, [(step, job.result)])
    return job


def job_work(page: Page, step: Step[Result], settles: bool = True) -> Callable[[Job[Result]], Result]:
    """A solve shows its plan as it goes and, if it `settles`, ends once that has stopped improving."""
    time_limit, saved = page.case.options.time_limit, page.case.results.entries

    def work(job: Job[Any]) -> Result:
        def show(progress: Progress) -> None:
            clock = f" ({progress.seconds:.0f} s of at most {time_limit:g})"
            job.detail = proofs.progress_line(progress) + ("" if progress.stage == "compiling" else clock)
            job.provisional = progress.current or job.provisional

        loop = _BoardLoop(job, progress=show, stop_when_settled=settles, saved=saved, board=page.jobs)
        return loop.unpack_or_work(step)

    return work
