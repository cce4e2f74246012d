import io
from dataclasses import replace

import openpyxl
from playwright.sync_api import expect

from tpd_core import Case, Settings
from tpd_core.formats import Upload, open_case, read_network
from tpd_core.generators import random_network

FILES = {
    "people.csv": b"name;capability\nAna;2,5\nBo;1\nCy;1\nDi;3\nEd;1\nFlo;1\n",
    "ties.csv": b"from;to\nAna;Bo\nBo;Ana\nBo;Cy\nCy;Di\nDi;Ed\n",
}
SIX = Case(
    read_network(Upload("ties.csv", FILES["ties.csv"]), Upload("people.csv", FILES["people.csv"])).network
)


def saved(analyst):
    return open_case(Upload("case.tpd.json", analyst.download("Save case")))[0]


def capabilities(analyst):
    return saved(analyst).network.capabilities.tolist()


def test_upload_edit_twice_undo_refresh_save_and_reopen(visit):
    analyst = visit("network")
    analyst.offer(FILES)
    analyst.sees("6 people and 4 ties")
    analyst.sees("two directions")
    analyst.click("Open it")
    analyst.edit_cell(1, 0.6, "7")
    analyst.edit_cell(2, 0.6, "9")
    analyst.sees("● Unsaved")
    assert capabilities(analyst) == [2.5, 7, 9, 3, 1, 1]

    analyst.click("Undo")
    analyst.page.reload()
    analyst.sees("6 people, 4 ties")
    analyst.go("Plan")
    analyst.sees("Watching 1 of 6 people")
    analyst.sees("● Unsaved")
    file = analyst.download("Save case")
    expect(analyst.page.get_by_text("● Unsaved")).to_have_count(0)

    other = visit()
    other.sees("19 people, 33 ties")
    other.upload({"case.tpd.json": file})
    other.sees("Watching 1 of 6 people")
    reopened = saved(other)
    assert reopened.network.capabilities.tolist() == [2.5, 7, 1, 3, 1, 1]
    assert reopened == open_case(Upload("", file))[0]
    assert reopened.solution is not None


def test_click_a_person_to_connect_merge_and_remove(visit):
    analyst = visit("network", case=SIX)
    analyst.sees("6 people, 4 ties")
    analyst.settle()
    analyst.click_person(5)
    expect(analyst.page.get_by_role("textbox", name="Name")).to_have_value("Flo")
    analyst.choose("Add a tie to", "Ana")
    analyst.sees("6 people, 5 ties")
    analyst.choose("Add a tie to", "Ana")
    analyst.sees("already have a tie")
    analyst.choose("Merge with", "Di")
    analyst.edit_cell(0, 0.93, "4")
    network = saved(analyst).network
    assert (network.find("Flo").capability, network.degrees[-1], network.strengths.max()) == (3, 3, 4)
    analyst.click("Remove this person")
    analyst.sees("4 people, 2 ties")
    analyst.click("Undo")
    analyst.click("Export")
    assert read_network(Upload("network.gexf", analyst.download("GEXF"))).network.ids == network.ids


def test_a_bad_file_changes_nothing_and_an_ambiguous_one_offers_the_choice(visit):
    analyst = visit("network")
    analyst.offer({**FILES, "people.csv": b"name,capability\nAna,2\nBo,-1\n"})
    analyst.sees("row 3")
    analyst.click("Close")
    analyst.sees("19 people, 33 ties")
    analyst.offer({"out.txt": b"% bip unweighted\n1 1\n2 1\n3 1\n3 2\n"})
    analyst.sees("2 people and 1 tie, such as 1 – 2")
    analyst.page.get_by_role("button", name="Read it so").first.click()
    analyst.sees("3 people and 3 ties.")


def test_start_empty_and_add_people(visit):
    analyst = visit("schedule")
    analyst.click("Open…")
    analyst.click("Start empty", role="radio")
    analyst.click("Open an empty network")
    analyst.sees("nobody in this network")
    analyst.go("Network")
    for name in ("Ana", "Bo"):
        analyst.page.get_by_placeholder("New person's name").fill(name)
        analyst.click("Add")
    analyst.go("Plan")
    analyst.sees("expected damage of 0.50")


