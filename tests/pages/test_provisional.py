"""The pages while a solve is running, and once it has been stopped."""

from dataclasses import replace

import pytest

from tests.cases import ENDLESS
from tpd_core import Case, Settings, solve

PROVISIONAL = "Provisional: the plan is still being worked on"


@pytest.fixture
def analyst(never_settling, visit):
    analyst = visit(case=ENDLESS)
    analyst.sees("Watching 8 of 200 people")
    analyst.sees(PROVISIONAL)
    return analyst


def test_a_provisional_plan_is_saved_only_once_final(analyst):
    analyst.sees("of at most 86400")
    assert analyst.saved().solution is None

    analyst.stop("Finding the plan")
    analyst.sees("The solve was stopped before the plan was proven")
    analyst.sees("A worse plot has not been ruled out")
    assert PROVISIONAL not in analyst.text
    analyst.stop("Judging the usual rankings")
    analyst.settle()
    assert analyst.saved().solution.stop_reason == "cancelled"


def test_other_pages_show_the_provisional_plan_and_hand_out_only_a_marked_briefing(analyst):
    analyst.go("Compare")
    analyst.sees("The strongest simple rule")
    assert "This plan" in analyst.texts(".chart")[0]
    analyst.go("What if")
    analyst.sees("A better plan may get this low")
    analyst.click("Before and after")
    assert analyst.widget("Pin this scenario").disabled
    analyst.go("Schedule")
    assert analyst.widget("Draw a schedule").disabled

    analyst.go("Briefing")
    assert not analyst.widget("PowerPoint").disabled
    analyst.stop("Finding the plan")
    analyst.sees("The solve was stopped")
    briefing = analyst.download("Web page")
    assert b"(incomplete)" in briefing
    assert b"Provisional" not in briefing


def test_keep_working_goes_on_from_a_settled_plan_which_the_case_keeps_meanwhile(visit):
    rough = solve(ENDLESS.game(), time_limit=0)
    settled = replace(rough, options=ENDLESS.options, stop_reason="settled")
    analyst = visit(case=replace(ENDLESS, solution=settled))
    analyst.sees("The plan had stopped improving")
    before = analyst.damage
    analyst.click("Keep working")
    analyst.sees(PROVISIONAL)
    analyst.wait_until(lambda: analyst.damage not in (before, None))
    assert analyst.saved().solution.stop_reason == "settled"
    analyst.stop("Working on the plan")
    analyst.sees("The solve was stopped")
    assert not analyst.widget("Keep working").disabled


def test_pages_say_what_is_missing_after_stop(never_settling, visit):
    analyst = visit(case=Case(ENDLESS.network, settings=Settings(10)))
    analyst.sees("worst plot found")
    analyst.stop("Finding the plan")
    analyst.stop("Judging the usual rankings")
    analyst.sees("rivals went unjudged")
    analyst.go("What if")
    analyst.stop("Solving for other resources")
    analyst.sees("Incomplete: not solved for resources of")
    analyst.click("Wrong estimates")
    analyst.stop("Trying other capabilities")
    analyst.sees("of 30 draws")
    analyst.click("Why this person?")
    analyst.choose("Person", analyst.widget("Person").options[0])
    analyst.stop("Working out what leaving them off would cost")
    analyst.sees("leaving them off would cost was stopped")
