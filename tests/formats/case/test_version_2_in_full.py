"""A saved case with every field that version 2 added opens whole. The file is never to be written again."""

import datetime
from pathlib import Path

import pytest

from tpd_core import BriefingSettings, Filter, Upload, View, evaluate, open_case
from tpd_core.formats import case_to_bytes

CASE, REPORT = open_case(Path(__file__).parents[2] / "data" / "full_v2.tpd.json")


def test_the_name_the_cover_and_todays_list():
    assert (CASE.name, CASE.todays_list, REPORT.notes) == ("Operation Heron", ("5550101", "5550103"), ())
    assert CASE.briefing == BriefingSettings(
        sections=("summary", "schedule"), author="Desk 4", marking="OFFICIAL", date=datetime.date(2030, 1, 7)
    )


def test_the_view_and_the_attributes():
    assert CASE.view == View(
        "Role", "degree", (Filter("Role", ("leader", "courier")),), "5550101", 2, "", "contacts"
    )
    tie = CASE.network.ties[0]
    assert (tie.attributes["contacts"], tie.attributes["last contact"], tie.strength) == (
        2,
        "2029-12-09",
        1.5,
    )


def test_the_detection_chances_and_their_plan():
    solution = CASE.current_solution
    assert solution.game.detection_chances.tolist() == [0.3, 0.6, 0.6, 0.6]
    assert solution.proven and evaluate(solution.game, solution.plan).damage == pytest.approx(solution.damage)


def test_it_stays_whole_when_saved_again():
    again, _ = open_case(Upload("case", case_to_bytes(CASE)))
    assert case_to_bytes(again) == case_to_bytes(CASE)
    assert (again.network, again.view, again.briefing) == (CASE.network, CASE.view, CASE.briefing)
