"""A server that can be killed and started again, and a browser profile that can be closed and reopened."""

import subprocess
from contextlib import contextmanager
from types import SimpleNamespace

import psutil

from tests.browser.driving import Analyst, Server, wait_until
from tpd_core import InputError, open_case
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder


class RestartableServer(Server):
    """Its recovery folder is the one that TPD_RECOVERY_FOLDER names, which the caller must set."""

    def __enter__(self):
        super().__enter__()
        self.environment = self.process.environ()
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.kill()

    def kill(self):
        """With SIGKILL, which gives it no chance to write anything."""
        super().__exit__()

    def start_again(self, *flags):
        with self.log.open("a") as log:
            self.process = psutil.Popen(
                [*self.process.args, *flags],
                cwd=self.folder,
                env=self.environment,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        super().__enter__()


@contextmanager
def with_profile(browser, profile, url, path=""):
    """An analyst in a browser that keeps its cookies in this folder, and is closed afterwards."""
    session = browser.new_browser_cdp_session()
    program = psutil.Process(session.send("SystemInfo.getProcessInfo")["processInfo"][0]["id"]).exe()

    def launch(**options):
        return browser.browser_type.launch_persistent_context(profile, executable_path=program, **options)

    analyst = Analyst(SimpleNamespace(new_context=launch), url, path)
    try:
        yield analyst
    finally:
        analyst.context.close()
    assert analyst.faults == []


def add_person(analyst, name):
    analyst.page.get_by_role("textbox", name="New person's name").fill(name)
    analyst.page.get_by_role("button", name="Add", exact=True).click()


def name_case(analyst, name):
    analyst.page.get_by_role("button", name="Name", exact=True).click()
    box = analyst.page.get_by_role("textbox", name="Name of the case")
    box.fill(name)
    box.press("Enter")
    box.press("Escape")


def saved_file(analyst):
    """The name of the file that Save case gives, and the case in it."""
    with analyst.page.expect_download() as started:
        analyst.page.get_by_role("button", name="Save case").click()
    return started.value.suggested_filename, open_case(started.value.path())[0]


def key_of(analyst):
    return next(BrowserKey(c["value"]) for c in analyst.context.cookies() if c["name"] == "tpd-key")


def wait_for_copy(analyst, folder, condition):
    """Wait until the latest copy that this analyst's key opens holds such a case, and give its path."""
    key, reader, found = key_of(analyst), RecoveryFolder(folder, 0, 1, 1), []

    def is_written():
        found[:] = [copy.path for copy in reader.copies(key)[:1]]
        try:
            return bool(found) and condition(reader.read(key, found[0])[0])
        except InputError:
            return False

    wait_until(is_written, 60)
    return found[0]
