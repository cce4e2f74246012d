"""One walk from a file to a briefing, with the typing, clicks and downloads that need a browser."""

import io

import openpyxl
from playwright.sync_api import expect
from pptx import Presentation

from tests.cases import FILES, guides_case
from tpd_core import Upload, open_case, read_network
from tpd_core.formats import CALLS_FILES, sample_folder


def saved(analyst):
    return open_case(Upload("case.tpd.json", analyst.download("Save case")))[0]


def test_from_upload_to_briefing(visit):
    analyst = visit("network")
    upload_and_edit_twice(analyst)
    undo_refresh_and_save(analyst)
    click_on_people(analyst)
    take_away_a_schedule_and_a_briefing(analyst)


def upload_and_edit_twice(analyst):
    analyst.offer(FILES)
    analyst.sees("6 people and 4 ties")
    analyst.sees("two directions")
    analyst.click("Open it")
    analyst.edit_cell(1, 0.6, "7")
    analyst.edit_cell(2, 0.6, "9")
    analyst.sees("● Unsaved")
    assert saved(analyst).network.capabilities.tolist() == [2.5, 7, 9, 3, 1, 1]


def undo_refresh_and_save(analyst):
    analyst.click("Undo")
    analyst.page.reload()
    analyst.sees("6 people, 4 ties")
    analyst.go("Plan")
    analyst.sees("Watching 1 of 6 people")
    analyst.sees("● Unsaved")
    case = saved(analyst)
    expect(analyst.page.get_by_text("● Unsaved")).to_have_count(0)
    assert case.network.capabilities.tolist() == [2.5, 7, 1, 3, 1, 1]
    assert case.solution is not None


def click_on_people(analyst):
    analyst.go("Network")
    analyst.click_person(5)
    expect(analyst.page.get_by_role("textbox", name="Name")).to_have_value("Flo")
    analyst.click("Export")
    assert len(read_network(Upload("network.gexf", analyst.download("GEXF"))).network) == 6
    analyst.page.keyboard.press("Escape")
    analyst.go("What if")
    analyst.click("Why this person?", role="tab")
    analyst.click_person(3)
    analyst.sees("Di is watched")


def take_away_a_schedule_and_a_briefing(analyst):
    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    assert "Schedule" in openpyxl.load_workbook(io.BytesIO(analyst.download("Excel workbook")))
    analyst.go("Briefing")
    slides = analyst.page.frame_locator(".st-key-slides iframe")
    slides.get_by_role("button", name="Next").click()
    expect(slides.get_by_role("heading", name="for plots of any size")).to_be_visible()
    assert analyst.download("PowerPoint").startswith(b"PK")


def test_from_the_call_log_to_a_briefing_in_fifteen_clicks(visit):
    """Choosing the files counts as one, and so does each box that is typed in."""
    analyst = visit()
    page, wanted = analyst.page, guides_case()
    page.evaluate("window.clicks = 1; addEventListener('pointerdown', () => window.clicks++, true)")

    def press(name, role="button"):
        page.get_by_role(role, name=name).locator("visible=true").first.click()

    def type_into(name, text, role="textbox"):
        press(name, role)
        page.keyboard.press("Control+a")
        page.keyboard.type(text)

    analyst.upload({name: (sample_folder() / name).read_bytes() for name in CALLS_FILES})
    press("Set capabilities")
    type_into("Capability for leader", "5")
    type_into("Capability for lieutenant", "3")
    press("Apply")
    analyst.sees("Capability changed for")
    type_into("Resources", "5\n", "spinbutton")
    analyst.unfold("Assumptions")
    slider = page.get_by_test_id("stSlider").filter(has_text="Detection chance")
    track = slider.bounding_box()
    slider.click(position={"x": 0.6 * track["width"], "y": track["height"] - 22})
    analyst.sees("60% of the time")
    page.get_by_text("A caseload for each team", exact=True).click()
    press("Briefing", "link")
    # A briefing can be taken while its plan is still being worked on.
    slides = page.frame_locator(".st-key-slides iframe")
    expect(slides.get_by_text("Team 5").first).to_be_visible()
    with page.expect_download() as started:
        press("PowerPoint")
    first_slide = Presentation(io.BytesIO(started.value.path().read_bytes())).slides[0]
    assert any("Approve 5 teams" in shape.text for shape in first_slide.shapes if shape.has_text_frame)
    assert page.evaluate("window.clicks") <= 15
    with page.expect_download() as started:
        press("Save case")
    case = open_case(Upload("case.tpd.json", started.value.path().read_bytes()))[0]
    assert case.game().key == wanted.game().key
