"""Nothing that a coded briefing withholds is anywhere in its files, and the files are sound."""

import io
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pptx import Presentation

import tpd_core
from tests.report.test_briefing import all_text
from tests.report.test_tasking import solution_of
from tpd_core import BriefingSettings, Case, Filter, Game, Network, Person, Plan, Tie, View
from tpd_core.report.briefing.anonymity import Redactor
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.exports import BRIEFING_FILES

NETWORK = Network(
    [
        Person("07700 900709", 3, "Hesper Birchall", {"Role": "quartermaster", "Surname": "Birchall"}),
        Person("07700 900738", 2, "Alden Fernhill", {"Alias": "Abu Zarqa", "Armed": "no", "Sex": "A"}),
        Person("c", 1, "Cyra", {"Remark": "was seen near the Vauxhall depot", "Account": 48151}),
    ],
    [Tie("07700 900709", "c", attributes={"Place": "Quayside", "Seconds": 120}), Tie("07700 900738", "c")],
    "kestrel_intercepts",
)
SOLUTION = solution_of(Game(NETWORK, 1), Plan.from_lists(NETWORK, [(["07700 900709"], 1)]))
EARLIER = Network([Person("gone-id", name="Osric Thorne")])
CASE = Case(
    NETWORK,
    name="Operation Heron",
    pinned=solution_of(Game(EARLIER, 1), Plan.from_lists(EARLIER, [(["gone-id"], 1)])),
    todays_list=("Wendeline",),
    view=View(filters=[Filter("Role", ["quartermaster", "paymaster"]), Filter("Account", most=73519)]),
)
SECRETS = [
    *("+447700900709", "0770 090 0709", "Heron", "kestrel", "Marchbanks", "quartermaster", "paymaster"),
    *("73519", "Zarqa", "Vauxhall", "48,151", "Quayside", "Thorne", "Wendeline", "0161 496 0123"),
]


def briefing_with(**settings):
    settings = BriefingSettings(**{"anonymise": True, "author": "Ida Marchbanks", **settings})
    return Briefing(replace(CASE, briefing=settings), SOLUTION)


@pytest.mark.parametrize("ending", BRIEFING_FILES)
@pytest.mark.parametrize("field", ["title", "notes", "marking"])
def test_no_secret_is_anywhere_in_the_file(field, ending):
    # A few at a time, as a long marking is cut short.
    for start in range(0, len(SECRETS), 5):
        secrets = SECRETS[start : start + 5]
        briefing = briefing_with(sections=["plan"], **{field: ", ".join([*secrets, "Fin"])})
        text = all_text(BRIEFING_FILES[ending].make(briefing))
        assert [each for each in secrets if re.search(rf"(?i)(?<!\d){re.escape(each)}(?!\d)", text)] == []
        assert (", Fin" in text) == (ending != ".svg" or field == "marking")


@pytest.mark.parametrize(
    ("notes", "expected"),
    [
        ("Uses +447700900709, 0770 090 0709", "Uses P1, P1"),
        ("Rang 07700900709 07700-900-738 3 times", "Rang P1 P2 3 times"),
        ("On 2025-01-03 (07700) 900709 rang", "On 2025-01-03 P1 rang"),
        ("Her other phone is +44 7700 900999.", "Her other phone is [number]."),
        ("Birchall leads Operation Heron", "P1 leads [name]"),
    ],
)
def test_what_stands_in_for_a_secret(notes, expected):
    assert briefing_with(notes=notes).notes == expected


def test_ordinary_words_dates_and_amounts_stay():
    notes = (
        "A plan for the operation: no one seen for 120 s, 03/01/2025 14:30, 2024-2025, 1,250,000 or 3.141592."
    )
    assert briefing_with(notes=notes).notes == notes


@st.composite
def written(draw, country, national):
    prefixes = ["", "0", "(0)", country, f"+{country}", f"00{country} ", f"+{country} (0)", f"(+{country}) 0"]
    gaps = st.sampled_from(["", "", "", " ", "-", ".", "\xa0", "–", " - ", "/", "\u200b"])
    body = national[0] + "".join(draw(gaps) + digit for digit in national[1:])
    return draw(st.sampled_from(prefixes)) + draw(st.sampled_from([body, f"({national[:3]}) {national[3:]}"]))


@given(st.sampled_from(["1", "44", "353"]), st.integers(10**7, 10**10 - 1).map(str), st.data())
def test_no_spelling_of_a_number_survives(country, national, data):
    known, mention = data.draw(written(country, national)), data.draw(written(country, national))
    zero = data.draw(st.sampled_from("0٠０"))
    mention = mention.translate({ord("0") + digit: ord(zero) + digit for digit in range(10)})
    coded = Redactor(Network([Person(known)])).redact(f"Ring {mention}, today.", {known: "PX"})
    assert re.fullmatch(r"Ring \W*PX\W*, today\.", coded)


def test_no_two_shapes_on_a_slide_share_an_id():
    network = tpd_core.read_network("krebs19").network
    solution = solution_of(Game(network, 1), Plan.from_lists(network, [(network.ids[:1], 1)]))
    deck = Presentation(io.BytesIO(BRIEFING_FILES[".pptx"].make(Briefing(Case(network), solution))))
    for slide in deck.slides:
        ids = slide.element.xpath(".//p:cNvPr/@id")
        assert len(ids) == len(set(ids)) > 1


@pytest.mark.parametrize("ending", BRIEFING_FILES)
def test_a_briefing_says_which_version_made_it(ending):
    assert f"TPD {tpd_core.__version__}" in all_text(BRIEFING_FILES[ending].make(briefing_with(sections=[])))
