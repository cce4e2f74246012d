import json
import subprocess
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import psutil
import pytest

from tpd_core import InputError
from tpd_core.analysis.experiments import PRESETS, Result, Study, load_results, run_study
from tpd_core.analysis.experiments.measure import measure
from tpd_core.analysis.experiments.store import save_results


def workers_of(process):
    return [child for child in process.children() if "experiments.worker" in " ".join(child.cmdline())]


def test_a_study_runs_from_a_thread_under_any_main_script_and_resumes(study, tmp_path, monkeypatch):
    page = types.ModuleType("__main__")
    page.__file__ = str(tmp_path / "page.py")
    (tmp_path / "page.py").write_text("raise SystemExit(1)")
    monkeypatch.setitem(sys.modules, "__main__", page)
    saved = Result(study.runs[0], "done", 1.0, 123.0, True)
    save_results([saved, Result(study.runs[1], "failed")], tmp_path)
    seen = []

    def progress(done, total):
        seen.append((done, total))

    with ThreadPoolExecutor() as threads:
        results = threads.submit(run_study, study, tmp_path, workers=2, progress=progress).result()
    assert seen == [(done, 6) for done in range(1, 7)]
    assert results[0] == saved
    assert [r.damage for r in results[1:]] == pytest.approx([measure(run).damage for run in study.runs[1:]])
    assert workers_of(psutil.Process()) == []


def test_cancelling_keeps_finished_runs_and_leaves_no_process(run, endless, tmp_path):
    study, cancel = Study("", "", (run(), endless)), threading.Event()
    run_study(study, tmp_path, workers=1, cancel=cancel, progress=lambda done, _: done and cancel.set())
    assert [result.run for result in load_results(study, tmp_path)] == [run()]
    assert workers_of(psutil.Process()) == []


def test_a_killed_worker_fails_only_its_own_run(run, endless, tmp_path):
    def kill_worker(done, _):
        if done == 1:
            workers_of(psutil.Process())[0].kill()

    results = run_study(
        Study("", "", (run(), endless, run("DCP"))), tmp_path, workers=1, progress=kill_worker
    )
    assert [result.status for result in results] == ["done", "failed", "done"]


def test_workers_end_when_their_parent_is_killed(run, endless, tmp_path):
    script = (
        "from tpd_core.analysis.experiments import *\n"
        f"run_study(Study('', '', {(run(), endless)!r}), {str(tmp_path)!r}, workers=1,"
        "progress=lambda done, _: done and print(flush=True))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        (worker,) = workers_of(psutil.Process(parent.pid))
        parent.kill()
    _, alive = psutil.wait_procs([worker], timeout=3)
    for _ in range(20):
        # Where nothing adopts orphans, one that has ended stays listed as a zombie.
        alive = [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]
        _, alive = psutil.wait_procs(alive, timeout=1)
    assert alive == []


@pytest.mark.parametrize("arguments", [{"workers": 0}, {"workers": 2, "scheduler": "tcp://127.0.0.1:1"}])
def test_bad_arguments_are_refused(study, tmp_path, arguments):
    with pytest.raises(InputError, match="workers"):
        run_study(study, tmp_path, **arguments)


def test_the_command_writes_charts_and_resumes(tpd, study, run, tmp_path, monkeypatch):
    monkeypatch.setitem(PRESETS, "quick", replace(study, runs=(*study.runs, run(figure=2))))
    first = tpd("experiment", "--output", tmp_path, "--figure", 1, "--workers", 1, "--json")
    document = json.loads(first.out)
    assert (first.status, document["finished"], document["runs"]) == (0, 6, 6)
    assert first.err.startswith("0 of 6 runs finished")
    page = (tmp_path / "quick-figure-1.html").read_text(encoding="utf-8")
    assert "time to solve" in page
    assert "<script src" not in page
    again = tpd("experiment", "--output", tmp_path, "--figure", 1)
    assert again.err == "6 of 6 runs finished\n"
    assert again.out.startswith("Of 6 runs: 6 done.")


def test_the_command_refuses_a_folder_that_it_cannot_use(tpd, tmp_path):
    (tmp_path / "file").touch()
    outcome = tpd("experiment", "--output", tmp_path / "file" / "inside")
    assert outcome.status == 2
    assert outcome.err.splitlines()[-1].startswith("tpd: Cannot ")
