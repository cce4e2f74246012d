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


def test_two_handsets_logs_make_one_network(visit):
    analyst = visit("network", case=Case(PAIR))
    log = "Number,Date,Duration\n{},2025-03-14 09:10:0{},60\n07700 900003,2025-03-1{} 10:00:00,5"
    ana, bo = log.format("07700 900002", 1, 5), log.format("+447700900001", 6, 6)
    analyst.offer({"calls_07700900001.csv": ana.encode(), "bo.csv": bo.encode()})
    expect(analyst.page.get_by_role("textbox", name="Owner of calls")).to_have_value("07700900001")
    analyst.page.get_by_role("textbox", name="Owner of bo").fill("Bo Lind +44 7700 900002")
    analyst.click("Use these owners")
    analyst.sees("3 people and 3 ties, from 3 of 4 rows")
    analyst.click("Open it")
    analyst.sees("3 people, 3 ties")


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
