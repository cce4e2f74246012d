"""`bootstrap.py`, and Ctrl-C where `tpd app` has to wait for its server, as it does on Windows."""

import os
import signal
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import bootstrap

PINS = [Requirement(line) for line in bootstrap.TESTED.read_text().splitlines() if not line.startswith("#")]
PROJECT = tomllib.loads((bootstrap.ROOT / "pyproject.toml").read_text())["project"]
DECLARED = {canonicalize_name(need.name): need for need in map(Requirement, PROJECT["dependencies"])}


def test_each_dependency_has_a_tested_version_within_its_range():
    tested = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in PINS}
    assert [name for name, need in DECLARED.items() if tested[name] not in need.specifier] == []
    assert not any(pin.url for pin in PINS)


def test_the_last_cryptography_with_a_wheel_for_intel_macs_is_allowed():
    assert "48.0.1" in DECLARED["cryptography"].specifier


@pytest.mark.parametrize("failures", [0, 1, 2])
def test_tested_versions_are_given_up_only_as_far_as_needed_and_with_a_note(monkeypatch, capsys, failures):
    tried = []

    def pip(command, **_):
        tried.append(" ".join(command))
        return SimpleNamespace(returncode=int(len(tried) <= failures))

    monkeypatch.setattr(subprocess, "run", pip)
    bootstrap.install_nearest_to_tested(".")
    held = [("constraints.txt" in line, "streamlit==" in line) for line in tried]
    assert held == [(True, False), (False, True), (False, False)][: failures + 1]
    assert len(capsys.readouterr().out.splitlines()) == failures


SLOW_TO_STOP = """
import signal, time
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
print("ready", flush=True)
signal.sigwait([signal.SIGINT])
time.sleep(0.6)
print("copy written")
"""
AS_ON_WINDOWS = """
import os, subprocess, sys, types
import {module} as starter
starter.os = types.SimpleNamespace(name="nt", environ=os.environ, chdir=os.chdir)
starter.install = lambda requirement: None
call = subprocess.call
subprocess.call = lambda server: call([sys.executable, "-c", sys.argv[1]])
sys.exit(starter.{start})
"""


@pytest.mark.skipif(os.name != "posix", reason="signals a process group, as a console does")
@pytest.mark.parametrize(
    ("module", "start"), [("bootstrap", "main([])"), ("tpd_core.cli.app", "command([])")]
)
def test_ctrl_c_leaves_the_server_time_to_write_its_last_copy(module, start):
    command = [sys.executable, "-c", AS_ON_WINDOWS.format(module=module, start=start), SLOW_TO_STOP]
    with subprocess.Popen(
        command, cwd=bootstrap.ROOT, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as console:
        assert console.stdout.readline() == "ready\n"
        os.killpg(console.pid, signal.SIGINT)
        assert (console.stdout.read(), console.wait()) == ("copy written\n", 0)
