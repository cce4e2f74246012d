"""A saved case with caseloads opens whole. The file is never to be written again."""

import datetime
import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.strategies import games
from tpd_core import Case, InputError, Teams, Upload, draw_schedule, evaluate, open_case, solve
from tpd_core.formats.case.file import case_to_bytes

SAVED = Path(__file__).parents[2] / "data" / "caseloads_v2.tpd.json"
STORED = json.loads(SAVED.read_bytes())
CASE, REPORT = open_case(SAVED)
ATTA, HANJOUR = "Mohamed Atta", "Hani Hanjour"


def reopened(data):
    return open_case(Upload("case.tpd.json", data))


def opened_with(path, value):
    place = document = json.loads(SAVED.read_bytes())
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return reopened(json.dumps(document).encode())


def test_names_and_pins_are_kept():
    assert (STORED["version"], REPORT.notes) == (2, ())
    assert CASE.options.teams == Teams(["North", "South"], {ATTA: "North"})
    assert CASE.current_solution.options == CASE.options
    assert CASE.solution.plan.teams == ("North", "South", "Team 3", "Team 4")
    assert CASE.solution.plan.caseloads[3].people == {HANJOUR: 1}


@pytest.mark.parametrize("part", ["solution", "pinned"])
def test_both_plans_keep_their_caseloads_and_proofs(part):
    solution, stored = getattr(CASE, part), STORED[part]
    assert solution.to_dict()["caseloads"] == stored["caseloads"]
    assert (solution.lower_bound, solution.upper_bound) == pytest.approx(
        (stored["lower_bound"], stored["upper_bound"])
    )
    assert not solution.lacks_proof
    assert evaluate(solution.game, solution.plan).damage == pytest.approx(solution.damage)


def test_the_schedule_keeps_its_teams_and_its_seed_draws_it_again():
    assert CASE.schedule == draw_schedule(CASE.solution.plan, 10, datetime.date(2030, 1, 7), seed=11)
    assert [CASE.schedule.teams[person] for person in CASE.schedule.lists[0]] == list(
        CASE.solution.plan.teams
    )


def test_it_stays_whole_when_saved_again_also_with_teams_renamed():
    assert reopened(case_to_bytes(CASE))[0] == CASE
    renamed = replace(CASE, solution=replace(CASE.solution, plan=CASE.solution.plan.named("ABCD")))
    assert reopened(case_to_bytes(renamed))[0] == renamed


def test_a_pin_of_someone_who_is_gone_is_dropped_with_a_note():
    case, report = opened_with(["options", "teams", "pins", "Zed"], 2)
    assert case == CASE
    assert "Zed" in report.notes[0]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["solution", "caseloads", 0, "people", ATTA], 0.001, "must sum to 1"),
        (["solution", "caseloads", 0, "people", ATTA], "half", "must be a number"),
        (["solution", "caseloads", 1, "people"], {ATTA: 1}, "in two caseloads"),
        (["solution", "caseloads", 1, "people"], {"Zed": 1}, "Zed"),
        (["solution", "caseloads", 1, "team"], "North", "same name"),
        (["solution", "caseloads"], STORED["solution"]["caseloads"][:3], "must-watch"),
        (["solution", "caseloads", 0, "people"], {ATTA: 1}, "stored damage|upper bound"),
        (["solution", "caseloads"], None, "must be a list"),
        (["solution", "options", "teams", "pins", ATTA], 2, "pinned to"),
        (["solution", "upper_bound"], 50, "changed after the solve"),
        (["pinned", "lower_bound"], STORED["pinned"]["upper_bound"], "attacker's mix does less"),
        (["options", "teams", "pins", ATTA], 0, "team's number"),
        (["options", "teams", "names"], ["A", "A"], "Two teams"),
        (["schedule", "teams"], {ATTA: "North"}, "has no team"),
    ],
)
def test_damage_is_refused(path, value, message):
    with pytest.raises(InputError, match=message):
        opened_with(path, value)


@settings(max_examples=25)
@given(games(most=6, overrides=True), st.data())
def test_any_solved_caseloads_reopen(game, data):
    pins = data.draw(st.dictionaries(st.sampled_from(game.network.ids), st.integers(1, 3)))
    solution = solve(game, method="caseloads", teams=Teams(pins=pins).fitting(game), time_limit=1)
    case = replace(Case.of(solution), schedule=draw_schedule(solution.plan, 3))
    again = reopened(case_to_bytes(case))[0]
    assert (again.solution.plan, again.options, again.schedule) == (
        solution.plan,
        case.options,
        case.schedule,
    )
