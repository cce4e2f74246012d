"""What other tools' exports carry besides their ties, and the files that are refused or doubted."""

import io
import json
import zipfile

import numpy as np
import pytest
from scipy.io import mmwrite
from scipy.sparse import coo_array

from tpd_core import AmbiguousFile, InputError, ReadOptions, Upload, read_network
from tpd_core.formats import tables_to_xlsx


def upload(data, name="file"):
    return Upload(name, data.encode() if isinstance(data, str) else data)


def read(data, name="file", people=None, **options):
    return read_network(upload(data, name), people and upload(people, "people"), ReadOptions(**options))


def zipped(parts):
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return output.getvalue()


def pairs(imported):
    names = imported.network.labels
    return sorted("–".join(sorted(names[end] for end in tie.ends)) for tie in imported.network.ties)


def said(imported):
    return " ".join(imported.report.notes)


NODEXL = tables_to_xlsx(
    {
        "Edges": [
            [None, None, "Visual Properties", "Do Not Edit", "Other Columns"],
            ["Vertex 1", "Vertex 2", "Visibility", "ID", "Edge Weight"],
            ["a", "b", None, 3, 2],
            ["b", "c", "Skip", 4, 5],
            [None, None, None, 5],
        ],
        "Vertices": [
            [None, "Labels", "Layout", None, "Do Not Edit"],
            ["Vertex", "Label", "X", "Y", "ID", "Capability"],
            *([person, person.upper(), at, 10 * at, at + 2, at] for at, person in enumerate("abcd", 1)),
        ],
        "Groups": [[None, "Visual Properties"], ["Group", "Vertex Color"], ["G1", "red"]],
        "Group Edges": [[None, None, "Graph Metrics"], ["Group 1", "Group 2", "Edges"], ["G1", "G1", 2]],
    }
)


def test_nodexl():
    imported = read(NODEXL, use_weights=True)
    assert pairs(imported) == ["A–B", "B–C"]
    assert imported.network.strengths.tolist() == [2, 5]
    assert imported.network.capabilities.tolist() == [1, 2, 3, 4]
    assert imported.positions["d"] == (4, -40)
    assert "1 row that NodeXL is set to skip" in said(imported)
    assert read(NODEXL, **vars(imported.report.understood)).network == imported.network


def test_a_tools_own_headings_can_still_be_picked():
    text = ":START_ID,via,:END_ID\na,x,b\nb,y,c"
    assert pairs(read(text, source_column=":START_ID", target_column=":END_ID")) == ["a–b", "b–c"]
    assert pairs(read(text, source_column="1", target_column="3")) == ["a–b", "b–c"]


def test_neo4j_id_spaces_and_separate_headings():
    imported = read(
        zipped(
            {
                "persons.csv": "id:ID(Person),name,:LABEL\n1,Ana,Person\n2,Bo,Person",
                "phones.csv": ":ID(Phone),name:string,note:IGNORE,:LABEL\n1,Red phone,x,Phone",
                "uses_header.csv": ":START_ID(Person),:END_ID(Phone),:TYPE",
                "uses_part1.csv": "1,1,USES",
                "uses_part2.csv": "2,1,USES",
            }
        )
    )
    assert pairs(imported) == ["Ana–Red phone", "Bo–Red phone"]
    assert "'Person' (2), 'Phone' (1)" in said(imported)


def test_blooms_two_files_in_either_order():
    nodes = "~id,~labels,name,capability\n0,P,Ana,2\n1,P,Bo,3\n2,P,Cy,4\n3,P,Di,5"
    ties = "~id,~start_node_id,~end_node_id,~relationship_type\n0,0,1,KNOWS\n1,1,2,KNOWS"
    for imported in (read(ties, people=nodes), read(nodes, people=ties)):
        assert pairs(imported) == ["Ana–Bo", "Bo–Cy"]
        assert imported.network.capabilities.tolist() == [2, 3, 4, 5]


def test_bloom_without_ids():
    text = "~start_node_property_name,~end_node_property_name,~relationship_type\nAna,Bo,KNOWS\nAna,Cy,PAYS"
    assert pairs(read(text)) == ["Ana–Bo", "Ana–Cy"]


