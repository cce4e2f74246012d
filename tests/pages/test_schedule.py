from dataclasses import replace

from tests.cli.test_withdrawn import CASE, WHO
from tests.dates import january, turn_to  # noqa: F401
from tpd_core import Settings, Upload, open_case
from tpd_ui.state.workspace import Workspace


def test_the_page_says_who_is_withdrawn_and_asks_before_it_draws_anew(visit):
    analyst = visit("Schedule", CASE)
    analyst.sees(WHO)
    analyst.settle()
    assert analyst.texts(".tpd-day b") == ["Ana"]
    assert b"Boris" not in analyst.download("CSV")
    analyst.click("Draw a new schedule")
    analyst.sees("replaces 1 day of tasking, from 2030-01-08")
    analyst.click("Keep it")
    assert analyst.saved().schedule == CASE.schedule
    analyst.click("Draw a new schedule")
    analyst.click("Replace the tasking")
    assert analyst.texts(".tpd-day b") == ["Ana", "Ana", "Dina"]
    assert "stand idle" not in analyst.text
    assert [draw.start for draw in analyst.saved().schedule.draws] == [january(7), january(8)]


def test_marks_reach_the_lists_and_the_history_and_stay_out_of_a_copy(visit):
    analyst = visit("Schedule", replace(CASE, settings=Settings(2)))
    analyst.settle()
    analyst.click("Past days, days off and tasks not carried out")
    analyst.choose("Not carried out", "Ana")
    analyst.fill("Day of the record", january(8))
    analyst.choose("Teams off", "North")
    assert analyst.texts(".tpd-day b") == ["Ana (not carried out)", "Cyra (team off)"]
    assert b"Cyra,Team off" in analyst.download("Whole record")
    analyst.click("History and sharing")
    analyst.fill("Its reason", "Training")
    assert b"Marked North as off on 2030-01-08.,Training" in analyst.download("History as CSV")
    copy = open_case(Upload("copy.tpd.json", analyst.download("Copy without the schedule")))[0]
    assert (copy.schedule, copy.history, copy.network.people) == (None, (), CASE.network.people)
    assert "Unsaved" in analyst.text


def test_undo_does_not_reach_a_withdrawal_that_is_past(turn_to):  # noqa: F811
    workspace = Workspace(replace(CASE, settings=Settings(2)))
    workspace.change("an override", settings=Settings(2, cannot_watch=("a", "c")))
    turn_to(8)
    workspace.undo()
    withdrawn = [(day.day, person) for day, person, _ in workspace.case.schedule.withdrawals]
    assert (7, "a") in withdrawn and (8, "c") not in withdrawn
