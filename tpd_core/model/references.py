"""Every place where a case refers to people by id, and what becomes of it when they merge or leave.

A new field of `Case` that holds ids needs one line in `REFERENCES`. A solution is no reference: it carries
its own network, and counts only while that is the case's. Nor are the records: they keep the ids that the
files gave, and say themselves who was merged.
"""

import datetime
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, TypeVar

from tpd_core.model.case import Case, Schedule
from tpd_core.model.errors import InputError
from tpd_core.model.network import Positions
from tpd_core.model.plots import PlotOfConcern
from tpd_core.model.recent_changes import RecentChange

Holder = TypeVar("Holder")
NewId = Callable[[str], str | None]
"""Each person's id after an edit, or None if they have left."""


def _in_one(person: str, new_id: NewId) -> str:
    return new_id(person) or ""


def _in_list(people: tuple[str, ...], new_id: NewId) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(new_id, people))))


def _in_any_list(people: tuple[str, ...] | None, new_id: NewId) -> tuple[str, ...] | None:
    return people and _in_list(people, new_id)


def _in_plots(plots: tuple[PlotOfConcern, ...], new_id: NewId) -> tuple[PlotOfConcern, ...]:
    followed = (replace(plot, members=_in_list(plot.members, new_id)) for plot in plots)
    return tuple(plot for plot in followed if plot.members)


def _in_keys(values: Mapping[str, Any], new_id: NewId) -> dict[str, Any]:
    """Someone's own value outranks that of a record that was merged into them."""
    return {new: values.get(new, value) for old, value in values.items() if (new := new_id(old))}


def _in_positions(positions: Positions, new_id: NewId) -> Positions:
    """A merged record keeps its place too, as the pinned scenario may still draw it."""
    return {**positions, **_in_keys(positions, new_id)}


def _in_schedule(schedule: Schedule | None, new_id: NewId) -> Schedule | None:
    return schedule and _in_draw(schedule, new_id)


def _in_draw(schedule: Schedule, new_id: NewId) -> Schedule:
    """A person has one team. Days drawn for another cannot pass to them, so stay those of someone gone."""
    teams, drawn = schedule.teams, set[str]().union(*schedule.lists)

    def within_team(old: str) -> str | None:
        new = new_id(old)
        changes_team = new is not None and new in teams and teams[new] != teams.get(old)
        return old if changes_team and old in drawn else new

    lists = tuple(_in_list(watch, within_team) for watch in schedule.lists)
    return replace(
        schedule,
        lists=lists,
        teams=_in_keys(teams, within_team),
        labels={person: label for person, label in schedule.labels.items() if within_team(person) == person},
        missed=tuple((day, new) for day, old in schedule.missed if (new := within_team(old))),
        withdrawals=tuple(
            (day, new, why) for day, old, why in schedule.withdrawals if (new := within_team(old))
        ),
        earlier=tuple(_in_draw(draw, new_id) for draw in schedule.earlier),
    )


def _in_changes(changes: tuple[RecentChange, ...], new_id: NewId) -> tuple[RecentChange, ...]:
    return tuple(_in_change(change, new_id) for change in changes)


def _in_change(change: RecentChange, new_id: NewId) -> RecentChange:
    """Someone who turns out to have a new number is not new, and has not gone quiet."""
    heard = _in_list(change.new_people, new_id)
    known = {new_id(p) for p in change.gone_quiet} | (set(heard) - set(change.new_people))
    old_plan = change.old_plan
    return replace(
        change,
        new_people=tuple(person for person in heard if person not in known),
        gone_quiet=tuple(person for person in _in_list(change.gone_quiet, new_id) if person not in heard),
        active_again=_in_list(change.active_again, new_id),
        joined_groups=tuple((one, other, _in_list(ids, new_id)) for one, other, ids in change.joined_groups),
        shortlist_before=_in_any_list(change.shortlist_before, new_id),
        old_plan=old_plan and replace(old_plan, changed_team=_in_list(old_plan.changed_team, new_id)),
    )


