"""Node-link JSON (d3, NetworkX, vis, Sigma) and Cytoscape JSON, and other tools' JSON once restated."""

from collections.abc import Iterator
from typing import Any

from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.entity_kinds import mixed_kinds
from tpd_core.formats.graphs.json_values import Item, member, objects_in, parse_json
from tpd_core.formats.graphs.kumu import is_kumu, kumu_as_node_link
from tpd_core.formats.graphs.neo4j_json import is_neo4j, neo4j_as_node_link
from tpd_core.formats.headings import END_PAIRS, IDS, NAMES, first_named, first_pair, key_of, picked
from tpd_core.formats.import_report import some_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.refusals import CX, refusal
from tpd_core.formats.values import text_of
from tpd_core.model.errors import InputError

__all__ = ["parse_json", "read_json"]

_PEOPLE = ("nodes", "people", "vertices")
_TIES = ("links", "edges", "ties")
_WRAPPERS = ("data", "attributes", "position")
_CX_ASPECTS = ("cxversion", "numberverification", "metadata")
_DEEPEST_SEARCH = 4


def read_json(document: Any, options: ReadOptions) -> Draft:
    if any(len(first) <= 2 and member(first, *_CX_ASPECTS) for first in objects_in(document)[:1]):
        raise refusal(CX)
    if is_kumu(document):
        draft = _read_node_link(kumu_as_node_link(document), options)
        draft.format, kinds = "Kumu JSON", ("elementtype", "type")
    elif is_neo4j(document):
        draft = _read_node_link(neo4j_as_node_link(document), options)
        draft.format, kinds = "Neo4j JSON", ("labels", "type")
    else:
        return _read_node_link(document, options)
    draft.warnings += mixed_kinds(member(record.fields, *kinds) for record in draft.people.values())
    return draft


def _read_node_link(document: Any, options: ReadOptions) -> Draft:
    about, graph = _graph_in(document)
    is_cytoscape = member(graph, "elements") is not None
    draft = Draft("Cytoscape JSON" if is_cytoscape else "Node-link JSON", options)
    draft.name, draft.description = (_text(member(about, key)) for key in ("name", "description"))
    nodes, links = _nodes_and_links(member(graph, "elements") if is_cytoscape else graph)
    if is_cytoscape and not links:
        links = _first_filled(graph, _TIES) or []
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError("The JSON's nodes and links must be lists.")
    check_limit(len(nodes), "people")
    check_limit(len(links), "rows")
    people = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    id_key = _id_key(people, options)
    ids = []
    for index, person in enumerate(people):
        person_id = index if id_key is None else _id(person.pop(_own_key(person, id_key), None))
        ids.append(draft.add_person(person_id, f"Node {index + 1}", person))
    ties = [_tie(link, number, id_key) for number, link in enumerate(links, 1)]
    ends = [end for source, target, _ in ties for end in (source, target)]
    # d3 before version 4 and NetworkX 1 point at nodes by their place in the list.
    by_place = all(type(end) is int and 0 <= end < len(ids) for end in ends) and not all(
        str(end) in draft.listed for end in set(ends)
    )
    if by_place:
        draft.notes.append("The links point at nodes by their place in the list, counted from 0.")
    for number, (source, target, fields) in enumerate(ties, 1):
        if by_place:
            source, target = ids[source], ids[target]
        draft.add_tie(source, target, f"Link {number}", fields)
    if unread := dict.fromkeys(_unread(document, nodes, links)):
        draft.warnings.append(f"These may hold more people or ties, and were not read: {some_of(unread)}.")
    elif not links and (nested := _contact_keys(people, draft.listed)):
        draft.warnings.append(
            f"The JSON has no list of ties. Those in each node's {some_of(nested)} were not read: "
            "list them under 'links', each with a 'source' and a 'target'."
        )
    return draft


def _unread(value: Any, nodes: list[Any], links: list[Any], key: str = "", depth: int = 0) -> Iterator[str]:
    """The keys, outside the nodes and links that were read, whose values look like more of them."""
    items = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(items, list) or not items or depth > _DEEPEST_SEARCH or items in (nodes, links):
        return
    if key_of(key) == "adjacency" or any(items[0] is read[0] for read in (nodes, links) if read):
        return
    is_listing = isinstance(value, list) or (depth == 1 and all(isinstance(i, dict | list) for i in items))
    if depth and is_listing and _could_be_people_or_ties(key, items[0], nodes, links):
        if not (isinstance(value, dict) and _keyed_nodes(value) == nodes):
            yield key
        return
    for inner, item in value.items() if isinstance(value, dict) else ((key, item) for item in items):
        yield from _unread(item, nodes, links, inner, depth + 1)


def _could_be_people_or_ties(key: str, first: Any, nodes: list[Any], links: list[Any]) -> bool:
    keys = list(_flat(first)) if isinstance(first, dict) else []
    if key_of(key) in (*_PEOPLE, *_TIES) or first_pair(keys, END_PAIRS):
        return True
    if isinstance(first, list):
        return not links and key_of(key) != "graph"
    return not nodes and first_named(keys, (*IDS, *NAMES)) is not None


def _keyed_nodes(nodes: Item) -> list[Item]:
    return [{"id": key, **(node if isinstance(node, dict) else {})} for key, node in nodes.items()]


