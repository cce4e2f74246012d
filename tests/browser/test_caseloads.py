from playwright.sync_api import expect

from tpd_core.formats import Upload, open_case

NAME = "<b>North</b> *1*"


def test_switch_kind_name_a_team_pin_a_person_draw_save_and_reopen(visit):
    analyst = visit()
    page = analyst.page
    analyst.sees("A caseload for each team is simpler to work, and would raise")
    page.get_by_test_id("stSidebar").get_by_text("A caseload for each team").click()
    analyst.sees("The best possible mix would cut")
    tables = page.locator(".tpd-caseloads table")
    expect(page.locator(".tpd-graph").first).to_have_attribute("data-teams", str(tables.count()))
    expect(page.get_by_role("button", name="Keep working")).to_have_count(0)

    analyst.click("Name the teams")
    page.get_by_role("textbox", name="Name of team 1").fill(NAME)
    page.keyboard.press("Enter")
    expect(tables.first).to_contain_text(NAME)
    page.keyboard.press("Escape")
    label = tables.nth(1).locator("td bdi").first.inner_text()
    analyst.choose("Pin a person", label)
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(tables.first).to_contain_text(f"{label} pinned")
    analyst.sees("without them")

    analyst.turn_to("Schedule")
    analyst.click("Draw a schedule")
    analyst.sees("Tomorrow:")
    today = page.locator(".tpd-day").first
    expect(today).to_contain_text(NAME)
    analyst.choose("Sheet for", "Team 2")
    sheet = analyst.download("Tasking sheet").decode()
    assert ("Team 2" in sheet, label in sheet) == (True, False)
    file = analyst.download("Save case")
    case = open_case(Upload("case.tpd.json", file))[0]
    assert [case.network.labels[person] for person in case.options.teams.pins] == [label]
    assert case.solution.plan.teams[0] == NAME

    other = visit("schedule")
    other.upload({"case.tpd.json": file})
    expect(other.page.locator(".tpd-day").first).to_have_text(today.text_content())
    other.turn_to("Plan")
    other.sees(f"{label} is pinned to {NAME}.")
    other.click("Unpin")
    expect(other.page.get_by_text("pinned")).to_have_count(0)
    for title in ("Compare", "What if", "Network", "Briefing"):
        other.go(title)
        expect(other.page.locator(".tpd-error")).to_have_count(0)
