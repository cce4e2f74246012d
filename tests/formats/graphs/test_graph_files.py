"""Graph formats in the dialects that real programs write, and damaged copies of every kind of file."""

import io
import json
import random
import re
import zipfile
from pathlib import Path

import networkx
import pytest

from tpd_core import InputError, Network
from tpd_core.formats import (
    EXPORTS,
    AmbiguousFile,
    ReadOptions,
    Upload,
    export_network,
    open_case,
    preview,
    read_network,
)

# Each holds Ana – Bo – Cy, and Di alone.
DIALECTS = {
    "igraph GraphML": """<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml>
        <key id="v" for="node" attr.name="name" attr.type="string"><default>Di</default></key><graph>
        <node id="n0"><data key="v">Ana</data></node><node id="n1"><data key="v">Bo</data></node>
        <node id="n2"><data key="v">Cy</data></node><node id="n3"/>
        <edge source="n0" target="n1"/><edge source="n1" target="n2"/></graph></graphml>""",
    "yEd GraphML": """<graphml xmlns="urn:g" xmlns:y="urn:y"><key id="d" for="node"/><graph>
        <node id="g"><graph>
        <node id="g::0"><data key="d"><y:ShapeNode><y:NodeLabel>Ana<y:LabelModel/></y:NodeLabel></y:ShapeNode>
        </data></node><node id="Bo"/></graph></node><node id="Cy"/><node id="Di"/>
        <edge source="g::0" target="Bo"/><edge source="Cy" target="Bo">
        <data key="e"><y:Arrows source="none" target="standard"/></data></edge></graph></graphml>""",
    "GEXF 1.3": """<gexf xmlns="http://www.gexf.net/1.3"><graph><nodes><node id="0" label="Ana"/>
        <node id="1" label="Bo"/><node id="2" label="Cy"/><node id="3" label="Di"/></nodes><edges>
        <edge source="0" target="1" weight="2.0"/><edge source="1" target="2"/></edges></graph></gexf>""",
    "GML": """Creator "me" graph [ node [ id 0 label "0" name "&#65;na" graphics [ x 1 y 2 ] ] # remark
        node [ id 1 label "1" name "Bo" ] node [ id 2 label "2" name "Cy" ] node [ id 3 label "3" name "Di" ]
        edge [ source 0 target 1 ] edge [ source 1 target 0 ] edge [ source 1 target 2 value 1.5 ] ]""",
    "Pajek": '% remark\n*Network n\n*Vertices 4\n 1 "Ana" 0.1 0.2 0.5 ic Red\n 2 "Bo"\n 3 Cy\n 4 "Di"\n'
    '*Arcs :1 "calls"\n1 2 1 c Blue\n*Edgeslist\n2 1 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2',
    "Pajek matrix": "*vertices 4\n1 Ana\n2 Bo\n3 Cy\n4 Di\n*matrix\n0 1 0 0\n1 0 1 0\n0 0 0 0\n0 0 0 0",
    "DL layers": "DL\nN=4 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\nAna\nBo\nCy\nDi\n"
    "LEVEL LABELS:\nKIN\nWORK\nDATA:\n0 1 0 0 0 0 0 0\n0 0 0 0 0 0 0 0\n0 0 0 0 0 0 1 0\n0 0 0 0 0 0 0 0",
    "DL half": "dl n=4 format=lowerhalf diagonal=absent\nlabels:\nAna,Bo,Cy,Di\ndata:\n1\n0 1\n0 0 0",
    "DL embedded": "dl n=4 labels embedded data:\nAna Bo Cy Di\n"
    "Ana 0 1 0 0\nBo 0 0 1 0\nCy 0 0 0 0\nDi 0 0 0 0",
    "DL edges": 'DL n=4\nformat = edgelist1\nlabels embedded:\ndata:\n"Ana" Bo 0.5\nBo Cy\nDi',
    "DL nodes": "DL n=4\nlabels:\nAna, Bo, Cy, Di\nformat = nodelist1\ndata:\n2 1 3\n3 2",
    "d3 by place": '{"nodes": [{"name": "Ana"}, {"name": "Bo"}, {"name": "Cy"}, {"name": "Di"}],'
    ' "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}',
    "vis": '{"Nodes": [{"id": 1, "label": "Ana"}, {"id": 2, "label": "Bo"}, {"id": "Cy"}, "Di"],'
    ' "Edges": [{"from": 1, "to": "2"}, {"from": 2, "to": "Cy"}], "options": {"nodes": {"font": {}}}}',
    "Cytoscape": '{"elements": {"nodes": [{"data": {"id": "9", "name": "Ana"}, "position": {"x": 1, "y": 2}},'
    ' {"data": {"id": "Di"}}], "edges": [{"data": {"source": "9", "target": "Bo"}},'
    ' {"data": {"source": "Bo", "target": "Cy"}}]}}',
    "Cytoscape list": '[{"data": {"id": "Ana", "source": "informant"}}, {"data": {"id": "Di"}},'
    ' {"data": {"source": "Ana", "target": "Bo"}}, {"group": "edges", "source": "Bo", "target": "Cy"}]',
    "Cytoscape beside edges": '{"elements": [{"data": {"id": "Di"}}],'
    ' "edges": [["Ana", "Bo"], ["Bo", "Cy", 2]]}',
    "keyed JSON": '{"network": {"nodes": {"1": {"name": "Ana"}, "Di": null},'
    ' "edges": {"e": {"from": 1, "to": "Bo"}, "f": {"from": "Bo", "to": "Cy"}}}}',
    "d3 after a run": '{"nodes": [{"id": "Ana"}, {"id": "Bo"}, {"id": "Cy"}, {"id": "Di"}], "links": ['
    '{"source": {"id": "Ana"}, "target": {"id": "Bo"}}, {"source": {"id": "Bo"}, "target": {"id": "Cy"}}]}',
    "NetworkX 1": '{"graph": [["name", "cell"]], "nodes": [{"id": ["Di"]}], "links": [],'
    ' "edges": [["Ana", "Bo", {"weight": 2}], [["Bo"], "Cy"]]}',
    "ties by another name": '{"people": ["Di"], "calls": [{"caller": "Ana", "callee": "Bo"},'
    ' {"caller": "Bo", "callee": "Cy"}]}',
    "Kumu blueprint": '{"elements": [{"label": "Ana", "tags": ["x"]}, {"id": "b", "label": "Bo"}, "Cy",'
    ' {"Label": "Di"}], "connections": [{"from": "ana", "to": "b"}, {"From": "Bo", "To": "Cy", "id": 1}]}',
    "Kumu project": '{"version": 1, "name": "Cell", "attributes": [{"_id": "a", "name": "Tags"}],'
    ' "elements": ['
    '{"_id": "e1", "attributes": {"label": "Ana", "id": 7}}, {"_id": "e2", "attributes": {"label": "Bo"}},'
    ' {"_id": "e3", "attributes": {"label": "Cy"}}, {"_id": "e4", "attributes": {"label": "Di"}}],'
    ' "connections": [{"_id": "c1", "from": "e1", "to": "e2", "attributes": {"source": "informant"}},'
    ' {"_id": "c2", "from": "e2", "to": "e3", "reversed": false, "attributes": {"from": 2019}}],'
    ' "maps": [{"elements": [{"element": "e1"}], "connections": [{"connection": "c1"}]}]}',
    "APOC JSON": '{"type": "node", "id": "0", "labels": ["P"], "properties": {"name": "Ana", "id": 5}}\n'
    '{"type": "node", "id": "Di", "labels": ["P"]}\n'
    '{"type": "relationship", "label": "KNOWS", "start": {"id": "0"}, "end": {"id": "Bo"}}\n'
    '{"type": "relationship", "properties": {"source": "tip"}, "start": {"id": "Bo"}, "end": {"id": "Cy"}}',
    "JSON Lines": '{"from": "Ana", "to": "Bo"}\n\n{"from": "Bo", "to": "Cy"}\n{"from": "Di", "to": "Di"}\n',
    "Maltego GraphML": '<graphml xmlns:m="urn:m"><graph><node id="n0"><data key="d">'
    '<m:MaltegoEntity type="P">'
    '<m:Properties><m:Property name="person.lastname"><m:Value>Ruiz</m:Value></m:Property>'
    '<m:Property name="person.fullname"><m:Value>Ana</m:Value></m:Property></m:Properties></m:MaltegoEntity>'
    '</data></node><node id="Di"/><edge source="n0" target="Bo"/><edge source="Bo" target="Cy"/>'
    "</graph></graphml>",
    "GDF": "nodedef> name VARCHAR,label VARCHAR(32),color VARCHAR,age INT default 30\n"
    "0,\"Ana\",'1,2,3',4\n1,'Bo',,\n2,Cy\n3,Di\nedgedef> node1,node2,weight DOUBLE\n0,1,2.0\n1, 2",
    "SIF": "Ana pp Bo\nBo pd Cy Ana\nDi",
    "VNA": '*Node data\n"ID", "name"\n1 "Ana"\n2, Bo\nCy ""\n*Node properties\nID x y shortlabel\n1 5 6 1\n'
    "Di 7 8 Di\n*Tie data\nFROM TO talk kin\n1 2 1 0\n2\tCy\t0\t1\n1 Di 0 0\n"
    "*Tie properties\nfrom to color\n1 Di 255",
    "DL in any case": "dl n=4 format=edgelist1\nlabels embedded\ndata:\nAna Bo\nBO Cy\nDi",
    "DL sides in two cases": "dl nr=4 nc=4\nrow labels:\nAna Bo Cy Di\ncol labels:\nDI ANA BO CY\n"
    "data:\n0 0 1 0\n0 1 0 1\n0 0 1 0\n0 0 0 0",
    "DL embedded in two cases": "dl n=4 labels embedded data:\nAna Bo Cy Di\n"
    "ana 0 1 0 0\nbo 0 0 1 0\ncy 0 0 0 0\ndi 0 0 0 0",
    "APOC CSV": "_id,_labels,name,id,_start,_end,_type,from,to\n"
    "0,:P,Ana,9\n1,:P,Bo,8\n2,:P,Cy,7\n3,:P,Di,6\n"
    ",,,,0,1,KNOWS,2019,2020\n,,,,1,2,KNOWS,2020,2021",
    "Bloom": "~start_node_id,~start_node_property_name,~relationship_type,"
    "~end_node_id,~end_node_property_name\n"
    "4:a:1,Ana,KNOWS,4:a:2,Bo\n4:a:2,Bo,KNOWS,4:a:3,Cy\n4:a:4,Di,,,",
    "Maltego tables": "maltego.Person,Full Name,Surname\n"
    "EntityID,person.fullname,person.lastname\n"
    "k1,Ana,Ruiz\nk2,Bo,\n\nmaltego.Person,Full Name\nEntityID,person.fullname\nk3,Cy\nk4,Di\n\n"
    "Maltego Link,Source Entity ID,Target Entity ID,Label,Color\n"
    "LinkID,SourceEntityID,TargetEntityID,maltego.link.manual.type,maltego.link.color\n"
    "l1,k1,k2,calls,-1\nl2,k2,k3,,-1",
}


