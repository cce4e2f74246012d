"""Nothing tasks someone who has gone, or can no longer be watched."""

import datetime
import re
from dataclasses import replace

import openpyxl
import pytest

import tpd_core as api
from tests.dates import turn_to  # noqa: F401

# Boris has been removed since the draw, and Cyra can no longer be watched.
CASE = api.Case(
    api.Network([api.Person("a", name="Ana"), api.Person("c", name="Cyra"), api.Person("d", name="Dina")]),
    settings=api.Settings(2, cannot_watch=("c",)),
    schedule=api.Schedule(
        datetime.date(2030, 1, 7),
        "day",
        (("a", "Boris"), ("c", "Boris")),
        "an earlier plan",
        teams={"a": "North", "c": "North", "Boris": "South"},
    ),
)
WHO = "Boris (no longer in the network), Cyra (cannot be watched)"


@pytest.fixture
def path(tmp_path):
    api.save_case(CASE, tmp_path / "case.tpd.json")
    return tmp_path / "case.tpd.json"


def test_the_command_leaves_them_out_says_who_and_keeps_the_draw(tpd, as_json, path):
    outcome = tpd("schedule", path, "--save-case", path)
    assert outcome.out.split() == ["2030-01-07", "North:", "Ana", "2030-01-08"]
    assert WHO in outcome.err and "draw anew" in outcome.err
    assert api.open_case(path)[0].schedule == CASE.schedule
    printed = as_json("schedule", path)
    assert ([day["watch"] for day in printed["schedule"]], printed["teams"]) == ([["a"], []], {"a": "North"})
    assert printed["withdrawn"][1] == {"id": "c", "reason": "cannot be watched", "dates": ["2030-01-08"]}
    assert as_json("schedule", path, "--days", 2)["withdrawn"] == []


@pytest.mark.parametrize(
    ("flags", "tasked", "withdrawn"),
    [
        ((), ["Ana"], ["Boris"]),
        (("--for-team", "North"), ["Ana"], ["Cyra"]),
        (("--for-team", "South"), [], ["Boris"]),
    ],
)
def test_a_sheet_names_only_its_own_withdrawn(tpd, path, tmp_path, flags, tasked, withdrawn):
    assert tpd("schedule", path, "--tasking", tmp_path / "s.html", "--on", "2030-01-07", *flags).status == 0
    page = (tmp_path / "s.html").read_text(encoding="utf-8")
    assert re.findall("<bdi>(.*?)</bdi>", page) == tasked
    assert re.findall("Boris|Cyra", page) == withdrawn and "new draw" in page


def test_python_leaves_them_out_with_a_warning(tmp_path):
    with pytest.warns(UserWarning, match=re.escape(WHO) + ".*draw_schedule"):
        api.write_schedule(CASE.schedule, tmp_path / "days.xlsx", CASE)
    book = openpyxl.load_workbook(tmp_path / "days.xlsx")
    assert [row[1] for row in book["Schedule"].values] == ["Person", "Ana"]
    assert [row[2] for row in book["Watch lists"].values] == ["Person", "Ana"]
    assert [row[0] for row in book["Withdrawn"].values] == ["Do not watch", "Boris", "Cyra"]
    with pytest.warns(UserWarning, match="Boris"):
        figure = api.schedule_figure(CASE.schedule, CASE.network)
    assert figure.layout.yaxis.ticktext == ("Ana", "Cyra")


@pytest.mark.parametrize("anonymise", [False, True])
def test_a_slide_names_them_only_as_withdrawn(tpd, tmp_path, anonymise):
    settings = api.BriefingSettings(sections=["schedule"], anonymise=anonymise)
    api.save_case(replace(CASE, briefing=settings), tmp_path / "case.tpd.json")
    assert WHO in tpd("report", tmp_path / "case.tpd.json", "-o", tmp_path / "b.html").err
    page = (tmp_path / "b.html").read_text(encoding="utf-8")
    assert re.findall("Boris|Cyra|Removed 1", page) == (["Removed 1"] if anonymise else ["Boris", "Cyra"])
    assert "Draw a new schedule." in page
