"""Recovery copies, with no server. A new `Browsers` on the same folder stands for a restart."""

import atexit
import errno
import io
import os
import stat
import time
import zlib
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from hypothesis import given
from hypothesis import strategies as st

from tests.awkward import NETWORK
from tpd_core import Case, InputError
from tpd_core.formats import case_to_bytes
from tpd_core.model import edits
from tpd_ui.recovery import encryption
from tpd_ui.recovery import folder as folders
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder
from tpd_ui.recovery.settings import configured_folder
from tpd_ui.recovery.snapshot import Snapshot
from tpd_ui.recovery.writer import Writer
from tpd_ui.state import browsers

KEY = BrowserKey("5a" * 32)
CASE = Case(NETWORK, name="Heron")
COPY = encryption.encrypted_copy(KEY, "file", Snapshot(CASE, "id", True), 0.0)
DAY = 24 * 3600


class Server:
    """It writes only when flushed, so that nothing here depends on timing."""

    def __init__(self, folder):
        self.writer = Writer()
        self.browsers = browsers.Browsers(folder, self.writer)

    def visit(self, bookmark=None, key=KEY):
        return self.browsers.claim(key, bookmark)

    def work_on(self, name, *, unsaved=True, key=KEY):
        browser = self.visit(key=key)
        browser.workspace.open(replace(CASE, name=name), unsaved=unsaved)
        self.writer.flush()
        return browser


@pytest.fixture
def folder(tmp_path):
    return RecoveryFolder(tmp_path / "copies", 8501, 2**20, 30)


def bookmark(browser):
    return browser.workspace.snapshot().bookmark


def names(browser):
    return [copy.summary and copy.summary.name for copy in browser.copies.recent()]


def age(folder, days):
    for path in folder.path.iterdir():
        os.utime(path, (time.time() - days * DAY,) * 2)


def test_a_copy_is_what_the_docs_say_and_never_repeats():
    cipher = AESGCM(HKDF(SHA256(), 32, None, b"tpd copies").derive(bytes.fromhex(KEY.secret)))
    end = 11 + int.from_bytes(COPY[9:11])
    body = cipher.decrypt(COPY[end : end + 12], COPY[end + 12 :], b"file" + COPY[:end])
    assert zlib.decompress(body) == case_to_bytes(CASE)
    again = encryption.encrypted_copy(KEY, "file", Snapshot(CASE, "id", True), 0.0)
    assert len({COPY[11:23], again[11:23], COPY[end : end + 12], again[end : end + 12]}) == 4
    assert KEY.secret not in repr(KEY)


@given(st.integers(0, 12) | st.integers(0, len(COPY) - 1), st.integers(0, 7), st.booleans())
def test_any_damage_is_noticed(place, bit, cut):
    damaged = bytearray(COPY)
    damaged[place] ^= 1 << bit
    with pytest.raises(InputError, match="damaged"):
        encryption.read_case(KEY, "file", io.BytesIO(COPY[:place] if cut else damaged))


def test_a_copy_opens_only_with_its_key_and_under_its_name():
    assert encryption.read_case(KEY, "file", io.BytesIO(COPY))[0] == CASE
    for key, name in ((BrowserKey(), "file"), (BrowserKey(KEY.owner * 2), "file"), (KEY, "other")):
        with pytest.raises(InputError):
            encryption.read_case(key, name, io.BytesIO(COPY))


def test_a_restart_brings_back_the_open_case_and_offers_the_others(folder):
    server = Server(folder)
    browser = server.visit()
    browser.workspace.open(CASE)
    browser.workspace.edit("adding", edits.add_person(browser.workspace.case, "New"))
    heron, edited = bookmark(browser), browser.workspace.case
    browser.workspace.open(replace(CASE, name="Ibis"))  # before Heron has been written
    server.writer.flush()

    back = Server(folder).visit(heron)
    assert (back.workspace.case, back.workspace.unsaved, back.workspace.undo_label) == (edited, True, None)
    assert "more recent" in back.copies.welcome
    assert names(back) == ["Heron", "Ibis"]
    back.copies.reopen(back.workspace, back.copies.recent()[1])
    assert (back.workspace.case.name, back.workspace.unsaved) == ("Ibis", False)
    assert names(back) == ["Ibis", "Heron"]


