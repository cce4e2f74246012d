"""The same runs on a Dask cluster, which moves a lost worker's runs to the others."""

import time
import uuid
from collections.abc import Callable, Generator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from tpd_core.analysis.experiments.measure import load_solvers, measure
from tpd_core.analysis.experiments.study import Result, Run
from tpd_core.model.errors import InputError, SolverError

if TYPE_CHECKING:
    from distributed import Client, Future

CONNECT_SECONDS = 5.0
WORKER_WAIT_SECONDS = 300.0
_POLL_SECONDS = 0.1
_CANCEL_POLL_SECONDS = 0.5


def run_on_cluster(
    runs: list[Run], address: str, is_cancelled: Callable[[], bool]
) -> Generator[Result, None, None]:
    """Yield each result as it comes."""
    client = _connect(address)
    from distributed import Event

    # Dask cannot stop a task that has begun, so the runs watch this event.
    study = f"tpd-{uuid.uuid4().hex}"
    finished: SimpleQueue[Future] = SimpleQueue()
    pending: dict[Future, Run] = {}
    try:
        for number, run in enumerate(runs):
            future = client.submit(_measure_on_worker, run, study, key=f"{study}-{number}", priority=-number)
            pending[future] = run
            future.add_done_callback(finished.put)
        last_seen = time.monotonic()
        while pending and not is_cancelled():
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except Empty:
                last_seen = _check_workers(client, address, last_seen)
                continue
            if (result := _result_of(future, pending[future], address)) is not None:
                del pending[future]
                yield result
            else:
                future.add_done_callback(finished.put)
    finally:
        with suppress(Exception):
            if pending and client.status == "running":
                client.cancel(list(pending))
                Event(study, client).set()
        client.close()


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A scheduler needs Dask, which is not installed: run pip install 'dask[distributed]'."
        ) from None
    if not address.strip():
        raise InputError("The scheduler's address is empty. It looks like tcp://127.0.0.1:8786.")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answers at {address!r}. Check that it is running, and that the address "
            "looks like tcp://127.0.0.1:8786."
        ) from None


def _check_workers(client: "Client", address: str, last_seen: float) -> float:
    """When the cluster was last seen to have a worker. One that has none for long is an error."""
    if client.status == "closed":
        raise _lost(address)
    if time.monotonic() - last_seen < WORKER_WAIT_SECONDS:
        return last_seen
    try:
        if client.nthreads():
            return time.monotonic()
    except OSError:
        raise _lost(address) from None
    raise SolverError(f"The scheduler at {address} has no workers. Start some, and run again to resume.")


def _result_of(future: "Future", run: Run, address: str) -> Result | None:
    """The run's result, or None if it was lost with its worker and is being worked out again."""
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    try:
        result: Result = future.result(timeout=CONNECT_SECONDS)
    except KilledWorker:
        return Result(run, "failed", note="Every worker that tried it died, perhaps for lack of memory.")
    except TimeoutError:
        return None
    except (CancelledError, OSError):
        raise _lost(address) from None
    except Exception as error:
        raise SolverError(
            f"The cluster could not do a run ({error!r}). Its scheduler and workers need this version of TPD."
        ) from error
    return result


def _lost(address: str) -> SolverError:
    return SolverError(
        f"The scheduler at {address} was lost, or lacks this version of TPD. Finished runs are saved: "
        "run again to resume."
    )


class _StudyCancelled:
    """A cancel signal that asks the scheduler, but far less often than the solvers ask it."""

    def __init__(self, study: str) -> None:
        from distributed import Event, get_client

        self._event, self._is_set = Event(study, get_client()), False
        self._asked = time.monotonic()

    def is_set(self) -> bool:
        if not self._is_set and time.monotonic() - self._asked > _CANCEL_POLL_SECONDS:
            self._is_set, self._asked = bool(self._event.is_set()), time.monotonic()
        return self._is_set


def _measure_on_worker(run: Run, study: str) -> Result:
    load_solvers()
    return measure(run, _StudyCancelled(study))
