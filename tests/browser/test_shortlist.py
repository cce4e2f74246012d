"""From the call log to a plan that can be authorised. It waits for no work that it does not check."""

import csv
import datetime

import lxml.html
from playwright.sync_api import expect

from tests.browser.test_workflows import saved
from tpd_core import Case, Settings, SolveOptions, read_network

CALLS = Case(read_network("calls").network, settings=Settings(5), options=SolveOptions("auto"))


def test_from_the_call_log_to_a_shortlist_a_schedule_and_the_pages(visit):
    analyst = visit("network", case=CALLS)
    choose_a_shortlist(analyst)
    keep_a_plot_of_concern(analyst)
    analyst.go("Schedule")
    case = saved(analyst)
    assert len(case.settings.shortlist) == 25 and not case.solution.lacks_proof
    assert [plot.members for plot in case.plots_of_concern] == [("07700 900709",)]
    end = datetime.date.today() + datetime.timedelta(days=2)
    set_the_last_day(analyst, end)
    pages = export_the_pages(analyst)
    assert {page.findtext(".//td") for page in pages} == set(case.settings.shortlist)
    assert all(str(end) in page.text_content() and "no evidence" in page.text_content() for page in pages)

    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    analyst.sees(f"Authority ends on {end.day} {end:%B %Y}")
    (_, *days), *rows = csv.reader(analyst.download("CSV").decode().splitlines())
    tasked = [sum(map(int, day)) for day in list(zip(*rows, strict=True))[1:]]
    assert tasked == [5 if day <= str(end) else 0 for day in days] and set(tasked) == {0, 5}


def choose_a_shortlist(analyst):
    page = analyst.page
    page.get_by_role("combobox", name="Shortlist").click()
    page.keyboard.type("25")
    page.get_by_role("option", name="At most 25 people").click()
    analyst.sees("Choosing a shortlist")
    # On a busy computer, the search may end by itself first.
    use_it, undo = (
        page.get_by_role("button", name=name, disabled=False) for name in ("Use this list", "Undo")
    )
    use_it.or_(undo).first.evaluate("button => button.innerText.includes('Use') && button.click()")
    expect(undo).to_be_visible()


def keep_a_plot_of_concern(analyst):
    page = analyst.page
    analyst.turn_to("Plan")
    page.get_by_text("Try a plot", exact=True).click()
    box = page.get_by_role("combobox", name="People in the plot")
    box.click()
    box.fill("Hesper Birchall")
    page.get_by_role("option", name="Hesper Birchall").click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Keep as a plot of concern").click()
    expect(page.get_by_role("button", name="Remove", exact=True)).to_be_visible()


def set_the_last_day(analyst, end):
    page = analyst.page
    analyst.turn_to("What if")
    page.get_by_role("button", name="Authority dates").click()
    page.get_by_role("spinbutton", name="year").click()
    page.keyboard.type(f"{end:%Y%m%d}")
    page.get_by_test_id("stPopoverBody").click(position={"x": 8, "y": 8})  # Closes the calendar.
    page.get_by_role("button", name="Set the date").click()
    expect(page.locator(".tpd-table")).to_contain_text(str(end))
    page.keyboard.press("Escape")


def export_the_pages(analyst):
    analyst.page.get_by_role("button", name="Make a page for each").click()
    with analyst.page.expect_download() as started:
        analyst.page.get_by_role("button", name="Download the pages").click()
    return lxml.html.fromstring(started.value.path().read_text(encoding="utf-8")).findall(".//section")
