"""One case over two months: edit, add records, merge, mark, redraw, save and reopen."""

from dataclasses import replace

from playwright.sync_api import expect

from tpd_core import Upload, open_case

LEADER, EDITED = "Rowan Marlowe", 7
MERGED_NUMBER = "07700 900266"


def test_the_sample_lives_on_into_its_second_month(visit):
    sample = open_case("calls")[0]
    quick = replace(sample.settings, resources=2, largest_plot=3)
    analyst = visit("network", case=replace(sample, settings=quick))
    page = analyst.page
    page.set_viewport_size({"width": 1280, "height": 720})
    analyst.choose("Search by name", sample.network.people[EDITED].name)
    page.get_by_role("spinbutton", name="Capability").fill("9")
    page.keyboard.press("Enter")
    analyst.sees("● Unsaved")
    analyst.go("Schedule")
    analyst.click("Draw a schedule")

    analyst.click("Open…")
    page.get_by_role("dialog").get_by_text("Add records").click()
    page.get_by_text("Try the sample's second month").click()
    analyst.sees("new people and")
    analyst.click("Add them")
    analyst.sees("A new plan")
    expect(page.locator(".tpd-legend")).to_contain_text("Gone quiet")
    analyst.settle()

    page.get_by_text("Likely duplicates").click()
    analyst.click("Merge")
    page.get_by_role("button", name="Find a person").click()
    page.get_by_label("Whom to find").fill(MERGED_NUMBER)
    page.keyboard.press("Enter")
    analyst.sees("Also known as")
    analyst.choose("Search by name", LEADER)
    analyst.click("Mark as…")
    page.get_by_role("button", name="Mark", exact=True).click()
    analyst.sees("Real networks adapt")

    analyst.go("Schedule")
    analyst.click("Draw")
    analyst.click("Replace the tasking")
    saved = analyst.download("Save case")
    case = open_case(Upload("case.tpd.json", saved))[0]
    assert case.network.find(sample.network.ids[EDITED]).capability == 9
    assert [(mark.name, mark.status) for mark in case.records.marks] == [(LEADER, "arrested")]
    assert case.network.find(case.records.merges[0].merged).aliases
    assert case.schedule.drawn_from == case.current_solution.plan.digest

    analyst.go("Network")
    page.get_by_role("button", name="Undo").click()
    analyst.settle()
    analyst.upload({"case.tpd.json": saved})
    analyst.sees(f"{len(case.network)} people, {len(case.network.ties)} ties")
    assert open_case(Upload("case.tpd.json", analyst.download("Save case")))[0] == case