@dataclass(frozen=True)
class Reference:
    """One field of a case that holds ids.

    Attributes:
        path: The field, such as "settings.must_watch".
        follow: Gives the field's value under new ids.
        outlasts_leaving: Whether someone who leaves the network stays in it, so that it is whole if they
            come back with the pinned scenario. Whatever reads the field must then allow for them.
    """

    path: str
    follow: Callable[[Any, NewId], Any]
    outlasts_leaving: bool = False


REFERENCES = (
    Reference("settings.must_watch", _in_list),
    Reference("settings.cannot_watch", _in_list),
    Reference("settings.shortlist", _in_any_list),
    Reference("authorities.kept", _in_list),
    Reference("authorities.barred", _in_list),
    Reference("authorities.ends", _in_keys),
    Reference("plots_of_concern", _in_plots),
    Reference("options.teams.pins", _in_keys),
    Reference("todays_list", _in_list, outlasts_leaving=True),
    Reference("view.focus", _in_one, outlasts_leaving=True),
    Reference("positions", _in_positions, outlasts_leaving=True),
    Reference("schedule", _in_schedule, outlasts_leaving=True),
    Reference("recent_changes", _in_changes, outlasts_leaving=True),
)


def follow_merge(case: Case, kept: str, merged: str) -> Case:
    """Make all that referred to `merged` refer to `kept`."""
    for reference in REFERENCES:
        case = _follow(case, reference, lambda person: kept if person == merged else person)
    return case


def drop_leavers(case: Case) -> Case:
    """Drop the references to those who are not in the case's network, unless they outlast leaving."""
    present = case.network.index
    for reference in REFERENCES:
        if not reference.outlasts_leaving:
            case = _follow(case, reference, lambda person: person if person in present else None)
    return case


def people_referred_to(case: Case) -> list[str]:
    """Those in the network who would lose something by leaving it."""
    found: dict[str, None] = {}
    for reference in REFERENCES:
        if not reference.outlasts_leaving:
            reference.follow(
                attrgetter(reference.path)(case), lambda person: found.setdefault(person) or person
            )
    return [person for person in found if person in case.network.index]


def standing_of(case: Case, person: str) -> dict[str, Any]:
    """Someone's overrides, team and places on lists, by path, as JSON can hold them."""
    standing: dict[str, Any] = {}
    for reference in REFERENCES:
        held = attrgetter(reference.path)(case)
        if reference.follow in (_in_list, _in_any_list) and person in (held or ()):
            standing[reference.path] = True
        elif reference.follow is _in_keys and person in held:
            value = held[person]
            standing[reference.path] = value.isoformat() if isinstance(value, datetime.date) else value
        elif reference.follow is _in_plots and (names := [p.name for p in held if person in p.members]):
            standing[reference.path] = names
    return standing


def with_standing(case: Case, person: str, standing: Mapping[str, Any]) -> Case:
    """Give back what `standing_of` found, but for a must-watch that no longer fits."""
    if person not in case.network.index:
        return case
    for reference in (reference for reference in REFERENCES if reference.path in standing):
        held, value = attrgetter(reference.path)(case), standing[reference.path]
        if reference.follow is _in_keys:
            held = {**held, person: datetime.date.fromisoformat(value) if isinstance(value, str) else value}
        elif reference.follow is _in_plots:
            held = tuple(replace(p, members=(*p.members, person)) if p.name in value else p for p in held)
        elif held is not None:
            held = tuple(dict.fromkeys([*held, person]))
        case = with_field(case, reference.path, held)
    try:
        case.game()
    except InputError:
        return without_standing(case, person, ["settings.must_watch"])
    return case


def without_standing(case: Case, person: str, paths: Collection[str]) -> Case:
    for reference in REFERENCES:
        if reference.path in paths:
            case = _follow(case, reference, lambda other: None if other == person else other)
    return case


def with_field(holder: Holder, path: str, value: object) -> Holder:
    """`dataclasses.replace`, for a path such as "settings.must_watch"."""
    name, _, rest = path.partition(".")
    changed = with_field(getattr(holder, name), rest, value) if rest else value
    return replace(holder, **{name: changed})  # type: ignore[type-var]


def _follow(case: Case, reference: Reference, new_id: NewId) -> Case:
    return with_field(case, reference.path, reference.follow(attrgetter(reference.path)(case), new_id))
