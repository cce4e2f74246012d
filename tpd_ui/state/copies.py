"""One browser's recovery copies: kept up with its workspace, brought back, listed and forgotten."""

import re
import threading
from contextlib import suppress
from pathlib import Path

from tpd_core.formats import SAMPLES
from tpd_core.model.errors import InputError
from tpd_ui.faults import explained
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import Copy, RecoveryFolder
from tpd_ui.recovery.snapshot import Snapshot
from tpd_ui.recovery.writer import Writer
from tpd_ui.state.workspace import Workspace

FIRST_SAMPLE = "krebs37"
SAFARI_LIMIT = (
    "Safari, and any browser on an iPhone or iPad, may delete the key to your copies "
    "after seven days without a visit to TPD."
)

_INSTEAD = "A sample is shown instead. Use Open… to go on from a saved case file"


class Copies:
    """With no folder, recovery is off: nothing is written, but a lost case is still reported."""

    def __init__(self, key: BrowserKey, folder: RecoveryFolder | None, writer: Writer) -> None:
        self.folder = folder
        self.welcome = ""  # says what was brought back
        self.loss = ""  # says why one was not
        self.failure = ""  # says why the latest copy was not written
        self.is_writing = False
        self._key, self._writer = key, writer
        self._open: Snapshot | None = None
        self._unwritten: dict[str, Snapshot] = {}
        self._forgotten: set[str] = set()
        self._lock = threading.Lock()
        self._disk = threading.Lock()  # A write in progress must not bring back what is being forgotten.

    def resume(self, last_open: str | None) -> Workspace:
        """A workspace with what the browser says it had open, which is a `Snapshot.bookmark`."""
        workspace = Workspace.of_sample(last_open if last_open in SAMPLES else FIRST_SAMPLE)
        self._open = workspace.snapshot()
        workspace.on_change(self._note)
        if last_open in SAMPLES:
            # After a power cut the bookmark can be out of date, as browsers are slow to store cookies.
            with suppress(InputError):
                self.welcome = "This is a sample. Your recent cases are under Open…" if self.recent() else ""
            return workspace
        case_id = last_open if re.fullmatch("[0-9a-f]{16}", last_open or "") else None
        if self.folder is not None:
            self._bring_back(self.folder, workspace, case_id)
        elif case_id is not None:
            self.loss = f"The case that you had open is gone, as recovery is turned off. {_INSTEAD}."
        return workspace

    def protects(self, case_id: str) -> bool:
        """Whether this case would outlast the server."""
        return self.folder is not None and case_id not in self._forgotten and not self.failure

    def recent(self) -> list[Copy]:
        if self.folder is None:
            return []
        self._writer.flush()
        try:
            return self.folder.copies(self._key)
        except InputError as error:
            raise InputError(f"The recovery folder {self.folder.path} cannot be read: {error}.") from None

    def is_open(self, copy: Copy) -> bool:
        return self._open is not None and self._is_written_as(copy.path, self._open.case_id)

    def reopen(self, workspace: Workspace, copy: Copy) -> None:
        assert self.folder is not None
        try:
            case, summary = self.folder.read(self._key, copy.path)
        except Exception as error:
            raise InputError(
                f"The recovery copy {copy.path} cannot be read: {_reason(error)}. It has been left as it is."
            ) from None
        # Another server may still be working on its copy, so here that goes on as a case of its own.
        case_id = copy.case_id if self._is_written_as(copy.path, copy.case_id) else None
        if case_id in self._unwritten:  # The disk is behind, since a write has failed.
            latest = self._unwritten[case_id]
            workspace.open(latest.case, case_id=case_id, unsaved=latest.unsaved)
        else:
            workspace.open(case, case_id=case_id, unsaved=summary.unsaved)

    def forget(self, copy: Copy) -> None:
        """Delete a copy. If its case is open it stays open, but is copied no more."""
        assert self.folder is not None
        with self._disk:
            try:
                self.folder.delete(copy.path)
            except InputError as error:
                raise InputError(f"The recovery copy {copy.path} cannot be deleted: {error}.") from None
            if self._is_written_as(copy.path, copy.case_id):
                with self._lock:
                    self._forgotten.add(copy.case_id)
                    self._unwritten.pop(copy.case_id, None)
        self.write()

    def renew(self) -> None:
        """Keep the open case's copy from expiring, replace it if it has gone, and retry what failed."""
        with self._lock:
            snapshot = self._open
        if (
            self.folder
            and snapshot
            and not self.folder.renew(self.folder.path_of(self._key, snapshot.case_id))
        ):
            with self._lock:
                if self._open is snapshot:
                    self._queue(snapshot)
        if self._unwritten:
            self._writer.soon(self.write)

    def write(self) -> None:
        """Write each case that has changed. One that fails waits for another try, and its old copy stays."""
        assert self.folder is not None
        with self._disk:
            with self._lock:
                due = dict(self._unwritten)
            failure = ""
            for snapshot in due.values():
                its_failure = self._write_one(self.folder, snapshot)
                failure = its_failure or failure
                with self._lock:
                    is_done = not its_failure or not (snapshot.unsaved or snapshot is self._open)
                    if is_done and self._unwritten.get(snapshot.case_id) is snapshot:
                        del self._unwritten[snapshot.case_id]
            with self._lock:
                self.failure = failure
                self.is_writing = any(due.get(name) is not left for name, left in self._unwritten.items())

    def _write_one(self, folder: RecoveryFolder, snapshot: Snapshot) -> str:
        try:
            folder.write(self._key, snapshot)
        except Exception as error:
            return (
                f"Use Save case to keep your work on “{snapshot.case.shown_name}”. "
                f"Its recovery copy cannot be written in {folder.path}: {_reason(error)}."
            )
        return ""

    def _note(self, snapshot: Snapshot) -> None:
        with self._lock:
            if self._open is not None and self._open.case_id != snapshot.case_id:
                self.loss = ""  # The sample that stood in has given way.
            self._open = snapshot
            self._queue(snapshot)

    def _queue(self, snapshot: Snapshot) -> None:
        if self.folder is not None and snapshot.sample is None and snapshot.case_id not in self._forgotten:
            self._unwritten[snapshot.case_id], self.is_writing = snapshot, True
            self._writer.soon(self.write)

    def _is_written_as(self, path: Path, case_id: str) -> bool:
        return self.folder is not None and path == self.folder.path_of(self._key, case_id)

    def _bring_back(self, folder: RecoveryFolder, workspace: Workspace, case_id: str | None) -> None:
        """With no id, the browser has not been at this port before, and gets its latest case."""
        try:
            copies = self.recent()
            wanted = [copy for copy in copies if case_id is None or self._is_written_as(copy.path, case_id)]
            if wanted:
                self.reopen(workspace, wanted[0])
        except InputError as error:
            self.loss = f"Your case could not be brought back. {error} {_INSTEAD} or a recent case."
            return
        if wanted:
            workspace.clear_history()
            later = " A more recent one is under Open…" if wanted[0] is not copies[0] else ""
            self.welcome = f"Your case is back as you left it.{later}"
        elif case_id is not None:
            self.loss = (
                f"The case that you had open has no recovery copy in {folder.path}. It was forgotten, "
                f"never written, or removed to make room, or it expired after {folder.days:g} days. "
                f"{_INSTEAD} or a recent case."
            )


def _reason(error: Exception) -> str:
    return explained(error).removesuffix(".")
