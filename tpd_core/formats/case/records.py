"""A case's records and history in its file. See docs/records.md."""

import base64
import datetime
import zlib
from collections.abc import Callable, Sequence
from dataclasses import asdict, fields
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from tpd_core.formats.case.fields import (
    checked,
    member,
    members,
    person_from,
    stored_person,
    stored_tie,
    tie_from,
)
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import STRENGTHS_FROM, ReadOptions
from tpd_core.model.errors import InputError
from tpd_core.model.history import HistoryEntry
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.records import values
from tpd_core.model.records.contacts import LAST_DAY, ROW, Contacts
from tpd_core.model.records.records import TOTALS, Mark, Merge, RecordFile, Records
from tpd_core.model.references import REFERENCES
from tpd_core.model.rules import Rule

Item = TypeVar("Item", Person, Tie)

_COLUMNS = ROW.names or ()
# A recovery copy is written after every edit, and the contacts seldom change.
_PACKED: WeakKeyDictionary[Contacts, dict[str, Any]] = WeakKeyDictionary()


def stored_records(records: Records, network: Network) -> dict[str, Any] | None:
    if records == Records():
        return None
    return {
        **_fields_of(records),
        "files": list(map(asdict, records.files)),
        "contacts": _stored_contacts(records.contacts),
        "listed": _stored_beside(records.listed, network),
        "logged": _stored_beside(records.logged, network),
        "since": records.since and records.since.isoformat(),
        "until": records.until and records.until.isoformat(),
        "tie_edits": [{"ends": pair, "values": edits} for pair, edits in records.tie_edits.items()],
        "merges": list(map(asdict, records.merges)),
        "marks": [asdict(mark) | {"date": mark.date.isoformat()} for mark in records.marks],
        "rules": list(map(_fields_of, records.rules)),
    }


def _fields_of(value: Any) -> dict[str, Any]:
    return {field.name: getattr(value, field.name) for field in fields(value)}


def records_from(stored: Any, network: Network) -> Records:
    if stored is None:
        return Records()
    files, names = tuple(map(_file, members(stored, "files", dict))), members(stored, "total_names", str)
    strength_from = member(stored, "strength_from", str, optional=True)
    if len(names) not in (0, len(TOTALS)) or strength_from not in (None, *STRENGTHS_FROM):
        raise InputError("The records' totals are not valid.")
    since, until = (member(stored, key, str, optional=True) for key in ("since", "until"))
    return Records(
        files=files,
        contacts=_contacts(member(stored, "contacts", dict), len(files)),
        listed=_network_beside(member(stored, "listed", dict), network),
        logged=_network_beside(member(stored, "logged", dict), network),
        total_names=names,
        since=None if since is None else _day(since),
        until=None if until is None else _day(until),
        last_days=member(stored, "last_days", int, optional=True),
        min_contacts=member(stored, "min_contacts", int),
        strength_from=strength_from,
        merge_numbers=member(stored, "merge_numbers", bool),
        person_edits={
            person: _edits(edits) for person, edits in member(stored, "person_edits", dict).items()
        },
        tie_edits={
            _pair(tie): _edits(member(tie, "values", dict)) for tie in members(stored, "tie_edits", dict)
        },
        merges=tuple(map(_merge, members(stored, "merges", dict))),
        marks=tuple(map(_mark, members(stored, "marks", dict))),
        rules=tuple(map(_rule, members(stored, "rules", dict))),
        held=members(stored, "held", str),
        is_inherited=member(stored, "is_inherited", bool),
    )


def stored_history(history: Sequence[HistoryEntry]) -> list[dict[str, Any]]:
    return [_fields_of(entry) | {"when": entry.when.isoformat()} for entry in history]


def history_from(stored: list[Any]) -> tuple[HistoryEntry, ...]:
    texts = [[member(entry, key, str) for key in ("when", "kind", "text", "reason")] for entry in stored]
    try:
        return tuple(HistoryEntry(datetime.datetime.fromisoformat(when), *rest) for when, *rest in texts)
    except ValueError:
        raise InputError("A time in the history is not valid.") from None


def _stored_contacts(contacts: Contacts) -> dict[str, Any]:
    if contacts not in _PACKED:
        columns = {
            name: base64.b64encode(zlib.compress(contacts.rows[name].tobytes(), 1)).decode()
            for name in _COLUMNS
        }
        _PACKED[contacts] = {"ids": contacts.ids, "rows": len(contacts), "columns": columns}
    return _PACKED[contacts]


