"""Merging people and marking those who leave. Each gives a new case, and can be undone later."""

import datetime
from collections.abc import Iterable
from dataclasses import replace

from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.recording import add_to_history
from tpd_core.model.records.building import Builder, rebuild, settle
from tpd_core.model.records.records import Mark, Merge, Records
from tpd_core.model.records.values import PRESENT, pair_of
from tpd_core.model.references import follow_merge, standing_of, with_standing, without_standing

_OVERRIDES = ("settings.must_watch", "settings.cannot_watch")


def merge_people(case: Case, kept_id: str, merged_id: str, reason: str = "") -> Case:
    """Make two records one person, with the ties and the contacts of both and the higher capability.

    Where both have a tie to someone, the stronger one stays. All that referred to the merged record
    passes to the kept one, unless that has its own override, pin or detection chance.

    Parameters:
        case: It is left as it is.
        kept_id, merged_id: Ids or names. The merged record's become aliases, which later records follow.
        reason: For the history.

    Returns:
        The new case.

    >>> from tpd_core import Case, Network, Person, merge_people
    >>> case = merge_people(Case(Network([Person("1", name="Ana"), Person("2", name="Anna")])), "1", "2")
    >>> case.network.find("Anna").aliases
    ('Anna', '2')
    """
    check_kind(case, Case, "What people are merged in")
    network = case.network
    kept, merged = network.find(kept_id).id, network.find(merged_id).id
    if kept == merged:
        raise InputError("Choose two different people to merge.")
    case = settle(case)
    own, standing = standing_of(case, kept), standing_of(case, merged)
    if own.keys() & _OVERRIDES:
        case = without_standing(case, merged, _OVERRIDES)
    case = follow_merge(case, kept, merged)
    if kept in case.settings.cannot_watch:
        case = without_standing(case, kept, ["options.teams.pins"])
    passed = tuple(place for place in standing_of(case, kept) if place not in own)
    records = replace(case.records, merges=(*case.records.merges, Merge(kept, merged, standing, passed)))
    case = rebuild(case, _keeping_ties(case, records, {kept, merged}), holding=[kept])
    text = f"Merged {_named(network.labels[merged], merged)} into {_named(network.labels[kept], kept)}."
    return add_to_history(case, "merge", text, reason)


def undo_merge(case: Case, merged_id: str, reason: str = "") -> Case:
    """Make a merged record a person again, with their own ties and contacts, even those added since.

    Parameters:
        case: It is left as it is.
        merged_id: The `merged` of one of `case.records.merges`.
        reason: For the history.

    Returns:
        The new case. A capability or a strength that was set while they were one stays with both.

    >>> from tpd_core import Case, Network, Person, merge_people, undo_merge
    >>> undo_merge(merge_people(Case(Network([Person("a"), Person("b")])), "a", "b"), "b").network.ids
    ('a', 'b')
    """
    check_kind(case, Case, "What a merge is undone in")
    case = settle(case)
    merge = next((merge for merge in case.records.merges if merge.merged == merged_id), None)
    if merge is None:
        raise InputError(f"No record with the id {merged_id!r} has been merged.")
    kept = case.records.merged_into[merged_id]
    records = replace(
        case.records, merges=tuple(other for other in case.records.merges if other is not merge)
    )
    case = rebuild(without_standing(case, kept, merge.passed), records, holding=[merged_id])
    builder = Builder(case.records)
    one, other = (_named(builder.person(person).name, person) for person in (merged_id, kept))
    case = with_standing(case, merged_id, merge.standing)
    return add_to_history(case, "merge", f"Undid the merge of {one} into {other}.", reason)


def mark_people(
    case: Case, people: Iterable[str], status: str, date: datetime.date | None = None, reason: str = ""
) -> Case:
    """Take people out of the network, and so out of the game. They stay in the records.

    Parameters:
        case: It is left as it is.
        people: Ids or names.
        status: "arrested", "gone" or "cleared".
        date: When they left. The default is today.
        reason: For the history.

    Returns:
        The new case, whose `records.marks` lists them.

    >>> from tpd_core import mark_people, open_case
    >>> len(mark_people(open_case("calls")[0], ["Rowan Marlowe"], "arrested").network)
    119
    """
    check_kind(case, Case, "What people are marked in")
    network, day = case.network, date or datetime.date.today()
    ids = dict.fromkeys(network.find(person).id for person in checked_items(people, "Those who are marked"))
    marks = [Mark(person, network.labels[person], status, day, standing_of(case, person)) for person in ids]
    case = settle(case)
    case = rebuild(case, replace(case.records, marks=(*case.records.marks, *marks)))
    for mark in marks:
        case = add_to_history(
            case, "mark", f"Marked {_named(mark.name, mark.id)} as {status} on {day}.", reason
        )
    return case


def unmark_people(case: Case, people: Iterable[str], reason: str = "") -> Case:
    """Bring marked people back, with their ties, their edits and, where these still fit, their overrides.

    Parameters:
        case: It is left as it is.
        people: The ids or names of some of `case.records.marks`.
        reason: For the history.

    Returns:
        The new case.

    >>> from tpd_core import mark_people, open_case, unmark_people
    >>> case = mark_people(open_case("calls")[0], ["Rowan Marlowe"], "gone")
    >>> len(unmark_people(case, ["Rowan Marlowe"]).network)
    120
    """
    check_kind(case, Case, "What people are unmarked in")
    case, wanted = settle(case), checked_items(people, "Those who are unmarked")
    marks = case.records.marks
    known = {mark.name: mark for mark in marks} | {mark.id: mark for mark in marks}
    if unknown := [person for person in wanted if person not in known]:
        raise InputError(f"Nobody who is marked has the id or name {unknown[0]!r}.")
    back = {known[person].id: known[person] for person in wanted}
    case = rebuild(
        case, replace(case.records, marks=tuple(m for m in marks if m.id not in back)), holding=back
    )
    for mark in back.values():
        text = f"Unmarked {_named(mark.name, mark.id)}, who was marked as {mark.status}."
        case = add_to_history(with_standing(case, mark.id, mark.standing), "mark", text, reason)
    return case


def _keeping_ties(case: Case, records: Records, both: set[str]) -> Records:
    """A tie that one of the two has stays, even if the analyst removed the other's to the same person."""

    def now(ends: Iterable[str]) -> frozenset[str]:
        return frozenset(records.merged_into.get(end, end) for end in ends)

    removed = {now(pair) for pair, edits in records.tie_edits.items() if edits.get(PRESENT) is False}
    pairs = [pair_of(*tie.ends) for tie in case.network.ties if tie.ends & both and now(tie.ends) in removed]
    kept = {pair: {**records.tie_edits.get(pair, {}), PRESENT: True} for pair in pairs}
    return replace(records, tie_edits={**records.tie_edits, **kept})


def _named(name: str, person: str) -> str:
    return name if name == person or name.endswith(f"({person})") else f"{name} ({person})"
