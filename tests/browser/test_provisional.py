"""The pages while a solve is running. It has a day to run and no proof in reach, so only Stop ends it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import wait_until
from tests.browser.graphs import wait_for_whole_graphs
from tests.cases import ENDLESS

PROVISIONAL = "Provisional: the plan is still being worked on"


@pytest.fixture
def analyst(visit, patient_server):
    analyst = visit(at=patient_server, case=ENDLESS)
    analyst.sees("Watching 8 of 200 people")
    analyst.sees(PROVISIONAL)
    return analyst


def sees_a_new_plan(analyst):
    before = analyst.damage
    wait_until(lambda: analyst.damage != before)


def test_a_provisional_plan_and_its_slides_improve_in_place(analyst):
    page = analyst.page
    sees_a_new_plan(analyst)
    expect(page.locator('.tpd-graph[data-people="200"][data-coverage="8.0"]')).to_have_count(2)
    expect(page.locator(".tpd-graph").last).not_to_have_attribute("data-plot", "0")
    wait_for_whole_graphs(analyst)

    analyst.turn_to("Briefing")
    slides = page.frame_locator(".st-key-slides iframe")
    slides.get_by_role("button", name="Next").click()
    expect(slides.get_by_role("heading", name="Provisional: The worst plot found")).to_be_visible()
    analyst.stop("Finding the plan")
    expect(slides.get_by_role("heading", name=re.compile("^The worst plot found"))).to_be_visible()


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
