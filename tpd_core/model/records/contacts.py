"""The rows of a case's logs, as one array."""

import datetime
import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tpd_core.model.arrays import Flags, Ints, frozen

ROW = np.dtype(
    [
        ("source", "<i4"),  # a position in `ids`
        ("target", "<i4"),
        ("day", "<i4"),  # an ordinal, or NO_DAY
        ("time", "<i4"),  # seconds from midnight, or NO_TIME
        ("duration", "<f8"),  # NaN if the log has no such column
        ("count", "<i4"),  # how many contacts the row stands for: 0 if it only shows that its people exist
        ("file", "<i4"),  # a position in the records' files, which never falls from one row to the next
    ]
)
NO_DAY, NO_TIME, NOBODY = 0, -1, ""
LAST_DAY = datetime.date.max.toordinal()
# In seconds: how far two handsets may disagree on when a call began, and on its length or its end.
CLOCKS_DIFFER_BY, _LENGTHS_DIFFER_BY, _ENDS_DIFFER_BY = 60, 5, 10
_MOST_AT_ONCE = 50  # contacts of two people within that time, which bounds the work


class Total(NamedTuple):
    """All the contacts between two people. The days are ISO text, and empty if no contact has one."""

    contacts: int
    first_day: str
    last_day: str
    duration: float


@dataclass(frozen=True, eq=False, repr=False)
class Contacts:
    """Every row of a case's logs, under the ids that its file gave.

    A contact that two files share is kept twice and counted once, since a later merge can show more of them.

    Attributes:
        ids: Everyone whom the rows name. A blank end is "".
        rows: A structured array of `source`, `target`, `day`, `time`, `duration`, `count` and `file`.

    >>> from tpd_core import open_case
    >>> len(open_case("calls")[0].records.contacts)
    1301
    """

    ids: tuple[str, ...] = ()
    rows: NDArray[np.void] = field(default_factory=lambda: np.empty(0, ROW))

    def __post_init__(self) -> None:
        frozen(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<Contacts of {len(self)} rows>"

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Contacts) and self._digest == other._digest)

    def __hash__(self) -> int:
        return hash(self._digest)

    @cached_property
    def _digest(self) -> bytes:
        return hashlib.sha256(json.dumps(self.ids).encode() + self.rows.tobytes()).digest()

    @cached_property
    def span(self) -> tuple[datetime.date, datetime.date] | None:
        """The first day and the last, if any row has one."""
        days = self.rows["day"][self.rows["day"] != NO_DAY]
        if not len(days):
            return None
        return datetime.date.fromordinal(int(days.min())), datetime.date.fromordinal(int(days.max()))

    @cached_property
    def has_durations(self) -> bool:
        return not np.isnan(self.rows["duration"]).any()


def concatenated(earlier: Contacts, later: Contacts, first_file: int) -> Contacts:
    """The rows of both, where the later files are numbered on from `first_file`."""
    index = {person: at for at, person in enumerate(dict.fromkeys([*earlier.ids, *later.ids]))}
    moved, rows = np.array([index[person] for person in later.ids], dtype=np.int64), later.rows.copy()
    rows["source"], rows["target"] = moved[rows["source"]], moved[rows["target"]]
    rows["file"] += first_file
    return Contacts(tuple(index), np.concatenate([earlier.rows, rows]))


def renamed(contacts: Contacts, new_ids: Mapping[str, str]) -> Contacts:
    if not new_ids:
        return contacts
    return concatenated(
        Contacts(), Contacts(tuple(new_ids.get(p, p) for p in contacts.ids), contacts.rows), 0
    )


def with_month_first(contacts: Contacts, files: list[int]) -> Contacts:
    """Exchange the day and the month in these files, in which neither is above 12."""
    rows = contacts.rows.copy()
    chosen = np.isin(rows["file"], files) & (rows["day"] != NO_DAY)
    days, which = np.unique(rows["day"][chosen], return_inverse=True)
    dates = map(datetime.date.fromordinal, days.tolist())
    exchanged = [(d.replace(month=d.day, day=d.month) if d.day <= 12 else d).toordinal() for d in dates]
    rows["day"][chosen] = np.array(exchanged, dtype=np.int64)[which]
    return Contacts(contacts.ids, rows)


