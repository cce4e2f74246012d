import datetime
from dataclasses import replace
from itertools import combinations

import lxml.html
import pytest

import tpd_core as api
from tests.awkward import IDS, NAMES, NETWORK
from tests.cancelling import CancelAfter
from tests.cases import SIX

CASE = replace(SIX, settings=api.Settings(1))
QUICKLY = ("--time-limit", 3)


@pytest.fixture
def path(tmp_path):
    api.save_case(CASE, tmp_path / "case.tpd.json")
    return tmp_path / "case.tpd.json"


def test_it_gives_a_plan_within_two_people_with_its_price_and_saves_it(as_json, path):
    printed = as_json("shortlist", path, "--people", 2, "-o", path, *QUICKLY)
    values = {
        pair: api.solve(replace(CASE.game(), shortlist=pair), method="full-lp").damage
        for pair in combinations(CASE.network.ids, 2)
    }
    value = values[tuple(printed["shortlist"])]
    assert printed["lower_bound"] - 1e-6 <= value <= printed["upper_bound"] + 1e-6
    assert printed["anyone"]["lower_bound"] <= min(values.values())
    assert {person for person, share in printed["coverage"].items() if share} <= set(printed["shortlist"])
    assert api.choose_shortlist(CASE.game(), 2, time_limit=1).to_dict().keys() == printed.keys()
    reopened = as_json("solve", path)
    assert (reopened["method"], reopened["seconds"]) == ("auto", printed["seconds"])


def test_keep_bar_and_dates_with_caseloads(tpd, path):
    flags = ["--keep", "Flo", "--bar", "Di", "--method", "caseloads", "--pin", "Ed=1", "-r", 2, *QUICKLY]
    out = tpd("shortlist", path, "--people", 3, *flags, "-o", path).out
    assert "for these people" in out and "another shortlist may do better" in out and "ptimal" not in out
    chosen = api.open_case(path)[0]
    assert {"Flo", "Ed"} < set(chosen.settings.shortlist) and "Di" not in chosen.settings.shortlist
    assert chosen.solution.plan.has_teams
    tpd("shortlist", path, "--authority-ends", "Flo=2030-01-02", "--authority-ends", "2030-03-31", "-o", path)
    dated = api.open_case(path)[0]
    assert dated.solution.plan == chosen.solution.plan
    ends = dict.fromkeys(chosen.settings.shortlist, datetime.date(2030, 3, 31))
    assert dated.authorities == api.Authorities(3, ["Flo"], ["Di"], ends | {"Flo": datetime.date(2030, 1, 2)})


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ((), "give --people"),
        (("--people", 0), "size of the shortlist"),
        (("--people", 2, "--keep", "Di", "--bar", "Di"), "'Di' is kept"),
        (("--people", 2, "--authority-ends", "Di=soon"), "not 'Di=soon'"),
        (("--people", 2, "--pages", "pages.pdf"), ".html"),
    ],
)
def test_a_slip_gets_one_line(tpd, path, flags, message):
    outcome = tpd("shortlist", path, *flags)
    assert outcome.status == 2 and message in outcome.err


def test_a_page_has_the_facts_the_cost_the_stand_in_and_the_marking(tpd, as_json, path, tmp_path):
    people = [
        api.Person(f"0770 {number}", capability, name, {"Cell": cell})
        for number, (name, capability, cell) in enumerate(
            zip(["Ana", "Bo", "Cy", "Di", "Ed", "Flo"], [5, 1, 4, 1, 1, 1], "NNSSSN", strict=True)
        )
    ]
    calls = {"contacts": 9, "first contact": "2025-01-03", "last contact": "2025-02-14"}
    ties = [api.Tie("0770 0", "0770 1", attributes={"contacts": 2}), api.Tie("0770 2", "0770 0", 1, calls)]
    api.save_case(api.Case(api.Network(people, ties), settings=api.Settings(1, shortlist=["0770 0"])), path)
    tpd("shortlist", path, "--pages", tmp_path / "pages.html", "--marking", "OFFICIAL", *QUICKLY)
    (page,) = lxml.html.parse(tmp_path / "pages.html", lxml.html.HTMLParser(encoding="utf-8")).iter("section")
    rows = [[cell.text_content() for cell in row] for row in page.iter("tr")]
    assert rows[0] == ["Id", "0770 0"] and ["Contacts by Cell", "S (1), N (1)"] in rows
    assert ["In contact with", "2 people, 11 times in all. Nobody has more ties."] in rows
    assert rows[-2:] == [["Cy (0770 2)", "9", "2025-01-03", "2025-02-14"], ["Bo (0770 1)", "2", "", ""]]
    text = page.text_content()
    assert "from 4.00 to 11.50" in text and "stand-in found is Cy (0770 2)" in text
    assert text.count("OFFICIAL") == 2 and "no evidence" in text and "no legal grounds" in text
    assert as_json("whatif", "person", path, "Ana")["stand_in"] == "0770 2"


def test_stopped_pages_say_what_they_lack_and_names_stay_text(tmp_path):
    case = api.Case.of(api.solve(api.Game(NETWORK, 2, shortlist=IDS)))
    api.write_person_pages(case, tmp_path / "pages.html", cancel=CancelAfter(0))
    document = lxml.html.fromstring((tmp_path / "pages.html").read_text(encoding="utf-8"))
    assert document.text_content().count("had not been worked out") == len(IDS)
    assert NAMES[0] in document.text_content() and not document.xpath("//img | //script")
