"""A real server and a real browser, for what tests/pages cannot show at a fraction of the cost.

Without Chromium these tests skip, except in CI.
"""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import NEVER_SETTLING, Analyst, Server, chromium

expect.set_options(timeout=60_000)
os.environ.pop("TPD_RECOVERY_FOLDER", None)  # No test may touch a developer's own copies.


@pytest.fixture(scope="session")
def browser():
    program = chromium()
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No Chromium on the PATH or in TPD_CHROMIUM.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as started:
        yield started


@pytest.fixture(scope="session")
def patient_server(browser, tmp_path_factory):
    """One whose solves never settle, so that a test can take as long as it likes over a running one."""
    with Server(tmp_path_factory.mktemp("patient"), NEVER_SETTLING) as started:
        yield started


@pytest.fixture
def visit(browser, server):
    """Open the dashboard in a new browser. No page may reach another host, fail in script, or alert.

    It starts on a `case`, or on the sample of that name. With None, it starts as a newcomer's does.
    """
    analysts = []

    def open_page(path="", at=server, case="krebs19"):
        analysts.append(Analyst(browser, at.url, path, at.cookies_for(case) if case else ()))
        return analysts[-1]

    yield open_page
    for analyst in analysts:
        analyst.context.close()
    for analyst in analysts:
        assert analyst.faults == []
        assert [url for url in analyst.requests if not url.startswith((analyst.url, "blob:", "data:"))] == []
