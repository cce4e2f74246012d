"""Which workspace belongs to which browser.

A random key in a cookie ties the two, so a case survives a refresh, and no link can share it.
"""

import threading
import time
from dataclasses import dataclass, field
from weakref import WeakValueDictionary

from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder
from tpd_ui.recovery.writer import Writer
from tpd_ui.state.copies import Copies
from tpd_ui.state.workspace import Workspace

_MOST_BROWSERS = 50
_IDLE_SECONDS = 3 * 24 * 3600


@dataclass(eq=False)
class Browser:
    key: BrowserKey
    workspace: Workspace
    copies: Copies
    last_used: float = field(default_factory=time.monotonic)

    @property
    def could_lose_work(self) -> bool:
        """Whether it has unsaved changes that are in the server's memory alone."""
        return not all(map(self.copies.protects, self.workspace.unsaved_case_ids))


class Browsers:
    """The browsers that the server has in memory. When there are too many, those with least to lose go."""

    def __init__(self, folder: RecoveryFolder | None, writer: Writer) -> None:
        self.folder, self._writer = folder, writer
        self._kept: set[Browser] = set()
        # An open tab holds on to its browser even once that is dropped, and a second tab must get the same.
        self._by_owner: WeakValueDictionary[str, Browser] = WeakValueDictionary()
        self._lock = threading.Lock()

    def claim(self, key: BrowserKey, last_open: str | None = None) -> Browser:
        """This key's browser: from memory, or else from its recovery copy, or else with a sample."""
        browser = self._by_owner.get(key.owner)
        if browser is None:
            copies = Copies(key, self.folder, self._writer)
            resumed = Browser(key, copies.resume(last_open), copies)
            with self._lock:
                browser = self._by_owner.setdefault(key.owner, resumed)
        self.keep(browser)
        return browser

    def keep(self, browser: Browser) -> None:
        with self._lock:
            others = self._in_use() - {browser}
            if len(others) >= _MOST_BROWSERS:
                others.remove(min(others, key=_worth))
            browser.last_used = time.monotonic()
            self._kept = others | {browser}

    def upkeep(self) -> None:
        """Drop idle browsers, renew the others' copies, and delete the copies that have expired."""
        with self._lock:
            self._kept = in_use = self._in_use()
        for browser in in_use:
            browser.copies.renew()
        if self.folder is not None:
            self.folder.delete_expired()

    def _in_use(self) -> set[Browser]:
        return {browser for browser in self._kept if time.monotonic() - browser.last_used < _IDLE_SECONDS}


def _worth(browser: Browser) -> tuple[bool, bool, float]:
    return browser.could_lose_work, browser.workspace.undo_label is not None, browser.last_used
