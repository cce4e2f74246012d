"""All that a case's network is made from. docs/records.md says how the parts fit."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from tpd_core.model.checks import checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.read_only import ReadOnlyDict
from tpd_core.model.records.contacts import Contacts
from tpd_core.model.records.values import Pair, Values
from tpd_core.model.rules import Rule

STATUSES = ("arrested", "gone", "cleared")
TOTALS = ("contacts", "first contact", "last contact", "total duration")
ASSUMED = "assumed"


@dataclass(frozen=True)
class RecordFile:
    """A file that a case has taken in.

    Attributes:
        name: Without its folder.
        digest: Of its bytes, and of the sheet that was asked for, so that it is known under another name.
        layout: A digest of its headings.
        options: The `ReadOptions` that a file of the same layout gets, and the `owner` of a log with one end.
        date_order: "day-first" or "month-first" if it showed that or was told, "assumed" if it was read with
            the day first for want of a sign, and otherwise empty.

    >>> from tpd_core import open_case
    >>> [file.name for file in open_case("calls")[0].records.files]
    ['calls_log.csv', 'calls_people.csv']
    """

    name: str
    digest: str
    layout: str
    options: Mapping[str, Any] = field(default_factory=dict, hash=False)
    date_order: str = ""


@dataclass(frozen=True)
class Merge:
    """Two records that are one person.

    Attributes:
        kept, merged: Their ids.
        standing: The merged record's overrides, team and places on lists, which undoing gives back.
        passed: Those of them that the kept record gained.

    >>> from tpd_core import Case, Network, Person, merge_people
    >>> merge_people(Case(Network([Person("a"), Person("b")])), "a", "b").records.merges[0].merged
    'b'
    """

    kept: str
    merged: str
    standing: Mapping[str, Any] = field(default_factory=dict, hash=False)
    passed: tuple[str, ...] = ()


@dataclass(frozen=True)
class Mark:
    """Someone who stays in the records, and has left the game.

    Attributes:
        id, name: Who.
        status: "arrested", "gone" or "cleared".
        date: When. A contact on a later day shows them active again.
        standing: Their overrides, team and places on lists, which unmarking gives back.

    >>> from datetime import date
    >>> from tpd_core import Mark
    >>> Mark("a", "Ana", "gone", date(2030, 1, 1)).status
    'gone'
    """

    id: str
    name: str
    status: str
    date: datetime.date
    standing: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if self.status not in STATUSES:
            raise InputError(f"Someone is marked as one of {', '.join(STATUSES)}, not {self.status!r}.")
        if type(self.date) is not datetime.date:
            raise InputError(f"The day on which someone left must be a date, not {self.date!r}.")


@dataclass(frozen=True, repr=False)
class Records:
    """What a case's files said, and what the analyst has decided. Change it only through TPD's functions.

    Attributes:
        files: In the order in which they were read.
        contacts: The rows of the logs.
        listed: The people and ties of other files, which no range of dates leaves out.
        logged: What the logs' other columns say of people and ties, which count only with their contacts.
        total_names: The attributes that hold a tie's totals. Empty while the rows are a plain list of ties.
        since, until, last_days, min_contacts: Which contacts count, as `narrow_records` set it.
        strength_from, merge_numbers: As in `ReadOptions`.
        person_edits, tie_edits: The values that the analyst has set, by id and by pair of ids. Edits since
            the network was last built are not here yet: they are its differences from what this gives.
        merges, marks, rules: Each in the order in which it was made.
        held: Those who stay whatever the dates, because an override, a team or a list names them.
        is_inherited: Whether the case began with a network whose files it does not have.

    >>> from tpd_core import open_case
    >>> open_case("calls")[0].records
    <Records of 2 files and 1301 rows>
    """

    files: tuple[RecordFile, ...] = ()
    contacts: Contacts = field(default_factory=Contacts)
    listed: Network = field(default_factory=Network)
    logged: Network = field(default_factory=Network)
    total_names: tuple[str, ...] = ()
    since: datetime.date | None = None
    until: datetime.date | None = None
    last_days: int | None = None
    min_contacts: int = 1
    strength_from: str | None = None
    merge_numbers: bool = False
    person_edits: Mapping[str, Values] = field(default_factory=dict, hash=False)
    tie_edits: Mapping[Pair, Values] = field(default_factory=dict, hash=False)
    merges: tuple[Merge, ...] = ()
    marks: tuple[Mark, ...] = ()
    rules: tuple[Rule, ...] = ()
    held: tuple[str, ...] = ()
    is_inherited: bool = False

    def __post_init__(self) -> None:
        checked_count(self.min_contacts, "The least number of contacts", least=1)
        if self.last_days is not None:
            checked_count(self.last_days, "The number of days", least=1)
            if self.since:
                raise InputError("Give a first day or a number of days, not both.")
        if self.since and self.until and self.since > self.until:
            raise InputError(f"The dates run backwards: {self.since} is after {self.until}.")

    def __repr__(self) -> str:
        # Names are sensitive, and a repr can end up in a log.
        return f"<Records of {len(self.files)} files and {len(self.contacts)} rows>"

    @property
    def dates(self) -> tuple[datetime.date | None, datetime.date | None]:
        """The first and the last day that count. None is no limit."""
        if self.last_days is None or self.contacts.span is None:
            return self.since, self.until
        last = (self.until or self.contacts.span[1]).toordinal()
        return datetime.date.fromordinal(max(1, last - self.last_days + 1)), self.until

    @cached_property
    def merged_into(self) -> Mapping[str, str]:
        """The id that each merged record now goes by."""
        now: dict[str, str] = {}
        for merge in reversed(self.merges):
            now[merge.merged] = now.get(merge.kept, merge.kept)
        return ReadOnlyDict(now)

    @property
    def owners(self) -> tuple[str, ...]:
        """For each file, the id of its owner if it is a log with one end, and otherwise nothing."""
        given = (file.options.get("owner", "") for file in self.files)
        return tuple(self.merged_into.get(owner, owner) for owner in given)

    @property
    def ids(self) -> tuple[str, ...]:
        """Everyone whom the case has known, in the network or not."""
        known = (
            *self.listed.ids,
            *self.logged.ids,
            *self.contacts.ids,
            *self.person_edits,
            *self.merged_into,
        )
        return tuple(filter(None, dict.fromkeys(known)))


def total_names(headings: set[str]) -> tuple[str, ...]:
    """The attributes for a tie's totals, in a log that has these headings."""
    return tuple(f"{name} (in the log)" if name in headings else name for name in TOTALS)
