import json
import os
import signal
import subprocess
import sys

import pytest

from tpd_core.baselines import BASELINES, PAPER_BASELINES
from tpd_core.cli import compare, whatif, whatif_person, whatif_uncertainty
from tpd_core.cli.running import find_plan
from tpd_core.formats import export_network, open_case
from tpd_core.generators import random_network

ATTA = "Mohamed Atta"


def test_solve_prints_the_promised_fields(as_json):
    result = as_json("solve", "krebs19", "--gap", 1e-6)
    assert (result["status"], result["resources"], result["delta"]) == ("proven", 3, 0.1)
    assert [result[key] for key in ("lower_bound", "damage", "upper_bound")] == pytest.approx(
        [2.8928874] * 3, abs=1e-5
    )
    assert result["gap"] <= 1e-6 < result["seconds"]
    assert result["coverage"][ATTA] == pytest.approx(
        sum(row["probability"] for row in result["plan"] if ATTA in row["watch"])
    )
    plot = result["best_response"]
    assert plot["payoff"] * (1 - plot["detection_probability"]) == pytest.approx(result["damage"])
    assert sum(row["probability"] for row in result["attacker_mix"] if row["members"]) == pytest.approx(1)


def test_solve_prints_a_summary_and_progress_apart(tpd):
    outcome = tpd("solve", "krebs19", "--resources", 1, "--delta", 0, "--gap", 1e-6)
    assert outcome.out.startswith(
        "Watching 1 of 19 people at a time, this plan holds the worst plot to an expected damage of 7.50"
    )
    assert "Improving the plan" in outcome.err