def test_a_table_of_people_joins_a_tools_export_by_name():
    text = "_id,_labels,name,_start,_end,_type\n0,:P,Ana\n1,:P,Bo\n,,,0,1,KNOWS"
    network = read(text, people="name,capability\nBo,4").network
    assert {person.name: person.capability for person in network.people} == {"Ana": 1, "Bo": 4}


def test_a_maltego_graph():
    def node(number, kind, **values):
        properties = "".join(
            f'<m:Property name="{name}" displayName="{name.title()}"><m:Value>{value}</m:Value></m:Property>'
            for name, value in values.items()
        )
        return (
            f'<node id="n{number}"><data key="a"><m:MaltegoEntity type="maltego.{kind}"><m:Properties>'
            f'{properties}</m:Properties></m:MaltegoEntity></data><data key="b"><m:EntityRenderer>'
            f'<m:Position x="{number}" y="5"/></m:EntityRenderer></data></node>'
        )

    graph = (
        f'<graphml xmlns:m="urn:m"><graph>{node(0, "Alias", capability=3, alias="Fox")}'
        f'{node(1, "Domain", fqdn="example.org")}<edge source="n0" target="n1"><data key="c"><m:MaltegoLink>'
        '<m:Properties><m:Property name="maltego.link.manual.type"><m:Value>owns</m:Value></m:Property>'
        '<m:Property name="maltego.link.color"><m:Value>1</m:Value></m:Property>'
        "</m:Properties></m:MaltegoLink></data></edge></graph></graphml>"
    )
    imported = read(zipped({"Graphs/Graph1.graphml": graph, "version.properties": ""}))
    assert pairs(imported) == ["Fox–example.org"]
    assert imported.network.capabilities.tolist() == [3, 1]
    assert imported.network.ties[0].attributes == {"type": "owns"}
    assert imported.positions == {"n0": (0, 5), "n1": (1, 5)}
    assert "several kinds of entity" in said(imported)


def test_a_kumu_project_keeps_its_name_and_its_default_map():
    def shown(name, x):
        nodes = [{"element": person, "position": {"x": x + at, "y": 1}} for at, person in enumerate("ab")]
        return {"_id": name, "elements": nodes}

    project = {"name": "Cell", "elements": [{"_id": "a"}, {"_id": "b"}], "connections": []}
    imported = read(json.dumps(project | {"maps": [shown("m", 0), shown("n", 5)], "defaultMap": "n"}))
    assert (imported.network.name, imported.positions) == ("Cell", {"a": (5, 1), "b": (6, 1)})


def test_gdf_quotes_types_and_defaults():
    text = (
        "nodedef>name,label,pin code VARCHAR,capability DOUBLE default 2\na,'O'Neill, Pat',12,3\nb,O'Hara,,"
    )
    people = read(text).network.people
    assert [(p.name, p.capability, p.attributes) for p in people] == [
        ("O'Neill, Pat", 3, {"pin code": "12"}),
        ("O'Hara", 2, {}),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ana Ruiz\tworks with\tBo\tCy\nBo\t\tCy", ["Ana Ruiz–Bo", "Ana Ruiz–Cy", "Bo–Cy"]),
        ("Ana calls Bo 0.5\nBo calls Cy 2", ["Ana–Bo", "Bo–Cy"]),
        ("Ana Bo\nBo Cy", ["Ana–Bo", "Bo–Cy"]),
        ("source\tinteraction\ttarget\nAna\tcalls\tBo", ["Ana–Bo"]),
    ],
)
def test_files_named_sif(text, expected):
    assert pairs(read(text, "cell.sif")) == expected


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("form", [np.array, coo_array])
def test_the_matrix_market_that_scipy_writes(form, symmetry):
    lower = np.tril(np.random.default_rng(1).integers(0, 3, (7, 7)), -1)
    matrix = lower + {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry] * lower.T
    mmwrite(output := io.BytesIO(), form(matrix), symmetry=symmetry)
    network = read(output.getvalue(), use_weights=True).network
    expected = {frozenset((str(i + 1), str(j + 1))): lower[i, j] for i, j in np.argwhere(lower)}
    assert (len(network), {tie.ends: tie.strength for tie in network.ties}) == (7, expected)


