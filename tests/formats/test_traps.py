"""Small files that mislead an importer. tests/data/traps/README.md explains the table of outcomes."""

import csv
from pathlib import Path

import pytest

from tpd_core import AmbiguousFile, InputError, read_network

TRAPS = Path(__file__).parents[1] / "data" / "traps"
with (TRAPS / "expected.tsv").open(encoding="utf-8", newline="") as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_a_trap_is_read_asked_about_or_refused_by_name(row):
    files = [TRAPS / name for name in row["file"].split("+")]
    try:
        imported = read_network(files)
    except AmbiguousFile as question:
        assert row["may_stop"] == "ask"
        best = question.choices[0]
        assert f"{row['people']} people and {row['ties']} ties, such as" in best.label
        imported = read_network(files, options=best.options)
    except InputError as refusal:
        assert row["may_stop"] not in ("no", "ask") and row["may_stop"] in str(refusal)
        return
    network = imported.network
    assert (str(len(network)), str(len(network.ties))) == (row["people"], row["ties"])
    assert row["someone"] in ("", *network.labels.values())
    assert read_network(files, options=imported.report.understood).network == network