def read(text, **options):
    data = text.encode() if isinstance(text, str) else text
    return read_network(Upload("misleading.txt", data), options=ReadOptions(**options))


def assert_is_the_chain(network):
    names = network.labels
    assert sorted(names.values()) == ["Ana", "Bo", "Cy", "Di"]
    assert sorted(sorted(names[end] for end in tie.ends) for tie in network.ties) == [
        ["Ana", "Bo"],
        ["Bo", "Cy"],
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialects(dialect, encoding):
    imported = read(DIALECTS[dialect].encode(encoding))
    assert_is_the_chain(imported.network)
    assert not re.search("were not read|Did not read", " ".join(imported.report.notes))


@pytest.mark.parametrize(
    "writer", ["graphml", "gexf", "gml", "pajek", "node_link_data", "adjacency_data", "cytoscape_data"]
)
def test_what_networkx_writes(writer):
    graph = networkx.Graph([("Ana", "Bo", {"weight": 2.5}), ("Bo", "Cy")])
    graph.add_node("Di", capability="3")
    if writer.endswith("_data"):
        text = json.dumps(getattr(networkx, writer)(graph))
    else:
        text = "\n".join(getattr(networkx, f"generate_{writer}")(graph))
    network = read(text, use_weights=True).network
    assert_is_the_chain(network)
    assert (network.capabilities.tolist(), network.strengths.tolist()) == ([1, 1, 1, 3], [2.5, 1])


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 2\n1 "Ana"\n2 "Ana"\n*Edges\n1 2',
        'graph [ node [ id 1 label "Ana" ] node [ id 2 label "Ana" ] edge [ source 1 target 2 ] ]',
        "dl n=2\nlabels:\nAna Ana\ndata:\n0 1\n1 0",
    ],
)
def test_namesakes_stay_apart(text):
    assert list(read(text).network.labels.values()) == ["Ana (1)", "Ana (2)"]


