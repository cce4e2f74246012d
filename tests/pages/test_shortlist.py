import csv
import datetime
from dataclasses import replace

from tests.cases import SIX
from tpd_core import Authorities, Settings, SolveOptions, View

CASE = replace(SIX, settings=Settings(1), options=SolveOptions("auto"))
LISTED = replace(CASE, settings=Settings(1, shortlist=("Ana", "Di")), authorities=Authorities(2))


def test_the_sidebar_sets_the_largest_plot_and_a_shortlist_that_one_undo_takes_back(visit):
    analyst = visit("Network", CASE)
    analyst.click("Assumptions")
    analyst.choose("Largest plot", "Up to 2 people")
    analyst.choose("Shortlist", "At most 2 people")
    analyst.settle()
    chosen = analyst.saved()
    assert (chosen.settings.largest_plot, chosen.authorities.most) == (2, 2)
    assert len(chosen.settings.shortlist) == 2
    analyst.fill("Resources", 2)
    analyst.choose("Largest plot", "Any size")
    assert analyst.saved().settings == Settings(2, shortlist=chosen.settings.shortlist)
    analyst.click("Undo")
    assert (analyst.saved().settings, analyst.saved().authorities) == (Settings(2), Authorities())


def test_a_shortlist_with_too_little_room_is_refused_and_the_case_stays(visit):
    analyst = visit("Network", replace(LISTED, authorities=Authorities(2, kept=("Ana", "Di"))))
    analyst.choose("Shortlist", "At most 1 person")
    analyst.sees("has room for 1")
    assert analyst.saved().settings.shortlist == ("Ana", "Di")


def test_someone_off_the_list_who_must_be_watched_is_offered_a_place(visit):
    analyst = visit(
        "Network", replace(LISTED, settings=replace(LISTED.settings, resources=2), view=View(focus="Ana"))
    )
    analyst.click("Select the 2 shown")
    analyst.choose("Override", "Must be watched")
    analyst.go("Plan")
    analyst.sees("Bo must be watched, but is not on the shortlist")
    analyst.click("Add to the shortlist")
    case = analyst.saved()
    assert (case.game().shortlist, case.authorities.most) == (("Ana", "Bo", "Di"), 3)


def test_the_tab_prices_the_list_and_chooses_around_someone_barred(visit):
    analyst = visit("What if", LISTED)
    analyst.click("Shortlist")
    analyst.sees("With a shortlist of 2 people")
    analyst.sees("but none can get below")
    analyst.sees("The next to add is")
    analyst.sees("Top by capability, then ties")
    analyst.click("Keep or bar")
    analyst.choose("Keep on it", "Ana")
    assert analyst.saved().settings == LISTED.settings
    analyst.choose("Bar from it", "Di")
    analyst.wait_until(lambda: analyst.widget("Undo"))
    changed = analyst.saved()
    assert changed.authorities == Authorities(2, ("Ana",), ("Di",))
    assert "Ana" in changed.settings.shortlist and "Di" not in changed.settings.shortlist
    analyst.click("Undo")
    assert (analyst.saved().settings, analyst.saved().authorities.barred) == (LISTED.settings, ())


def test_the_schedule_stops_at_a_date_and_says_so(visit):
    analyst, end = visit("What if", LISTED), datetime.date.today() + datetime.timedelta(days=2)
    analyst.click("Shortlist")
    analyst.click("Authority dates")
    analyst.fill("Last day", end)
    analyst.click("Set the date")
    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    analyst.sees(f"Authority ends on {end.day} {end:%B %Y} for Ana, Di.")
    _, *rows = csv.reader(analyst.download("CSV").decode().splitlines())
    tasked = [sum(map(int, day)) for day in list(zip(*rows, strict=True))[1:]]
    assert tasked == [1] * 3 + [0] * 11
    assert analyst.widget("Draw a new schedule") is None


def test_ids_are_in_the_table_in_search_and_on_the_card(visit):
    analyst = visit("Network", "calls")
    assert "Id" in analyst.table_headings()
    analyst.choose("Search by name", "07700 900261")
    analyst.sees("Id: 07700 900261")
    assert analyst.widget("Name").value == "Rowan Marlowe"
