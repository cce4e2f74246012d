"""A save that fails or is killed leaves the earlier file, and no copy for good."""

import os
import stat
import subprocess
import sys

import pytest

from tpd_core import InputError
from tpd_core.formats import write_atomically

KILLED_SAVE = """
import os, sys
from tpd_core.formats import write_atomically
setattr(os, sys.argv[2], lambda *_, **__: os._exit(9))
write_atomically(sys.argv[1], b"secret")
"""


def kill_a_save(path, step):
    assert subprocess.run([sys.executable, "-c", KILLED_SAVE, path, step]).returncode == 9


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.skipif(sys.platform != "linux", reason="needs files without a name")
def test_a_save_killed_while_writing_leaves_nothing(tmp_path):
    (tmp_path / "case").write_bytes(b"earlier")
    kill_a_save(tmp_path / "case", "fsync")
    assert contents(tmp_path) == {"case": b"earlier"}


def test_what_a_killed_save_leaves_is_in_sight_and_a_later_save_removes_it(tmp_path):
    kill_a_save(tmp_path / "case", "replace")
    (left,) = tmp_path.iterdir()
    assert left.name.startswith("tpd-unfinished-")
    write_atomically(tmp_path / "case", b"new")
    assert left.exists(), "it could belong to a save that is still going on"
    (tmp_path / "tpd-unfinished-notes.tmp").write_bytes(b"mine")
    for path in tmp_path.iterdir():
        os.utime(path, (0, 0))
    write_atomically(tmp_path / "other", b"other")
    assert contents(tmp_path) == {"case": b"new", "other": b"other", "tpd-unfinished-notes.tmp": b"mine"}


def test_a_disk_without_links_gets_a_private_file_too(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError

    monkeypatch.setattr(os, "link", refuse)
    write_atomically(tmp_path / "case", b"data")
    assert contents(tmp_path) == {"case": b"data"}
    assert os.name != "posix" or stat.S_IMODE((tmp_path / "case").stat().st_mode) == 0o600


def test_creating_the_file_is_not_tried_again_and_again(tmp_path, monkeypatch):
    attempts = []

    # The error that makes `tempfile` try again on any system, as a closed folder does on Windows.
    def refuse(path, *_, **__):
        attempts.append(path)
        raise FileExistsError(17, "File exists")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="Cannot write"):
        patch.setattr(os, "open", refuse)
        write_atomically(tmp_path / "case", b"data")
    assert len(attempts) <= 2
