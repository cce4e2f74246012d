"""The jobs that one run of a page asks for, and when they give it cause to be drawn again."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from tpd_core.model.case import Case
from tpd_ui.jobs.board import Job, JobBoard, Result
from tpd_ui.state.workspace import Workspace

# Work that goes on when the analyst leaves its page.
LASTING_SLOT = "lasting"

# A provisional result of quicker work than this would only flash by, and delay the final one.
_SECONDS_BEFORE_PROVISIONAL = 0.3
_SECONDS_BETWEEN_REDRAWS = 1.0
# Drawing takes its time from the work, so a page that is slow to draw is drawn less often.
_WORK_PER_DRAWING = 3


@dataclass
class Tab:
    """What one browser tab works with. Tabs of one browser share a case, but not their jobs."""

    owner: str
    workspace: Workspace
    jobs: JobBoard
    kept_working: Hashable = None  # the key of the plan that the analyst wants more work on


class Page(ABC):
    """One run of a page, as its jobs see it."""

    def __init__(self, tab: Tab) -> None:
        self.tab, self.workspace, self.jobs = tab, tab.workspace, tab.jobs
        self._slots = {LASTING_SLOT}
        self._awaited: dict[Job[Any], int] = {}  # how many parts each had when the page saw it
        self._provisional: dict[Job[Any], object] = {}  # the results that the page shows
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

    def _is_out_of_date(self, drawn_at: float) -> bool:
        renewed = [shown for job, shown in self._provisional.items() if _so_far(job) is not shown]
        if any(job.done for job in self._awaited) or any(shown is None for shown in renewed):
            return True
        pause = max(_SECONDS_BETWEEN_REDRAWS, _WORK_PER_DRAWING * (drawn_at - self._began))
        has_grown = any(len(job.parts) > parts for job, parts in self._awaited.items())
        return (has_grown or bool(renewed)) and time.monotonic() > drawn_at + pause


def _so_far(job: Job[Result]) -> Result | None:
    return job.provisional if job.age > _SECONDS_BEFORE_PROVISIONAL else None
