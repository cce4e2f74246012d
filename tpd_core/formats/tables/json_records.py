"""JSON that lists records and is no graph, such as a handset's backup, as tables."""

import re
from collections.abc import Iterator
from typing import Any

from tpd_core.formats.graphs.json_values import Item, member, parse_json
from tpd_core.formats.graphs.neo4j_json import is_neo4j
from tpd_core.formats.headings import END_PAIRS, first_pair, key_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.tables.book import Book
from tpd_core.formats.tables.columns.heading_words import COPIES
from tpd_core.formats.tables.table import Row, Table, collected
from tpd_core.formats.values import text_of
from tpd_core.model.errors import InputError

# Graphs and cases can be large, and are not parsed twice.
_OF_A_GRAPH = re.compile(r'(?i)"(nodes|links|edges|ties|vertices|elements)"\s*:\s*[\[{]|"tpd-case"')
_GRAPH_KEYS = ("nodes", "links", "edges", "ties", "people", "vertices", "elements", "graph", "network")
_START = 20_000


def records_as_book(text: str, format: str) -> Book | None:
    """A table for each list of objects. None for JSON that the readers of graphs understand or refuse."""
    if _OF_A_GRAPH.search(text, 0, _START):
        return None
    try:
        lines = [line for line in text.split("\n") if line.strip()] if format == "jsonl" else []
        document = list(map(parse_json, lines)) if lines else parse_json(text)
    except InputError:
        return None
    parts = document if isinstance(document, dict) else {"records": document}
    lists = {key: part for key, part in parts.items() if _is_list_of_records(part)}
    is_graph = isinstance(member(parts, *_GRAPH_KEYS), dict | list) or is_neo4j(document)
    if not lists or is_graph or any(map(_are_plain_ties, lists.values())):
        return None
    about = list(map(list, _cells({key: part for key, part in parts.items() if key not in lists})))
    return Book(format, [_table(key, records, about) for key, records in lists.items()])


def _is_list_of_records(value: Any) -> bool:
    """Cytoscape wraps each element in "data", and CX each aspect in a key of its own."""
    if not (isinstance(value, list) and value and all(isinstance(item, dict) for item in value)):
        return False
    return (
        len(value[0]) > 1
        and not isinstance(member(value[0], "data"), dict)
        and not member(value[0], "cxversion")
    )


def _are_plain_ties(records: list[Item]) -> bool:
    """Messages have a "from" and a "to" as well, but also copies, display names or several recipients."""
    keys = list(records[0])
    if (pair := first_pair(keys, END_PAIRS)) is None:
        return False
    ends = [str(record.get(keys[at])) for record in records for at in pair]
    has_copies = any(key_of(key) in COPIES for record in records for key in record)
    return not has_copies and not any("@" in end and re.search("[<,;]", end) for end in ends)


def _table(name: str, records: list[Item], about: list[list[str]]) -> Table:
    """Rows are numbered as the records are."""
    flat = [dict(_cells(record)) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    check_limit(len(keys) * len(flat), "cells")
    rows = collected(enumerate([keys, *([record.get(key, "") for key in keys] for record in flat)]))
    return Table(name, rows, is_keyed=True, preamble=[Row(0, cells) for cells in about])


def _cells(record: Item, prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from () if prefix else _cells(value, f"{key} ")
        else:
            items = value if isinstance(value, list) else [value]
            yield prefix + key, "; ".join(map(_text, items))


def _text(value: Any) -> str:
    parts = value.values() if isinstance(value, dict) else [value]
    return " ".join(text_of(part) for part in parts if not isinstance(part, dict | list))
