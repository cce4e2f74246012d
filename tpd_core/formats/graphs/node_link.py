"""Node-link JSON (d3, NetworkX, vis, Sigma) and Cytoscape JSON."""

import json
from typing import Any

from tpd_core.errors import InputError
from tpd_core.formats.draft import Draft
from tpd_core.formats.headings import END_PAIRS, IDS, NAMES, first_named, first_pair, key_of, picked
from tpd_core.formats.limits import DEEPEST_NESTING, check_depth, check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.values import text_of

Item = dict[str, Any]

_PEOPLE = ("nodes", "people", "vertices")
_TIES = ("links", "edges", "ties")
_WRAPPERS = ("data", "attributes", "position")


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        check_depth(DEEPEST_NESTING + 1)
    except ValueError:
        raise InputError("The JSON holds a number with too many digits.") from None


def read_json(document: Any, options: ReadOptions) -> Draft:
    about, graph = _graph_in(document)
    is_cytoscape = _member(graph, "elements") is not None
    draft = Draft("Cytoscape JSON" if is_cytoscape else "Node-link JSON", options)
    draft.name, draft.description = (_text(_member(about, key)) for key in ("name", "description"))
    nodes, links = _nodes_and_links(_member(graph, "elements") if is_cytoscape else graph)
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
    return draft


def _graph_in(document: Any) -> tuple[Any, Any]:
    """The object that describes the network, and the one that holds it."""
    if isinstance(document, list):
        is_cytoscape = bool(document) and isinstance(_member(document[0], "data"), dict)
        return {}, {"elements" if is_cytoscape else "links": document}
    about = _member(document, "graph", "data", "attributes")
    if isinstance(about, list):
        about = dict(pair for pair in about if isinstance(pair, list) and len(pair) == 2 and _text(pair[0]))
    for graph in (document, about, _member(document, "network")):
        if _member(graph, "elements", *_PEOPLE, *_TIES) is not None:
            return about, graph
    raise InputError("The JSON holds no network: it needs 'nodes' with 'links' or 'edges', or 'elements'.")


def _nodes_and_links(graph: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(graph, list):
        is_link = [_member(_member(element, "data"), "source", "target") is not None for element in graph]
        pairs = list(zip(graph, is_link, strict=True))
        return [item for item, link in pairs if not link], [item for item, link in pairs if link]
    nodes, links = _member(graph, *_PEOPLE) or [], _member(graph, *_TIES) or []
    if isinstance(nodes, dict):
        nodes = [{"id": key, **(node if isinstance(node, dict) else {})} for key, node in nodes.items()]
    if isinstance(links, dict) and all(isinstance(link, dict) for link in links.values()):
        links = list(links.values())
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError("The JSON's nodes and links must be lists.")
    if (adjacency := _member(graph, "adjacency")) is not None:
        return nodes, _adjacency_links(nodes, adjacency)
    if _member(graph, *_TIES) is None and isinstance(graph, dict):
        # Without this, ties under a name that we do not know would be lost in silence.
        for key, value in graph.items():
            if value and isinstance(value, list) and key_of(key) not in (*_PEOPLE, "graph"):
                if isinstance(value[0], dict) and first_pair(list(value[0]), END_PAIRS):
                    return nodes, value
                raise InputError(f"The JSON has no 'links' or 'edges', and {key!r} is not a list of ties.")
    return nodes, links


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


def _member(item: Any, *keys: str) -> Any:
    found = first_named(item, keys) if isinstance(item, dict) else None
    return None if found is None else item[found]


def _text(value: Any) -> str:
    return value if isinstance(value, str) else ""
