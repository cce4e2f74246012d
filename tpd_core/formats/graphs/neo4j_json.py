"""The JSON that Neo4j's APOC exports, restated as node-link JSON."""

from typing import Any

from tpd_core.formats.graphs.json_values import Item, member, object_in, objects_in
from tpd_core.formats.headings import STRENGTHS, escaped, key_of


def is_neo4j(document: Any) -> bool:
    records = _records(document)
    return bool(records) and all(
        isinstance(record, dict) and (_is_node(record) or _is_relationship(record)) for record in records
    )


def neo4j_as_node_link(document: Any) -> Item:
    nodes: dict[str, Item] = {}
    links = []
    records = objects_in(_records(document))
    for record in filter(_is_node, records):
        nodes[str(record.get("id"))] = _node(record)
    for record in filter(_is_relationship, records):
        start, end = record["start"], record["end"]
        for node in (start, end):
            if str(node.get("id")) not in nodes:
                nodes[str(node.get("id"))] = _node(node)
        properties = object_in(record, "properties").items()
        fields = {key if key_of(key) in STRENGTHS else escaped(key): value for key, value in properties}
        links.append(
            {"type": record.get("label"), **fields, "source": start.get("id"), "target": end.get("id")}
        )
    return {"nodes": list(nodes.values()), "links": links}


def _records(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    groups = [member(document, key) for key in ("nodes", "rels")]
    groups = [list(group.values()) if isinstance(group, dict) else group for group in groups]
    return [*groups[0], *groups[1]] if all(isinstance(group, list) for group in groups) else []


def _is_node(record: Item) -> bool:
    return record.get("type") == "node" and ("labels" in record or "properties" in record)


def _is_relationship(record: Item) -> bool:
    return record.get("type") == "relationship" and all(object_in(record, end) for end in ("start", "end"))


def _node(record: Item) -> Item:
    properties = object_in(record, "properties").items()
    fields = {escaped(key) if key_of(key) == "id" else key: value for key, value in properties}
    return {"labels": record.get("labels"), **fields, "id": record.get("id")}
