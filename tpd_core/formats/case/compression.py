"""A large case: its networks by column, and the whole compressed inside a small JSON document.

Whatever opens can be saved and opened again, since each limit leaves room for the one before it:
a network as it is read, then the document with a pinned network and plans, then the file.
"""

import base64
import json
import zlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from tpd_core.formats.case.fields import checked, member
from tpd_core.formats.graphs.json_values import parse_json
from tpd_core.formats.limits import (
    MEGABYTE,
    MOST_DOCUMENT_BYTES,
    MOST_NETWORK_BYTES,
    check_limit,
)
from tpd_core.formats.values import attribute_of
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network, Person, Tie

Document = dict[str, Any]

MOST_PLAIN_BYTES = 25 * MEGABYTE
# So that a small file cannot ask for a great deal of memory.
_MOST_EXPANSION = 30
_LONGEST_ESCAPE = len(r"\u0001")
# In characters: the keys and the punctuation of a person or a tie, and a number with its place.
_AROUND_AN_ITEM, _AROUND_A_VALUE = 60, 10
# The layout, the plans and the schedule name people again.
_FURTHER_USES_OF_AN_ID = 3
_ENDS = ("source", "target")


def json_bytes(value: Any) -> bytes:
    # A lone surrogate comes out as its JSON escape.
    return json.dumps(value, ensure_ascii=False, default=attribute_of).encode(errors="backslashreplace")


def plain_length(network: Network) -> int:
    """About how many characters it takes with a record for each person and tie."""
    names = sum(len(person.id) + len(person.name) for person in network.people)
    ends = sum(len(tie.source) + len(tie.target) for tie in network.ties)
    keys = sum(sum(map(len, item.attributes)) for item in _items(network))
    around = sum(_AROUND_AN_ITEM + _AROUND_A_VALUE * len(item.attributes) for item in _items(network))
    return len(network.name) + len(network.description) + names + ends + keys + around + _text_length(network)


def check_can_be_saved(network: Network) -> None:
    """Refuse, as it is read, a network that would leave its case no room."""
    texts = {key for item in _items(network) for key in item.attributes}
    texts |= {network.name, network.description, *(person.name for person in network.people)}
    length = sum(map(len, texts)) + _text_length(network)
    length += sum((1 + _FURTHER_USES_OF_AN_ID) * len(p.id) + len(p.name) for p in network.people)
    # Only much text is worth measuring exactly: the other limits keep the rest far below this one.
    if length * _LONGEST_ESCAPE > MOST_NETWORK_BYTES and (
        length > MOST_NETWORK_BYTES or _text_bytes(network) > MOST_NETWORK_BYTES
    ):
        raise InputError(
            f"The names and attributes take more than {MOST_NETWORK_BYTES // MEGABYTE} MB, which is the "
            "limit: remove the columns of long text."
        )


def compressed(document: Document) -> str:
    data = json_bytes(_with_networks(document, _by_column))
    if len(data) > MOST_DOCUMENT_BYTES:
        raise InputError(f"It is larger than the limit of {MOST_DOCUMENT_BYTES // MEGABYTE} MB.")
    small = zlib.compress(data, 1)
    if len(data) > _MOST_EXPANSION * len(small):
        # Huffman coding alone shrinks nothing more than eightfold.
        coder = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
        small = coder.compress(data) + coder.flush()
    return base64.b64encode(small).decode()


def expanded(text: str) -> Document:
    try:
        small, decoder = base64.b64decode(text, validate=True), zlib.decompressobj()
        content = decoder.decompress(small, min(MOST_DOCUMENT_BYTES, _MOST_EXPANSION * len(small)) + 1)
        if not decoder.eof:
            raise InputError("Its compressed part is cut short, or expands past the limit.")
        document = checked(parse_json(content.decode()), dict, "compressed")
    except InputError:
        raise
    except (ValueError, zlib.error):
        raise InputError("Its compressed part cannot be read.") from None
    return _with_networks(document, _by_record)


def _items(network: Network) -> Iterable[Person | Tie]:
    return (*network.people, *network.ties)


def _texts(network: Network) -> list[str]:
    return [value for item in _items(network) for value in item.attributes.values() if isinstance(value, str)]


def _text_length(network: Network) -> int:
    return sum(map(len, _texts(network)))


def _text_bytes(network: Network) -> int:
    keys = list({key for item in _items(network) for key in item.attributes})
    names = [network.name, network.description, *(person.name for person in network.people)]
    ids = (1 + _FURTHER_USES_OF_AN_ID) * len(json_bytes(network.ids))
    return ids + sum(len(json_bytes(part)) for part in (keys, names, _texts(network)))


def _with_networks(document: Document, change: Callable[[Document], Document]) -> Document:
    document = document | {"network": change(member(document, "network", dict))}
    pinned = member(document, "pinned", dict, optional=True)
    if pinned and (own := member(pinned, "network", dict, optional=True)):
        document["pinned"] = pinned | {"network": change(own)}
    return document


def _by_column(network: Document) -> Document:
    """A heading is then written once, and so is an id, however many ties have it."""
    index = {person["id"]: position for position, person in enumerate(network["people"])}
    ties = [tie | {end: index[tie[end]] for end in _ENDS} for tie in network["ties"]]
    return network | {"people": _table(network["people"]), "ties": _table(ties)}


def _table(records: Sequence[Document]) -> Document:
    return {
        "count": len(records),
        "fields": _columns([{k: v for k, v in record.items() if k != "attributes"} for record in records]),
        "attributes": _columns([record.get("attributes", {}) for record in records]),
    }


def _columns(records: Sequence[Document]) -> Document:
    columns: dict[str, tuple[list[int], list[Any]]] = {}
    for row, record in enumerate(records):
        for key, value in record.items():
            rows, values = columns.get(key) or columns.setdefault(key, ([], []))
            rows.append(row)
            values.append(value)
    return {
        key: {"rows": rows if len(rows) < len(records) else None, "values": values}
        for key, (rows, values) in columns.items()
    }


def _by_record(network: Document) -> Document:
    people, ties = (_records(member(network, what, dict), what) for what in ("people", "ties"))
    ids = {position: person.get("id") for position, person in enumerate(people)}
    for tie in ties:
        tie.update({end: ids.get(member(tie, end, int)) for end in _ENDS})
    return network | {"people": people, "ties": ties}


def _records(table: Document, what: str) -> list[Document]:
    check_limit(count := member(table, "count", int), what)
    fields, attributes = (_rows(member(table, key, dict), count) for key in ("fields", "attributes"))
    return [record | {"attributes": own} for record, own in zip(fields, attributes, strict=True)]


def _rows(columns: Document, count: int) -> list[Document]:
    records: list[Document] = [{} for _ in range(count)]
    for key, column in columns.items():
        values, rows = member(column, "values", list), member(column, "rows", list, optional=True)
        if rows and not all(type(row) is int and 0 <= row < count for row in rows):
            raise InputError(f"The column {key!r} has a row that is not in its table.")
        if len(values) != (count if rows is None else len(rows)):
            raise InputError(f"The column {key!r} does not have one value a row.")
        for row, value in zip(rows or range(count), values, strict=False):
            records[row][key] = value
    return records
