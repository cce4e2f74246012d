"""Background work: started when a page wants it, cancelled when none does, and remembered once done."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from tpd_core.model.solution import Evaluation
from tpd_ui.faults import explained

Result = TypeVar("Result")

_MOST_JOBS, _MOST_BYTES = 1000, 400 * 2**20
# Each edit makes a new network, and only Undo goes back to an old one.
_MOST_NETWORKS = 4


class Job(Generic[Result]):
    """One piece of work on a thread of its own. It is also that work's cancel signal.

    Work that yields its results bit by bit puts them in `parts`, for a page to show as they come.
    Work that improves one result keeps the latest in `provisional`, until it ends.
    """

    def __init__(self, key: Hashable, title: str, is_watched: Callable[[], bool], network: str = "") -> None:
        self.key, self.title, self.detail = key, title, ""
        self.network = network  # the fingerprint of the case's, if the work is on the case
        self.result: Result | None = None
        self.provisional: Result | None = None
        self.started = time.monotonic()
        self.parts: list[Any] = []
        self.error = ""
        self.stopped = False  # by the analyst, who keeps what there is so far
        self.abandoned = False  # nobody wants the result
        self.finished = threading.Event()
        self._is_watched = is_watched

    def is_set(self) -> bool:
        self.abandoned = self.abandoned or not self._is_watched()
        return self.stopped or self.abandoned

    @property
    def done(self) -> bool:
        return self.finished.is_set()

    @property
    def age(self) -> float:
        return time.monotonic() - self.started

    @property
    def size(self) -> int:
        """Roughly the bytes that it keeps alive: plans are the only large results."""
        found = (getattr(item, "evaluation", item) for item in (self.result, *self.parts))
        return sum(
            item.plan.nbytes + 500 * len(item.plan.ids) for item in found if isinstance(item, Evaluation)
        )


class Finished:
    """The finished jobs of all browsers, by owner and key. The least recently used go first."""

    def __init__(self) -> None:
        self._jobs: OrderedDict[tuple[str, Hashable], tuple[Job[Any], int]] = OrderedDict()
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._jobs)

    def get(self, owner: str, key: Hashable) -> Job[Any] | None:
        with self._lock:
            if (owner, key) not in self._jobs:
                return None
            self._jobs.move_to_end((owner, key))
            return self._jobs[owner, key][0]

    def put(self, owner: str, job: Job[Any]) -> None:
        with self._lock:
            self._jobs[owner, job.key] = job, job.size
            self._jobs.move_to_end((owner, job.key))
            self._drop_old_networks(owner)
            while len(self._jobs) > 1 and (
                len(self._jobs) > _MOST_JOBS or sum(size for _, size in self._jobs.values()) > _MOST_BYTES
            ):
                self._jobs.popitem(last=False)

    def forget(self, owner: str, key: Hashable) -> None:
        with self._lock:
            self._jobs.pop((owner, key), None)

    def _drop_old_networks(self, owner: str) -> None:
        theirs = [job for (whose, _), (job, _) in self._jobs.items() if whose == owner and job.network]
        latest = list(dict.fromkeys(job.network for job in reversed(theirs)))[:_MOST_NETWORKS]
        for job in theirs:
            if job.network not in latest:
                del self._jobs[owner, job.key]


class JobBoard:
    """One browser tab's running jobs. Each has a named slot, and a slot's new job cancels its old one."""

    def __init__(self, owner: str, finished: Finished, is_watched: Callable[[], bool]) -> None:
        self._owner, self._finished, self._is_watched = owner, finished, is_watched
        self.network = ""  # that of the jobs that it starts next
        self._slots: dict[str, Job[Any]] = {}
        self._lock = threading.Lock()

    def known(self, key: Hashable) -> Job[Any] | None:
        return self._finished.get(self._owner, key)

    def result(self, key: Hashable) -> Any:
        """The remembered result, or None."""
        known = self.known(key)
        return None if known is None else known.result

    def remember(self, key: Hashable, result: object) -> None:
        """Keep a result that came from elsewhere."""
        if self.result(key) is not result:
            job: Job[object] = Job(key, "", self._is_watched, self.network)
            job.result = result
            job.finished.set()
            self._finished.put(self._owner, job)

    def forget(self, key: Hashable) -> None:
        """Make the next request for this key start its work again."""
        self._finished.forget(self._owner, key)
        with self._lock:
            self._slots = {slot: job for slot, job in self._slots.items() if job.key != key or not job.done}

    def want(
        self,
        slot: str,
        key: Hashable,
        title: str,
        work: Callable[[Job[Result]], Result],
        after: Job[Any] | None = None,
    ) -> Job[Result]:
        """The job with this key: finished, running in any slot, or started now, once `after` has ended."""
        with self._lock:
            running = (job for job in self._slots.values() if job.key == key and not job.abandoned)
            job, old = self.known(key) or next(running, None), self._slots.get(slot)
            if job is None:
                job = Job(key, title, self._is_watched, self.network)
                threading.Thread(
                    target=self._run, args=(job, work, after), name="tpd-job", daemon=True
                ).start()
            self._slots[slot] = job
            if old is not None:
                self._abandon_if_unused(old)
            return job

    def keep_only(self, slots: set[str]) -> None:
        with self._lock:
            for slot in self._slots.keys() - slots:
                self._abandon_if_unused(self._slots.pop(slot))

    def _abandon_if_unused(self, job: Job[Any]) -> None:
        if not job.done and job not in self._slots.values():
            job.abandoned = True

    def _run(self, job: Job[Result], work: Callable[[Job[Result]], Result], after: Job[Any] | None) -> None:
        while after is not None and not after.finished.wait(0.05) and not job.is_set():
            pass
        try:
            if not job.abandoned:
                job.result = work(job)
        except Exception as error:
            job.error = explained(error)
        if not job.abandoned:
            self._finished.put(self._owner, job)
        job.finished.set()
        job.provisional = None
