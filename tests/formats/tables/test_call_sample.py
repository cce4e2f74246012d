"""The fictional call log that comes as a sample."""

import csv
import re

from tpd_core import read_network
from tpd_core.formats import CALLS_FILES, sample_folder


def rows_of(name):
    with (sample_folder() / name).open(newline="") as file:
        return list(csv.DictReader(file))


def test_the_sample_is_its_two_files():
    calls, people = map(rows_of, CALLS_FILES)
    network = read_network("calls").network
    assert {frozenset((tie.source, tie.target)) for tie in network.ties} == {
        frozenset((call["Caller"], call["Callee"])) for call in calls
    }
    assert {person.id: (person.name, dict(person.attributes)) for person in network.people} == {
        row["ID"]: (row["Name"], {"Role": row["Role"], "Group": row["Group"]}) for row in people
    }
    assert set(network.capabilities) == {1}


def test_the_sample_is_plainly_fictional():
    network = read_network("calls").network
    assert "fictional" in network.description
    assert len(network) == 120
    assert all(re.fullmatch(r"07700 900\d{3}", number) for number in network.ids)
