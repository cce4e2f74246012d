"""Changes to a case's network. Each returns a new case, and leaves the old one as it was."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Literal

from tpd_core.model.attributes import with_attributes
from tpd_core.model.case import Case, Settings
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.records.building import rebuild, settle, with_records
from tpd_core.model.records.changes import merge_people as merge_people
from tpd_core.model.references import drop_leavers
from tpd_core.model.solution import Solution
from tpd_core.model.teams import Teams
from tpd_core.model.text import listed

Override = Literal["must_watch", "cannot_watch"]


def with_network(case: Case, people: Iterable[Person], ties: Iterable[Tie]) -> Case:
    """Replace the people and ties. Those who left take their ties with them, and most `references`."""
    people = tuple(people)
    ids = {person.id for person in people}
    network = Network(people, (t for t in ties if t.ends <= ids), case.network.name, case.network.description)
    if len(network) < len(case.network) or len(network.ties) < len(case.network.ties):
        case = with_records(case)  # Or a later file would bring them back.
    return drop_leavers(replace(case, network=network))


def go_back_to(case: Case, pinned: Solution) -> Case:
    """Take up a pinned scenario again: its network, its rules and its plan."""
    teams = case.options.teams
    if pinned.plan.has_teams:
        teams = Teams(teams.names, pinned.options.teams.pins)
    options = replace(case.options, method=pinned.options.method, teams=teams)
    network, settings = pinned.game.network, Settings.of(pinned.game)
    case = drop_leavers(replace(case, network=network, settings=settings, options=options, solution=pinned))
    records = case.records
    if records.total_names or records.merges or records.marks:
        # The totals that the ties had then are no edits, and must go on counting.
        case = settle(case, ignoring=records.total_names)
        return rebuild(case, case.records, holding=network.ids)
    return case


def add_person(case: Case, name: str, capability: float = 1.0) -> Case:
    """Add someone, last in the network."""
    return with_network(
        case, (*case.network.people, *new_people(case, [name], capability)), case.network.ties
    )


def new_people(case: Case, names: Iterable[str], capability: float = 1.0) -> Iterator[Person]:
    """People who could join the case. Each one's id is their name, numbered if that is taken."""
    taken = {*case.network.ids, *case.records.merged_into, *(mark.id for mark in case.records.marks)}
    for name in map(_checked_name, names):
        person_id, number = name, 1
        while person_id in taken:
            number += 1
            person_id = f"{name} #{number}"
        taken.add(person_id)
        yield Person(person_id, capability, name)


def change_person(case: Case, changed: Person) -> Case:
    """Put this person in the place of the one with their id."""
    changed = replace(changed, name=_checked_name(changed.name))
    people = (changed if person.id == changed.id else person for person in case.network.people)
    return with_network(case, people, case.network.ties)


def change_people(case: Case, ids: Iterable[str], change: Callable[[Person], Person]) -> Case:
    chosen = set(ids)
    people = (change(person) if person.id in chosen else person for person in case.network.people)
    return with_network(case, people, case.network.ties)


def set_override(case: Case, ids: Iterable[str], override: Override | None) -> Case:
    """Give these people one override in place of any that they had, or none."""
    chosen = dict.fromkeys(ids)

    def now(name: Override) -> tuple[str, ...]:
        others = (person for person in getattr(case.settings, name) if person not in chosen)
        return (*others, *(chosen if name == override else ()))

    settings = replace(case.settings, must_watch=now("must_watch"), cannot_watch=now("cannot_watch"))
    if override == "must_watch":
        settings.game(case.network)  # Refuses more of them than there are resources.
    return replace(case, settings=settings)


def set_team(case: Case, ids: Iterable[str], number: int | None) -> Case:
    """Pin these people to a team or, for None, unpin them. Pins that held before must still hold."""
    ids, teams = list(ids), case.options.teams
    if number is None:
        return replace(case, options=replace(case.options, teams=teams.among(teams.pins.keys() - set(ids))))
    game, pinned = case.game(), Teams(teams.names, {**teams.pins, **dict.fromkeys(ids, number)})

    def named(people: list[str]) -> str:
        return listed([game.network.labels[person] for person in people], 3)

    if barred := [person for person in ids if person in game.cannot_watch]:
        raise InputError(f"{named(barred)} cannot be watched, so cannot be pinned to a team.")
    if unlisted := [person for person in ids if not game.watchable[game.network.index[person]]]:
        raise InputError(f"Only those on the shortlist can be pinned to a team: add {named(unlisted)} first.")
    if not pinned.fitting(game).pins.keys() >= {*ids, *teams.fitting(game).pins}:
        raise InputError(
            f"{named(ids)} cannot be pinned to that team. Every team needs someone to watch, "
            "and anyone who must be watched needs a team to themselves."
        )
    return replace(case, options=replace(case.options, teams=pinned))


def remove_attribute(case: Case, name: str, *, of_ties: bool = False) -> Case:
    people, ties = case.network.people, case.network.ties
    if of_ties:
        return with_network(case, people, (with_attributes(tie, {name: None}) for tie in ties))
    return with_network(case, (with_attributes(person, {name: None}) for person in people), ties)


def remove_people(case: Case, ids: Iterable[str]) -> Case:
    leaving = set(ids)
    return with_network(case, (p for p in case.network.people if p.id not in leaving), case.network.ties)


def connect(case: Case, source: str, target: str, strength: float = 1.0) -> Case:
    network = case.network
    first, second = (network.labels[network.find(end).id] for end in (source, target))
    if source == target:
        raise InputError(f"{first} cannot have a tie to themselves.")
    if any(tie.ends == {source, target} for tie in network.ties):
        raise InputError(f"{first} and {second} already have a tie.")
    return with_network(case, network.people, (*network.ties, Tie(source, target, strength)))


def _checked_name(name: str) -> str:
    if not name.strip():
        raise InputError("A person needs a name.")
    return name.strip()
