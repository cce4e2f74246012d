"""Run whatever a study still lacks, and save each result as it comes."""

import os
from collections.abc import Callable
from contextlib import closing

from tpd_core.analysis.experiments.cluster import run_on_cluster
from tpd_core.analysis.experiments.local import run_locally
from tpd_core.analysis.experiments.store import load_results, save_results
from tpd_core.analysis.experiments.study import Result, Study
from tpd_core.model.checks import checked_count
from tpd_core.model.errors import InputError
from tpd_core.solvers.monitor import CancelSignal


def run_study(
    study: Study,
    folder: str | os.PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    cancel: CancelSignal | None = None,
) -> list[Result]:
    """Do the runs that `folder` has no result for, or that failed, and return all results so far.

    They go to `workers` local processes, one a core by default, or to the Dask scheduler at an
    address. `progress` is given the runs done and their total. Once `cancel` is set, the runs
    under way are dropped, and a later call takes them up.
    """
    if workers is not None and scheduler is not None:
        raise InputError("Give a number of local workers or a scheduler, not both.")
    workers = _cores() if workers is None else checked_count(workers, "The number of workers", least=1)
    settled = {result.run for result in load_results(study, folder) if result.status != "failed"}
    pending = [run for run in dict.fromkeys(study.runs) if run not in settled]
    total = len(settled) + len(pending)

    def is_cancelled() -> bool:
        return cancel is not None and cancel.is_set()

    if progress is not None:
        progress(len(settled), total)
    if pending and not is_cancelled():
        save_results([], folder)
        if scheduler is None:
            results = run_locally(pending, workers, is_cancelled)
        else:
            results = run_on_cluster(pending, scheduler, is_cancelled)
        with closing(results):
            for done, result in enumerate(results, len(settled) + 1):
                save_results([result], folder)
                if progress is not None:
                    progress(done, total)
    return load_results(study, folder)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
