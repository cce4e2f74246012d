from dataclasses import replace

from tests.cases import SIX
from tpd_core import Authorities, Settings, SolveOptions

CASE = replace(SIX, settings=Settings(1), options=SolveOptions("auto"))
LISTED = replace(CASE, settings=Settings(1, shortlist=("Ana", "Di")), authorities=Authorities(2))


def test_the_sidebar_sets_the_largest_plot_and_a_shortlist_that_one_undo_takes_back(visit):
    analyst = visit("Network", CASE)
    analyst.choose("Largest plot", "up to 2 people")
    analyst.choose("Shortlist", "At most 2 people")
    analyst.settle()
    chosen = analyst.saved()
    assert (chosen.settings.largest_plot, chosen.authorities.most) == (2, 2)
    assert chosen.settings.shortlist == ("Ana", "Di")
    analyst.fill("Resources", 2)
    analyst.choose("Largest plot", "any size")
    assert analyst.saved().settings == Settings(2, shortlist=("Ana", "Di"))
    analyst.click("Undo")
    assert (analyst.saved().settings, analyst.saved().authorities) == (Settings(2), Authorities())


def test_a_shortlist_with_too_little_room_is_refused_and_the_case_stays(visit):
    analyst = visit("Network", replace(LISTED, authorities=Authorities(2, kept=("Ana", "Di"))))
    analyst.choose("Shortlist", "At most 1 person")
    analyst.sees("has room for 1")
    assert analyst.saved().settings.shortlist == ("Ana", "Di")


def test_someone_off_the_list_who_must_be_watched_is_offered_a_place(visit):
    analyst = visit("What if", LISTED)
    analyst.click("Overrides")
    analyst.choose("Must always be watched", "Bo")
    analyst.sees("Bo must be watched, but is not on the shortlist")
    analyst.click("Add to the shortlist")
    case = analyst.saved()
    assert (case.game().shortlist, case.authorities.most) == (("Ana", "Bo", "Di"), 3)
