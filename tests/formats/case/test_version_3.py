"""A saved case with every field that version 3 added opens whole. The file is never to be written again."""

import datetime
from pathlib import Path

import pytest

import tpd_core as tpd
from tpd_core.analysis.comparison import todays_strategy
from tpd_core.analysis.packing import unpack
from tpd_core.formats import case_to_bytes

CASE, REPORT = tpd.open_case(Path(__file__).parents[2] / "data" / "full_v3.tpd.json")
ANA, BO, CY, DI, ED, BOS_OTHER, NEWCOMER = (f"555010{n}" for n in range(1, 8))


def test_the_limits_and_the_authorities():
    assert (REPORT.notes, CASE.settings.largest_plot, CASE.settings.shortlist) == ((), 3, (ANA, BO, CY))
    assert CASE.authorities == tpd.Authorities(3, (ANA,), (DI,), {BO: datetime.date(2090, 3, 31)})
    assert CASE.plots_of_concern == (tpd.PlotOfConcern([ANA, BO], "The pair"),)
    assert CASE.briefing.until == datetime.date(2090, 2, 1)


def test_the_plans():
    assert isinstance(CASE.pinned.plan, tpd.DeterminantalPlan) and CASE.current_solution.plan.has_teams
    for solution in (CASE.pinned, CASE.current_solution):
        assert tpd.evaluate(solution.game, solution.plan).damage == pytest.approx(solution.damage)
    today = todays_strategy(CASE.game(), CASE.todays_list)
    assert unpack(CASE.results.entries, today.key, today.packing).evaluation.exact


def test_the_records_can_still_be_taken_back_and_added_to():
    assert [file.name for file in CASE.records.files] == ["may.csv", "people.csv", "june.csv"]
    assert CASE.network.find(BOS_OTHER).id == BO and len(CASE.records.contacts) == 8
    assert ED in tpd.unmark_people(CASE, [ED]).network.index
    assert BOS_OTHER in tpd.undo_merge(CASE, BOS_OTHER).network.index
    leader = tpd.Upload("more.csv", b"id,name,Role\n5550199,Flo,leader")
    assert tpd.add_records(CASE, leader).case.network.find("Flo").capability == 3


def test_the_history_the_last_change_and_the_earlier_draw():
    reasons = [(entry.kind, entry.reason) for entry in CASE.history]
    assert reasons == [("rule", ""), ("merge", "One handset"), ("mark", ""), ("file", "Week two")]
    (change,), (earlier,) = CASE.recent_changes, CASE.schedule.earlier
    assert (change.new_people, change.before.damage, change.old_plan.damage) == ((NEWCOMER,), 2.32, 2.32)
    assert earlier.days_off == ((datetime.date(2090, 1, 2), "Team 1"),)
    assert earlier.missed == ((datetime.date(2090, 1, 1), ANA),)


def test_it_stays_whole_when_saved_again():
    again, _ = tpd.open_case(tpd.Upload("case", case_to_bytes(CASE)))
    assert again == CASE and again.results == CASE.results
