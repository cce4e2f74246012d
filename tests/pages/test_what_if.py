import io
from dataclasses import replace

import openpyxl

from tests.cases import SIX
from tpd_core import Case, Settings, read_network


def test_from_slider_to_override_to_pinned_scenario_to_schedule_to_briefing(visit):
    analyst = visit("What if")
    analyst.fill("Resources", 4)
    analyst.sees("Watching one more person cuts the worst-case damage from 2.0")
    analyst.click("Overrides")
    analyst.choose("Cannot be watched", "Mohamed Atta")
    analyst.sees("Obeying the overrides raises")
    analyst.choose("Must always be watched", "Mohamed Atta")
    analyst.sees("marked both")
    analyst.click("Dismiss")

    analyst.click("Before and after")
    analyst.click("Pin this scenario")
    analyst.fill("Resources", 2)
    analyst.sees("Resources: 4 → 2")
    analyst.sees("This raises the worst-case damage")
    analyst.sees("more than the resources allow")
    analyst.click("Wrong estimates")
    analyst.sees("Over 30 draws")
    analyst.click("Why this person?")
    analyst.choose("Person", "Ziad Jarrah")
    analyst.sees("Ziad Jarrah is watched")
    analyst.click("Show the plots that they could join")
    analyst.sees("Their most dangerous plots")

    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    _, *rows = openpyxl.load_workbook(io.BytesIO(analyst.download("Excel workbook")))["Schedule"].values
    assert [sum(column) for column in list(zip(*rows, strict=True))[1:]] == [2] * 14
    assert "Mohamed Atta" not in [row[0] for row in rows]
    drawn = analyst.saved().schedule
    analyst.fill("Resources", 3)
    analyst.sees("drawn from an earlier plan")
    case = analyst.saved()
    assert (case.schedule, case.pinned.game.resources) == (drawn, 4)
    assert case.settings.cannot_watch == ("Mohamed Atta",)

    analyst.go("Briefing")
    assert b"Ziad Jarrah" in analyst.download("Web page")
    analyst.click("Codes for names")
    assert b"Jarrah" not in analyst.download("Web page")
    assert analyst.download("PowerPoint").startswith(b"PK")


def test_the_bottleneck_is_named_and_more_teams_still_buy_something(visit):
    analyst = visit("What if", replace(SIX, settings=Settings(3)))
    named = "Di cannot be watched, and alone does"
    analyst.click("Overrides")
    analyst.choose("Cannot be watched", "Di")
    analyst.sees(named)
    analyst.click("More resources")
    analyst.sees("cuts the damage of the other plots")
    analyst.sees("This plan, for plots that can be watched")
    analyst.go("Plan")
    analyst.sees(named)


def test_the_detection_slider_a_persons_own_chance_and_an_unknown_tie(visit):
    analyst = visit(case=Case(read_network("krebs19").network, settings=Settings(5)))
    analyst.sees("Watching 5 of 19 people")
    analyst.click("Assumptions")
    analyst.fill("Detection chance", 60)
    # The game's value is 3.1495, and the plan is proven to 1%.
    analyst.wait_until(lambda: 3.14 <= (analyst.damage or 0) <= 3.18)

    analyst.go("What if")
    analyst.click("Better surveillance")
    analyst.sees("raising the detection chance from 60% to about")
    analyst.sees("A plan that assumes certain detection would report 1.5")

    analyst.click("Wrong estimates")
    analyst.sees("It is no evidence that any of these ties exists")
    analyst.click("Try this tie")
    analyst.sees("Ties added:")
    analyst.sees("After, keeping the old plan")

    analyst.go("Network")
    analyst.click("Undo")
    analyst.edit_cell(0, "Detection chance", "25%")
    analyst.sees("60% of the time, except for 1 person")
    analyst.edit_cell(1, "Detection chance", "60")
    analyst.sees("Hamza Alghamdi: the detection chance must be from 0 to 1")
    case = analyst.saved()
    assert case.game().detection_chances[:2].tolist() == [0.25, 0.6]
    assert (len(case.network.ties), case.pinned) == (33, None)
