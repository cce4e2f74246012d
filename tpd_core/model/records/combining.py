"""A case's records with those of further files."""

from collections.abc import Collection
from dataclasses import replace

from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.records.contacts import concatenated, with_month_first
from tpd_core.model.records.records import ASSUMED, TOTALS, Records
from tpd_core.model.records.values import pair_of, person_from, stated


def combined(old: Records, new: Records, with_capability: Collection[str] = ()) -> Records:
    """A later list corrects an earlier one. Logs are as if read together: the first row's cells stay.

    `with_capability` names those to whom the new files give a capability, which may be 1.
    """
    files = (*old.files, *new.files)
    contacts = concatenated(old.contacts, new.contacts, len(old.files))
    assumed = [at for at, file in enumerate(files) if file.date_order == ASSUMED]
    if assumed and (day_first := shown_date_order(replace(old, files=files))) is not None:
        contacts = contacts if day_first else with_month_first(contacts, assumed)
        files = tuple(replace(file, date_order="") if file.date_order == ASSUMED else file for file in files)
    names = [records.total_names for records in (old, new) if records.total_names]
    if not names and len(new.contacts) and (len(old.contacts) or _has_totals(old.listed)):
        names = [TOTALS]
    logged = overlaid(new.logged, old.logged)
    strongest = {pair_of(tie.source, tie.target): tie.strength for tie in new.logged.ties}
    ties = (_at_least(tie, strongest.get(pair_of(tie.source, tie.target), 0)) for tie in logged.ties)
    return replace(
        old,
        files=files,
        contacts=contacts,
        listed=overlaid(old.listed, new.listed, with_capability),
        logged=Network(logged.people, ties),
        total_names=tuple(max(choices, key=len) for choices in zip(*names, strict=True)),
    )


def shown_date_order(records: Records) -> bool | None:
    """Whether the day comes first, if some of the files show it and they agree."""
    shown = {file.date_order for file in records.files} - {"", ASSUMED}
    return shown.pop() == "day-first" if len(shown) == 1 else None


def overlaid(under: Network, over: Network, with_capability: Collection[str] = ()) -> Network:
    """The people and the ties of both. Where both give a value, that of `over` counts."""
    people: dict[str, Person] = {person.id: person for person in under.people}
    for person in over.people:
        given = {"capability": person.capability} if person.id in with_capability else {}
        known = people.get(person.id)
        people[person.id] = (
            person_from(person.id, stated(known) | stated(person) | given) if known else person
        )
    ties = {pair_of(tie.source, tie.target): tie for tie in under.ties}
    for tie in over.ties:
        pair = pair_of(tie.source, tie.target)
        ties[pair] = _over(ties[pair], tie) if pair in ties else tie
    return Network(people.values(), ties.values())


def _over(under: Tie, over: Tie) -> Tie:
    strength = under.strength if over.strength == 1 else over.strength
    return Tie(under.source, under.target, strength, {**under.attributes, **over.attributes})


def _at_least(tie: Tie, strength: float) -> Tie:
    return replace(tie, strength=strength) if strength > tie.strength else tie


def _has_totals(network: Network) -> bool:
    return any(TOTALS[0] in tie.attributes for tie in network.ties)
