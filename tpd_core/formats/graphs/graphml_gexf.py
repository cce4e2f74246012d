"""GraphML and GEXF. NetworkX's readers refuse several real dialects, and expand entities."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.entity_kinds import mixed_kinds
from tpd_core.formats.graphs.graphml_names import TRUE_ID, TRUE_NAME
from tpd_core.formats.graphs.maltego import ENTITY_TYPE, maltego_fields
from tpd_core.formats.headings import NAMES, first_named
from tpd_core.formats.limits import check_depth, check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.refusals import refuse_xml
from tpd_core.formats.values import Untyped, quoted, text_of, trimmed
from tpd_core.formats.writers.graphml_gexf import CREATOR
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

_PLAIN_DOCTYPE = re.compile(r"<!DOCTYPE[^\[>]{0,500}>", re.IGNORECASE)
_LIMITED_TAGS = {"node": "people", "edge": "rows"}
_FOREIGN_TAGS = {"vertex", "person", "actor", "link", "arc", "tie", "relationship", "connection"}
_WORDS_OF_A_NAME = 5
_WHOLE = ("int", "integer", "long", "short", "byte", "biginteger")


class _LimitedBuilder:
    """Builds a tree without namespaces or capitals, and stops at the limits."""

    def __init__(self) -> None:
        self._tree = TreeBuilder()
        self._seen: Counter[str] = Counter()
        self._depth = 0
        self.data = self._tree.data
        self.close = self._tree.close

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2].lower()
        self._depth += 1
        check_depth(self._depth)
        what = _LIMITED_TAGS.get(tag, "values")
        self._seen[what] += 1
        check_limit(self._seen[what], what)
        self._tree.start(tag, {key.lower(): value for key, value in attributes.items()})

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._tree.end(tag.rpartition("}")[2].lower())


def read_xml(text: str, options: ReadOptions) -> Draft:
    refuse_xml(text[:20_000])
    parser = DefusedXMLParser(target=_LimitedBuilder(), forbid_dtd=True)
    try:
        parser.feed(_PLAIN_DOCTYPE.sub("", text.lstrip(), count=1))
        root = parser.close()
    except DefusedXmlException:
        raise InputError("The XML declares entities, which can expand hugely, so it is not read.") from None
    except ParseError as error:
        raise InputError(f"The XML is broken: {error}.") from None
    if root.tag not in ("graphml", "gexf"):
        raise InputError(
            f"This is XML of the kind {quoted(root.tag)}, which TPD does not read: export GraphML or CSV."
        )
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("The XML has no <graph> element.")
    draft = Draft("GraphML" if root.tag == "graphml" else "GEXF", options, y_grows_upwards=True)
    draft.understand(format=root.tag)
    if len(graphs) > 1:
        draft.warnings.append(f"The file holds {len(graphs)} graphs, and only the first was read.")
    (_read_graphml if root.tag == "graphml" else _read_gexf)(root, graphs[0], draft)
    _warn_of_strays(root, graphs, draft)
    return draft


def _warn_of_strays(root: Element, graphs: list[Element], draft: Draft) -> None:
    """People and ties outside the graph, or under a tag that the format does not have."""
    strays = Counter(
        element.tag
        for part in root
        for element in _structure(part)
        if (element.tag in _LIMITED_TAGS and part not in graphs)
        or (element.tag != "edge" and _is_person_or_tie(element))
    )
    for tag, count in strays.items():
        draft.warnings.append(
            f"Did not read {counted(count, f'<{tag}> element')}: people and ties must be <node> and <edge> "
            "elements inside <graph>."
        )


def _structure(element: Element) -> Iterator[Element]:
    """The element and all inside it, but for values: yEd's arrows have a source and a target too."""
    if element.tag not in ("data", "key", "attvalues"):
        yield element
        for inner in element:
            yield from _structure(inner)


def _is_person_or_tie(element: Element) -> bool:
    keys = element.attrib
    has_ends = ("source" in keys and "target" in keys) or ("from" in keys and "to" in keys)
    return has_ends or element.tag in _FOREIGN_TAGS


class _Keys:
    """The attributes that a file declares for its nodes, its edges or its graph."""

    def __init__(self) -> None:
        self._declared: dict[str, tuple[str, str]] = {}
        self.defaults: dict[str, Any] = {}

    def declare(self, element: Element, name: str | None, kind: str | None) -> None:
        key = element.get("id", "")
        self._declared[key] = (name or key, (kind or "string").lower())
        if default := element.findtext("default"):
            self.put(self.defaults, key, default)

    def put(self, fields: dict[str, Any], key: str, text: str) -> None:
        name, kind = self._declared.get(key, (key, "string"))
        fields[name] = text = trimmed(text)
        if kind == "boolean":
            fields[name] = text.lower() in ("true", "1")
        elif kind in _WHOLE or kind in ("float", "double"):
            try:
                fields[name] = int(text) if kind in _WHOLE else float(text)
            except ValueError:
                fields[name] = text or None


