"""What the pages show of the case that was opened last."""

from playwright.sync_api import expect

from tpd_core import Network, Person, Tie
from tpd_core.case import BriefingSettings, Case
from tpd_core.formats import case_to_bytes

PAIR = Network([Person("1", name="İbrahim Yılmaz"), Person("2", 3, "wei li")], [Tie("1", "2")])


def upload_at_rest(analyst, files):
    """A job that ends redraws the page, and the dialog with it."""
    analyst.settle()
    analyst.upload(files)


def test_the_sidebar_names_each_upload(visit):
    analyst = visit()
    for name in ("heron", "osprey"):
        upload_at_rest(analyst, {f"{name}.csv": b"source,target\nAna,Bo\n"})
        expect(analyst.page.get_by_role("combobox", name="Network")).to_have_value(name)
    analyst.choose("Network", "9/11 hijackers")
    analyst.sees("19 people, 33 ties")


def test_the_largest_positions_are_drawn_apart(visit):
    analyst = visit()
    case = Case(PAIR, {"1": (-1e308, 1e308), "2": (1e308, -1e308)})
    upload_at_rest(analyst, {"far.tpd.json": case_to_bytes(case)})
    analyst.sees("Watching 1 of 2 people")
    analyst.settle()
    for number, person in enumerate(PAIR.people):
        analyst.point_at(number)
        expect(analyst.page.locator(".tpd-tooltip").first).to_contain_text(person.name)


def test_the_coded_title_and_notes_are_shown_before_the_download(visit):
    analyst = visit()
    own_words = BriefingSettings("After Li", "Ask IBRAHIM, known as Ibo.\n**Soon**", sections=("plan",))
    upload_at_rest(analyst, {"pair.tpd.json": case_to_bytes(Case(PAIR, briefing=own_words))})
    analyst.go("Briefing")
    coded = analyst.page.locator(".st-key-coded-words")
    expect(coded).to_have_count(0)
    analyst.page.get_by_text("Codes for names").click()
    for line in ("Title: After P1", "Notes: Ask P2, known as Ibo.", "**Soon**"):
        expect(coded).to_contain_text(line)
