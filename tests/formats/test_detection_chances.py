"""Detection chances as values, in files of people, in exports and in case files."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

from tpd_core import (
    Case,
    Game,
    InputError,
    Network,
    Person,
    ReadOptions,
    Tie,
    Upload,
    export_network,
    from_networkx,
    open_case,
    read_network,
    solve,
    to_networkx,
)
from tpd_core.formats.case.file import case_to_bytes
from tpd_core.formats.writers.networks import EXPORTS

NETWORK = Network(
    [
        Person("a", 2, detection=0.25),
        Person("b", attributes={"detection_chance": "high"}),
        Person("c", detection=0),
    ],
    [Tie("a", "b"), Tie("b", "c")],
)
TIES = Upload("ties.csv", b"source,target\na,b\nb,c")


def chances_in(people, **options):
    imported = read_network(TIES, Upload("people.csv", people.encode()), ReadOptions(**options))
    return [person.detection for person in imported.network.people], imported.report.notes


@pytest.mark.parametrize("written", [0.6, "0.6", "60%", " 60 % ", "0,6", ".6", "6e-1"])
def test_a_chance_is_a_fraction_or_a_percentage(written):
    assert Game(NETWORK, detection=written).detection_chances.tolist() == [0.25, 0.6, 0]


@pytest.mark.parametrize("written", [60, "60", "101%", -0.1, "-5%", math.nan, "nan", "high", "", True, None])
def test_anything_else_is_refused(written):
    with pytest.raises(InputError, match="must be from 0 to 1, or a percentage such as 60%"):
        Game(NETWORK, detection=written)


@pytest.mark.parametrize("column", ["read", "3"])
def test_a_column_is_picked_by_heading_or_number_and_blanks_stay_blank(column):
    people = "id,capability,read\na,1,60%\nb,1,\nc,2,0.5"
    assert chances_in(people, detection_column=column)[0] == [0.6, None, 0.5]


def test_a_chance_out_of_range_is_refused_with_its_row():
    with pytest.raises(InputError, match=r"row 3: the detection chance of 'b' must be from 0 to 1"):
        chances_in("id,capability,read\na,1,0.6\nb,1,60", detection_column="read")


def test_a_column_that_may_mean_something_else_is_only_pointed_out():
    chances, notes = chances_in("id,capability,detection\na,1,0.6\nb,1,1\nc,1,1")
    assert chances == [None] * 3
    assert "The people's 'detection' was not used as their detection chance." in notes


@pytest.mark.parametrize("format", EXPORTS)
def test_exports_read_back_the_same(format):
    exported = Upload("network" + EXPORTS[format].ending, export_network(NETWORK, format))
    assert read_network(exported).network.people == NETWORK.people


def test_networkx_keeps_them():
    assert from_networkx(to_networkx(NETWORK)).people == NETWORK.people


@pytest.mark.parametrize("method", ["fast", "caseloads"])
def test_a_case_keeps_them_and_drops_a_plan_that_was_made_for_others(method):
    solution = solve(Game(NETWORK, 2, must_watch=["a"], detection=0.6), method=method)
    saved = case_to_bytes(replace(Case.of(solution), pinned=solution))
    case, _ = open_case(Upload("case.tpd.json", saved))
    assert case.game() == case.pinned.game == solution.game
    assert (case.current_solution.plan, case.solution.damage) == (solution.plan, solution.damage)
    document = json.loads(saved)
    document["settings"]["detection"] = 0.7
    assert open_case(Upload("case.tpd.json", json.dumps(document).encode()))[0].solution is None


@pytest.mark.parametrize("name", ["case_v1", "krebs19_v1", "caseloads_v2"])
def test_earlier_cases_open_with_certain_detection_and_their_plans(name):
    case, _ = open_case(Path(__file__).parents[1] / "data" / f"{name}.tpd.json")
    assert case.current_solution.game.detection_is_certain