@pytest.mark.parametrize(
    "text", ["*Vertices 5 3\n*Edges\n1 4\n2 4\n5 3", "dl nr=3 nc=2 data:\n1 0\n1 0\n0 1"]
)
def test_two_mode_files_are_a_choice(text):
    with pytest.raises(AmbiguousFile) as raised:
        read(text)
    reports = [read(text, **vars(choice.options)).report for choice in raised.value.choices]
    assert [(report.people, report.ties) for report in reports] == [(3, 1), (2, 0), (5, 3)]


def test_a_people_table_joins_a_graph_file_by_name():
    people = Upload("people", b"name,capability\nBo,4")
    network = read_network(Upload("", DIALECTS["GEXF 1.3"].encode()), people).network
    assert (network.find("1").capability, len(network)) == (4, 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": [{"id": "a", "capability": true}]}', "Node 1: the capability"),
        ('{"links": [{"source": "a", "target": null}]}', "Link 1 has an empty endpoint"),
        ('{"nodes": [\n{"id": }]}', "line 2"),
        ("<graphml><graph>\n<node></graph>", "line 2"),
        ("graph [ node [ id 1 ]", "cut short"),
        ("*Vertices 2\n*Edges\n1 3", "Line 3"),
        ("dl n=2 data:\n0 1\n1", "fewer cells"),
    ],
)
def test_broken_files_name_the_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def zipped(parts):
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return output.getvalue()


