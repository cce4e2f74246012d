"""Every export reads back as the network that was written."""

import csv
import datetime
import io
import json
import re
import stat
import tempfile
import zipfile
from itertools import combinations

import networkx
import openpyxl
import pytest
from defusedxml import ElementTree
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tpd_core import InputError, Network, Person, Tie
from tpd_core.formats import (
    EXPORTS,
    SAMPLES,
    TEMPLATES,
    Upload,
    export_network,
    from_networkx,
    load_sample,
    read_network,
    sample_folder,
    table_to_csv,
    tables_to_xlsx,
    to_networkx,
    write_atomically,
)
from tpd_core.formats.writers.formula_guard import guarded, unguarded

AWKWARD = [
    *("=1+1", "007", "7", "NA", "'=x", "''=x", "'7", "-5", "1.0", "true", "@a", "# a", "%", "a;b;c;d", "a,b"),
    *(
        '"q"',
        "'q'",
        '="7"',
        "a\nb",
        "<r>&</r>",
        "Zoë 李",
        "source",
        "target",
        "Total",
        "name",
        "id",
        "_x0041_",
    ),
    *("a;=1+1", "a;'=1", "a\n-b", "a b", "a_b"),
]
texts = st.sampled_from(AWKWARD) | st.text("ab1'\",;=#|", min_size=1, max_size=4)
keys = st.sampled_from(
    [
        "role",
        "weight",
        "label",
        "Name",
        "id",
        "x",
        "y",
        "coverage",
        "capability",
        "strength",
        "to",
        "attribute:a",
        "home town",
        "home_town",
        "tpd.id",
    ]
)
values = texts | st.booleans() | st.integers(-(10**14), 10**14) | st.floats(-1e20, 1e20)
attributes = st.dictionaries(keys, values, max_size=3)
amounts = st.floats(0, 1e15) | st.just(1.234)


@st.composite
def networks(draw):
    ids = draw(st.lists(texts, unique=True, max_size=5))
    people = [Person(person, draw(amounts), draw(st.just("") | texts), draw(attributes)) for person in ids]
    ties = [
        Tie(*ends, draw(amounts), draw(attributes)) for ends in combinations(ids, 2) if draw(st.booleans())
    ]
    return Network(
        people, ties, draw(st.sampled_from(["", "Heron & co"])), draw(st.sampled_from(["", "a\nb"]))
    )


@pytest.mark.parametrize("format", EXPORTS)
@settings(max_examples=50)
@given(networks(), st.booleans())
def test_an_export_reads_back_the_same(format, network, with_results):
    positions = {person: (at / 3, -2.0 * at) for at, person in enumerate(network.ids) if with_results}
    coverage = dict.fromkeys(network.ids, 0.25) if with_results else None
    back = read_network(Upload("", export_network(network, format, coverage=coverage, positions=positions)))
    assert (back.network, back.positions) == (network, positions)


@given(networks())
@example(
    Network(
        map(Person, ("-5", "007", "NA", "1")),
        [
            Tie("-5", "007", 1.234),
            Tie("-5", "NA", 1.234, {"a": "x", "b": "x", "c": 1000000}),
            Tie("NA", "1", 0),
        ],
    )
)
@example(Network([Person("7"), Person("1.0")], [Tie("7", "1.0")]))
@example(Network(map(Person, ("a", "source", "target")), [Tie("a", "target"), Tie("source", "target")]))
@example(Network(map(Person, ("a", "b", "a;b")), [Tie("a", "b"), Tie("b", "a;b")]))
@example(
    Network(map(Person, ("A <a@x.org>", "b@x.org")), [Tie("A <a@x.org>", "b@x.org", 1, {"CC": "c@x.org"})])
)
def test_the_unzipped_csv_pair_reads_back_the_same(network):
    archive = zipfile.ZipFile(io.BytesIO(export_network(network, "csv")))
    back = read_network(*(Upload(name, archive.read(name)) for name in ("ties.csv", "people.csv"))).network
    assert (back.people, back.ties) == (network.people, network.ties)


@given(networks())
def test_networkx_in_and_out(network):
    back = from_networkx(to_networkx(network, dict.fromkeys(network.ids, 0.5)))
    assert back == network


def test_nodes_that_are_the_same_as_text_are_refused():
    with pytest.raises(InputError, match="both '1'"):
        from_networkx(networkx.Graph([(1, "1")]))


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_another_program_finds_the_coverage(format):
    network = Network([Person("a", 2), Person("b")], [Tie("a", "b")])
    data = export_network(
        network, format, coverage={"a": 0.75, "b": 0.25}, positions={"a": (0, 1), "b": (2, 3)}
    )
    graph = getattr(networkx, f"read_{format}")(io.BytesIO(data))
    assert dict(graph.nodes(data="coverage")) == {"a": 0.75, "b": 0.25}


