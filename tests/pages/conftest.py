"""The dashboard in this process. What only a browser can show is tested in tests/browser."""

import importlib
import pkgutil
import sys
import threading
from unittest.mock import MagicMock

import platformdirs
import pytest
from streamlit.runtime import Runtime
from streamlit.testing.v1 import app_test

import tpd_core.analysis
import tpd_ui
from tests.browser.never_settling import solve_to_the_end, solve_with
from tests.pages.driving import Analyst


@pytest.fixture
def runtime(monkeypatch, tmp_path):
    """AppTest's stand-in for the server lasts for one run of a page. Jobs and downloads need it to stay."""
    runtime = MagicMock(spec=Runtime)
    runtime.is_active_session = lambda session: True
    runtime.get_client = lambda session: None  # So there are no cookies.
    monkeypatch.setattr(app_test, "MagicMock", lambda spec: runtime)
    monkeypatch.setattr(Runtime, "instance", lambda: runtime)
    monkeypatch.setattr(Runtime, "exists", lambda: True)
    # Streamlit makes the page the main module, which any process that is spawned later would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    # No test may touch a developer's own copies or studies.
    monkeypatch.setenv("TPD_NO_RECOVERY", "1")
    monkeypatch.setattr(platformdirs, "user_data_dir", lambda *_, **__: str(tmp_path))
    yield runtime
    runtime.is_active_session = lambda session: False  # As when a tab closes, which ends its jobs.
    for thread in threading.enumerate():
        if thread.name == "tpd-job":
            thread.join()


@pytest.fixture
def visit(runtime):
    """Open the page with this title as a new analyst, on a `Case` or on the sample of that name."""

    def open_page(title="Plan", case="krebs19"):
        analyst = Analyst(runtime)
        analyst.open(case)
        analyst.go(title)
        return analyst

    return open_page


@pytest.fixture
def never_settling(monkeypatch):
    """Only a proof, the time limit or Stop ends a solve, so a test can take its time over a running one."""
    modules = (
        importlib.import_module(found.name)
        for package in (tpd_core.analysis, tpd_ui)
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        if found.name != "tpd_ui.launch"  # Another test runs it as a program.
    )
    solving = [module for module in modules if getattr(module, "solve_with", None) is solve_with]
    assert solving, "The dashboard no longer solves through solve_with."
    for module in solving:
        monkeypatch.setattr(module, "solve_with", solve_to_the_end)
