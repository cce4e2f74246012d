import json
from pathlib import Path

import pytest

from tpd_core import Network, Person, Upload, export_network, open_case, read_network, write_briefing
from tpd_core.analysis.schedule import teams_of
from tpd_core.report.notebook import solution_html

SAVED = Path(__file__).parents[1] / "data" / "caseloads_v2.tpd.json"
CASE = open_case(SAVED)[0]
TEAMS = teams_of(CASE.solution.plan)
ATTA = "Mohamed Atta"
QUICKLY = ("--time-limit", 2)


def teams_in(result):
    return {person: each["team"] for each in result["caseloads"] for person in each["people"]}


def test_names_and_pins_are_obeyed_costed_and_kept(tpd, as_json, tmp_path):
    case = tmp_path / "teams.tpd.json"
    flags = ("--method", "caseloads", "--team", "Red", "--team", "Blue", "--pin", f"{ATTA}=Blue")
    result = as_json("solve", "krebs19", *flags, "--pin", "Ziad Jarrah = 2", *QUICKLY, "-o", case)
    assert [each["team"] for each in result["caseloads"]] == ["Red", "Blue", "Team 3"]
    assert teams_in(result)[ATTA] == teams_in(result)["Ziad Jarrah"] == "Blue"
    assert "plan" not in result
    assert result["pins_cost"]["after"] == result["damage"]
    assert open_case(case)[0].options.teams.pins == {ATTA: 2, "Ziad Jarrah": 2}
    summary = tpd("solve", case).out
    assert all(text in summary for text in ("\nBlue:\n", f"{ATTA} (pinned)", "the pins"))
    assert "The likeliest of" not in summary


def test_most_people_keep_their_team_when_one_is_added(as_json):
    now = teams_in(as_json("solve", SAVED, "-r", 5))
    assert sum(now.get(person) == team for person, team in TEAMS.items()) > len(TEAMS) / 2


def test_a_cases_pin_gives_way_to_the_flags(tpd):
    outcome = tpd("solve", SAVED, "--cannot-watch", ATTA, *QUICKLY)
    assert outcome.status == 0
    assert f"were dropped: {ATTA}." in outcome.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "krebs19", "--team", "Red"], "add --method caseloads"),
        (["solve", SAVED, "--team", "Red", "--team", "Red"], "Two teams"),
        (["solve", SAVED, "--pin", ATTA], "PERSON=TEAM"),
        (["solve", SAVED, "--pin", "Zed=1"], "Zed"),
        (["solve", SAVED, "--pin", f"{ATTA}=West"], "no team named 'West'"),
        (["solve", SAVED, "--pin", f"{ATTA}=9"], "only 4 teams"),
        (["solve", SAVED, "--pin", f"{ATTA}=1", "--pin", f"{ATTA}=2"], "pinned twice"),
        (["schedule", SAVED, "--for-team", "North"], "add --tasking"),
        (["schedule", SAVED, "--tasking", "sheet.pdf"], "End the name in .html"),
        (["schedule", SAVED, "--tasking", "sheet.html", "--on", "2030-01-17"], "leaves out 2030-01-17"),
        (
            ["schedule", SAVED, "--tasking", "sheet.html", "--on", "2030-01-07", "--for-team", "West"],
            "Choose from: North",
        ),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(tpd, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    outcome = tpd(*arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
    assert list(tmp_path.iterdir()) == []


def test_the_schedule_goes_by_team_under_the_present_names(tpd, as_json):
    assert tpd("schedule", SAVED).out.startswith(
        f"2030-01-07\n  North: {CASE.schedule.lists[0][0]}\n  South: "
    )
    assert as_json("schedule", SAVED)["teams"] == TEAMS
    outcome = tpd("schedule", SAVED, "--team", "Red", "--json")
    assert json.loads(outcome.out)["teams"][ATTA] == "Red"
    assert "earlier plan" not in outcome.err


def test_a_tasking_sheet_is_of_the_stored_draw(tpd, tmp_path):
    def named_on_sheet(*flags):
        assert (
            tpd("schedule", SAVED, "--tasking", tmp_path / "sheet.html", "--on", "2030-01-09", *flags).status
            == 0
        )
        page = (tmp_path / "sheet.html").read_text(encoding="utf-8")
        return {person for person in CASE.network.ids if f"<bdi>{person}</bdi>" in page}

    assert named_on_sheet() == set(CASE.schedule.lists[2])
    assert named_on_sheet("--for-team", "South") == {watch[1] for watch in CASE.schedule.lists[2:9]}


def test_a_sweep_leaves_out_the_pin_where_there_is_no_team_for_it(as_json):
    points = as_json("whatif", "resources", SAVED, "--up-to", 2, "--time-limit", 1)["points"]
    assert [point["resources"] for point in points] == [1, 2, 3, 4, 5]
    assert [point["coverage"][ATTA] > 0 for point in points] == [False, True, True, True, True]


def test_the_other_questions_take_caseloads(as_json):
    damage = pytest.approx(CASE.solution.damage)
    assert as_json("compare", SAVED)["strategies"][0]["damage"] == damage
    assert as_json("whatif", "overrides", SAVED)["after"] == damage
    assert as_json("whatif", "person", SAVED, ATTA)["not_watching"]["before"] == damage
    assert as_json("whatif", "errors", SAVED, "--theta", 0, "--draws", 1)["damages"]["optimal"] == [damage]
    scenario = as_json("whatif", "scenario", SAVED, "--before", SAVED, "--method", "fast", *QUICKLY)
    assert scenario["old_plan"]["damage"] == damage
    assert scenario["differences"] == ["Kind of plan: caseloads → watch lists"]


@pytest.mark.parametrize("ending", [".graphml", ".gexf", ".xlsx", ".zip", ".json"])
def test_an_export_has_teams_and_reads_back_without_them(tpd, tmp_path, ending):
    assert tpd("export", SAVED, "-o", tmp_path / f"out{ending}").status == 0
    imported = read_network(tmp_path / f"out{ending}")
    assert imported.network.people == CASE.network.people
    assert "The teams of an earlier plan were left out." in imported.report.notes


def test_a_networks_own_teams_outlive_an_export():
    network = Network([Person("a", attributes={"team": "Red", "monitoring_team": "Old"})])
    data = export_network(network, "json", coverage={"a": 1}, teams={"a": "North"})
    assert json.loads(data)["nodes"][0]["monitoring_team"] == "North"
    assert read_network(Upload("a.json", data)).network.people == network.people


def test_a_briefing_of_proven_caseloads_lacks_nothing(tmp_path):
    assert write_briefing(CASE, tmp_path / "briefing.html").missing == ()


def test_a_notebook_shows_the_caseloads():
    assert "<p>Team 4: Hani Hanjour 100%</p>" in solution_html(CASE.solution)