def find_repeats(contacts: Contacts, owners: Sequence[str] = ()) -> Flags:
    """The rows that an earlier file has too: the same two people either way round, day, and time.

    Without a time, the duration stands in for it. Like rows in one file are different contacts, so each
    counts as often as the file that has it most. A row without a day repeats nothing.

    `owners` has the owner of each file with one end, and "" for the others. Each owner has their own clock.
    """
    rows, pairs = contacts.rows, _pairs(contacts.rows, len(contacts.ids))
    if not any(owners) or len(set(owners)) == 1:
        return _exact_repeats(contacts, pairs)
    clocks = np.unique(["", *owners], return_inverse=True)[1][1:][rows["file"]] * is_timed(rows)
    repeats = _exact_repeats(contacts, pairs * (len(owners) + 1) + clocks)
    chosen = np.flatnonzero(np.isin(pairs, pairs[clocks > 0]) & is_timed(rows) & ~repeats)
    chosen = chosen[np.lexsort((moments_of(rows[chosen]), pairs[chosen]))]
    columns = (chosen, pairs[chosen], clocks[chosen], moments_of(rows[chosen]), rows["duration"][chosen])
    for seen in _same_calls(map(_Sighting, *(column.tolist() for column in columns))):
        repeats[sorted(sighting.row for sighting in seen)[1:]] = True
    return repeats


def is_timed(rows: NDArray[np.void]) -> Flags:
    timed: Flags = (rows["day"] != NO_DAY) & (rows["time"] != NO_TIME)
    return timed


def moments_of(rows: NDArray[np.void]) -> Ints:
    """In seconds."""
    moments: Ints = rows["day"].astype(np.int64) * 86_400 + rows["time"]
    return moments


def unmatched_owners(contacts: Contacts, owners: Sequence[str]) -> list[tuple[str, ...]]:
    """Two owners whose logs show each other on a same day, although no contact is in both."""
    ids, rows = contacts.ids, contacts.rows
    if len(set(owners) - {""}) < 2:
        return []
    is_owner = np.isin(ids, [owner for owner in owners if owner])
    between = is_owner[rows["source"]] & is_owner[rows["target"]]
    witnesses: defaultdict[tuple[tuple[str, ...], int], set[str]] = defaultdict(set)
    matched, shared = set(), Contacts(ids, rows[between])
    for row, is_repeat in zip(shared.rows, find_repeats(shared, owners), strict=True):
        both = tuple(sorted((ids[row["source"]], ids[row["target"]])))
        witnesses[both, row["day"]].add(owners[row["file"]])
        matched.update([both] * bool(is_repeat))
    return sorted({both for (both, _), seen in witnesses.items() if len(seen & set(both)) == 2} - matched)


class _Sighting(NamedTuple):
    row: int
    pair: int
    clock: int
    moment: int
    duration: float


def _same_calls(sightings: Iterable[_Sighting]) -> list[list[_Sighting]]:
    """Group rows, sorted by pair and time, so that no clock sees one call twice. Equal lengths go first."""
    calls: list[list[_Sighting]] = []
    recent: list[list[_Sighting]] = []
    for new in sightings:
        since = new.moment - CLOCKS_DIFFER_BY
        recent = [c for c in recent[-_MOST_AT_ONCE:] if c[0].pair == new.pair and c[0].moment >= since]
        unseen = [call for call in recent if all(seen.clock != new.clock for seen in call)]
        same = [call for call in unseen if _are_as_long(call[0], new)] or [
            call for call in unseen if _overlap(call[0], new)
        ]
        if same:
            same[0].append(new)
        else:
            calls.append([new])
            recent.append(calls[-1])
    return [call for call in calls if len(call) > 1]


def _are_as_long(one: _Sighting, other: _Sighting) -> bool:
    are_messages = math.isnan(one.duration) and math.isnan(other.duration)
    return are_messages or abs(one.duration - other.duration) <= _LENGTHS_DIFFER_BY