def test_another_browser_gets_nothing_even_with_the_bookmark(folder):
    server = Server(folder)
    mine = server.work_on("Heron")
    for host in (server, Server(folder)):
        other = host.visit(bookmark(mine), BrowserKey())
        assert (bookmark(other), names(other)) == ("krebs37", [])


def test_a_sample_has_no_copy_until_it_is_changed(folder):
    server = Server(folder)
    browser = server.visit()
    browser.workspace.open_sample("krebs19")
    browser.workspace.adjust(solution=None)
    server.browsers.upkeep()
    server.writer.flush()
    assert not folder.path.exists()
    back = Server(folder).visit(bookmark(browser))
    assert (len(back.workspace.case.network), back.copies.loss, back.copies.welcome) == (19, "", "")
    browser.workspace.change("renaming", name="Mine")
    assert [copy.summary.unsaved for copy in browser.copies.recent()] == [True]
    assert "recent cases" in Server(folder).visit("krebs19").copies.welcome
    browser.workspace.undo()
    assert [copy.summary.unsaved for copy in browser.copies.recent()] == [False]


@pytest.mark.skipif(os.name != "posix", reason="Windows has access lists instead")
def test_only_the_owner_can_read_the_folder_and_its_copies(folder):
    Server(folder).work_on("Heron")
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (folder.path, *folder.path.iterdir())]
    assert modes == [0o700, 0o600]


def test_two_servers_never_write_over_each_other(folder):
    first, other_port = Server(folder), replace(folder, port=8502)
    here = first.work_on("Heron")
    there = Server(other_port).visit()
    assert there.workspace.case == here.workspace.case
    for browser, name in ((here, "Here"), (there, "There")):
        browser.workspace.change("renaming", name=name)
        browser.copies.write()
    assert Server(folder).visit(bookmark(here)).workspace.case.name == "Here"
    assert Server(other_port).visit(bookmark(there)).workspace.case.name == "There"


def test_a_case_dropped_from_memory_comes_back_even_before_it_is_written(folder, monkeypatch):
    monkeypatch.setattr(browsers, "_MOST_BROWSERS", 1)
    server = Server(folder)
    server.visit().workspace.open(CASE, unsaved=True)
    server.visit(key=BrowserKey())
    back = server.visit()
    assert (back.workspace.case.name, back.workspace.unsaved) == ("Heron", True)
    assert back.copies.welcome


@pytest.mark.parametrize("damage", [b"", b"TPDCOPY2" + bytes(99), COPY])
def test_a_copy_that_cannot_be_read_is_named_and_kept(folder, damage):
    last_open = bookmark(Server(folder).work_on("Heron"))
    [path] = folder.path.iterdir()
    path.write_bytes(damage)
    for seen in (None, last_open):
        server = Server(folder)
        assert str(path) in server.visit(seen).copies.loss
    assert names(server.work_on("Ibis")) == ["Ibis", None]
    assert (path.read_bytes(), server.visit().copies.loss) == (damage, "")


def test_a_file_in_the_folders_place_is_told_and_then_survived(folder):
    folder.path.write_text("not a folder")
    server = Server(folder)
    assert f"{folder.path} cannot be read" in server.visit("0" * 16).copies.loss
    browser = server.work_on("Heron")
    assert "a file is in the folder's place" in browser.copies.failure
    server.work_on("Ibis")
    folder.path.unlink()
    server.browsers.upkeep()
    assert (names(browser), browser.copies.failure) == (["Ibis", "Heron"], "")