def test_matrix_market_without_a_banner_or_in_two_modes():
    assert len(read("4 4 2\n1 2\n2 3", "cell.mtx").network) == 4
    text = "%MatrixMarket matrix coordinate pattern general\n3 2 3\n1 1\n2 1\n3 2"
    with pytest.raises(AmbiguousFile) as raised:
        read(text)
    assert pairs(read(text, **vars(raised.value.choices[0].options))) == ["1–2"]


def test_dl_keeps_case_where_its_size_counts_both():
    assert pairs(read("dl n=3 format=edgelist1\nlabels embedded\ndata:\na b\nA b")) == ["A–b", "a–b"]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ('{"nodes": ["a", "b", "c"], "links": [["a", "b"]], "edges": [["b", "c"]]}', "'edges'"),
        ('{"links": [["a", "b"]], "more": {"calls": [{"from": "b", "to": "c"}]}}', "'calls'"),
        ('{"actors": [{"id": "a"}, {"id": "z"}], "links": [["a", "b"]]}', "'actors'"),
        ('{"nodes": ["a", "b"], "knows": {"a": ["b"]}}', "'knows'"),
        ('{"nodes": [{"id": "a", "contacts": ["b"]}, {"id": "b"}]}', "'contacts'"),
        ('<gexf><graph><node id="a"/><link source="a" target="b"/></graph></gexf>', "1 <link>"),
        ('<graphml><graph><node id="a"/></graph><edge source="a" target="b"/></graphml>', "1 <edge>"),
        ('<graphml><graph><node id="a"/></graph><graph><node id="b"/></graph></graphml>', "2 graphs"),
        ("nodedef>name,label\na,Ruiz, Ana", "line 2"),
    ],
)
def test_nothing_is_lost_in_silence(text, doubt):
    assert doubt in " ".join(read(text).report.warnings)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('/* made up */\nstrict digraph "a b"\n{ a -> b }', "DOT.*Gephi"),
        ("graph{\ngraph [rankdir=LR]\na--b}", "DOT"),
        ('[{"numberVerification": [{"longNumber": 1}]}, {"nodes": []}]', "CX.*GraphML"),
        ('<?xml version="1.0"?>\n<!-- x --><graph label="a"><node id="1"/></graph>', "XGMML.*GraphML"),
        ("<table><tr><td>a<td>b</table>", "web page"),
        ("<Chart><ChartItemCollection/></Chart>", "i2"),
        ("<calls><call/></calls>", "XML of the kind 'calls'"),
        (b"\x05DATE:\x01\x00", "UCINET binary.*DL"),
        (b"\x1f\x8b\x08", "gzip"),
        ("CREATE (a:Person {name: 'Ana'})", "Cypher"),
        ('a,b\n"(:Person {name: Ana})","(:Person {name: Bo})"', "Neo4j.*RETURN"),
        (zipped({"Graphs/Graph1/DataEntities/_0.cfs": ""}), "mtgl.*mtgx"),
        (zipped({"Project_xml": ""}), "Gephi project"),
        ('{"text": "a"}\n{"text": "b"}', "JSON Lines.*CSV"),
        ('{"from": "a", "to": "b"}\n{"from": "a", "to": "c"}\n{"from": ', "line 3"),
        ('{"elements": [{"id": 1, "label": "a"}, {"id": 2, "label": "a"}],'
         ' "connections": [{"from": "a", "to": 1}]}', "several elements share"),
        ('{"nodes": 5}', "must be lists"),
        ('{"nodes": ["a"], "groups": [1]}', "'groups' is not a list of ties"),
        ('{"nodes": [{"id": "a"}], "adjacency": [[], []]}', "one list of contacts for each node"),
        ('{"title": "a"}', "holds no network"),
        ("name,shared interaction\nfriends,pp", "Row 2 of Cytoscape"),
        ("*Tie data\nfrom to\nAna Ruiz Bo", "Line 3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1", "cut short"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1", "Line 3"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)  # fmt: skip
def test_refusals_name_the_format_or_the_place(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_ucinet_data_is_known_by_its_ending():
    with pytest.raises(InputError, match="UCINET binary"):
        read(bytes(64), "cell.##d")


@pytest.mark.parametrize("first", ["<b>Ana</b>", "graph", "create", "maltego.Person"])
def test_an_odd_first_name_is_no_signature(first):
    assert len(read(f"{first},Bo\nBo,Cy\nCy,{first}").network.ties) == 3
