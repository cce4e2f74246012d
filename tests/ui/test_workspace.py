from dataclasses import replace

from tpd_core import Game, edits, solve
from tpd_core.case import Case, Settings
from tpd_core.formats import load_sample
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


def test_a_token_that_was_not_issued_opens_nobodys_case():
    workspaces = browsers.Workspaces()
    token, workspace = workspaces.claim("made up")
    workspaces.keep(token, workspace)
    assert token != "made up"
    assert workspaces.claim(token) == (token, workspace)
    assert workspaces.claim("made up")[1] is not workspace


def test_workspaces_are_bounded_and_unsaved_work_goes_last(monkeypatch):
    monkeypatch.setattr(browsers, "_MOST_WORKSPACES", 3)
    workspaces, edited = browsers.Workspaces(), Workspace(CASE)
    edited.adjust(settings=Settings(delta=0.5))
    workspaces.keep("edited", edited)
    for number in range(6):
        workspaces.keep(str(number), Workspace(CASE))
    assert [token for token in ("edited", *"012345") if workspaces.claim(token)[0] == token] == [
        "edited",
        "4",
        "5",
    ]
