"""What a reader collects from a file, before any column has a meaning."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from tpd_core.formats.headings import CAPABILITIES, key_of
from tpd_core.formats.import_report import LogSummary
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.values import quoted, text_of
from tpd_core.model.errors import InputError

Fields = Mapping[str, Any]


class Record(NamedTuple):
    """The values that a file gives for a person or a tie, and where it gives them."""

    place: str
    fields: Fields


@dataclass
class Draft:
    """People and undirected ties, with a count of all that had to be merged or dropped."""

    format: str
    options: ReadOptions
    name: str = ""
    description: str = ""
    people: dict[str, Record] = field(default_factory=dict)
    listed: set[str] = field(default_factory=set)
    ties: dict[tuple[str, str], list[Record]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    repeated_people: dict[str, None] = field(default_factory=dict)
    understood: dict[str, Any] = field(default_factory=dict)
    y_grows_upwards: bool = False
    log: LogSummary | None = None
    strengths: dict[tuple[str, str], float] = field(default_factory=dict)  # those worked out from a log
    # The people and the ties that only a table with one tie a row gives.
    logged_people: set[str] = field(default_factory=set)
    logged_ties: set[tuple[str, str]] = field(default_factory=set)
    _seen_reversed: set[tuple[str, str]] = field(default_factory=set)

    def add_person(self, person: object, place: str, fields: Fields | None = None) -> str:
        person_id, record = text_of(person), Record(place, fields or {})
        if not person_id:
            raise InputError(f"{place} has a person with no id.")
        if person_id in self.listed:
            self.repeated_people[person_id] = None
            record = _merged(person_id, self.people[person_id], record)
        self.listed.add(person_id)
        self.people[person_id] = record
        check_limit(len(self.people), "people")
        self._count_values(record)
        return person_id

    def add_tie(self, one: object, other: object, place: str, fields: Fields | None = None) -> None:
        source, target, record = text_of(one), text_of(other), Record(place, fields or {})
        if not source or not target:
            raise InputError(f"{place} has an empty endpoint: a tie needs two people.")
        for end in (source, target):
            if end not in self.people:
                self.people[end] = Record(place, {})
                check_limit(len(self.people), "people")
        self.counts["rows"] += 1
        check_limit(self.counts["rows"], "rows")
        self._count_values(record)
        if source == target:
            self.counts["self_loops"] += 1
        elif (source, target) in self.ties:
            self.counts["merged_repeats"] += 1
            self.ties[source, target].append(record)
        elif (target, source) in self.ties:
            again = (source, target) in self._seen_reversed
            self.counts["merged_repeats" if again else "merged_directions"] += 1
            self._seen_reversed.add((source, target))
            self.ties[target, source].append(record)
        else:
            self.ties[source, target] = [record]
            check_limit(len(self.ties), "ties")

    def absorb(self, other: "Draft", name: str) -> None:
        """Take in the draft of one of several files, under that file's name."""
        for person, record in other.people.items():
            record = Record(f"{name}: {record.place}", record.fields)
            self.people[person] = (
                _merged(person, self.people[person], record) if person in self.people else record
            )
            check_limit(len(self.people), "people")
        for ends, records in other.ties.items():
            for record in records:
                self.add_tie(*ends, f"{name}: {record.place}", record.fields)
        self.counts.update({what: other.counts[what] for what in ("self_loops", "mass_mailings")})
        self.repeated_people |= other.repeated_people
        self.notes += [f"{name}: {note}" for note in other.notes]
        self.warnings += [f"{name}: {warning}" for warning in other.warnings]

    def understand(self, **detected: Any) -> None:
        self.understood.update(detected)

    @property
    def final_options(self) -> ReadOptions:
        return replace(self.options, **self.understood)

    def _count_values(self, record: Record) -> None:
        self.counts["values"] += len(record.fields)
        check_limit(self.counts["values"], "values")
        # One long default, or one long cell, can be given to everyone.
        self.counts["text"] += sum([len(value) for value in record.fields.values() if isinstance(value, str)])
        check_limit(self.counts["text"], "characters of text")


def columns_of(records: Iterable[Record]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(column for record in records for column in record.fields))


def _merged(person_id: str, first: Record, second: Record) -> Record:
    for column, value in second.fields.items():
        if key_of(column) in CAPABILITIES and text_of(first.fields.get(column, value)) != text_of(value):
            raise InputError(
                f"{second.place} lists {quoted(person_id)} again, with another capability than before."
            )
    return Record(first.place, {**second.fields, **first.fields})
