import weakref
from dataclasses import replace

import pytest

from tpd_core import Game, SolveOptions, View, solve
from tpd_core.formats import load_sample
from tpd_core.model import edits
from tpd_core.model.case import Case, Settings
from tpd_ui.frame.saving import offer_case_file
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.writer import Writer
from tpd_ui.state import browsers
from tpd_ui.state.workspace import StalePageError, Workspace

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


def test_undo_takes_back_all_that_going_back_to_the_pinned_scenario_changed():
    pinned = solve(Game(CASE.network, resources=2))
    now = replace(CASE, settings=Settings(5, 0.4, detection=0.6), options=SolveOptions("caseloads"))
    workspace = Workspace(edits.remove_people(replace(now, pinned=pinned), [ATTA]))
    before = workspace.case
    workspace.edit("going back", edits.go_back_to(before, pinned))
    after = workspace.case
    assert (after.current_solution, after.options.method) == (pinned, "fast")
    workspace.undo()
    assert replace(workspace.case, solution=None) == before
    workspace.redo()
    assert workspace.case == after


def test_undo_of_a_merge_restores_its_references_and_leaves_later_choices():
    workspace = Workspace(replace(CASE, todays_list=(ATTA,), view=View(focus=ATTA)))
    before = workspace.case
    workspace.edit("merging", edits.merge_people(before, "Ziad Jarrah", ATTA))
    workspace.adjust(view=replace(workspace.case.view, colour_by="degree"))
    workspace.undo()
    assert workspace.case == replace(before, view=View(focus=ATTA, colour_by="degree"))


def test_closing_warns_for_as_long_as_unsaved_work_is_in_the_history_alone():
    browser = browsers.Browsers(None, Writer()).claim(BrowserKey())
    workspace = browser.workspace
    workspace.change("naming", name="Heron")
    workspace.open(CASE)
    assert browser.could_lose_work
    for number in range(60):
        workspace.change("naming", name=f"Ibis {number}")
    workspace.mark_saved(workspace.snapshot())
    assert browser.could_lose_work
    while workspace.undo_label:
        workspace.undo()
    assert workspace.case.name == "Heron"
    workspace.mark_saved(workspace.snapshot())
    while workspace.redo_label:
        workspace.redo()
    assert (workspace.case.name, browser.could_lose_work) == ("Ibis 59", False)


def test_an_edit_does_not_discard_an_unsaved_case_that_was_waiting_for_redo():
    workspace = Workspace(CASE)
    workspace.open(replace(CASE, name="Heron"), unsaved=True)
    workspace.undo()
    workspace.change("naming", name="Ibis")
    workspace.undo()
    workspace.undo()
    assert workspace.case.name == "Heron"


ACTS = {
    "edit": lambda tab: tab.edit("adding", edits.add_person(tab.case, "New")),
    "change": lambda tab: tab.change("naming", name="Jay"),
    "adjust": lambda tab: tab.adjust(todays_list=(ATTA,)),
    "undo": Workspace.undo,
    "redo": Workspace.redo,
    "save": offer_case_file,
}


@pytest.mark.parametrize("act", ACTS)
@pytest.mark.parametrize(
    "elsewhere", [lambda tab: tab.open_sample("krebs37"), ACTS["adjust"], Workspace.undo]
)
def test_a_stale_tab_changes_nothing_until_it_is_drawn_again(act, elsewhere):
    shared, shown = Workspace(CASE), [0]
    first, second = shared.for_tab(lambda: first.changes_elsewhere), shared.for_tab(lambda: shown[0])
    second.change("naming", name="Heron")
    elsewhere(first)
    before = shared.snapshot(), shared.undo_label, shared.redo_label
    with pytest.raises(StalePageError):
        ACTS[act](second)
    assert (shared.snapshot(), shared.undo_label, shared.redo_label) == before
    shown[0] = second.changes_elsewhere
    second.change("naming", name="Ibis")
    assert first.case.name == "Ibis"


def test_a_plan_leaves_no_tab_stale_and_never_lands_in_another_case():
    shared, solution = Workspace(CASE), solve(Game(CASE.network))
    first, second = shared.for_tab(lambda: 0), shared.for_tab(lambda: 0)
    solved = first.case
    first.keep_result(solved, solution=solution)
    assert second.case.solution is solution
    second.adjust(name="Heron")
    second.open_sample("krebs37")
    first.keep_result(solved, solution=solution)
    assert shared.case.solution is None


def test_one_undo_takes_back_an_override_with_its_entry():
    workspace = Workspace.of_sample("krebs19")
    before = workspace.case
    workspace.change("an override", settings=replace(before.settings, must_watch=before.network.ids[:1]))
    assert [entry.kind for entry in workspace.case.history] == ["override"]
    workspace.undo()
    assert workspace.case == before