def _contacts(stored: Any, files: int) -> Contacts:
    ids, count, columns = (
        members(stored, "ids", str),
        member(stored, "rows", int),
        member(stored, "columns", dict),
    )
    check_limit(count, "rows in a case's logs")
    texts = {name: member(columns, name, str) for name in _COLUMNS}
    try:
        rows = np.empty(count, ROW)
        for name, text in texts.items():
            decoder, size = zlib.decompressobj(), count * ROW[name].itemsize
            data = decoder.decompress(base64.b64decode(text, validate=True), size + 1)
            if len(data) != size or not decoder.eof:
                raise ValueError
            rows[name] = np.frombuffer(data, ROW[name])
    except (ValueError, zlib.error):
        raise InputError("The contacts cannot be read.") from None
    ends = {"source": len(ids), "target": len(ids), "day": LAST_DAY + 1, "file": files}
    is_outside = any(((rows[name] < 0) | (rows[name] >= end)).any() for name, end in ends.items())
    if is_outside or (np.diff(rows["file"]) < 0).any() or np.isinf(rows["duration"]).any():
        raise InputError("A contact has a person, a day, a duration or a file that cannot be.")
    return Contacts(ids, rows)


def _stored_beside(said: Network, network: Network) -> dict[str, Any]:
    """Most of what the files said is in the case's network too, and is stored as its position there."""
    ties = {tie.ends: at for at, tie in enumerate(network.ties)} if said.ties else {}

    def person_beside(person: Person) -> Any:
        at = network.index.get(person.id)
        return at if at is not None and network.people[at] == person else stored_person(person)

    def tie_beside(tie: Tie) -> Any:
        at = ties.get(tie.ends)
        if at is None or (own := network.ties[at]).source != tie.source:
            return stored_tie(tie)
        if own == tie:
            return at
        if own.strength != tie.strength or list(own.attributes.items())[: len(tie.attributes)] != list(
            tie.attributes.items()
        ):
            return stored_tie(tie)
        return [at, len(tie.attributes)]  # The rest are its totals.

    people = list(map(person_beside, said.people))
    return {
        "name": said.name,
        "description": said.description,
        "people": people,
        "ties": list(map(tie_beside, said.ties)),
    }


def _network_beside(stored: Any, network: Network) -> Network:
    def item(entry: Any, items: Sequence[Item], read: Callable[[Any], Item]) -> Item:
        if type(entry) is not int:
            return read(entry)
        if not 0 <= entry < len(items):
            raise InputError("The records refer to a person or a tie that is not in the network.")
        return items[entry]

    def tie(entry: Any) -> Tie:
        if not (isinstance(entry, list) and len(entry) == 2):
            return item(entry, network.ties, tie_from)
        own, count = item(entry[0], network.ties, tie_from), checked(entry[1], int, "ties")
        return Tie(own.source, own.target, own.strength, dict(list(own.attributes.items())[:count]))

    people = (item(entry, network.people, person_from) for entry in member(stored, "people", list))
    name, description = member(stored, "name", str), member(stored, "description", str)
    return Network(people, map(tie, member(stored, "ties", list)), name, description)


def _file(stored: Any) -> RecordFile:
    options = member(stored, "options", dict)
    try:
        ReadOptions(**options)
        is_valid = all(isinstance(value, str | bool) for value in options.values())
    except (TypeError, AttributeError):
        is_valid = False
    if not is_valid:
        raise InputError("A file's reading options are not valid.")
    name, digest, layout, order = (
        member(stored, key, str) for key in ("name", "digest", "layout", "date_order")
    )
    return RecordFile(name, digest, layout, options, order)


def _edits(stored: Any) -> values.Values:
    edits = dict(checked(stored, dict, "edits"))
    if "aliases" in edits:
        edits["aliases"] = members(edits, "aliases", str)
    if values.PRESENT in edits:
        member(edits, values.PRESENT, bool)
    if any(isinstance(value, list | dict) for value in edits.values()):
        raise InputError("An edit must be text, a number, true or false.")
    # For their checks.
    values.person_from("an edit", edits)
    values.tie_from(("an edit", "another"), edits)
    return edits


def _pair(stored: Any) -> values.Pair:
    if len(ends := members(stored, "ends", str)) != 2:
        raise InputError("A tie has two ends.")
    return values.pair_of(*ends)


def _merge(stored: Any) -> Merge:
    kept, merged = member(stored, "kept", str), member(stored, "merged", str)
    return Merge(kept, merged, _standing(stored), members(stored, "passed", str))


def _mark(stored: Any) -> Mark:
    person, name, status, day = (member(stored, key, str) for key in ("id", "name", "status", "date"))
    return Mark(person, name, status, _day(day), _standing(stored))


def _standing(stored: Any) -> dict[str, Any]:
    standing = member(stored, "standing", dict)
    for path in standing.keys() & {reference.path for reference in REFERENCES}:
        if isinstance(standing[path], str):
            _day(standing[path])
        checked(standing[path], list if path == "plots_of_concern" else type(standing[path]), path)
    return standing


def _rule(stored: Any) -> Rule:
    scale = member(stored, "scale", list, optional=True)
    return Rule(
        member(stored, "sets", str), member(stored, "column", str), member(stored, "values", dict), scale
    )


def _day(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise InputError(f"A date is written as 2025-01-31, not {text!r}.") from None
