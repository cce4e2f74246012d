"""Plain lists of ties, which release 1 read correctly, open with no question."""

import csv
import io
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tpd_core import ReadOptions, Upload, read_network
from tpd_core.formats import load_sample

NAMES = ["Rena", "Ivo", "Tam", "Ulla", "Bram", "Zoe", "Kofi", "Mei", "Omar", "Lars", "Nia", "Petr"]
SPELLINGS = [
    NAMES,
    [f"Abu {name}" for name in NAMES],
    [f"{name[::-1].title()}, {name}" for name in NAMES],
    [f"P{number}" for number in range(12)],
]


def plain_table(seed):
    """A list's bytes and its ties. The people may be on two sides, and the first pair may stand alone."""
    rng = random.Random(seed)
    people = rng.sample(rng.choice(SPELLINGS), 12)
    pairs = [(one, other) for one in people[2:7] for other in people[rng.choice([2, 7]) :] if one != other]
    ties = [tuple(people[:2])] * rng.randint(0, 1) + rng.sample(pairs, rng.randint(2, 14))
    top = rng.choice(
        [[], ["source", "target"], ["source", "target", "weight"], ["handler", "agent", "weight"]]
    )
    rows = [[*tie, rng.choice([0, 1, 2])][: max(2, len(top))] for tie in ties]
    csv.writer(text := io.StringIO(), delimiter=rng.choice(";\t")).writerows([top] * bool(top) + rows)
    return text.getvalue().encode(), set(map(frozenset, ties))


@settings(max_examples=200)
@given(st.integers(0, 10**9))
def test_a_plain_list_opens_whole(seed):
    data, ties = plain_table(seed)
    assert {tie.ends for tie in read_network(Upload("ties.csv", data)).network.ties} == ties


def test_a_file_named_calls_is_not_the_sample(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("calls").write_text("from,to\nAna,Bo")
    assert read_network("calls").network.ids == ("Ana", "Bo")
    assert len(load_sample("calls")) == 120


@pytest.mark.parametrize("chance", ["60", "high"])
def test_a_detection_column_that_nobody_asked_for_refuses_nothing(chance):
    people = Upload("people", f"id,capability,detection chance\na,1,0.5\nb,1,{chance}".encode())
    imported = read_network(Upload("ties", b"source,target\na,b"), people)
    first = imported.network.people[0]
    assert (first.detection, first.attributes) == (None, {"detection chance": 0.5})
    assert "kept as an attribute" in imported.report.warnings[0]


@pytest.mark.parametrize("ends", [("2", "3"), ("1", "2")])
def test_an_empty_first_column_counts_unless_it_is_picked(ends):
    file = Path(__file__).parents[2] / "data/traps/asterisk_master.csv"
    imported = read_network(file, options=ReadOptions(source_column=ends[0], target_column=ends[1]))
    assert set(imported.network.ids) == {"4101", "4102", "4103", "4104"}
    assert read_network(file, options=imported.report.understood).network == imported.network


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("since", [None, "2025-03-01"])
def test_one_log_shows_the_order_of_day_and_month_for_another(step, since):
    shared = b"from,to,date\nAna,Bo,03/04/2025 10:00\n"
    files = [Upload("clear", shared + b"Ana,Cy,03/25/2025 11:00"), Upload("unclear", shared)][::step]
    tie = read_network(files, options=ReadOptions(since=since)).network.ties[0]
    assert (tie.attributes["contacts"], tie.attributes["last contact"]) == (1, "2025-03-04")
