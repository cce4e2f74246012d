"""What the pages show of the case that was opened last."""

from playwright.sync_api import expect

from tpd_core import Network, Person, Tie
from tpd_core.formats import case_to_bytes, export_network
from tpd_core.model.case import BriefingSettings, Case, Settings

PAIR = Network([Person("1", name="İbrahim Yılmaz"), Person("2", 3, "wei li")], [Tie("1", "2")])


def test_the_sidebar_names_each_upload(visit):
    analyst = visit("schedule")
    for name in ("heron", "osprey"):
        analyst.upload({f"{name}.csv": b"source,target\nAna,Bo\n"})
        expect(analyst.page.get_by_role("combobox", name="Network")).to_have_value(name)
    analyst.choose("Network", "9/11 hijackers")
    analyst.sees("19 people, 33 ties")


def test_the_largest_positions_are_drawn_apart(visit):
    analyst = visit(case=Case(PAIR))
    analyst.sees("Watching 1 of 2 people")
    case = Case(PAIR, {"1": (-1e308, 1e308), "2": (1e308, -1e308)}, settings=Settings(2))
    analyst.upload({"far.tpd.json": case_to_bytes(case)})
    analyst.sees("Watching 2 of 2 people")
    analyst.settle()
    for number, person in enumerate(PAIR.people):
        analyst.point_at(number)
        expect(analyst.page.locator(".tpd-tooltip").first).to_contain_text(person.name)


def test_the_coded_title_and_notes_are_shown_before_the_download(visit):
    own_words = BriefingSettings("After Li", "Ask IBRAHIM, known as Ibo.\n**Soon**", sections=("plan",))
    analyst = visit("briefing", case=Case(PAIR, briefing=own_words))
    analyst.settle()
    coded = analyst.page.locator(".st-key-coded-words")
    expect(coded).to_have_count(0)
    analyst.page.get_by_text("Codes for names").click()
    for line in ("Title: After P1", "Notes: Ask P2, known as Ibo.", "**Soon**"):
        expect(coded).to_contain_text(line)


def test_a_network_starts_with_few_resources_and_a_saved_case_keeps_its_own(visit):
    analyst, crowd = visit(case=Case(PAIR)), Network([Person(f"P{number}") for number in range(150)])
    slider = analyst.page.get_by_role("slider").first
    analyst.upload({"crowd.json": export_network(crowd, "json")})
    analyst.sees("Watching 10 of 150 people")
    expect(slider).to_have_attribute("max", "20")
    analyst.type_resources(137)
    analyst.sees("Watching 137 of 150 people")
    analyst.move_resources(+1)
    expect(analyst.page.get_by_role("spinbutton", name="Resources: people")).to_have_value("138")
    analyst.upload({"crowd.tpd.json": case_to_bytes(Case(crowd))})
    analyst.sees("Watching 30 of 150 people")


def test_a_call_log_is_narrowed_by_date_and_gets_a_plan(visit):
    calls = [("01", "02", 5), ("02", "03", 14), ("03", "02", 15), ("03", "04", 16), ("05", "01", 28)]
    rows = "".join(f"2025-01-{day:02},555-01{one},555-01{other},T1,T1\n" for one, other, day in calls)
    log = f"Date,Calling Number,Called Number,First Cell,Last Cell\n{rows}2025-01-20,5550104,555-0102,T1,T1"
    analyst = visit(case=Case(PAIR))
    analyst.offer({"calls.csv": log.encode()})
    analyst.sees("Check this: Found 1 phone number written in several ways")
    analyst.page.get_by_text("Merge the spellings").click()
    analyst.sees("5 people and 5 ties, from 6 of 6 rows")
    analyst.type_date("First day", "20250110")
    analyst.sees("5 people and 4 ties, from 5 of 6 rows")
    analyst.type_date("Last day", "20250120")
    analyst.sees("3 people and 3 ties, from 4 of 6 rows")
    analyst.page.get_by_role("button", name="Open it").click()
    # One team for a triangle watches each for a third of the time, and a pair does 2.2 a third of the time.
    analyst.sees("expected damage of 0.73")
