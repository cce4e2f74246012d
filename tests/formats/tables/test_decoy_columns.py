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


def ids_with_gaps(rng, rows):
    return [str(number) for number in sorted(rng.sample(range(5 * rows), rows))]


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


def as_upload(rng, columns):
    """The columns, by title, in any order."""
    titles = rng.sample(sorted(columns), len(columns))
    writer = csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t"))
    writer.writerows([titles, *zip(*map(columns.get, titles), strict=True)])
    return Upload("table", text.getvalue().encode())


def people_of(rng, kind, least=6):
    people = set()
    while len(people) < least:
        people |= {PEOPLE[kind](rng) for _ in range(rng.randint(least, 30))}
    return sorted(people)


def decoys_of(rng, rows, *titles):
    titles = (*titles, *rng.sample(sorted(DECOYS), rng.randint(1, 4)))
    return {title: DECOYS[title](rng, rows) for title in titles} | {"id": ids_with_gaps(rng, rows)}


def first_reading(file):
    try:
        return read_network(file)
    except AmbiguousFile as question:
        return read_network(file, options=question.choices[0].options)


@settings(max_examples=60)
@given(st.integers(0, 10**9))
def test_a_log_with_one_end_asks_for_its_owner(seed):
    rng = random.Random(seed)
    people = people_of(rng, rng.choice(["phones", "bare phones", "addresses"]))
    called = rng.choices(people, k=rng.randint(2 * len(people), 150))
    names = {person: PEOPLE["full names"](rng) for person in people}
    columns = decoys_of(rng, len(called), rng.choice(["Date", "Day", "Timestamp"]))
    columns[rng.choice(["Number", "address", "Numero"])] = called
    if is_named := rng.random() < 0.5:
        columns["Name"] = [names[person] for person in called]
    file = as_upload(rng, columns)
    with pytest.raises(AmbiguousFile, match="owner"):
        read_network(file)
    imported = read_network(file, options=ReadOptions(owner="Ana"))
    assert ties_in(imported) == {frozenset(("Ana", person)) for person in called}
    assert imported.network.find(called[0]).name == (names[called[0]] if is_named else called[0])


@settings(max_examples=60)
@given(st.integers(0, 10**9))
def test_an_id_with_gaps_is_no_end(seed):
    rng = random.Random(seed)
    accounts = [str(number) for number in rng.sample(range(1, 60), rng.randint(6, 20))]
    side = rng.choice([0, 3])  # Those who pay may be others than those who are paid.
    pairs = [(one, other) for one in accounts[: side or None] for other in accounts[side:] if one != other]
    ties = rng.choices(pairs, k=rng.randint(12, 80))
    titles = rng.choice([("TXN_ID", "ACCOUNT_ID", "COUNTER_PARTY"), ("Tunnus", "Maksaja", "Saaja")])
    columns = [ids_with_gaps(rng, len(ties)), *zip(*ties, strict=True), DECOYS["Cost"](rng, len(ties))]
    text = "\n".join(map(",".join, [(*titles, "Hinta"), *zip(*columns, strict=True)]))
    try:
        readings = [read(text)]
    except AmbiguousFile as question:
        readings = [read_network(Upload("t", text.encode()), options=way.options) for way in question.choices]
    assert set(map(frozenset, ties)) in map(ties_in, readings)


@settings(max_examples=60)
@given(st.integers(0, 10**9))
def test_a_second_credible_pair_is_named_or_asked_about(seed):
    rng, pairs = random.Random(seed), {}
    rows = rng.randint(20, 90)
    for titles in rng.sample([*PLAIN_ENDS, ("Payer", "Payee"), ("Soittaja", "Vastaaja")], 2):
        people = people_of(rng, rng.choice(sorted(PEOPLE)))
        pairs[titles] = [rng.sample(people, 2) for _ in range(rows)]
    ends = {
        title: [tie[at] for tie in ties] for titles, ties in pairs.items() for at, title in enumerate(titles)
    }
    try:
        imported = read_network(as_upload(rng, decoys_of(rng, rows) | ends))
    except AmbiguousFile as question:
        said = " ".join(way.label for way in question.choices)
    else:
        assert ties_in(imported) in [set(map(frozenset, ties)) for ties in pairs.values()]
        said = " ".join(imported.report.warnings)
    assert all(repr(title) in said for title in ends)


@settings(max_examples=30)
@given(st.integers(0, 10**9))
def test_the_parties_win_over_the_equipment_between_them(seed):
    rng = random.Random(seed)
    people = people_of(rng, "numbers") + people_of(rng, "bare phones")
    gateway = {person: str(rng.randrange(10**8, 10**8 + 6)) for person in people}
    ties = [rng.sample(people, 2) for _ in range(rng.randint(10, 90))]
    columns = decoys_of(rng, len(ties))
    for at, (number, address) in enumerate([("callingNumber", "origIpAddr"), ("calledNumber", "destIpAddr")]):
        columns |= {number: [tie[at] for tie in ties], address: [gateway[tie[at]] for tie in ties]}
    assert ties_in(first_reading(as_upload(rng, columns))) == set(map(frozenset, ties))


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