def test_from_slider_to_override_to_pinned_scenario_to_schedule_to_download(visit):
    analyst = visit("what_if")
    analyst.move_resources(+1)
    analyst.sees("Watching one more person cuts the worst-case damage from 2.0")
    analyst.click("Overrides", role="tab")
    analyst.choose("Cannot be watched", "Mohamed Atta")
    analyst.sees("Obeying the overrides raises")
    analyst.choose("Must always be watched", "Mohamed Atta")
    analyst.sees("marked both")
    analyst.click("Dismiss")

    analyst.click("Before and after", role="tab")
    analyst.click("Pin this scenario")
    analyst.move_resources(-2)
    analyst.sees("Resources: 4 → 2")
    analyst.sees("This raises the worst-case damage")
    analyst.sees("more than the resources allow")
    analyst.click("Wrong estimates", role="tab")
    analyst.sees("Over 30 draws")
    analyst.click("Why this person?", role="tab")
    analyst.click_person(8)
    analyst.sees("Ziad Jarrah is watched")
    analyst.sees("Their most dangerous plots")

    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    _, *rows = openpyxl.load_workbook(io.BytesIO(analyst.download("Excel workbook")))["Schedule"].values
    assert [sum(column) for column in list(zip(*rows, strict=True))[1:]] == [2] * 14
    assert "Mohamed Atta" not in [row[0] for row in rows]
    drawn = saved(analyst).schedule
    analyst.move_resources(+1)
    analyst.sees("drawn from an earlier plan")
    case = saved(analyst)
    assert (case.schedule, case.pinned.game.resources, case.settings.cannot_watch) == (
        drawn,
        4,
        ("Mohamed Atta",),
    )

    analyst.go("Briefing")
    slides = analyst.page.frame_locator(".st-key-slides iframe")
    slides.get_by_role("button", name="Next").click()
    expect(slides.get_by_role("heading", name="of the unwatched damage")).to_be_visible()
    assert b"Ziad Jarrah" in analyst.download("Web page")
    analyst.page.get_by_text("Codes for names").click()
    analyst.settle()
    assert b"Jarrah" not in analyst.download("Web page")
    assert analyst.download("PowerPoint").startswith(b"PK")


def test_compare_judges_todays_list(visit):
    analyst = visit("compare", case=SIX)
    analyst.sees("Watch people at random")
    analyst.choose("today's watch list", "Cy")
    # With Cy watched, Di and Ed do 3 + 1 + 0.1 × 4.
    analyst.sees("Today's watch list: damage 4.40")
    expect(analyst.page.locator(".tpd-watched").last).to_have_text("Cy")
    expect(analyst.page.locator(".tpd-names").last).to_have_text("Di Ed")
    analyst.sees("The attacker's worst plot")
    analyst.page.get_by_text("way to rotate: a fixed cycle").click()
    analyst.sees("Fixed cycle, favouring the most capable (WCM)")
    assert saved(analyst).todays_list == ("Cy",)


def test_the_bottleneck_is_named_and_more_teams_still_buy_something(visit):
    analyst = visit("what_if", case=replace(SIX, settings=Settings(3)))
    named = "Di cannot be watched, and alone does"
    analyst.click("Overrides", role="tab")
    analyst.choose("Cannot be watched", "Di")
    analyst.sees(named)
    analyst.click("More resources", role="tab")
    analyst.sees("cuts the damage of the other plots")
    analyst.sees("This plan, for plots that can be watched")
    analyst.turn_to("Plan")
    analyst.sees(named)


def test_pages_say_what_is_missing_after_stop(visit, patient_server):
    analyst = visit(at=patient_server, case=Case(random_network("er2", 200), settings=Settings(10)))
    stop = analyst.stop
    analyst.sees("worst plot found")
    stop("Finding the plan")
    stop("Judging the usual rankings")
    analyst.sees("rivals went unjudged")
    analyst.page.get_by_role("link", name="What if", exact=True).click()
    stop("Solving for other resources")
    analyst.sees("Incomplete: not solved for resources of")
    analyst.page.get_by_role("tab", name="Wrong estimates").click()
    stop("Trying other capabilities")
    analyst.sees("of 30 draws")
    analyst.page.get_by_role("tab", name="Why this person?").click()
    analyst.page.get_by_role("combobox", name="Person").click()
    analyst.page.get_by_role("option").first.click()
    stop("Solving without watching them")
    analyst.sees("Incomplete: the work was stopped early")


def test_a_study_runs_stops_and_resumes(visit):
    analyst = visit("experiments")
    analyst.page.get_by_role("button", name="Run the study").click()
    expect(analyst.page.locator(".js-plotly-plot").first).to_be_visible(timeout=180_000)
    analyst.page.get_by_role("button", name="Stop").click()
    expect(analyst.page.get_by_role("button", name="Resume")).to_be_enabled()
