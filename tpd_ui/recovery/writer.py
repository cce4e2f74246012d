"""The thread that writes recovery copies, so that no page waits for the disk."""

import atexit
import threading
import time
from collections.abc import Callable

from tpd_ui.faults import explained

# Long enough for the page to be drawn first, and for a run of slider moves to share one write.
_DELAY_SECONDS = 0.5
_UPKEEP_SECONDS = 60


class Writer:
    """Once started, it does each task soon after it is asked for, and `upkeep` once a minute."""

    def __init__(self) -> None:
        self._tasks: dict[Callable[[], None], None] = {}
        self._asked = threading.Event()
        self._tasks_lock, self._working = threading.Lock(), threading.Lock()

    def start(self, upkeep: Callable[[], None]) -> None:
        threading.Thread(target=self._run, args=(upkeep,), name="tpd-recovery", daemon=True).start()
        # The last to be registered runs first: upkeep asks again for the writes that have failed.
        atexit.register(self.flush)
        atexit.register(upkeep)

    def soon(self, task: Callable[[], None]) -> None:
        with self._tasks_lock:
            self._tasks[task] = None
        self._asked.set()

    def flush(self) -> None:
        """Return once all that has been asked for is done."""
        with self._working:
            with self._tasks_lock:
                tasks, self._tasks = self._tasks, {}
            while tasks:
                _attempt(tasks.popitem()[0])

    def _run(self, upkeep: Callable[[], None]) -> None:
        due = time.monotonic() + _UPKEEP_SECONDS
        while True:
            if self._asked.wait(due - time.monotonic()):
                time.sleep(_DELAY_SECONDS)
                self._asked.clear()
                self.flush()
            if time.monotonic() >= due:
                _attempt(upkeep)
                due = time.monotonic() + _UPKEEP_SECONDS


def _attempt(task: Callable[[], None]) -> None:
    """One browser's fault must not end the thread that every browser relies on."""
    try:
        task()
    except Exception as error:
        explained(error)
