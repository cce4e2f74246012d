"""The network that records give, and the edits that a case's network shows against it.

An edit is never announced: whatever differs from what the records give is the analyst's. So each change to
the records is `settle`, which notes those differences, then the change itself, and then `rebuild`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.records.contacts import LAST_DAY, Total, add_up, find_repeats, people_in, renamed
from tpd_core.model.records.records import Records
from tpd_core.model.records.values import (
    ATTRIBUTE,
    PRESENT,
    Pair,
    Values,
    differences,
    pair_of,
    person_from,
    stated,
    tie_from,
    values_of,
)
from tpd_core.model.references import drop_leavers, people_referred_to

# A merge takes the highest of these, so an edit holds only if it is made to every record of the person.
_HIGHEST_WINS = ("capability", "strength")


def with_records(case: Case) -> Case:
    """A case that has no records starts them from its network, any value of which may be an edit."""
    records, network = case.records, case.network
    if records.files or records.is_inherited:
        return case
    return replace(case, records=replace(records, listed=network, is_inherited=True, **_as_edits(network)))


def settle(case: Case, ignoring: Collection[str] = ()) -> Case:
    """Note in the records how the network differs from what they give, but for these attributes of ties."""
    case = with_records(case)
    records, network = case.records, case.network
    # Whoever is back in the network, as with a pinned scenario, is no longer merged or marked.
    merges = tuple(merge for merge in records.merges if merge.merged not in network.index)
    marks = tuple(mark for mark in records.marks if mark.id not in network.index)
    records = replace(records, merges=merges, marks=marks)
    builder = Builder(records)
    builder.note_people(network)
    builder.note_ties(network, {ATTRIBUTE + name for name in ignoring})
    return replace(
        case, records=replace(records, person_edits=builder.person_edits, tie_edits=builder.tie_edits)
    )


def rebuild(case: Case, records: Records, holding: Iterable[str] = ()) -> Case:
    """The settled case under other records. People and ties keep their order, and new ones come last."""
    old = case.network
    records = replace(records, held=tuple(dict.fromkeys([*people_referred_to(case), *holding])))
    builder = Builder(records)
    ids = builder.people()
    pairs = builder.ties(ids)
    kept = {pair_of(tie.source, tie.target): (tie.source, tie.target) for tie in old.ties}
    network = Network(
        (builder.person(person) for person in dict.fromkeys([*old.ids, *ids]) if person in ids),
        (builder.tie(ends) for pair, ends in (kept | pairs | kept).items() if pair in pairs),
        old.name,
        old.description,
    )
    return drop_leavers(replace(case, network=network, records=records))


class Builder:
    """People and ties as the files give them, merged, with the analyst's edits on top."""

    def __init__(self, records: Records) -> None:
        self.records = records
        self.person_edits, self.tie_edits = dict(records.person_edits), dict(records.tie_edits)
        self._merged: defaultdict[str, list[str]] = defaultdict(list)
        for merge in records.merges:
            self._merged[records.merged_into[merge.merged]].append(merge.merged)
        self._logged, self._listed = (
            {pair_of(tie.source, tie.target): tie for tie in network.ties}
            for network in (records.logged, records.listed)
        )
        self._active, totals = _count(records)
        self._directions = {pair_of(*ends): ends for ends in totals}
        self._totals = {pair_of(*ends): total for ends, total in totals.items()}
        self._strengths = _strengths(self._totals, records.strength_from)

    def people(self) -> dict[str, None]:
        """The ids of those in the network."""
        records = self.records
        added = [person for person, edits in self.person_edits.items() if edits.get(PRESENT)]
        tied = [end for pair, edits in self.tie_edits.items() if edits.get(PRESENT) for end in pair]
        out = {person for person, edits in self.person_edits.items() if edits.get(PRESENT) is False}
        out.update(mark.id for mark in records.marks)
        ids = map(self._now, [*records.listed.ids, *self._active, *added, *tied, *records.held])
        return dict.fromkeys(person for person in ids if person not in out)

    def ties(self, people: Collection[str]) -> dict[Pair, Pair]:
        """The ends of each tie among these people, by pair."""
        decided: dict[bool, list[Pair]] = {True: [], False: []}
        for pair, edits in self.tie_edits.items():
            if PRESENT in edits:
                decided[edits[PRESENT]].append(pair)
        found = self._by_pair((tie.source, tie.target) for tie in self.records.listed.ties) | self._directions
        removed = self._by_pair(decided[False])
        found = {pair: ends for pair, ends in found.items() if pair not in removed} | self._by_pair(
            decided[True]
        )
        return {pair: ends for pair, ends in found.items() if pair[0] in people and pair[1] in people}

    def person(self, person: str) -> Person:
        """With the highest capability of their records, and whatever the kept one lacks."""
        kept, *merged = map(self._record, self._members(person))
        if not merged:
            return kept
        everyone = (kept, *merged)
        others = [
            *kept.aliases,
            *(text for other in merged for text in (other.name, other.id, *other.aliases)),
        ]
        return replace(
            kept,
            capability=max(record.capability for record in everyone),
            attributes={
                name: value for record in everyone[::-1] for name, value in record.attributes.items()
            },
            detection=next((record.detection for record in everyone if record.detection is not None), None),
            aliases=tuple(text for text in dict.fromkeys(others) if text not in (kept.id, kept.name)),
        )

    def tie(self, ends: Pair) -> Tie:
        """With the totals of all its records, and the strength and the attributes of the strongest."""
        pair, records = pair_of(*ends), self._pairs(ends)
        known = [(self._said_of(record), self.tie_edits.get(record, {})) for record in records]
        strengths: list[Any] = [
            edits["strength"] if "strength" in edits else self._strengths.get(pair, said["strength"])
            for said, edits in known
            if said or "strength" in edits
        ]
        values: dict[str, Any] = {}
        for said, _ in sorted(known, key=lambda both: -{**both[0], **both[1]}.get("strength", 0)):
            values = {**said, **values}
        values |= self._totals_of(
            pair, [self._listed[record] for record in records if record in self._listed]
        )
        for _, edits in known[::-1]:
            values |= edits
        return tie_from(ends, values | {"strength": max(strengths, default=self._strengths.get(pair, 1))})

    def note_people(self, network: Network) -> None:
        expected = self.people()
        for person in expected:
            if person not in network.index:
                _note(self.person_edits, [person], {PRESENT: False})
        for now in network.people:
            edits = differences(self.person(now.id), now) | ({} if now.id in expected else {PRESENT: True})
            _note(self.person_edits, self._members(now.id), edits)

    def note_ties(self, network: Network, ignored: set[str]) -> None:
        expected = self.ties(network.index)
        for now in network.ties:
            ends = now.source, now.target
            edits = {
                key: value for key, value in differences(self.tie(ends), now).items() if key not in ignored
            }
            if expected.pop(pair_of(*ends), None) is None:
                edits |= {PRESENT: True, "strength": now.strength}
            _note(self.tie_edits, self._pairs(ends), edits)
        for pair in expected:
            _note(self.tie_edits, self._pairs(pair), {PRESENT: False})

    def _now(self, person: str) -> str:
        return self.records.merged_into.get(person, person)

    def _members(self, person: str) -> list[str]:
        return [person, *self._merged.get(person, ())]

    def _pairs(self, ends: Pair) -> list[Pair]:
        return [pair_of(*members) for members in product(*map(self._members, pair_of(*ends)))]

    def _by_pair(self, ties: Iterable[Pair]) -> dict[Pair, Pair]:
        now = ((self._now(source), self._now(target)) for source, target in ties)
        return {pair_of(*ends): ends for ends in now if ends[0] != ends[1]}

    def _record(self, person: str) -> Person:
        values: dict[str, Any] = {}
        for network in (self.records.logged, self.records.listed):
            if person in network.index:
                values |= stated(network.people[network.index[person]])
        return person_from(person, values | dict(self.person_edits.get(person, {})))

    def _said_of(self, pair: Pair) -> Values:
        ties = [said[pair] for said in (self._logged, self._listed) if pair in said]
        values = {key: value for tie in ties for key, value in values_of(tie).items()}
        return values | {"strength": max(tie.strength for tie in ties)} if ties else {}

    def _totals_of(self, pair: Pair, listed: list[Tie]) -> dict[str, Any]:
        """A listed tie may bring the totals of a log that the case does not have, and they are added."""
        names = self.records.total_names
        if not names or pair not in self._totals:
            return {}
        count, first, last, duration = self._totals[pair]
        for tie in listed:
            its_count, its_first, its_last, its_duration = map(tie.attributes.get, names)
            count += its_count if isinstance(its_count, int) else 0
            duration += its_duration if isinstance(its_duration, int | float) else 0
            days = [day for day in (first, last, its_first, its_last) if day and isinstance(day, str)]
            first, last = min(days, default=""), max(days, default="")
        rounded = float(f"{duration:.12g}")
        length = int(rounded) if rounded.is_integer() else rounded
        totals = (count, first or None, last or None, length if self.records.contacts.has_durations else None)
        return {
            ATTRIBUTE + name: total for name, total in zip(names, totals, strict=True) if total is not None
        }


