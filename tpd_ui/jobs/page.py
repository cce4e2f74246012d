"""The jobs that one run of a page asks for, and when they give it cause to be drawn again."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from tpd_core.analysis.packing import entry_name, pack
from tpd_core.analysis.steps import Step
from tpd_core.formats.case.digests import game_digest
from tpd_core.model.case import Case
from tpd_ui.jobs.board import Job, JobBoard, Result
from tpd_ui.jobs.estimate import Estimate, Wait
from tpd_ui.state.workspace import Workspace

# Work that goes on when the analyst leaves its page.
LASTING_SLOT = "lasting"

# A provisional result of quicker work than this would only flash by, and delay the final one.
_SECONDS_BEFORE_PROVISIONAL = 0.3
_SECONDS_BETWEEN_REDRAWS = 1.0
# Drawing takes its time from the work, so a page that is slow to draw is drawn less often.
_WORK_PER_DRAWING = 3
_SECONDS_IF_UNSAID = 5.0


@dataclass
class Tab:
    """What one browser tab works with. Tabs of one browser share a case, but not their jobs."""

    owner: str
    workspace: Workspace
    jobs: JobBoard
    kept_working: Hashable = None  # the key of the plan that the analyst wants more work on
    wait: Wait | None = None


class Page(ABC):
    """One run of a page, as its jobs see it."""

    def __init__(self, tab: Tab) -> None:
        self.tab, self.workspace, self.jobs = tab, tab.workspace, tab.jobs
        self._slots = {LASTING_SLOT}
        self._awaited: dict[Job[Any], int] = {}  # how many parts each had when the page saw it
        self._provisional: dict[Job[Any], object] = {}  # the results that the page shows
        self._guesses: dict[Hashable, float] = {}  # the seconds of each step that the page lacks
        self._series: set[Hashable] = set()  # the jobs whose steps are among those
        self._began = time.monotonic()

    @property
    def case(self) -> Case:
        return self.workspace.case

    @abstractmethod
    def offer_restart(self, slot: str, job: Job[Any]) -> None:
        """Say that a job has failed or was stopped."""

    def in_background(
        self,
        slot: str,
        key: Hashable,
        title: str,
        work: Callable[[Job[Result]], Result],
        after: Job[Any] | None = None,
    ) -> Job[Result]:
        """Start work that the page does not wait for."""
        self._slots.add(slot)
        return self.jobs.want(slot, key, title, work, after)

    def job(
        self, slot: str, key: Hashable, title: str, work: Callable[[Job[Result]], Result], wait: float = 0.03
    ) -> Job[Result]:
        """Start work whose result the page shows. The page is drawn again when there is more to show.

        It first waits until the work is `wait` seconds old, which spares drawing a placeholder.
        """
        job = self.in_background(slot, key, title, work)
        if job not in self._awaited and not job.finished.wait(max(0.0, wait - job.age)):
            self._awaited[job] = len(job.parts)
        elif job.done and (job.error or (job.stopped and job.result is None)):
            self.offer_restart(slot, job)
        return job

    def provisional_result(self, job: Job[Result]) -> Result | None:
        """What the job has so far. The page is drawn again as that changes."""
        self._provisional[job] = result = _so_far(job)
        return result

    def expect(self, steps: Iterable[Step[Any]], done_by: Hashable = None) -> None:
        """Count these in the estimate, whether or not they have started."""
        self._guesses |= {step.key: step.seconds for step in steps if self.jobs.known(step.key) is None}
        self._series.add(done_by)

    def save_with_case(self, case: Case, finished: Iterable[tuple[Step[Any], object]]) -> None:
        """Each step with its result, which was worked out for this case."""
        new = [(step, result) for step, result in finished if _is_worth_saving(step, result)]
        if not new:
            return
        game, saved = game_digest(case.game()), self.case.results
        entries = {
            name: pack(step.key, step.packing, result)
            for step, result in new
            if step.packing and ((name := entry_name(step.key)) not in saved.entries or saved.game != game)
        }
        if entries:
            self.workspace.keep_result(case, results=saved.adding(game, entries))

    def _estimate(self) -> Estimate:
        others = {job.key: _SECONDS_IF_UNSAID for job in self._awaited if job.key not in self._series}
        guesses = {key: s for key, s in (others | self._guesses).items() if self.jobs.known(key) is None}
        if self.tab.wait is None or (guesses and not self.tab.wait.goes_on_with(guesses)):
            self.tab.wait = Wait(min(job.started for job in self._awaited))
        return self.tab.wait.estimate(guesses, time.monotonic())

    def _is_out_of_date(self, drawn_at: float) -> bool:
        renewed = [shown for job, shown in self._provisional.items() if _so_far(job) is not shown]
        if any(job.done for job in self._awaited) or any(shown is None for shown in renewed):
            return True
        pause = max(_SECONDS_BETWEEN_REDRAWS, _WORK_PER_DRAWING * (drawn_at - self._began))
        has_grown = any(len(job.parts) > parts for job, parts in self._awaited.items())
        return (has_grown or bool(renewed)) and time.monotonic() > drawn_at + pause


def _so_far(job: Job[Result]) -> Result | None:
    return job.provisional if job.age > _SECONDS_BEFORE_PROVISIONAL else None


def _is_worth_saving(step: Step[Any], result: object) -> bool:
    was_stopped = getattr(result, "stop_reason", None) == "cancelled"
    return step.packing is not None and result is not None and not was_stopped