def _contact_keys(people: list[Item], ids: set[str]) -> dict[str, None]:
    """The fields in which nodes list other nodes."""
    return {
        key: None
        for person in people
        for key, value in person.items()
        if isinstance(value, list | dict)
        and any(isinstance(item, dict) or text_of(item) in ids for item in value)
    }


def _first_filled(graph: Any, keys: tuple[str, ...]) -> Any:
    return next(filter(None, (member(graph, key) for key in keys)), None)


def _graph_in(document: Any) -> tuple[Any, Any]:
    """The object that describes the network, and the one that holds it."""
    if isinstance(document, list):
        is_cytoscape = bool(document) and isinstance(member(document[0], "data"), dict)
        return {}, {"elements" if is_cytoscape else "links": document}
    about = member(document, "graph", "data", "attributes")
    if isinstance(about, list):
        about = dict(pair for pair in about if isinstance(pair, list) and len(pair) == 2 and _text(pair[0]))
    for graph in (document, about, member(document, "network")):
        if member(graph, "elements", *_PEOPLE, *_TIES) is not None:
            return about, graph
    raise InputError("The JSON holds no network: it needs 'nodes' with 'links' or 'edges', or 'elements'.")


def _nodes_and_links(graph: Any) -> tuple[Any, Any]:
    if isinstance(graph, list):
        pairs = [(element, _is_edge(element)) for element in graph]
        return [item for item, link in pairs if not link], [item for item, link in pairs if link]
    nodes, links = _first_filled(graph, _PEOPLE) or [], _first_filled(graph, _TIES) or []
    if isinstance(nodes, dict):
        nodes = _keyed_nodes(nodes)
    if isinstance(links, dict) and all(isinstance(link, dict) for link in links.values()):
        links = list(links.values())
    if (adjacency := member(graph, "adjacency")) is not None and (adjacency or not links):
        return nodes, _adjacency_links(nodes, adjacency)
    if member(graph, *_TIES) is None and isinstance(graph, dict):
        # Without this, ties under a name that we do not know would be lost in silence.
        for key, value in graph.items():
            if value and isinstance(value, list) and key_of(key) not in (*_PEOPLE, "graph"):
                if isinstance(value[0], dict) and first_pair(list(value[0]), END_PAIRS):
                    return nodes, value
                raise InputError(f"The JSON has no 'links' or 'edges', and {key!r} is not a list of ties.")
    return nodes, links


def _is_edge(element: Any) -> bool:
    """A node may have a "source" too, such as an informant."""
    fields = _flat(element) if isinstance(element, dict) else {}
    return fields.get("group") == "edges" or all(
        member(fields, end) is not None for end in ("source", "target")
    )


def _adjacency_links(nodes: list[Any], adjacency: Any) -> list[Item]:
    try:
        return [
            {"source": node["id"], "target": contact["id"], **{k: v for k, v in contact.items() if k != "id"}}
            for node, contacts in zip(nodes, adjacency, strict=True)
            for contact in contacts
        ]
    except (KeyError, TypeError, ValueError):
        raise InputError("The JSON's 'adjacency' must hold one list of contacts for each node.") from None


def _id_key(people: list[Item], options: ReadOptions) -> str | None:
    keys = list(dict.fromkeys(key for person in people for key in person))
    if options.id_column and first_named(keys, [key_of(options.id_column)]):
        return picked(keys, options.id_column)
    if found := first_named(keys, IDS):
        return found
    name = first_named(keys, NAMES)
    names = {_id(person.get(name or "")) for person in people}
    # Namesakes in a file without ids are told apart by their place.
    return name if len(names) == len(people) and None not in names else None


def _own_key(item: Item, key: str) -> str:
    return key if key in item else first_named(item, [key_of(key)]) or key


def _tie(link: Any, number: int, id_key: str | None) -> tuple[Any, Any, Item]:
    if isinstance(link, list) and len(link) in (2, 3):
        extra = link[2] if len(link) == 3 else {}
        return _id(link[0]), _id(link[1]), extra if isinstance(extra, dict) else {"weight": extra}
    fields = _flat(link) if isinstance(link, dict) else {}
    ends = ["source", "target"]
    if "source" not in fields or "target" not in fields:
        keys = list(fields)
        if (pair := first_pair(keys, END_PAIRS)) is None:
            raise InputError(f"Link {number} needs a 'source' and a 'target'.")
        ends = [keys[place] for place in pair]
    source, target = (fields.pop(end) for end in ends)
    # Once d3 has run, each end is the node itself.
    if isinstance(source, dict) and isinstance(target, dict):
        source, target = source.get(id_key or "index"), target.get(id_key or "index")
    return _id(source), _id(target), fields


def _flat(item: Item) -> Item:
    flat = {}
    for key, value in item.items():
        if isinstance(value, dict) and key_of(key) in _WRAPPERS:
            flat.update(value)
        else:
            flat.setdefault(key, value)
    return flat


def _id(value: Any) -> Any:
    """NetworkX writes a tuple as a list. Nothing deeper can be an id."""
    if isinstance(value, list) and not any(isinstance(part, list | dict) for part in value):
        return ", ".join(map(text_of, value))
    return None if isinstance(value, list | dict) else value


def _text(value: Any) -> str:
    return value if isinstance(value, str) else ""
