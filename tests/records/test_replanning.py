"""The old plan on the new network, beside a new plan."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

from tpd_core import Game, InputError, Upload, add_records, open_case, replan, save_case, solve
from tpd_core.cli.update import command
from tpd_core.model import edits

CASE = open_case(Upload("may.csv", b"from,to\nAna,Bo\nCy,Di\n"))[0]
JUNE = Upload("june.csv", b"from,to\nEve,Flo\n")


def planned(method="auto", **rules):
    return CASE.with_solution(solve(Game(CASE.network, 2, delta=0, **rules), method=method))


def test_the_command_and_the_api_agree_with_a_count_by_hand(tmp_path):
    # Unwatched, the new pair does 2. Two teams for three pairs leave each a third of that.
    found = replan(add_records(planned(), JUNE).case)
    assert (found.old_plan.evaluation.damage, found.new_plan.damage) == pytest.approx((2, 2 / 3), rel=0.02)
    case, june = tmp_path / "case.tpd.json", tmp_path / JUNE.name
    save_case(planned(), case)
    june.write_bytes(JUNE.data)

    def run(*flags):
        return json.loads(CliRunner().invoke(command, [str(case), str(june), "--json", *flags]).stdout)

    assert run("--no-plan")["replanning"] is None
    assert run("-o", str(case))["replanning"] == found.to_dict()
    assert open_case(case)[0].current_solution.damage == pytest.approx(found.new_plan.damage)


def test_a_newcomer_who_changes_nothing_moves_nobody_and_the_shortlist_stays():
    case = planned("caseloads", shortlist=("Ana", "Cy"))
    found = replan(add_records(case, Upload("june.csv", b"from,to\nEve,Ana\n")).case)
    assert found.new_plan.game.shortlist == ("Ana", "Cy")
    assert (found.changed_team, found.new_plan.plan.caseloads) == ((), case.solution.plan.caseloads)


def test_a_case_without_a_plan_is_refused():
    with pytest.raises(InputError, match="no plan"):
        replan(CASE)


def test_only_those_on_the_shortlist_are_pinned():
    case = replace(CASE, settings=replace(CASE.settings, resources=1, shortlist=("Ana", "Cy")))
    with pytest.raises(InputError, match="add Bo first"):
        edits.set_team(case, ["Ana", "Bo"], 1)
