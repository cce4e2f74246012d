"""A server that can be killed and started again, and a browser profile that can be closed and reopened."""

import subprocess
from types import SimpleNamespace

import psutil

from tests.browser.driving import Analyst, Server, wait_until
from tpd_core.errors import InputError
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder


class RestartableServer(Server):
    """Its recovery folder is the one that TPD_RECOVERY_FOLDER names, which the caller must set."""

    def __enter__(self):
        super().__enter__()
        self.environment = self.process.environ()
        self.port = int(self.url.rpartition(":")[2])
        return self

    def kill(self):
        self.__exit__()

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


def with_profile(browser_type, program, profile, url, path=""):
    """An analyst whose browser keeps its cookies in this folder. Closing their context closes the browser."""

    def launch(**options):
        return browser_type.launch_persistent_context(profile, executable_path=program, **options)

    return Analyst(SimpleNamespace(new_context=launch), url, path)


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
