"""Replace a file in one step, and leave no stray copy of what was being written."""

import os
import secrets
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

# Not hidden, so that whoever clears a folder of sensitive files sees it.
_UNFINISHED = "tpd-unfinished-{}.tmp"
_TOKEN_BYTES = 8
# A younger file may belong to a save that is still going on.
_ABANDONED_AFTER_SECONDS = 600
_OWNER_ONLY = 0o600


def replace_file(target: Path, data: bytes) -> None:
    _remove_abandoned(target.parent)
    unfinished = _unfinished_beside(target)
    try:
        if not _write_then_name(unfinished, data):
            with _create(unfinished) as file:
                _write(file, data)
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


def try_creating_beside(target: Path) -> None:
    """Only trying tells: permissions say nothing of access lists, read-only disks or shares."""
    unfinished = _unfinished_beside(target)
    _create(unfinished).close()
    unfinished.unlink()


def _unfinished_beside(target: Path) -> Path:
    return target.with_name(_UNFINISHED.format(secrets.token_hex(_TOKEN_BYTES)))


def _create(path: Path) -> BinaryIO:
    """One attempt. In a closed folder on Windows, `tempfile` tries other names almost for ever."""
    return open(path, "xb", opener=lambda name, flags: os.open(name, flags, _OWNER_ONLY))


def _write_then_name(path: Path, data: bytes) -> bool:
    """On Linux a file needs no name until it is whole, so a killed save leaves nothing. False elsewhere."""
    if sys.platform != "linux":
        return False
    try:
        handle = os.open(path.parent, os.O_TMPFILE | os.O_WRONLY, _OWNER_ONLY)
        with os.fdopen(handle, "wb") as file:
            _write(file, data)
            # Python follows the link in /proc only if it is given a descriptor, which is then not used.
            os.link(f"/proc/self/fd/{handle}", path, src_dir_fd=handle)
    except OSError:  # Not every file system can.
        return False
    return True


def _write(file: BinaryIO, data: bytes) -> None:
    file.write(data)
    file.flush()
    os.fsync(file.fileno())


def _remove_abandoned(folder: Path) -> None:
    for path in folder.glob(_UNFINISHED.format("[0-9a-f]" * 2 * _TOKEN_BYTES)):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                path.unlink()
