"""Threads that run kernels side by side, while the caller watches the clock."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from tpd_core.solvers.kernels.bit_sets import StopFlag
from tpd_core.solvers.monitor import Monitor

Result = TypeVar("Result")

THREADS = min(4, max(2, os.cpu_count() or 1))
_POLL_SECONDS = 0.02


class ThreadPool(ThreadPoolExecutor):
    def __init__(self) -> None:
        super().__init__(THREADS, thread_name_prefix="tpd-solver")

    def run(self, task: Callable[[StopFlag], Result], monitor: Monitor) -> Result:
        with self.running([task], monitor) as results:
            return next(results)

    @contextmanager
    def running(
        self, tasks: Sequence[Callable[[StopFlag], Result]], monitor: Monitor
    ) -> Iterator[Iterator[Result]]:
        """Run tasks, and give their results in the tasks' order.

        A caller that goes by that order decides the same things whichever thread is faster. The
        tasks' flag is raised when the monitor says to stop, or the caller has seen enough.
        """
        stop = np.zeros(1, dtype=np.uint8)
        futures = [self.submit(task, stop) for task in tasks]

        def results() -> Iterator[Result]:
            for future in futures:
                while True:
                    stop[0] |= monitor.should_stop()
                    if wait([future], _POLL_SECONDS).done:
                        break
                yield future.result()

        try:
            yield results()
        finally:
            stop[0] = 1
            wait([future for future in futures if not future.cancel()])
