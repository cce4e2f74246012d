"""A schedule is also a record: in the API, the case file and the command."""

import csv
import io
import json
from dataclasses import replace

import openpyxl
import pytest

import tpd_core as api
from tests.dates import january, turn_to  # noqa: F401
from tpd_core.analysis.schedule import Tasking, record_table, with_team_names_of
from tpd_core.analysis.schedule_edits import mark_not_carried_out, mark_team_off, redraw
from tpd_core.cli import schedule as schedule_command
from tpd_core.formats import case_to_bytes
from tpd_core.model import edits
from tpd_core.model.recording import record_changes
from tpd_core.model.shortlist_edits import set_authority_end
from tpd_core.report.tasking import tasking_sheet

NETWORK = api.Network(
    [api.Person(name[0].lower(), name=name) for name in ("Ana", "Boris", "Cyra", "Dina")],
    [api.Tie("a", "b"), api.Tie("b", "c"), api.Tie("c", "d")],
)


@pytest.fixture
def case():
    """A week from the 7th, with Ana watched by North every day."""
    teams = api.Teams(("North", "South"), {"a": 1})
    game = api.Game(NETWORK, 2, must_watch=("a",))
    return redraw(api.Case.of(api.solve(game, method="caseloads", teams=teams)), 7)


@pytest.fixture
def path(case, tmp_path):
    api.save_case(case, tmp_path / "case.tpd.json")
    return tmp_path / "case.tpd.json"


def reopened(case):
    return api.open_case(api.Upload("case.tpd.json", case_to_bytes(case)))[0]


def tasks_before(case, day):
    rows = record_table(Tasking.of(case.schedule, case))[1:]
    return [row for row in rows if row[0] < january(day)]


def with_settings(case, **fields):
    return replace(case, settings=replace(case.settings, must_watch=(), **fields))


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (
            lambda case: api.mark_people(case, ["a"], "arrested", january(8)),
            "marked as arrested on 2030-01-08",
        ),
        (lambda case: edits.remove_people(case, ["a"]), "no longer in the network"),
        (lambda case: with_settings(case, cannot_watch=("a",)), "cannot be watched"),
        (lambda case: with_settings(case, shortlist=("b", "c", "d")), "not on the shortlist"),
        (lambda case: set_authority_end(case, ["a"], january(7)), "no authority after 2030-01-07"),
    ],
)
def test_a_withdrawal_starts_today_and_stays_once_it_is_past(case, turn_to, change, why):  # noqa: F811
    turn_to(10)
    changed = reopened(record_changes(case, change(case)))
    assert tasks_before(changed, 10) == tasks_before(case, 10)
    turn_to(12)
    restored = replace(case, schedule=changed.schedule)
    notes = [row[4] for row in tasks_before(restored, 14) if row[3] == "Ana"]
    assert notes == [""] * 3 + [f"Withdrawn: {why}"] * 2 + [""] * 2


@pytest.mark.parametrize(("start", "first"), [(None, 11), (january(10), 10), (january(7), 10)])
def test_a_new_draw_keeps_the_days_before_it(case, turn_to, start, first):  # noqa: F811
    turn_to(10)
    case = mark_not_carried_out(mark_team_off(case, "South", january(12)), "Ana", january(8))
    drawn = redraw(case, 20, start, reason="New plan")
    assert reopened(drawn).schedule == drawn.schedule
    assert drawn.schedule.start == january(first)
    assert tasks_before(drawn, first) == tasks_before(case, first)
    assert drawn.schedule.days_off == ((january(12), "South"),)
    assert (drawn.history[-1].kind, drawn.history[-1].reason) == ("draw", "New plan")


def test_a_week_is_cut_where_the_next_draw_starts(case, turn_to):  # noqa: F811
    weekly = redraw(case, 2, january(7), "week")
    turn_to(9)
    assert reopened(redraw(weekly, 2)).schedule.earlier[0].last_days == (january(9),)


def test_a_day_off_follows_its_teams_new_name(case):
    case = mark_team_off(case, "North", january(8))
    teams = api.Teams(("East", "South"), {"a": 1})
    plan = api.solve(case.game(), method="caseloads", teams=teams).plan
    assert with_team_names_of(plan, case.schedule).days_off == ((january(8), "East"),)


def test_a_sheet_says_what_cures_a_lapse(case):
    case = set_authority_end(case, ["a"], january(6))
    page = tasking_sheet(Tasking.of(case.schedule, case), case.solution, period_number=0).decode()
    assert "authority to be renewed" in page and "new draw" not in page


