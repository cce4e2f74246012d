"""The case file holds a whole case, and is not trusted blindly."""

import datetime
import json
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from tpd_core import Game, InputError, Network, Person, Plan, Plot, Solution, Tie
from tpd_core.formats import Upload, case_to_bytes, open_case, read_network, save_case
from tpd_core.model.case import BriefingSettings, Case, Schedule, Settings
from tpd_core.model.plots import MixedPlot
from tpd_core.model.records.building import with_records
from tpd_core.model.solution import SolveOptions

VERSION_1 = Path(__file__).parents[2] / "data" / "case_v1.tpd.json"
OPTIONS = SolveOptions(gap=0.05, time_limit=5, seed=3)


def solution_of(game, plan, worst, upper_bound, mix=()):
    plot = Plot.against(game, plan, game.flags(worst))
    return Solution(
        game=game,
        options=OPTIONS,
        plan=plan,
        worst_plots=(plot,),
        upper_bound=upper_bound,
        lower_bound=upper_bound if mix else 0.0,
        attacker_mix=mix,
        seconds=0.25,
        stop_reason="gap_met" if mix else "time_limit",
    )


def whole_case():
    people = [Person("007", 3, "Zoë", {"role": "courier", "age": 31}), Person("b"), Person("c", 2)]
    network = Network(people, [Tie("007", "c", 0.5, {"seen": True})], "Heron", "Made up.")
    game = Game(network, 2, 0.2, must_watch=["c"])
    plan = Plan.from_lists(network, [(["007", "c"], 0.75), (["b", "c"], 0.25)])
    mix = (MixedPlot(("007",), 0.25), MixedPlot(("b",), 0.75))
    earlier = Game(Network([Person("b"), Person("gone", 4)]), 1, cannot_watch=["b"])
    return Case(
        network=network,
        positions={"007": (0.5, -1.0), "b": (2.0, 3.0), "c": (4.0, 0.0)},
        settings=Settings.of(game),
        options=OPTIONS,
        solution=solution_of(game, plan, ["007"], 0.75, mix),
        schedule=Schedule(datetime.date(2030, 1, 7), "week", (("007", "c"), ("gone", "b")), "digest", 4),
        pinned=solution_of(earlier, Plan.from_lists(earlier.network, [(["gone"], 1)]), ["b"], 1.0),
        briefing=BriefingSettings("Heron", "Notes", ("plan", "schedule"), anonymise=True),
    )


def reopened(case):
    return open_case(Upload("", case_to_bytes(case)))[0]


def edited(path, value):
    document = place = json.loads(VERSION_1.read_text(encoding="utf-8"))
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = value
    return Upload("edited", json.dumps(document).encode())


def test_version_1_still_opens():
    assert open_case(VERSION_1)[0] == with_records(whole_case())


def test_every_field_is_saved(tmp_path):
    save_case(whole_case(), path := tmp_path / "heron.tpd.json")
    assert open_case(path)[0] == whole_case()
    assert {field.name for field in fields(Case)} <= json.loads(path.read_bytes()).keys()


@pytest.mark.parametrize(
    "case",
    [
        Case(Network()),
        Case(Network([Person(" \ud800\0a")])),
        Case(Network([Person("a")]), settings=Settings(0, must_watch=("a",))),
    ],
)
def test_unfinished_and_odd_cases_reopen(case):
    assert reopened(case) == case


def test_a_stale_solution_is_not_stored():
    assert reopened(replace(whole_case(), settings=Settings(1))).solution is None


def test_a_large_plan_is_stored_compactly():
    game = Game(Network(Person(str(number)) for number in range(1000)), 200)
    watched = np.random.default_rng(0).random((3000, 1000)).argsort(axis=1) < 200
    plan = Plan(game.network.ids, watched, np.full(3000, 1 / 3000))
    case = Case(game.network, settings=Settings.of(game), solution=solution_of(game, plan, ["0"], 1.0))
    assert len(case_to_bytes(case)) < 1_000_000
    assert reopened(case) == case


def test_a_network_edited_by_hand_loses_its_proof():
    case, report = open_case(edited(["network", "people", 1, "capability"], 9))
    assert (case.solution, case.pinned) == (None, whole_case().pinned)
    assert "dropped" in report.notes[0]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 4, "newer TPD"),
        (["solution", "lower_bound"], 5, "lower bound"),
        (["solution", "lower_bound"], 0.5, "changed after the solve"),
        (["solution", "worst_plots", 0, "payoff"], 1, "stored damage"),
        (["solution", "worst_plots", 0, "members"], [0, 1], "connected"),
        (["solution", "attacker_mix", 0, "probability"], 0.1, "less than the lower bound"),
        (["solution", "attacker_mix", 0, "members"], [2], "less than the lower bound"),
        (["solution", "attacker_mix", 0, "members"], [0, 1], "connected"),
        (["solution", "attacker_mix"], [], "less than the lower bound"),
        (["solution", "lists", 0], "4A==", "more people than the resources"),
        (["solution", "lists", 0], "wA==", "must-watch"),
        (["solution", "lists", 0], "!", "base64"),
        (["schedule", "start"], "9999-12-31", "dates"),
        (["positions", "b"], [1], "two numbers"),
        (["briefing"], [], "briefing"),
        (["briefing", "sections"], ["plans"], "no section"),
    ],
)
def test_damage_is_refused(path, value, message):
    with pytest.raises(InputError, match=message):
        open_case(edited(path, value))


def test_any_change_to_the_attackers_mix_is_refused():
    document = json.loads(case_to_bytes(whole_case()))
    document["solution"]["attacker_mix"][0]["probability"] += 1e-9
    with pytest.raises(InputError, match="attacker's mix"):
        open_case(Upload("edited", json.dumps(document).encode()))


def test_the_export_of_a_case_carries_its_coverage(tpd, tmp_path):
    assert tpd("export", VERSION_1, "--output", path := tmp_path / "out.json").status == 0
    assert [node["coverage"] for node in json.loads(path.read_bytes())["nodes"]] == [0.75, 0.25, 1]
    assert read_network(path).network == whole_case().network
