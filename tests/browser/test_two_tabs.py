"""One case in two tabs of a browser."""

import copy

from playwright.sync_api import expect

from tests.browser.restarting import add_person, saved_file

HIDE = "hidden => { Object.defineProperty(document, 'hidden', { value: hidden, configurable: true }); }"
NOTES = "Typed into a tab that was behind"


def test_a_stale_tab_is_refused_and_one_in_sight_catches_up(visit):
    first = visit("network")
    second = copy.copy(first)
    second.page = first.context.new_page()
    second.page.goto(f"{first.url}/network")
    second.sees("19 people")
    second.settle()

    second.page.evaluate(HIDE, True)  # So that it stays stale.
    first.upload({"ties.csv": b"source,target\nAna,Bo\nBo,Cy\n"})
    first.sees("3 people, 2 ties")
    add_person(second, "Stray")
    second.sees("another tab had changed the case")
    second.sees("3 people, 2 ties")
    second.settle()
    add_person(second, "Meant")
    first.sees("4 people, 2 ties")

    second.go("Briefing")
    second.click("Cover, notes, sections")
    first.settle()
    add_person(first, "Later")
    first.sees("5 people, 2 ties")
    notes = second.page.get_by_role("textbox", name="Notes")
    notes.fill(NOTES)
    notes.press("Control+Enter")
    second.sees(f"You had entered: “{NOTES}”")
    expect(notes).to_have_value("")
    case = saved_file(first)[1]
    assert (case.network.ids, case.briefing.notes) == (("Ana", "Bo", "Cy", "Meant", "Later"), "")

    second.settle()
    add_person(first, "Last")
    first.sees("6 people, 2 ties")
    second.page.evaluate(HIDE, False)
    second.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    second.sees("6 people, 2 ties")