def _read_graphml(root: Element, graph: Element, draft: Draft) -> None:
    keys = {owner: _Keys() for owner in ("graph", "node", "edge")}
    for key in root.iter("key"):
        for owner, declared in keys.items():
            if key.get("for", "all").lower() in (owner, "all"):
                declared.declare(key, _graphml_name(key), key.get("attr.type"))
    about = {key.lower(): value for key, value in _graphml_fields(graph, keys["graph"]).items()}
    draft.name, draft.description = text_of(about.get("name")), text_of(about.get("description"))
    edges = list(graph.iter("edge"))
    tied = {edge.get(end) for edge in edges for end in ("source", "target")}
    nodes = [(node, _graphml_fields(node, keys["node"])) for node in graph.iter("node")]
    true_ids = _take_true_ids(nodes)
    if not any(first_named(fields, NAMES) for _, fields in nodes):
        _take_descriptions_as_names(nodes)
    if graph.find("node/data/maltegoentity") is not None:
        draft.format, draft.y_grows_upwards = "Maltego GraphML", False
        draft.warnings += mixed_kinds(fields.get(ENTITY_TYPE) for _, fields in nodes)

    def person(element: Element, attribute: str) -> str | None:
        token = element.get(attribute)
        return true_ids.get(token, token)

    for number, (node, fields) in enumerate(nodes, 1):
        if node.find("graph") is not None and node.get("id") not in tied:
            draft.notes.append(f"Node {number} only groups others, and was not read as a person.")
        else:
            draft.add_person(person(node, "id"), f"Node {number}", fields)
    for number, edge in enumerate(edges, 1):
        draft.add_tie(
            person(edge, "source"),
            person(edge, "target"),
            f"Edge {number}",
            _graphml_fields(edge, keys["edge"]),
        )
    for number, hyperedge in enumerate(graph.iter("hyperedge"), 1):
        for one, other in combinations([person(end, "node") for end in hyperedge.iter("endpoint")], 2):
            draft.add_tie(one, other, f"Hyperedge {number}")
    if graph.find(".//hyperedge") is not None:
        draft.notes.append("Each hyperedge was read as a tie between every two of its people.")


def _graphml_name(key: Element) -> str | None:
    about = key.findtext("desc", "")
    return about.removeprefix(TRUE_NAME) if about.startswith(TRUE_NAME) else key.get("attr.name")


def _take_descriptions_as_names(nodes: list[tuple[Element, dict[str, Any]]]) -> None:
    """Only if everyone has a short one of their own."""
    names = [text_of(node.findtext("desc")) for node, _ in nodes]
    if len(set(names)) == len(names) and all(0 < len(name.split()) <= _WORDS_OF_A_NAME for name in names):
        for (_, fields), name in zip(nodes, names, strict=True):
            fields["name"] = name


def _take_true_ids(nodes: list[tuple[Element, dict[str, Any]]]) -> dict[str | None, str | None]:
    """The ids that our export had to respell, unless a node was since copied along with its true id."""
    ids = {node.get("id"): text_of(fields.get(TRUE_ID)) or node.get("id") for node, fields in nodes}
    if len(set(ids.values())) < len(ids):
        return {}
    for _, fields in nodes:
        fields.pop(TRUE_ID, None)
    return ids


def _graphml_fields(element: Element, keys: _Keys) -> dict[str, Any]:
    fields = dict(keys.defaults)
    for data in element.findall("data"):
        if len(data):
            fields.update(maltego_fields(data) or _yed_fields(data))
        elif data.text:
            keys.put(fields, data.get("key", ""), data.text)
    return fields


def _yed_fields(data: Element) -> dict[str, Any]:
    """yEd keeps labels and layout inside its drawing instructions."""
    fields: dict[str, Any] = {}
    for part in data.iter():
        if part.tag in ("nodelabel", "edgelabel", "label.text") and text_of(part.text):
            fields.setdefault("label", " ".join(text_of(part.text).split()))
        elif part.tag in ("geometry", "rectd") and "x" not in fields:
            y = part.get("y", "")
            fields.update(x=part.get("x"), y=y[1:] if y.startswith("-") else f"-{y}")
    return fields


def _read_gexf(root: Element, graph: Element, draft: Draft) -> None:
    keys = {"node": _Keys(), "edge": _Keys()}
    for group in graph.findall("attributes"):
        for attribute in group.iter("attribute"):
            owner = "edge" if group.get("class", "").lower() == "edge" else "node"
            keys[owner].declare(attribute, attribute.get("title"), attribute.get("type"))
    own_name = root.findtext("meta/keywords") if root.findtext("meta/creator") == CREATOR else None
    draft.name = text_of(graph.get("name") or own_name)
    draft.description = text_of(root.findtext("meta/description"))
    if graph.get("mode") == "dynamic":
        draft.notes.append("The network changes over time: all periods were pooled, with each last value.")
    for number, node in enumerate(graph.iter("node"), 1):
        fields = _gexf_fields(node, keys["node"])
        if (position := node.find("position")) is not None:
            fields.update(x=position.get("x"), y=position.get("y"))
        draft.add_person(node.get("id"), f"Node {number}", fields)
    for number, edge in enumerate(graph.iter("edge"), 1):
        fields = _gexf_fields(edge, keys["edge"])
        # Our own export repeats the strength as the weight, for Gephi to draw.
        if "weight" in edge.attrib and edge.get("weight") != str(fields.get("strength")):
            fields.setdefault("weight", Untyped(edge.attrib["weight"]))
        draft.add_tie(edge.get("source"), edge.get("target"), f"Edge {number}", fields)


def _gexf_fields(element: Element, keys: _Keys) -> dict[str, Any]:
    fields = dict(keys.defaults)
    if label := element.get("label"):
        fields["label"] = label
    for values in element.findall("attvalues"):
        for value in values:
            keys.put(fields, value.get("for") or value.get("id", ""), value.get("value", ""))
    return fields