def _overlap(earlier: _Sighting, later: _Sighting) -> bool:
    """Two people have one call at a time, though a bill rounds it up or voicemail takes it at one end."""
    length = 0 if math.isnan(earlier.duration + later.duration) else earlier.duration
    return later.moment <= earlier.moment + length + _ENDS_DIFFER_BY


def _exact_repeats(contacts: Contacts, pairs: Ints) -> Flags:
    repeats, days, files = (
        np.zeros(len(contacts), dtype=np.bool_),
        contacts.rows["day"],
        contacts.rows["file"],
    )
    if not len(contacts) or files[0] == files[-1]:
        return repeats
    # Sorting is the slow part, so only rows that hash alike with one of another file are sorted.
    hashes = pairs * 1_000_003 + days * np.int64(86_413) + contacts.rows["time"]
    buckets = hashes % len(contacts)
    first_file, last_file = np.full(len(contacts), files[-1]), np.full(len(contacts), files[0])
    np.minimum.at(first_file, buckets, files)
    np.maximum.at(last_file, buckets, files)
    shared = np.flatnonzero((first_file < last_file)[buckets] & (days != NO_DAY))
    if not len(shared):
        return repeats
    rows = contacts.rows.take(shared)
    moment = np.where(rows["time"] == NO_TIME, -1 - np.nan_to_num(rows["duration"]), rows["time"])
    keys = (moment, rows["day"], pairs[shared])
    order, places = np.lexsort(keys), np.arange(len(rows))
    starts_contact = np.any([np.diff(key[order], prepend=np.nan) != 0 for key in keys], axis=0)
    starts_file = starts_contact | (np.diff(rows["file"][order], prepend=-1) != 0)
    nth_in_file = places - np.maximum.accumulate(places * starts_file)
    _, firsts = np.unique(np.maximum.accumulate(places * starts_contact) + nth_in_file, return_index=True)
    repeats[shared] = True
    repeats[shared[order[firsts]]] = False
    return repeats


def people_in(contacts: Contacts, chosen: Flags) -> list[str]:
    ends = np.concatenate([contacts.rows["source"][chosen], contacts.rows["target"][chosen]])
    return [person for at in np.flatnonzero(np.bincount(ends)).tolist() if (person := contacts.ids[at])]


def add_up(contacts: Contacts, chosen: Flags, least: int = 1) -> dict[tuple[str, str], Total]:
    """The chosen rows by pair, in the order and the direction of its first, if it has `least` contacts."""
    rows, ids = contacts.rows, contacts.ids
    rows = rows.compress(chosen & (rows["count"] > 0) & (rows["source"] != rows["target"]))
    _, firsts, pair = np.unique(_pairs(rows, len(ids)), return_index=True, return_inverse=True)
    counts, durations = np.bincount(pair, rows["count"]), np.bincount(pair, np.nan_to_num(rows["duration"]))
    first_days, last_days = np.full(len(firsts), LAST_DAY, np.int32), np.full(len(firsts), NO_DAY, np.int32)
    np.minimum.at(first_days, pair, np.where(rows["day"] == NO_DAY, LAST_DAY, rows["day"]))
    np.maximum.at(last_days, pair, rows["day"])
    kept = np.flatnonzero(counts >= least)
    kept = kept[np.argsort(firsts[kept])]
    columns = (rows["source"][firsts], rows["target"][firsts], counts, first_days, last_days, durations)
    return {
        (ids[source], ids[target]): Total(int(count), _iso(last and first), _iso(last), duration)
        for source, target, count, first, last, duration in zip(
            *(column[kept].tolist() for column in columns), strict=True
        )
    }


def _pairs(rows: NDArray[np.void], people: int) -> Ints:
    source, target = rows["source"].astype(np.int64), rows["target"].astype(np.int64)
    return np.minimum(source, target) * people + np.maximum(source, target)


def _iso(day: int) -> str:
    return "" if day == NO_DAY else datetime.date.fromordinal(day).isoformat()
