"""Tie tables with decoy columns and unhelpful headings are read correctly or asked about, never misread."""

import csv
import datetime
import io
import random
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tpd_core import AmbiguousFile, ReadOptions, Upload, read_network

SYLLABLES = ["ra", "len", "mo", "tis", "ka", "vor", "ul", "be", "sha", "dor", "in", "pe"]


def word(rng):
    return "".join(rng.choices(SYLLABLES, k=rng.randint(2, 3))).title()


def moment(rng):
    return datetime.datetime(2024, 1, 1) + datetime.timedelta(seconds=rng.randrange(10**7))


def one_of(*values):
    return lambda rng, rows: rng.choices(values, k=rows)


def each(cell):
    return lambda rng, rows: [cell(rng) for _ in range(rows)]


def towers(rng, rows, least_stays):
    """Where a call began and ended: one population, like people, but often the same place twice."""
    sites = [f"T{number}" for number in rng.sample(range(100, 999), rng.randint(3, 30))]
    stays = max(least_stays, rng.choice([0, 0.5, 0.9, 1]))
    firsts = rng.choices(sites, k=rows)
    return firsts, [site if rng.random() < stays else rng.choice(sites) for site in firsts]


PEOPLE = {
    "names": word,
    "full names": lambda rng: f"{word(rng)} {word(rng)}",
    "phones": lambda rng: f"07700 900{rng.randrange(1000):03}",
    "bare phones": lambda rng: f"447700900{rng.randrange(1000):03}",
    "addresses": lambda rng: f"{word(rng).lower()}@example.org",
    "codes": lambda rng: f"P{rng.randrange(1000)}",
    "numbers": lambda rng: str(rng.randrange(1000, 1900)),
}
DECOYS = {
    "Date": each(lambda rng: f"{moment(rng):%Y-%m-%d}"),
    "Day": each(lambda rng: f"{moment(rng):%d/%m/%Y %H:%M}"),
    "Timestamp": each(lambda rng: str(1_704_067_200 + rng.randrange(10**7))),
    "Start": each(lambda rng: f"{moment(rng):%H:%M}"),
    "End": each(lambda rng: f"{moment(rng):%H:%M}"),
    "Duration": each(lambda rng: str(rng.randint(1, 600))),
    "Length": each(lambda rng: f"00:{moment(rng):%M:%S}"),
    "No": lambda rng, rows: [str(number + 1) for number in range(rows)],
    "Ref": lambda rng, rows: [f"R{number + 1:04}" for number in range(rows)],
    "Answered": one_of("yes", "no"),
    "Roaming": one_of("0", "1"),
    "Type": one_of("voice", "sms", "data"),
    "Direction": one_of("In", "Out"),
    "Cost": each(lambda rng: f"{rng.random() * 9:.2f}"),
    "Operator": one_of("Northwave"),
}
PLAIN_ENDS = [
    ("source", "target"),
    ("Calling Number", "Called Number"),
    ("A Party", "B Party"),
    ("From", "To"),
]
ODD_WORDS = ["Soittaja", "Vastaaja", "Päivä", "Kesto", "Laji", "Tunnus", "Huomio", "Kello", "Hinta", "Tila"]


def table(seed, headings):
    """A table's text, and the ties in it."""
    rng = random.Random(seed)
    person = rng.choice(list(PEOPLE.values()))
    people = sorted({person(rng) for _ in range(rng.randint(6, 40))})
    ties = [rng.sample(people, 2) for _ in range(rng.randint(len(people), 120))]
    titles = rng.sample(sorted(DECOYS), rng.randint(0, 6))
    decoys = [DECOYS[title](rng, len(ties)) for title in titles]
    if rng.random() < 0.4:
        # Under the ends' own headings, and never twice the same, places cannot be told from people.
        least_stays = 0.3 if headings == "misleading" else 0
        titles, decoys = ["First Cell", "Last Cell", *titles], [*towers(rng, len(ties), least_stays), *decoys]
    columns = [*zip(*ties, strict=True), *decoys]
    titles = [*rng.choice(PLAIN_ENDS), *titles]
    if headings == "odd":
        titles = rng.sample(ODD_WORDS, len(columns))
    elif headings == "numbered":
        titles = None
    elif headings == "misleading":
        titles = [*rng.sample(ODD_WORDS, 2), *rng.choice([("Source", "Target"), ("From", "To")]), *titles[4:]]
        titles = titles[: len(columns)]
    order = rng.sample(range(len(columns)), len(columns))
    writer = csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t"))
    if headings != "missing":
        writer.writerow([titles[at] for at in order] if titles else range(len(order)))
    writer.writerows(zip(*(columns[at] for at in order), strict=True))
    return Upload("table", text.getvalue().encode()), set(map(frozenset, ties))