PAST_A_LIMIT = {
    "bytes": lambda: bytes(101 * 2**20),
    "people": lambda: "\n".join(f"a{number},b{number}" for number in range(5001)),
    "clique": lambda: "person,event\n0,n\n" + "\n".join(f"{number},m" for number in range(9000)),
    "deep JSON": lambda: "[" * 100_000,
    "deep GML": lambda: "graph [" + " a [" * 100_000,
    "deep XML": lambda: "<graphml>" + "<a>" * 100_000,
    "entities": lambda: '<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml>&a;</graphml>',
    "declared in Pajek": lambda: "*Vertices " + "9" * 5000,
    "declared in DL": lambda: "dl n=999999999 data:",
    "layers in DL": lambda: "dl n=0 nm=999999999999 data:",
    "declared in Matrix Market": lambda: "%%MatrixMarket matrix coordinate real general\n99999 99999 0",
    "workbook": lambda: zipped({"[Content_Types].xml": "", "xl/sharedStrings.xml": bytes(30 * 2**20)}),
}


@pytest.mark.parametrize("excess", PAST_A_LIMIT)
def test_limits(excess):
    with pytest.raises(InputError, match=r"limit|expand hugely"):
        read(PAST_A_LIMIT[excess]())


SEEDS = {
    **{name: text.encode() for name, text in DIALECTS.items()},
    **{name: export_network(read(DIALECTS["GML"]).network, name) for name in EXPORTS},
    "Matrix Market": b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1.5\n3 2 1",
    "Matrix Market array": b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0",
    "NodeXL": b",,Visual Properties\nVertex 1,Vertex 2,Visibility\na,b,Skip\nb,c",
    "Cytoscape table": b"interaction,name,shared interaction\npp,a (pp) b,pp\npp,b (pp) c,pp",
    "neo4j-admin": zipped({"n.csv": ":ID(P),name:string\n1,a\n2,b", "r.csv": ":START_ID(P),:END_ID(P)\n1,2"}),
    "mtgx": zipped({"Graphs/Graph1.graphml": DIALECTS["Maltego GraphML"]}),
    "ties": b'Title\nfrom;to;strength\n"a";b;1,5\nb;c;2',
    "matrix": b",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0",
    "events": b"name,m,n\na,1,0\nb,1,1",
    "spaces": b"% sym\n1 2 1\n2 3 1\n3 4",
    "dictionaries": b"a b {'weight': 2}\nb c {}",
    "case": (Path(__file__).parents[2] / "data" / "case_v1.tpd.json").read_bytes(),
}
JUNK = [
    *(
        b"",
        b"\n",
        b",",
        b'"',
        b" ",
        b"[]",
        b"{}",
        b"null",
        b"-1",
        b"0",
        b"1e999",
        b"NaN",
        b"true",
        b"#",
        b"\xff",
    ),
    *(b"\0", b"\\ud800", b'""', b"[[1]]", b"9" * 400, b"\xc2\xb2", b"<a/>"),
]


def mutated(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = {name: archive.read(name) for name in archive.namelist()}
        name = chance.choice([name for name in parts if "theme" not in name])
        return zipped(parts | {name: mutated(parts[name], chance)})
    pieces = re.findall(rb'"[^"]{0,20}"|[\w.]+|.', data, re.DOTALL)
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(pieces) + 1)
        pieces[start : start + chance.choice([0, 1, 1, 1, 4, 9999])] = [chance.choice(JUNK + pieces[:20])]
    return b"".join(pieces)


@pytest.mark.parametrize("kind", SEEDS)
def test_a_damaged_file_gives_a_network_or_one_line(kind, rounds=120):
    chance = random.Random(kind)
    # Each reading of a workbook starts a process.
    for _ in range(rounds // 3 if kind == "xlsx" else rounds):
        file = Upload("damaged", mutated(SEEDS[kind], chance))
        options = ReadOptions(layout=chance.choice([None, None, None, "matrix", "events", "lists", "people"]))
        preview(file, options=options)
        try:
            network = open_case(file, options=options)[0].network
        except InputError as error:
            assert "\n" not in str(error)
        else:
            assert isinstance(read(export_network(network, "graphml")).network, Network)
