import socket
import sys
import threading
from dataclasses import replace

import psutil
import pytest

from tpd_core import InputError, SolverError
from tpd_core.analysis.experiments import Study, cluster, run_study
from tpd_core.analysis.experiments.measure import measure

distributed = pytest.importorskip("distributed")


def local_cluster(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module")
def two_workers():
    with local_cluster(2) as running:
        yield running


def test_cancelling_frees_the_cluster(two_workers, run, endless, tmp_path):
    study, cancel = Study("", "", (endless, run())), threading.Event()
    address = two_workers.scheduler_address
    results = run_study(
        study, tmp_path, scheduler=address, cancel=cancel, progress=lambda done, _: done and cancel.set()
    )
    assert [result.run for result in results] == [run()]
    with distributed.Client(address, set_as_default=False) as client:
        for worker in client.nthreads():
            assert client.submit(abs, -1, workers=[worker], pure=False).result(timeout=120) == 1


def test_a_study_survives_a_worker_killed_midway(two_workers, study, tmp_path):
    runs = tuple(replace(study.runs[0], size=9, resources=2, seed=seed) for seed in range(10))
    victim = psutil.Process(two_workers.workers[0].pid)
    results = run_study(
        replace(study, runs=runs),
        tmp_path,
        scheduler=two_workers.scheduler_address,
        progress=lambda done, _: done == 2 and victim.kill(),
    )
    assert [result.status for result in results] == ["done"] * 10
    assert [result.damage for result in results] == pytest.approx([measure(run).damage for run in runs], 0.01)


def test_a_cluster_without_workers_is_reported(study, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_WAIT_SECONDS", 0)
    with local_cluster(0) as empty, pytest.raises(SolverError, match="no workers"):
        run_study(study, tmp_path, scheduler=empty.scheduler_address)


def test_a_lost_scheduler_is_reported(study, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    with local_cluster(0) as doomed:

        class CloseOnceSubmitted:
            def is_set(self):
                if doomed.scheduler.tasks:
                    doomed.close()
                return False

        with pytest.raises(SolverError, match="was lost"):
            run_study(study, tmp_path, scheduler=doomed.scheduler_address, cancel=CloseOnceSubmitted())


def test_an_unreachable_scheduler_is_reported(study, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{silent.getsockname()[1]}", "nonsense://", " "):
            with pytest.raises(InputError, match="looks like tcp"):
                run_study(study, tmp_path, scheduler=address)


def test_a_missing_dask_is_reported(study, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="needs Dask"):
        run_study(study, tmp_path, scheduler="tcp://127.0.0.1:1")
