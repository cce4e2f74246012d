"""What new records change in a case."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from tpd_core.analysis.measures import measured
from tpd_core.analysis.recent_changes import with_change
from tpd_core.formats.adding import Added
from tpd_core.model.attributes import COMMUNITY, value_text
from tpd_core.model.case import Case
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.recent_changes import RecentChange
from tpd_core.model.records.combining import overlaid
from tpd_core.model.records.contacts import NO_DAY, Contacts, add_up, find_repeats, people_in, renamed
from tpd_core.model.records.records import Mark, Records
from tpd_core.model.records.values import ATTRIBUTE, PRESENT, Values, are_same, pair_of, stated, values_of
from tpd_core.model.text import listed

# Finding the communities of a larger network would take longer than adding the records.
_MOST_TIES_FOR_COMMUNITIES = 5_000
# Someone has gone quiet only if they were heard in at least this many days before.
_LEAST_DAYS_LOOKED_BACK = 30
_MOST_DISAGREEMENTS_KEPT = 100


@dataclass(frozen=True)
class JoinedGroups:
    """Two groups that had no tie between them, and now have one, or a newcomer with ties to both.

    Attributes:
        first, second: The ids in each group.
        through: The ids of those who join them, newcomers included.

    >>> from tpd_core import Upload, add_records, open_case
    >>> case = open_case(Upload("May", b"from,to\\nAna,Bo\\nCy,Di"))[0]
    >>> add_records(case, Upload("June", b"from,to\\nBo,Cy")).joined_groups
    (JoinedGroups(first=('Ana', 'Bo'), second=('Cy', 'Di'), through=('Bo', 'Cy')),)
    """

    first: tuple[str, ...]
    second: tuple[str, ...]
    through: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Update:
    """What `add_records` or `narrow_records` would change. To go ahead, use its `case`.

    Attributes:
        case: The new case, or the old one itself if nothing changes.
        files: The names of the files that are new to it.
        new_people, new_ties: Ids, and pairs of ids, that were not in the network.
        lost_people, lost_ties: Those that the dates or the least number of contacts now leave out.
        new_contacts, repeated_contacts: How many of the files' contacts are new, and how many were known.
        joined_groups: Communities, or in a large network connected parts, that are newly joined.
        gone_quiet: The ids of those with no contact in the days that the files add, who had one in as
            many days before, or in 30 if that is more.
        active_again: The marks of those whom the files show in a contact after the day on which they left.
        disagreements: A sentence for each edit that was kept although a file says otherwise.
        warnings, notes: Doubts that someone should check, and routine remarks.

    >>> from tpd_core import add_records, open_case
    >>> add_records(open_case("calls")[0], "calls")
    <Update of 0 new people and 0 new ties>
    """

    case: Case
    files: tuple[str, ...] = ()
    new_people: tuple[str, ...] = ()
    new_ties: tuple[tuple[str, str], ...] = ()
    lost_people: tuple[str, ...] = ()
    lost_ties: tuple[tuple[str, str], ...] = ()
    new_contacts: int = 0
    repeated_contacts: int = 0
    joined_groups: tuple[JoinedGroups, ...] = ()
    gone_quiet: tuple[str, ...] = ()
    active_again: tuple[Mark, ...] = ()
    disagreements: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Update of {len(self.new_people)} new people and {len(self.new_ties)} new ties>"

    def to_dict(self) -> dict[str, Any]:
        """The JSON form that the command line prints."""
        return {name: value for name, value in vars(self).items() if name != "case"} | {
            "people": len(self.case.network),
            "ties": len(self.case.network.ties),
            "joined_groups": [dict(vars(groups)) for groups in self.joined_groups],
            "active_again": [
                {"id": mark.id, "name": mark.name, "status": mark.status, "date": mark.date.isoformat()}
                for mark in self.active_again
            ],
        }


def update_between(before: Case, after: Case, added: Added) -> Update:
    """Its case is `after`, which now remembers the change."""
    old, new, records = before.network, after.network, after.records
    contacts = renamed(records.contacts, records.merged_into)
    rows = contacts.rows
    is_added = (rows["file"] >= len(before.records.files)) & (rows["count"] > 0)
    is_repeat = find_repeats(contacts, records.owners)
    new_ties = _ties_only_in(new, old)
    update = Update(
        case=after,
        files=tuple(file.name for file in added.new.files),
        new_people=tuple(person for person in new.ids if person not in old.index),
        new_ties=new_ties,
        lost_people=tuple(person for person in old.ids if person not in new.index),
        lost_ties=_ties_only_in(old, new),
        new_contacts=int(rows["count"][is_added & ~is_repeat].sum()),
        repeated_contacts=int(rows["count"][is_added & is_repeat].sum()),
        joined_groups=tuple(_joined_groups(old, new_ties)),
        gone_quiet=tuple(p for p in _gone_quiet(contacts, before.records.contacts.span) if p in old.index),
        active_again=_active_again(records, Contacts(contacts.ids, rows[is_added & ~is_repeat])),
        disagreements=tuple(dict.fromkeys(_disagreements(after, added))),
        warnings=tuple(added.warnings),
        notes=tuple(added.notes),
    )
    return replace(update, case=with_change(before, after, _in_brief(update, old)))


def _in_brief(update: Update, old: Network) -> RecentChange:
    return RecentChange(
        kind="files" if update.files else "counting",
        title=f"Added {listed(update.files, 2)}" if update.files else "Changed which contacts count",
        date=datetime.date.today(),
        new_people=update.new_people,
        gone_quiet=update.gone_quiet,
        active_again=tuple(mark.id for mark in update.active_again),
        lost_people={person: old.labels[person] for person in update.lost_people},
        new_ties=len(update.new_ties),
        lost_ties=len(update.lost_ties),
        new_contacts=update.new_contacts,
        repeated_contacts=update.repeated_contacts,
        disagreement_count=len(update.disagreements),
        joined_groups=tuple((len(two.first), len(two.second), two.through) for two in update.joined_groups),
        disagreements=update.disagreements[:_MOST_DISAGREEMENTS_KEPT],
        warnings=update.warnings,
        notes=update.notes,
    )


def _ties_only_in(network: Network, other: Network) -> tuple[tuple[str, str], ...]:
    shared = {tie.ends for tie in other.ties}
    return tuple((tie.source, tie.target) for tie in network.ties if tie.ends not in shared)


def _joined_groups(old: Network, new_ties: tuple[tuple[str, str], ...]) -> Iterator[JoinedGroups]:
    if not new_ties or not old.ties:
        return
    if len(old.ties) <= _MOST_TIES_FOR_COMMUNITIES:
        numbers = measured(old, COMMUNITY)[0]
    else:
        numbers = connected_components(old.adjacency(), directed=False)[1].tolist()
    members: defaultdict[float, list[str]] = defaultdict(list)
    for person, number in zip(old.ids, numbers, strict=True):
        members[number].append(person)
    group = {person: number for number, ids in members.items() if len(ids) > 1 for person in ids}
    bridges: list[tuple[str, ...]] = [ends for ends in new_ties if all(end in group for end in ends)]
    reached: defaultdict[str, dict[float, str]] = defaultdict(dict)
    for ends in new_ties:
        for outsider, member in (ends, ends[::-1]):
            if outsider not in group and member in group:
                reached[outsider].setdefault(group[member], member)
    for outsider, known in reached.items():
        bridges += [(one, outsider, other) for one, other in combinations(known.values(), 2)]
    joined = {frozenset(numbers[end] for end in ends) for ends in old.tie_ends.tolist()}
    through: defaultdict[frozenset[float], list[str]] = defaultdict(list)
    for bridge in bridges:
        if len(both := frozenset((group[bridge[0]], group[bridge[-1]]))) == 2 and both not in joined:
            through[both] += bridge
    for both, people in through.items():
        first, second = (tuple(members[number]) for number in sorted(both))
        yield JoinedGroups(first, second, tuple(dict.fromkeys(people)))


def _gone_quiet(contacts: Contacts, earlier: tuple[datetime.date, datetime.date] | None) -> list[str]:
    if earlier is None or contacts.span is None or contacts.span[1] <= earlier[1]:
        return []
    last, days = earlier[1].toordinal(), contacts.rows["day"]
    looked_back = max(_LEAST_DAYS_LOOKED_BACK, contacts.span[1].toordinal() - last)
    heard = set(people_in(contacts, days > last))
    return [p for p in people_in(contacts, days > max(NO_DAY, last - looked_back)) if p not in heard]


def _active_again(records: Records, contacts: Contacts) -> tuple[Mark, ...]:
    last_days = np.full(len(contacts.ids), NO_DAY)
    for end in ("source", "target"):
        np.maximum.at(last_days, contacts.rows[end], contacts.rows["day"])
    last = dict(zip(contacts.ids, last_days.tolist(), strict=True))
    return tuple(mark for mark in records.marks if last.get(mark.id, NO_DAY) > mark.date.toordinal())


def _disagreements(case: Case, added: Added) -> Iterator[str]:
    records, network, new = case.records, case.network, added.new
    now = records.merged_into
    for person in (now.get(person, person) for person in new.ids):
        if records.person_edits.get(person, {}).get(PRESENT) is False:
            name = next(
                (said.labels[person] for said in (records.listed, records.logged) if person in said.index),
                person,
            )
            yield f"{name} is in the new records, and stays removed."
    for said in overlaid(new.logged, new.listed).people:
        if (person := now.get(said.id, said.id)) in network.index:
            given = stated(said) | (
                {"capability": said.capability} if said.id in added.with_capability else {}
            )
            edits = records.person_edits.get(said.id, {})
            yield from _kept_values(network.labels[person], network.find(person), given, edits)
    if not records.tie_edits:
        return
    ties = {pair_of(tie.source, tie.target): tie for tie in network.ties}
    given_of: dict[tuple[str, str], Values] = {
        **{ends: {} for ends in add_up(new.contacts, np.ones(len(new.contacts), dtype=np.bool_))},
        **{(t.source, t.target): {"strength": t.strength} for t in new.logged.ties if t.strength != 1},
        **{(tie.source, tie.target): stated(tie) for tie in new.listed.ties},
    }
    for ends, given_for_tie in given_of.items():
        pair = pair_of(*(now.get(end, end) for end in ends))
        edits = {**records.tie_edits.get(pair_of(*ends), {}), **records.tie_edits.get(pair, {})}
        if edits and all(end in network.index for end in pair):
            title = "The tie between {} and {}".format(*(network.labels[end] for end in pair))
            if pair in ties:
                yield from _kept_values(title, ties[pair], given_for_tie, edits)
            elif edits.get(PRESENT) is False:
                yield f"{title} is in the new records, and stays removed."


def _kept_values(title: str, item: Person | Tie, given: Values, edits: Values) -> Iterator[str]:
    values = values_of(item)
    for key, value in given.items():
        if key in edits and key != "aliases" and not are_same(value, values.get(key)):
            what = "detection chance" if key == "detection" else key.removeprefix(ATTRIBUTE)
            kept = value_text(values.get(key)) or "blank"
            yield f"{title}: the {what} stays {kept}, though the new records give {value_text(value)}."
