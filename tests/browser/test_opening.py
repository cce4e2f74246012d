"""What the pages show of the case that was opened last."""

from playwright.sync_api import expect

from tests.cases import PAIR
from tpd_core.formats import case_to_bytes
from tpd_core.model.case import Case, Settings


def test_the_sidebar_names_each_upload(visit):
    analyst = visit("schedule", case=Case(PAIR))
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
