"""One walk from a file to a briefing, with the typing, clicks and downloads that need a browser."""

import io

import openpyxl
from playwright.sync_api import expect

from tests.cases import FILES
from tpd_core import Upload, open_case, read_network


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
