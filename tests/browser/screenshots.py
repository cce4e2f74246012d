"""Walk docs/guide.md, and retake its pictures: python -m tests.browser.screenshots.

With a folder, a width, a height and a theme, the pictures of every page go there instead.
"""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import ROOT, Analyst, Server, chromium
from tpd_core.formats import CALLS_FILES, CALLS_NEXT_FILES, sample_folder

IN_THE_GUIDE = ("open", "network", "plan", "what-if", "briefing", "records")
TODAYS_LIST = ("Ilan Coldwell", "Brisa Fernhill", "Orrin Larkfield", "Ilan Hollin", "Orrin Elderby")


def files(names):
    return {name: (sample_folder() / name).read_bytes() for name in names}


def type_into(analyst, name, text, role="textbox"):
    box = analyst.page.get_by_role(role, name=name).locator("visible=true").first
    box.fill(text)
    box.press("Tab")


def first_week(analyst, take):
    page = analyst.page
    take("sample")
    analyst.offer(files(CALLS_FILES))
    analyst.sees("Least number of contacts")
    take("open")
    analyst.click("Open it")
    analyst.click("Name")
    type_into(analyst, "Name of the case", "Operation Heron")
    page.keyboard.press("Escape")
    analyst.click("Set capabilities")
    type_into(analyst, "Capability for leader", "5")
    type_into(analyst, "Capability for lieutenant", "3")
    analyst.click("Apply")
    analyst.click("View")
    analyst.choose("Colour by", "Group")
    page.keyboard.press("Escape")
    page.get_by_text("Capability changed for").wait_for(state="hidden")
    take("network")
    analyst.click("View")
    analyst.choose("Colour by", "Automatic")
    page.keyboard.press("Escape")
    type_into(analyst, "Resources", "5", "spinbutton")
    analyst.unfold("Assumptions")
    for _ in range(8):
        page.get_by_role("slider", name="Detection chance").press("ArrowLeft")
    analyst.sees("60% of the time")
    page.locator("summary").filter(has_text="Assumptions").click()
    page.get_by_text("A caseload for each team", exact=True).click()
    analyst.turn_to("Plan")
    page.wait_for_timeout(2500)
    take("provisional", settled=False)
    take("plan")
    analyst.click("Limit plots to 12 people")
    analyst.go("Compare")
    for name in TODAYS_LIST:
        analyst.choose("Today's watch list", name)
    page.keyboard.press("Escape")
    take("compare")
    analyst.go("What if")
    take("resources")
    analyst.choose("Shortlist", "25 people")
    take("what-if")
    analyst.click("Wrong estimates", role="tab")
    take("estimates")
    analyst.go("Briefing")
    analyst.click("Cover, notes, sections")
    type_into(analyst, "Handling marking", "EXERCISE ONLY")
    page.keyboard.press("Escape")
    take("briefing")
    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    take("schedule")


def second_week(analyst, take):
    analyst.click("Open…")
    analyst.page.get_by_role("dialog").get_by_text("Add records", exact=True).click()
    analyst.settle()
    analyst.choose_files(files(CALLS_NEXT_FILES))
    take("adding")
    analyst.click("Add them")
    analyst.go("Network")
    take("records")
    analyst.go("Briefing")
    analyst.go("Schedule")
    take("schedule-after")


def walk(analyst, folder, takes_all):
    def take(name, settled=True):
        if settled:
            analyst.settle()
        if takes_all or name in IN_THE_GUIDE:
            analyst.page.mouse.move(900, 5)
            analyst.page.wait_for_timeout(800)
            analyst.page.screenshot(path=folder / f"{name}.png")

    first_week(analyst, take)
    second_week(analyst, take)
    if takes_all:
        (folder / "case.tpd.json").write_bytes(analyst.download("Save case"))


if __name__ == "__main__":
    out, width, height, theme = sys.argv[1:] or (ROOT / "docs" / "images", 1440, 900, "light")
    with (
        tempfile.TemporaryDirectory() as home,
        Server(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        analyst = Analyst(playwright.chromium.launch(executable_path=chromium()), server.url, "")
        analyst.page.set_viewport_size({"width": int(width), "height": int(height)})
        analyst.page.emulate_media(color_scheme=theme)
        analyst.page.reload()
        walk(analyst, Path(out), takes_all=len(sys.argv) > 1)
        assert analyst.faults == []