def test_a_full_disk_keeps_the_last_copy_and_the_work(folder, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    server = Server(folder)
    browser = server.work_on("Heron")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        browser.workspace.change("renaming", name="Ibis")
        assert (names(browser), len(list(folder.path.iterdir()))) == (["Heron"], 1)
        assert "no space left on device" in browser.copies.failure
        assert browser.could_lose_work
        browser.workspace.open_sample("krebs19")
        browser.copies.reopen(browser.workspace, browser.copies.recent()[0])
    assert (names(browser), browser.could_lose_work) == (["Ibis"], False)


def test_a_file_that_is_locked_for_a_moment_is_still_written(folder, monkeypatch):
    replace_file = folders.replace_file

    def locked(*_):
        monkeypatch.setattr(folders, "replace_file", replace_file)
        raise PermissionError

    monkeypatch.setattr(folders, "replace_file", locked)
    assert Server(folder).work_on("Heron").copies.failure == ""


def test_the_cap_takes_only_saved_copies_that_are_not_in_use(folder):
    server = Server(replace(folder, most_bytes=3.5 * len(COPY)))
    server.work_on("Unsaved")
    browser = server.work_on("Saved", unsaved=False)
    other = server.work_on("In use", unsaved=False, key=BrowserKey())
    browser.workspace.open_sample("krebs19")
    age(folder, 1)
    server.browsers.upkeep()
    assert names(server.work_on("Fourth")) == ["Fourth", "Unsaved"]
    assert "full" in server.work_on("Fifth").copies.failure
    assert (names(browser), names(other)) == (["Fourth", "Unsaved"], ["In use"])
    browser.copies.forget(browser.copies.recent()[1])
    assert (names(browser), browser.copies.failure) == (["Fifth", "Fourth"], "")


def test_copies_expire_unless_open_and_an_expired_one_is_told(folder):
    server = Server(folder)
    old = bookmark(server.work_on("Old"))
    browser = server.work_on("Open")
    (folder.path / "notes.txt").write_text("not ours")
    for days, left in ((29, ["Open", "Old"]), (31, ["Open"])):
        age(folder, days)
        server.browsers.upkeep()
        assert names(browser) == left
    assert (folder.path / "notes.txt").exists()
    assert "expired after 30 days" in Server(folder).visit(old).copies.loss
    browser.copies.recent()[0].path.unlink()
    server.browsers.upkeep()
    assert names(browser) == ["Open"]


def test_a_forgotten_case_stays_open_and_is_not_copied_again(folder):
    server = Server(folder)
    browser = server.work_on("Heron")
    [copy] = browser.copies.recent()
    browser.workspace.change("renaming", name="Ibis")
    browser.copies.forget(copy)
    browser.workspace.change("renaming", name="Jay")
    server.browsers.upkeep()
    assert (names(browser), browser.workspace.case.name, browser.could_lose_work) == ([], "Jay", True)


def test_what_is_waiting_is_written_when_the_server_ends(folder, monkeypatch):
    handlers = []
    monkeypatch.setattr(atexit, "register", handlers.append)
    monkeypatch.setattr(Writer, "_run", lambda *_: None)
    server = Server(folder)
    server.writer.start(server.browsers.upkeep)
    server.visit().workspace.open(CASE)
    assert not folder.path.exists()
    for handler in reversed(handlers):
        handler()
    assert Server(folder).visit().workspace.case.name == "Heron"


def test_settings_come_from_the_environment_and_a_bad_one_is_named(tmp_path, monkeypatch):
    for name, value in {"FOLDER": tmp_path, "MB": 2, "DAYS": 0.5}.items():
        monkeypatch.setenv(f"TPD_RECOVERY_{name}", str(value))
    monkeypatch.delenv("TPD_NO_RECOVERY", raising=False)
    assert configured_folder(1) == RecoveryFolder(tmp_path, 1, 2 * 2**20, 0.5)
    for bad in ("a week", "0", "nan"):
        monkeypatch.setenv("TPD_RECOVERY_DAYS", bad)
        with pytest.raises(InputError, match="TPD_RECOVERY_DAYS"):
            configured_folder(1)
    monkeypatch.setenv("TPD_NO_RECOVERY", "1")
    assert configured_folder(1) is None