@pytest.mark.parametrize("format", EXPORTS)
def test_characters_that_a_file_cannot_hold_are_spelled_out(format):
    network = Network([Person("a\x01\ud800", attributes={"\x02": "\0"})], name="\udfff")
    assert read_network(Upload("", export_network(network, format))).network.ids == (r"a\x01\ud800",)


def test_formulas_stay_text_and_nothing_touches_the_disk(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "/nowhere")
    rows = [["who", "when", "change"], ["=1+1", datetime.date(2030, 1, 2), -1]]
    assert table_to_csv(rows).decode("utf-8-sig").splitlines()[1] == "'=1+1,2030-01-02,-1"
    cells = openpyxl.load_workbook(io.BytesIO(tables_to_xlsx({"Days": rows})))["Days"][2]
    assert [cell.data_type for cell in cells] == ["s", "d", "n"]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("text", ["a;=1+1", "a; @b", 'a;"=1+1"', "a\t+1", "a\n=1+1", "a\r-1", ";=1;=2"])
def test_no_separator_splits_a_formula_out_of_a_cell(text, separator):
    written = table_to_csv([["first", text]]).decode("utf-8-sig")
    rows = csv.reader(io.StringIO(written, newline=""), delimiter=separator)
    assert [cell for row in rows for cell in row if cell.lstrip('" ').startswith(tuple("=+-@"))] == []


@given(st.text("a1;\t\n'=- ", max_size=8))
def test_a_guard_comes_off_exactly(text):
    assert unguarded(guarded(text)) == text


@pytest.mark.parametrize("name", ["'q'", "=q'", "a;=1+1"])
def test_a_row_of_guarded_text_reads_back(name):
    network = Network([Person(name)])
    assert read_network(Upload("", export_network(network, "csv"))).network == network


def test_gexf_gives_the_graph_only_what_its_schema_allows():
    graph = ElementTree.fromstring(export_network(load_sample("krebs19"), "gexf")).find("{*}graph")
    assert graph.attrib.keys() == {"defaultedgetype", "mode"}


def test_a_gexf_name_is_read_from_an_earlier_export_but_not_from_others_keywords():
    file = '<gexf><meta><keywords>k</keywords></meta><graph {}><nodes><node id="a"/></nodes></graph></gexf>'
    names = [read_network(Upload("", file.format(name).encode())).network.name for name in ('name="N"', "")]
    assert names == ["N", ""]


@given(networks())
def test_graphml_ids_and_attribute_names_are_name_tokens(network):
    root = ElementTree.fromstring(export_network(network, "graphml"))
    tokens = [e.get(name) for e in root.iter() for name in ("id", "source", "target", "attr.name")]
    assert [token for token in tokens if token is not None and not re.fullmatch(r"[\w.:-]+", token)] == []


def test_graphml_keeps_valid_ids_and_the_others_survive_another_program():
    network = Network([Person("a b"), Person("a_b"), Person("Zoë")], [Tie("a b", "a_b")])
    graph = networkx.read_graphml(io.BytesIO(export_network(network, "graphml")))
    assert list(graph) == ["a_b.0", "a_b", "Zoë"]

    def read_back():
        return read_network(Upload("", "".join(networkx.generate_graphml(graph)).encode())).network

    assert read_back() == network
    graph.add_node("copy", **graph.nodes["Zoë"])
    assert len(read_back()) == 4


def test_samples_and_templates():
    assert {name: load_sample(name).name for name in SAMPLES} == SAMPLES
    people, ties, workbook = (sample_folder() / name for name in TEMPLATES)
    assert read_network(ties, people).network == read_network(workbook).network


def test_a_write_is_private_and_leaves_nothing_behind(tmp_path):
    write_atomically(tmp_path / "out", b"data")
    with pytest.raises(InputError, match="Cannot write"):
        write_atomically(tmp_path / "missing" / "out", b"data")
    assert [(path.name, stat.S_IMODE(path.stat().st_mode)) for path in tmp_path.iterdir()] == [("out", 0o600)]


def test_export_and_inspect_commands(tpd, tmp_path):
    assert tpd("export", "krebs19", "--output", tmp_path / "net.csv").status == 0
    report = json.loads(
        tpd("inspect", tmp_path / "net.csv", "--nodes", tmp_path / "net.people.csv", "--json").out
    )
    assert (report["people"], report["ties"], report["notes"]) == (19, 33, [])
    assert "must end in" in tpd("export", "krebs19", "--output", tmp_path / "net.pdf").err


def test_the_command_line_names_the_flags_for_an_ambiguous_file(tpd, tmp_path):
    (path := tmp_path / "club.csv").write_text(",Lodge,Club\nAna,1,0\nBo,1,1\nCy,0,1")
    status, _, message = tpd("inspect", path)
    assert (status, message.count("\n")) == (2, 1)
    assert "--layout events --people-are first" in message
    assert "3 people, 2 ties" in tpd("inspect", path, "--layout", "events", "--people-are", "first").out
