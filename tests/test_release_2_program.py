"""A program written against release 2 keeps working.

All of this passes against release 2 itself. So it uses nothing newer, and is never edited to suit a change.
"""

import datetime
import json
from dataclasses import replace
from pathlib import Path

import pytest

import tpd_core as tpd
from tests import surface

RELEASED = json.loads((Path(__file__).parent / "data" / "surface_v2.json").read_text(encoding="utf-8"))
ATTA = "Mohamed Atta"


def test_every_call_keeps_its_shape():
    offered = surface.names()
    assert RELEASED["names"].keys() <= offered.keys()
    for name, then in RELEASED["names"].items():
        if then is not None:
            now = [parameter.strip("*?") for parameter in offered[name]]
            in_order = [parameter.strip("?") for parameter in then if parameter[0] != "*"]
            assert [p.strip("?") for p in offered[name][: len(in_order)]] == in_order, name
            assert {parameter.strip("*?") for parameter in then} <= set(now), name
            required = [{p.strip("*") for p in given if p[-1] != "?"} for given in (offered[name], then)]
            assert required[0] <= required[1], name


def test_every_flag_stays():
    offered = surface.flags()
    assert {name: set(then) - set(offered[name]) for name, then in RELEASED["flags"].items()} == {
        name: set() for name in RELEASED["flags"]
    }


@pytest.mark.parametrize("question", surface.QUESTIONS, ids=" ".join)
def test_every_json_field_stays(question):
    assert set(RELEASED["fields"][" ".join(question)]) <= set(surface.fields(question))


def test_a_program_that_asks_every_question():
    network = tpd.apply_rule(
        tpd.read_network("krebs19").network, tpd.Rule("capability", "capability", {4: 5})
    )
    solution = tpd.solve(tpd.Game(network, resources=2))
    assert isinstance(solution.plan, tpd.Plan) and solution.options.method == "fast"
    comparison = tpd.compare(solution)
    assert comparison.ranking[0].name == "optimal"
    points = list(tpd.sweep_resources(solution, [1, 2, 3]))
    assert sorted(point.resources for point in points) == [1, 2, 3]
    chances = list(tpd.sweep_detection(solution, [0.5, 1.0]))
    assert sorted(point.detection for point in chances) == [0.5, 1.0]
    sensitivity = tpd.vary_estimates(solution, draws=2)
    assert all(tie.source in network.index for tie in tpd.find_unknown_ties(solution))
    more = tpd.solve(replace(solution.game, resources=3), warm_start=solution, stop_when_settled=True)
    assert tpd.Change.between(solution, more).real
    assert sum(group.people for group in tpd.coverage_by_group(solution, "community")) == 19
    for figure in (
        tpd.comparison_figure(comparison),
        tpd.resources_figure(solution, points),
        tpd.coverage_figure(solution, points),
        tpd.detection_figure(solution, chances),
        tpd.sensitivity_figure(sensitivity),
    ):
        assert figure.data


def test_a_program_that_takes_caseloads_to_a_briefing(tmp_path):
    game = tpd.Game(tpd.read_network("krebs19").network, resources=3, detection="60%")
    solution = tpd.solve(game, method="caseloads", teams=tpd.Teams(["North"], pins={ATTA: "North"}))
    assert ATTA in solution.plan.caseloads[0].people and not solution.lacks_proof
    schedule = tpd.draw_schedule(solution.plan, 3, datetime.date(2030, 1, 7), "day", 1)
    assert schedule.teams[ATTA] == "North"
    case = replace(
        tpd.Case.of(solution),
        schedule=schedule,
        name="Heron",
        todays_list=(ATTA,),
        view=tpd.View(colour_by="community", filters=[tpd.Filter("degree", least=2)]),
        briefing=tpd.BriefingSettings("Title", "Notes", ("summary", "plan"), False, "Desk 4", "OFFICIAL"),
    )
    tpd.save_case(case, tmp_path / "case.tpd.json")
    again, _ = tpd.open_case(tmp_path / "case.tpd.json")
    assert (again.current_solution.plan, again.schedule, again.view) == (solution.plan, schedule, case.view)
    tpd.write_schedule(schedule, tmp_path / "days.csv")
    assert "2030-01-09" in (tmp_path / "days.csv").read_text(encoding="utf-8-sig")
    assert tpd.write_briefing(again, tmp_path / "briefing.html").missing == ()
    assert "Desk 4" in (tmp_path / "briefing.html").read_text(encoding="utf-8")