def _count(records: Records) -> tuple[list[str], dict[Pair, Total]]:
    """The people and the ties that the contacts give."""
    contacts, (since, until) = renamed(records.contacts, records.merged_into), records.dates
    chosen, days = ~find_repeats(contacts, records.owners), contacts.rows["day"]
    if since or until:
        chosen &= (days >= (since.toordinal() if since else 1)) & (
            days <= (until.toordinal() if until else LAST_DAY)
        )
    totals = add_up(contacts, chosen, records.min_contacts)
    if records.min_contacts > 1:
        return [end for ends in totals for end in ends], totals
    return people_in(contacts, chosen), totals


def _strengths(totals: Mapping[Pair, Total], source: str | None) -> dict[Pair, float]:
    if not source or not totals:
        return {}
    amounts = np.array(
        [total.contacts if source == "contacts" else total.duration for total in totals.values()]
    )
    if not amounts.any():
        raise InputError("Every duration is 0, so they give no strengths: use the number of contacts.")
    return dict(zip(totals, (amounts / amounts.mean()).tolist(), strict=True))


def _note(edits: dict[Any, Values], records: list[Any], changes: Values) -> None:
    """The first of a merged person's or tie's records outranks the others, unless they have more."""
    for_all = {key: value for key, value in changes.items() if key in _HIGHEST_WINS or value is None}
    if changes.get(PRESENT) is False:
        for_all[PRESENT] = False
    for at, record in enumerate(records):
        if own := for_all if at else changes:
            edits[record] = {**edits.get(record, {}), **own}


def _as_edits(network: Network) -> dict[str, Any]:
    return {
        "person_edits": {person.id: values for person in network.people if (values := stated(person))},
        "tie_edits": {
            pair_of(tie.source, tie.target): {"strength": tie.strength}
            for tie in network.ties
            if tie.strength != 1
        },
    }
