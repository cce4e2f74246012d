"""The pages while a solve is running. It has a day to run and no proof in reach, so only Stop ends it."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tpd_core import solve
from tpd_core.formats import Upload, open_case
from tpd_core.generators import random_network
from tpd_core.model.case import Case, Settings
from tpd_core.model.solution import SolveOptions

ENDLESS = Case(
    random_network("er2", 200), settings=Settings(8), options=SolveOptions(gap=1e-6, time_limit=86400)
)
PROVISIONAL = "Provisional: the plan is still being worked on"


@pytest.fixture
def analyst(visit, patient_server):
    analyst = visit(at=patient_server, case=ENDLESS)
    analyst.sees("Watching 8 of 200 people")
    analyst.sees(PROVISIONAL)
    return analyst


def saved_solution(analyst):
    with analyst.page.expect_download() as started:
        analyst.page.get_by_role("button", name="Save case").click()
    return open_case(Upload("case.tpd.json", started.value.path().read_bytes()))[0].solution


def sees_a_new_plan(analyst):
    damage = analyst.figure("Damage of the worst plot found")
    expect(damage).not_to_have_text(damage.inner_text())


def test_a_provisional_plan_improves_in_place_and_is_saved_only_once_final(analyst):
    page = analyst.page
    sees_a_new_plan(analyst)
    expect(page.locator('.tpd-graph[data-people="200"][data-coverage="8.0"]')).to_have_count(2)
    expect(page.locator(".tpd-graph").last).not_to_have_attribute("data-plot", "0")
    analyst.sees("of at most 86400")
    assert saved_solution(analyst) is None

    analyst.stop("Finding the plan")
    analyst.sees("A worse plot has not been ruled out")
    analyst.sees("The solve was stopped before the plan was proven")
    expect(page.get_by_text(PROVISIONAL)).to_have_count(0)
    analyst.stop("Judging the usual rankings")
    analyst.settle()
    assert saved_solution(analyst).stop_reason == "cancelled"


def test_other_pages_show_the_provisional_plan_and_hand_out_nothing(analyst):
    page = analyst.page
    analyst.turn_to("Compare")
    analyst.sees("The strongest rival, of the 5 judged so far")
    expect(page.locator(".ytick").filter(has_text="This plan").first).to_be_visible()
    analyst.turn_to("What if")
    analyst.sees("A better plan may get this low")
    page.get_by_role("tab", name="Before and after").click()
    expect(page.get_by_role("button", name="Pin this scenario")).to_be_disabled()
    analyst.turn_to("Schedule")
    expect(page.get_by_role("button", name="Draw a schedule")).to_be_disabled()

    analyst.turn_to("Briefing")
    slides = page.frame_locator(".st-key-slides iframe")
    slides.get_by_role("button", name="Next").click()
    expect(slides.get_by_role("heading", name="Provisional: With 8 teams")).to_be_visible()
    expect(page.get_by_role("button", name="PowerPoint")).to_be_disabled()
    analyst.stop("Finding the plan")
    expect(slides.get_by_role("heading", name=re.compile("^With 8 teams"))).to_be_visible()
    analyst.stop("Judging the usual rankings")
    briefing = analyst.download("Web page")
    assert b"(incomplete)" in briefing
    assert b"Provisional" not in briefing


def test_typing_dragging_and_uploading_survive_the_redraws(analyst):
    page = analyst.page
    box = page.get_by_role("spinbutton", name="Resources: people")
    box.fill("1")
    sees_a_new_plan(analyst)
    page.keyboard.type("2\n")
    analyst.sees("Watching 12 of 200 people")

    slider = page.get_by_test_id("stSlider").first
    track, thumb = slider.bounding_box(), slider.get_by_test_id("stSliderThumbValue").bounding_box()
    across, height = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] + 6
    page.mouse.move(across, height)
    page.mouse.down()
    page.mouse.move(across - 30, height)
    sees_a_new_plan(analyst)
    page.mouse.move(track["x"] + track["width"] / 4, height)
    page.mouse.up()
    analyst.sees("Watching 5 of 200 people")

    analyst.upload({"pair.csv": b"source,target\nAna,Bo\n"})
    analyst.sees("Watching 1 of 2 people")


def test_keep_working_goes_on_from_a_settled_plan_which_the_case_keeps_meanwhile(visit):
    rough = solve(ENDLESS.game(), time_limit=0)
    settled = replace(rough, options=ENDLESS.options, stop_reason="settled")
    analyst = visit(case=replace(ENDLESS, solution=settled))
    analyst.sees("The plan had stopped improving")
    damage = analyst.figure("Damage of the worst plot found")
    before = damage.inner_text()
    analyst.page.get_by_role("button", name="Keep working").click()
    analyst.sees(PROVISIONAL)
    expect(damage).not_to_have_text(before)
    assert saved_solution(analyst).stop_reason == "settled"
    analyst.stop("Working on the plan")
    analyst.sees("The solve was stopped")
    expect(analyst.page.get_by_role("button", name="Keep working")).to_be_enabled()
