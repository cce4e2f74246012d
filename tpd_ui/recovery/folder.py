"""The folder of recovery copies: their names, their expiry, and the cap on their size."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from tpd_core.formats.limits import MEGABYTE
from tpd_core.formats.writers.atomic import replace_file
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_ui.recovery import encryption
from tpd_ui.recovery.encryption import BrowserKey, Summary
from tpd_ui.recovery.snapshot import Snapshot

_NAME = re.compile(r"[0-9a-f]{32}-[0-9a-f]{16}-\d+\.tpdcopy")
_DAY = 24 * 3600
# Every server renews its open cases' copies more often than this, so a younger one may be in use.
_IN_USE_SECONDS = 600
_PAUSES_FOR_A_READER = (0.05, 0.2)


@dataclass(frozen=True)
class Copy:
    """One of a browser's files. It has no `summary` if it cannot be read."""

    path: Path
    case_id: str
    expires: float
    summary: Summary | None

    @property
    def written(self) -> float:
        return self.summary.written if self.summary else 0.0


@dataclass(frozen=True)
class RecoveryFolder:
    """A failure is an `InputError` that gives only the reason, for the caller's own sentence.

    A file's name has the server's port, so servers that share a folder never write the same file.
    """

    path: Path
    port: int
    most_bytes: float
    days: float

    def path_of(self, key: BrowserKey, case_id: str) -> Path:
        return self.path / f"{key.owner}-{case_id}-{self.port}.tpdcopy"

    def write(self, key: BrowserKey, snapshot: Snapshot) -> None:
        path = self.path_of(key, snapshot.case_id)
        data = encryption.encrypted_copy(key, path.name, snapshot, time.time())
        with _giving_the_reason():
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._make_room(path, len(data))
            for pause in _PAUSES_FOR_A_READER:
                # Windows will not replace a file that a virus scanner or another server has open.
                with suppress(PermissionError):
                    return replace_file(path, data)
                time.sleep(pause)
            return replace_file(path, data)

    def read(self, key: BrowserKey, path: Path) -> tuple[Case, Summary]:
        with _giving_the_reason(), path.open("rb") as file:
            return encryption.read_case(key, path.name, file)

    def copies(self, key: BrowserKey) -> list[Copy]:
        """This browser's copies, the latest first."""
        with _giving_the_reason():
            files = self._files(key.owner)
        copies = []
        for path, status in files.items():
            summary = None
            with suppress(OSError, InputError), path.open("rb") as file:
                summary = encryption.read_summary(key, path.name, file)
            copies.append(Copy(path, path.name.split("-")[1], self._expiry(status), summary))
        return sorted(copies, key=lambda copy: copy.written, reverse=True)

    def delete(self, path: Path) -> None:
        with _giving_the_reason():
            path.unlink(missing_ok=True)

    def renew(self, path: Path) -> bool:
        """Start a copy's days again. False if it is not there."""
        with suppress(OSError):
            os.utime(path)
            return True
        return False

    def delete_expired(self) -> None:
        with suppress(OSError):
            for path, status in self._files().items():
                if self._expiry(status) < time.time():
                    with suppress(OSError):
                        path.unlink()

    def _expiry(self, status: os.stat_result) -> float:
        return status.st_mtime + self.days * _DAY

    def _make_room(self, target: Path, size: int) -> None:
        """Delete the oldest copies that hold no unsaved work and are not in use, if that is enough."""
        others = {path: status for path, status in self._files().items() if path != target}
        excess = size + sum(status.st_size for status in others.values()) - self.most_bytes
        spare = []
        for path, status in sorted(others.items(), key=lambda item: item[1].st_mtime):
            if excess > 0 and time.time() - status.st_mtime > _IN_USE_SECONDS:
                with suppress(OSError), path.open("rb") as file:
                    if encryption.has_no_unsaved_changes(file):
                        spare.append(path)
                        excess -= status.st_size
        if excess > 0:
            raise InputError(
                f"the folder is full, at its limit of {self.most_bytes / MEGABYTE:g} MB. "
                "Under Open…, forget a recent case to make room"
            )
        for path in spare:
            path.unlink(missing_ok=True)

    def _files(self, owner: str = "") -> dict[Path, os.stat_result]:
        """The copies alone: whatever else is in the folder is neither counted nor deleted."""
        files = {}
        with suppress(FileNotFoundError):
            for path in self.path.iterdir():
                if path.name.startswith(owner) and _NAME.fullmatch(path.name) and path.is_file():
                    with suppress(FileNotFoundError):  # Another server has just deleted it.
                        files[path] = path.stat()
        return files


@contextmanager
def _giving_the_reason() -> Iterator[None]:
    try:
        yield
    except FileExistsError:
        raise InputError("a file is in the folder's place") from None
    except OSError as error:
        raise InputError((error.strerror or type(error).__name__).lower()) from None
