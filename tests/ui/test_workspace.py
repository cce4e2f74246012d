import weakref
from dataclasses import replace

from tpd_core import Game, edits, solve
from tpd_core.case import Case, Settings
from tpd_core.formats import load_sample
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.writer import Writer
from tpd_ui.state import browsers
from tpd_ui.state.workspace import Workspace

CASE = Case(load_sample("krebs19"))
ATTA = "Mohamed Atta"


def test_undo_takes_back_the_edit_and_leaves_the_sliders():
    workspace = Workspace(replace(CASE, settings=Settings(must_watch=(ATTA,))))
    before = workspace.case
    workspace.edit("removing", edits.remove_people(workspace.case, [ATTA]))
    workspace.adjust(settings=Settings(resources=9))
    workspace.undo()
    assert workspace.case == replace(before, settings=Settings(resources=9, must_watch=(ATTA,)))
    workspace.redo()
    assert (len(workspace.case.network), workspace.redo_label) == (18, None)


def test_opening_another_case_loses_nothing():
    workspace = Workspace(CASE)
    workspace.edit("adding", edits.add_person(workspace.case, "New"))
    edited = workspace.case
    workspace.open(Case(load_sample("krebs37")))
    assert not workspace.unsaved
    workspace.undo()
    assert (workspace.case, workspace.unsaved) == (edited, True)


def test_only_the_analysts_changes_count_as_unsaved():
    workspace = Workspace(CASE)
    workspace.adjust(solution=solve(Game(CASE.network)))
    assert not workspace.unsaved
    workspace.adjust(settings=Settings(delta=0.5))
    assert workspace.unsaved
    workspace.mark_saved(workspace.snapshot())
    assert not workspace.unsaved


def test_a_file_that_arrives_after_another_case_was_opened_does_not_save_that_one():
    workspace = Workspace(CASE)
    offered = workspace.snapshot()
    workspace.open(CASE, unsaved=True)
    workspace.mark_saved(offered)
    assert workspace.unsaved


def test_a_key_that_was_not_issued_opens_nobodys_case():
    known, key = browsers.Browsers(None, Writer()), BrowserKey()
    browser = known.claim(key)
    assert known.claim(BrowserKey.parse(key.secret)) is browser
    assert known.claim(BrowserKey()).workspace is not browser.workspace
    assert [BrowserKey.parse(text) for text in ("made up", None, key.secret[1:])] == [None] * 3


def test_workspaces_are_bounded_and_unsaved_work_goes_last(monkeypatch):
    monkeypatch.setattr(browsers, "_MOST_BROWSERS", 3)
    known, keys = browsers.Browsers(None, Writer()), {name: BrowserKey() for name in ("edited", *"012345")}
    known.claim(keys["edited"]).workspace.adjust(settings=Settings(delta=0.5))
    held = {name: weakref.ref(known.claim(key)) for name, key in keys.items()}
    assert [name for name, browser in held.items() if browser()] == ["edited", "4", "5"]


def test_a_second_tab_shares_the_first_ones_workspace_even_once_that_was_dropped(monkeypatch):
    monkeypatch.setattr(browsers, "_MOST_BROWSERS", 1)
    known, key = browsers.Browsers(None, Writer()), BrowserKey()
    in_first_tab = known.claim(key)
    known.claim(BrowserKey())
    assert known.claim(key) is in_first_tab