def test_a_saved_case_reopens_with_no_new_solve(tpd, as_json, tmp_path):
    case = tmp_path / "my case.tpd.json"
    first = as_json("solve", "krebs19", "-r", 4, "--cannot-watch", ATTA, "--output", case)
    assert first["coverage"][ATTA] == 0
    assert as_json("solve", case) == first
    assert as_json("solve", case, "-r", 5)["resources"] == 5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "nowhere.json"], "nowhere.json"),
        (["solve", "krebs19", "--resources", "-1"], "Resources"),
        (["solve", "krebs19", "--delta", "nan"], "δ"),
        (["solve", "krebs19", "--gap", "x"], "--gap"),
        (["solve", "krebs19", "--method", "magic"], "magic"),
        (["solve", "krebs19", "--must-watch", ATTA, "--cannot-watch", ATTA], "both"),
        (["solve", "krebs19", "--output", "no/such/folder/case.json"], "case.json"),
        (["evaluate", "krebs19", "--watch", "Nobody"], "'Nobody'"),
        (["report", "krebs19", "--output", "x.pdf"], ".pptx"),
        (["schedule", "krebs19", "--days", "1", "--weeks", "1"], "not both"),
        (["whatif", "scenario", "krebs19"], "--before"),
        (["whatif", "overrides", "krebs19"], "--must-watch"),
        (["whatif", "resources", "krebs19", "--target", "nan"], "target"),
        (["whatif", "resources", "krebs19", "--target", "inf"], "target"),
        (["whatif", "resources", "krebs19", "--target", "-1"], "target"),
        (["whatif", "errors", "krebs19", "--theta", "nan"], "θ"),
        (["whatif", "errors", "krebs19", "--draws", "0"], "draws"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(tpd, arguments, cause):
    outcome = tpd(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert len(outcome.err.splitlines()) == 1
    assert cause in outcome.err


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_returns_the_best_plan_so_far(tmp_path):
    file = tmp_path / "hard.json"
    file.write_bytes(export_network(random_network("er2", 150), "json"))
    command = [sys.executable, "-m", "tpd_core.cli", "solve", file, "--time-limit", "600", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "Improving" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    assert (process.returncode, result["status"], result["stop_reason"]) == (0, "unproven", "cancelled")
    assert sum(result["coverage"].values()) == pytest.approx(30)


def test_compare_and_evaluate_agree(tpd, as_json):
    strategies = {row["name"]: row for row in as_json("compare", "krebs19", "--delta", 0)["strategies"]}
    assert {"optimal", *PAPER_BASELINES} < strategies.keys()
    assert all(
        {"damage", "upper_bound", "coverage", "plan", "best_response"} <= row.keys()
        for row in strategies.values()
    )
    watch = [flag for person in strategies["DCP"]["plan"][0]["watch"] for flag in ("--watch", person)]
    assert as_json("evaluate", "krebs19", "--delta", 0, *watch)["damage"] == strategies["DCP"]["damage"] == 21
    assert "damage of 21.00" in tpd("evaluate", "krebs19", "--delta", 0, *watch).out
    assert "Always watch the best connected (DCP)" in tpd("compare", "krebs19").out


def test_a_schedule_is_kept_until_a_new_one_is_asked_for(as_json, tmp_path):
    case = tmp_path / "case.json"
    drawn = as_json("schedule", "krebs19", "--weeks", 30, "--start", "2030-01-01", "--save-case", case)
    assert (drawn["seed"], drawn["schedule"][1]["date"]) == (None, "2030-01-08")
    assert as_json("schedule", case, "--output", tmp_path / "grid.csv") == drawn
    assert as_json("schedule", case, "--weeks", 30, "--start", "2030-01-01") != drawn
    assert as_json("schedule", "krebs19", "--seed", 3) == as_json("schedule", "krebs19", "--seed", 3)
    assert len(open_case(case)[0].schedule.lists) == 30
    assert "2030-01-08" in (tmp_path / "grid.csv").read_text(encoding="utf-8-sig")


def test_report_can_anonymise(tpd, tmp_path):
    page, key = tmp_path / "briefing.html", tmp_path / "key.csv"
    assert (
        tpd("report", "krebs19", "-o", page, "--anonymise", "--key", key, "--title", "After Atta").status == 0
    )
    assert "Atta" not in page.read_text(encoding="utf-8")
    assert ATTA in key.read_text(encoding="utf-8")


def test_what_if_questions(tpd, as_json):
    assert as_json("whatif", "resources", "krebs19", "--target", 1.4)["need"] == {"enough": 6, "too_few": 5}
    cost = as_json("whatif", "overrides", "krebs19", "--cannot-watch", ATTA)
    person = as_json("whatif", "person", "krebs19", ATTA)
    assert cost["real"]
    assert person["not_watching"]["after"] == pytest.approx(cost["after"], rel=0.011)
    assert all(ATTA in plot["members"] for plot in person["plots"])
    change = as_json("whatif", "scenario", "krebs19", "-r", 4, "--before", "krebs19")
    assert change["least"] <= 2.0435455 - 2.8928874 <= change["most"] < 0
    assert len(as_json("whatif", "errors", "krebs19", "--draws", 3)["damages"]["optimal"]) == 3


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        (["resources", "--target", 1.4], "Watching 6 people at a time is proven"),
        (["overrides", "--cannot-watch", ATTA], "raises the worst-case damage"),
        (["errors", "--draws", 2], "This plan"),
        (["person", ATTA], "Never watching them raises"),
        (["scenario", "-r", 4, "--before", "krebs19"], "Resources: 3 → 4"),
    ],
)
def test_what_if_answers_in_words(tpd, question, answer):
    assert answer in tpd("whatif", question[0], "krebs19", *question[1:]).out


def test_json_keeps_the_released_baselines_and_gains_the_shuffled(as_json):
    names = ["DCP", "DCM", "WCP", "WCM", "degree-shuffled", "capability-shuffled"]
    compared = as_json("compare", "krebs19")
    swept = as_json("whatif", "resources", "krebs19", "--up-to", 3)
    errors = as_json("whatif", "errors", "krebs19", "--draws", 1)
    damages = {row["name"]: row["damage"] for row in compared["strategies"]}
    assert list(damages) == ["optimal", *BASELINES]
    assert list(swept["points"][2]["baselines"].items()) == [(name, damages[name]) for name in names]
    assert list(errors["damages"]) == ["optimal", *names]
    assert all(answer["complete"] and not answer["missing"] for answer in (compared, swept, errors))


def test_rotating_in_words_never_means_the_fixed_cycle(tpd):
    usual, cycles = tpd("compare", "krebs19").out.split("The paper's own")
    assert "Rotate, favouring the most capable" in usual
    assert "WCM" not in usual
    assert "Fixed cycle, favouring the most capable (WCM)" in cycles
    for question in (["resources", "--up-to", 3], ["errors", "--draws", 1]):
        answer = tpd("whatif", question[0], "krebs19", *question[1:]).out
        assert "Rotate, favouring the most capable" in answer
        assert "WCM" not in answer


@pytest.fixture
def ctrl_c_after_the_solve(monkeypatch):
    def solve_and_interrupt(case, cancel):
        solution = find_plan(case, cancel)
        if not cancel.is_set():
            signal.raise_signal(signal.SIGINT)
        return solution

    for module in (compare, whatif, whatif_person, whatif_uncertainty):
        monkeypatch.setattr(module, "find_plan", solve_and_interrupt)


@pytest.mark.usefixtures("ctrl_c_after_the_solve")
@pytest.mark.parametrize(
    ("command", "fields"),
    [
        (["compare", "krebs19"], {"missing": list(BASELINES)}),
        (["whatif", "resources", "krebs19", "--up-to", 4, "--target", 2], {"missing": [1, 2, 3, 4]}),
        (["whatif", "errors", "krebs19"], {"missing": 30, "exact": False, "damages": {}}),
        (["whatif", "overrides", "krebs19", "--must-watch", ATTA], {}),
        (["whatif", "detection", "krebs19"], {"points": []}),
        (["whatif", "person", "krebs19", ATTA], {}),
        (["whatif", "scenario", "krebs19", "-r", 4, "--before", "krebs19"], {}),
    ],
)
def test_an_interrupted_answer_says_that_it_is_incomplete(tpd, as_json, command, fields):
    answer = as_json(*command)
    assert {name: answer[name] for name in ("complete", *fields)} == {"complete": False, **fields}
    assert "Incomplete" in tpd(*command).out
