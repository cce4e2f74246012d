"""Kumu's blueprints and project exports, restated as node-link JSON."""

from typing import Any

from tpd_core.formats.graphs.json_values import Item, member, object_in, objects_in
from tpd_core.formats.headings import escaped, first_named, key_of
from tpd_core.formats.values import quoted, text_of
from tpd_core.model.errors import InputError

_DRAWING = ("delayed", "reversed")


def is_kumu(document: Any) -> bool:
    elements, connections = member(document, "elements"), member(document, "connections")
    is_cytoscape = any("data" in element for element in objects_in(elements)[:1])
    return isinstance(elements, list) and isinstance(connections, list) and not is_cytoscape


def kumu_as_node_link(document: Item) -> Item:
    """A project's connections go by `_id`, and a blueprint's by id or by label."""
    places = _positions(document)
    nodes = [_node(element, places) for element in _listed(document, "elements")]
    # An exact id comes before a label, and a label before one in another case.
    known: dict[str, set[str]] = {}
    for spelling in (str.casefold, str):
        by_label: dict[str, set[str]] = {}
        for node in nodes:
            by_label.setdefault(spelling(text_of(member(node, "label"))), set()).add(node["id"])
        known |= by_label
    known |= {node["id"]: {node["id"]} for node in nodes}
    links = [_link(item, known, number) for number, item in enumerate(_listed(document, "connections"), 1)]
    about = {key: member(document, key) for key in ("name", "description")}
    return {"graph": about, "nodes": nodes, "links": links}


def _listed(document: Item, key: str) -> list[Item]:
    items = member(document, key)
    return [item if isinstance(item, dict) else {"label": item} for item in items]


def _fields(item: Item, *structure: str) -> tuple[list[str], Item]:
    """The values of the structural keys, and the other fields. A user's field may share such a key's name."""
    own = {key: value for key, value in item.items() if key != "attributes"}
    values = [own.pop(key) if (key := first_named(own, [name])) else None for name in structure]
    fields = own | object_in(item, "attributes")
    clashing = {*structure, "source", "target"}
    others = {escaped(key) if key_of(key) in clashing else key: value for key, value in fields.items()}
    return [text_of(member(value, "id", "label") or value) for value in values], others


def _node(element: Item, places: dict[str, Item]) -> Item:
    (person,), fields = _fields(element, "id")
    return {**places.get(person, {}), **fields, "id": person or text_of(member(fields, "label", "name"))}


def _link(connection: Item, known: dict[str, set[str]], number: int) -> Item:
    (*ends, _), fields = _fields(connection, "from", "to", "id")
    source, target = (_person(end, known, number) for end in ends)
    kept = {key: value for key, value in fields.items() if key not in _DRAWING}
    return {**kept, "source": source, "target": target}


def _person(end: str, known: dict[str, set[str]], number: int) -> str:
    if not end:
        raise InputError(f"Connection {number} needs a 'from' and a 'to'.")
    people = known.get(end) or known.get(end.casefold()) or {end}
    if len(people) > 1:
        raise InputError(
            f"Connection {number} goes by the label {quoted(end)}, which several elements share."
        )
    return next(iter(people))


def _positions(document: Item) -> dict[str, Item]:
    """Where the default map shows each element."""
    maps = objects_in(document.get("maps"))
    shown = [one for one in maps if one.get("_id") == document.get("defaultMap")] or maps
    return {
        text_of(node.get("element")): object_in(node, "position")
        for one in shown[:1]
        for node in objects_in(one.get("elements"))
    }