def test_marks_are_on_the_sheet_and_in_the_exports(tpd, as_json, path, tmp_path):
    marks = ("--team-off", "North", "2030-01-08", "--not-carried-out", "Ana", "2030-01-07")
    assert tpd("schedule", path, *marks, "--reason", "Flu", "--save-case", path).status == 0
    sheet, book = tmp_path / "s.html", tmp_path / "s.xlsx"
    assert tpd("schedule", path, "--tasking", sheet, "--for-team", "North", "-o", book).status == 0
    assert all(note in sheet.read_text(encoding="utf-8") for note in ("Not carried out", "Team off"))
    rows = list(openpyxl.load_workbook(book)["Schedule"].values)
    assert rows[1][:5] == ("North", "Ana", "Not carried out", "Team off", 1)
    assert ["a" in day["watch"] for day in as_json("schedule", path)["schedule"][:3]] == [False, False, True]
    assert as_json("schedule", path, *marks, "--unmark")["days_off"] == []
    assert "Ana" not in tpd("history", path).out


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (("--team-off", "West", "2030-01-08"), "Choose from: North, South"),
        (("--team-off", "North", "2030-02-08"), "leaves out 2030-02-08"),
        (("--not-carried-out", "Ana", "2030-01-08"), "still to come"),
    ],
)
def test_a_mark_that_fits_no_task_is_refused(tpd, path, flags, complaint):
    outcome = tpd("schedule", path, *flags)
    assert outcome.status == 2 and complaint in outcome.err


def test_only_a_person_at_a_terminal_is_asked(tpd, path, monkeypatch):
    assert "replaces 6 days" in tpd("schedule", path, "--days", 3, "--save-case", path).err
    monkeypatch.setattr(schedule_command, "_can_ask", lambda: True)
    monkeypatch.setattr("sys.stdin", io.StringIO("n\n"))
    before = path.read_bytes()
    assert "Nothing was drawn" in tpd("schedule", path, "--today", "--save-case", path).err
    assert path.read_bytes() == before
    assert tpd("schedule", path, "--start", "2030-01-09", "--save-case", path).status == 0
    assert [draw.start.day for draw in api.open_case(path)[0].schedule.draws] == [7, 8, 9]


def test_the_history_has_overrides_takes_reasons_and_is_exported(tpd, as_json, path, tmp_path):
    assert tpd("solve", path, "--cannot-watch", "Dina", "-o", path).status == 0
    assert tpd("history", path, "--reason", 2, "=A lawyer", "--save-case", path).status == 0
    assert [entry["kind"] for entry in as_json("history", path)["history"]] == ["draw", "override"]
    assert tpd("history", path, "-o", tmp_path / "h.csv").status == 0
    rows = list(csv.reader((tmp_path / "h.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows[2][2:] == ["Added to cannot-watch: Dina.", "'=A lawyer"]
    assert "no entry 3" in tpd("history", path, "--reason", 3, "x", "--save-case", path).err


def test_a_copy_is_the_same_whatever_was_drawn(case):
    other = mark_team_off(redraw(case, 30, reason="Secret"), "North", january(9))
    never_drawn = replace(case, schedule=None, history=())
    assert case_to_bytes(other.without_schedule()) == case_to_bytes(never_drawn)


def test_a_copy_has_no_seed_and_never_replaces_the_case(tpd, path, tmp_path):
    assert tpd("schedule", path, "--seed", 918273, "--save-case", path).status == 0
    copy = tmp_path / "copy.tpd.json"
    assert tpd("export", path, "--without-schedule", "-o", copy).status == 0
    assert b"918273" in path.read_bytes() and b"918273" not in copy.read_bytes()
    assert "replace the input" in tpd("export", path, "--without-schedule", "-o", path).err


@pytest.mark.parametrize("damage", [{"missed": [["soon", "a"]]}, {"days_off": [[]]}, {"earlier": [3]}])
def test_a_damaged_record_is_refused(case, damage):
    document = json.loads(case_to_bytes(case))
    document["schedule"] |= damage
    with pytest.raises(api.InputError, match="damaged"):
        api.open_case(api.Upload("case.tpd.json", json.dumps(document).encode()))


def test_a_coded_slide_hides_someone_who_is_only_in_past_days(case, turn_to, tmp_path):  # noqa: F811
    turn_to(20)
    briefing = api.BriefingSettings(notes="Ana was held.", sections=["schedule"], anonymise=True)
    case = replace(api.mark_people(case, ["a"], "arrested", january(20)), briefing=briefing)
    api.write_briefing(case, tmp_path / "b.html")
    page = (tmp_path / "b.html").read_text(encoding="utf-8")
    assert "Removed 1" in page and "Ana" not in page and "Withdrawn" not in page
