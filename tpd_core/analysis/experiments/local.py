"""Runs on this computer, in worker processes.

They are fresh interpreters started on our own module. `multiprocessing` would have each of them
run the caller's main script again, and under Streamlit that script is a page.
"""

import json
import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import asdict
from queue import Empty, SimpleQueue
from typing import IO, Any, cast

from tpd_core.analysis.experiments.study import Result, Run
from tpd_core.model.errors import SolverError

Message = dict[str, Any]

_POLL_SECONDS = 0.1
# Each worker keeps to one core, or the runs would slow each other and their times would mean little.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Worker:
    """One process. Its messages go to the inbox, and the last of them is "ended"."""

    def __init__(self, inbox: "SimpleQueue[tuple[Worker, Message]]") -> None:
        self.run: Run | None = None
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                # Ctrl-C is for the parent, which then stops its workers.
                start_new_session=True,
            )
        except OSError as error:
            raise SolverError(f"A worker process could not start: {error.strerror}.") from None
        self._requests = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._listen, args=(inbox,), daemon=True).start()

    def start(self, run: Run) -> None:
        self.run = run
        # If the process has died, its "ended" is on the way.
        with suppress(OSError):
            self._requests.write(json.dumps(asdict(run)).encode() + b"\n")
            self._requests.flush()

    def stop(self) -> None:
        self.run = None
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._requests.close()

    def _listen(self, inbox: "SimpleQueue[tuple[Worker, Message]]") -> None:
        with cast(IO[bytes], self._process.stdout) as answers:
            for line in answers:
                with suppress(ValueError):
                    inbox.put((self, json.loads(line)))
        inbox.put((self, {"ended": True}))


def run_locally(
    runs: list[Run], count: int, is_cancelled: Callable[[], bool]
) -> Generator[Result, None, None]:
    """Yield each result as it comes. A worker that dies fails its run, and is replaced."""
    inbox: SimpleQueue[tuple[Worker, Message]] = SimpleQueue()
    waiting, unanswered = deque(runs), len(runs)
    # The rest start once the first is ready, so that the kernels are compiled only once.
    workers = [Worker(inbox)]
    try:
        while unanswered and not is_cancelled():
            try:
                worker, message = inbox.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            if worker not in workers:
                continue
            if "error" in message or ("ended" in message and worker.run is None):
                raise SolverError(f"A worker process could not start: {message.get('error', 'it died')}.")
            run = worker.run
            if "ended" in message or not waiting:
                workers.remove(worker)
                worker.stop()
            else:
                worker.start(waiting.popleft())
            while len(workers) < min(count, unanswered - (run is not None)) and waiting:
                workers.append(Worker(inbox))
            if run is not None:
                unanswered -= 1
                died = Result(run, "failed", note="Its process died, perhaps for lack of memory.")
                yield Result.from_dict(message["result"]) if "result" in message else died
    finally:
        for worker in workers:
            worker.stop()
