"""GML. NetworkX's reader refuses repeated ties, shared labels and any text but ASCII."""

import html
import re
from collections import Counter
from typing import Any

from tpd_core.formats.draft import Draft
from tpd_core.formats.limits import check_depth, check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.values import Untyped, quoted, text_of
from tpd_core.model.errors import InputError

Block = list[tuple[str, Any]]

_STEP = re.compile(
    r'\#[^\n]*|(?P<close>\])|(?P<key>\w[\w.-]*+)\s*+(?:(?P<open>\[)|"(?P<text>[^"]*+)"|(?P<word>[^\s\[\]"]+))|(?P<bad>\S)'
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_LIMITED_KEYS = {"node": "people", "edge": "rows"}


def read_gml(text: str, options: ReadOptions) -> Draft:
    graphs = _blocks(_parse(text), "graph")
    if not graphs:
        raise InputError("The GML has no 'graph [ … ]' block.")
    draft = Draft("GML", options)
    if len(graphs) > 1:
        draft.warnings.append(f"The file holds {len(graphs)} graphs, and only the first was read.")
    about = _fields(graphs[0])
    draft.name, draft.description = text_of(about.get("name")), text_of(about.get("description"))
    edges = [_fields(edge) for edge in _blocks(graphs[0], "edge")]
    ends = [(text_of(edge.pop("source", None)), text_of(edge.pop("target", None))) for edge in edges]
    tied = {end for pair in ends for end in pair}
    nodes = [_fields(node) for node in _blocks(graphs[0], "node")]
    groups = {text_of(node.get("id")) for node in nodes if node.get("isGroup") == "1"} - tied
    if groups:
        draft.notes.append("Nodes that only group others were not read as people.")
        nodes = [node for node in nodes if text_of(node.get("id")) not in groups]
    numbers = [text_of(node.pop("id", node.get("label"))) for node in nodes]
    ids = _ids(numbers, [text_of(node.get("label")) for node in nodes], tied)
    for count, (number, node) in enumerate(zip(numbers, nodes, strict=True), 1):
        draft.add_person(ids.get(number, number), f"Node {count}", node)
    for count, ((source, target), edge) in enumerate(zip(ends, edges, strict=True), 1):
        draft.add_tie(ids.get(source, source), ids.get(target, target), f"Edge {count}", edge)
    return draft


def _ids(numbers: list[str], labels: list[str], tied: set[str]) -> dict[str, str]:
    """GML's ids are only serial numbers, so labels take their place where they tell everyone apart."""
    distinct = len(set(labels) - {""}) == len(set(numbers)) == len(labels)
    return dict(zip(numbers, labels, strict=True)) if distinct and tied <= set(numbers) else {}


def _parse(text: str) -> Block:
    stack: list[Block] = [[]]
    seen: Counter[str] = Counter()
    for step in _STEP.finditer(text):
        kind = step.lastgroup
        if kind == "bad" or (kind == "close" and len(stack) == 1):
            line = text.count("\n", 0, step.start()) + 1
            raise InputError(f"The GML is broken at line {line}, near {quoted(text[step.start() :][:20])}.")
        if kind == "close":
            stack.pop()
        elif kind:
            what = _LIMITED_KEYS.get(step["key"].lower(), "values") if kind == "open" else "values"
            seen[what] += 1
            check_limit(seen[what], what)
            if kind == "open":
                stack[-1].append((step["key"], block := list[tuple[str, Any]]()))
                stack.append(block)
                check_depth(len(stack))
            elif kind == "word":
                stack[-1].append((step["key"], Untyped(step["word"])))
            else:
                stack[-1].append(
                    (step["key"], _ENTITY.sub(lambda found: html.unescape(found[0]), step["text"]))
                )
    if len(stack) > 1:
        raise InputError("The GML ends before its last ']': the file may be cut short.")
    return stack[0]


def _blocks(block: Block, name: str) -> list[Block]:
    return [value for key, value in block if key.lower() == name and isinstance(value, list)]


def _fields(block: Block) -> dict[str, Any]:
    fields = {}
    for key, value in block:
        if not isinstance(value, list):
            fields[key.lower() if key.lower() in ("id", "label", "source", "target") else key] = value
        elif key.lower() == "graphics":
            fields.update(
                (axis, place) for axis, place in value if axis in ("x", "y") and isinstance(place, str)
            )
    return fields