def ties_in(imported):
    return {tie.ends for tie in imported.network.ties}


def could_start_with_a_tie(file):
    """Two unknown words above nothing but one-word names. The same bytes could be a list with no headings."""
    return re.fullmatch(r"([A-Z][a-zä]+[,;\t][A-Z][a-zä]+\r\n)+", file.data.decode()) is not None


@settings(max_examples=100)
@given(st.integers(0, 10**9))
def test_a_plainly_headed_table_is_never_asked_about(seed):
    file, ties = table(seed, "plain")
    assert ties_in(read_network(file)) == ties


@pytest.mark.parametrize("headings", ["missing", "odd", "numbered", "misleading"])
@settings(max_examples=80)
@given(st.integers(0, 10**9))
def test_any_other_is_read_correctly_or_asked_about(headings, seed):
    file, ties = table(seed, headings)
    assume(headings == "missing" or not could_start_with_a_tie(file))
    try:
        readings = [read_network(file)]
    except AmbiguousFile as question:
        readings = [
            read_network(file, options=way.options) for way in question.choices if "fails" not in way.label
        ]
    assert ties in map(ties_in, readings)


def test_headings_that_look_just_like_two_more_people_are_a_tie_with_a_warning():
    file, ties = table(31, "odd")
    assert could_start_with_a_tie(file)
    imported = read_network(file)
    assert ties_in(imported) == ties | {frozenset(("Tunnus", "Huomio"))}
    assert "If it holds headings" in imported.report.warnings[0]
    assert ties_in(read_network(file, options=ReadOptions(header=True))) == ties


@pytest.mark.parametrize("headings", ["missing", "odd"])
@pytest.mark.parametrize("seed", [20, 46, 154, 195, 211])
def test_people_whom_release_1_found_beside_towers_are_read_with_a_warning(seed, headings):
    file, ties = table(seed, headings)
    imported = read_network(file)
    assert ties_in(imported) == ties
    assert any("look like ties too" in warning for warning in imported.report.warnings)


def read(text):
    return read_network(Upload("table", text.encode()))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("from,to\n2024-01-02,2024-01-05\n2024-02-01,2024-02-03", "'from' holds dates"),
        ("from,to\nAna,Ana\nBo,Bo\nAna,Bo", "someone to themselves"),
        ("from,to\nAna,Bo\nBo,Cy\nsource,target\nDi,Ed", "row 4 holds headings"),
        ("Incident,Date,Suspect\n17,2024-01-02,Ana\n17,2024-01-02,Bo\n18,2024-01-09,Bo", "cases, events"),
    ],
)
def test_a_result_that_cannot_be_right_is_a_question(text, doubt):
    with pytest.raises(AmbiguousFile, match=doubt):
        read(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Ana Ruiz,Bo Lind\nCy Holt,Di Orly\nDi Orly,Ed Berg", "Row 1"),
        ("Ana,Lodge\nBo,Lodge\nAna,Club\nCy,Club\nCy,Lodge", "Nobody is in both"),
        ("1 2 1\n2 3 0\n3 4 2\n4 5 1", "is 0"),
    ],
)
def test_a_lesser_doubt_is_a_warning_that_comes_first(text, doubt):
    report = read(text).report
    assert doubt in report.warnings[0] and report.notes[0] == report.warnings[0]
    assert report.warnings[0] not in report.routine_notes
