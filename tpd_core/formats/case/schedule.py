"""A schedule in the case file, with the draws before it."""

import datetime
from dataclasses import replace
from typing import Any, get_args

from tpd_core.formats.case.fields import (
    checked,
    group_from,
    member,
    members,
    named_values,
    one_of,
    stored_group,
)
from tpd_core.model.case import Period, Schedule
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network

# How many texts follow the date in each of a draw's notes.
_NOTES = {"days_off": 1, "missed": 1, "withdrawals": 2}


def stored_schedule(schedule: Schedule, network: Network) -> dict[str, Any]:
    # A schedule can outlive its people, so it carries its own list of them.
    drawn = dict.fromkeys(person for watch in schedule.lists for person in watch)
    people = sorted(drawn, key=lambda person: network.index.get(person, len(network)))
    index = {person: position for position, person in enumerate(people)}
    record = {
        "end": schedule.end and schedule.end.isoformat(),
        "labels": dict(schedule.labels),
        **{key: [[day.isoformat(), *texts] for day, *texts in getattr(schedule, key)] for key in _NOTES},
        "earlier": [stored_schedule(draw, network) for draw in schedule.earlier],
    }
    return {
        "start": schedule.start.isoformat(),
        "period": schedule.period,
        "drawn_from": schedule.drawn_from,
        "seed": schedule.seed,
        "people": people,
        "lists": [stored_group(watch, index) for watch in schedule.lists],
        "teams": dict(schedule.teams),
        **{key: value for key, value in record.items() if value},
    }


def schedule_from(stored: Any) -> Schedule:
    earlier = tuple(map(_draw, member(stored, "earlier", list, optional=True) or ()))
    if not all(draw.lists for draw in earlier):
        raise InputError("An earlier draw of the schedule has no lists.")
    return replace(_draw(stored), earlier=earlier)


def _draw(stored: Any) -> Schedule:
    people, start = members(stored, "people", str), _date(member(stored, "start", str))
    period = one_of(stored, "period", get_args(Period))
    lists = tuple(group_from(watch, people) for watch in member(stored, "lists", list))
    drawn_from, seed = member(stored, "drawn_from", str), member(stored, "seed", int, optional=True)
    teams = named_values(stored, "teams", str)
    if teams and not teams.keys() >= set(people):
        raise InputError("Someone in the schedule has no team.")
    record: dict[str, Any] = {key: _notes(stored, key) for key in _NOTES}
    if "labels" in stored:
        record["labels"] = named_values(stored, "labels", str)
    if end := member(stored, "end", str, optional=True):
        record["end"] = _date(end)
    schedule = Schedule(start, period, lists, drawn_from, seed, teams, **record)
    try:
        _ = schedule.dates
    except OverflowError:
        raise InputError("The schedule's dates are not valid.") from None
    return schedule


def _notes(stored: Any, key: str) -> tuple[Any, ...]:
    notes = members(stored, key, list) if key in stored else ()
    if any(len(note) != 1 + _NOTES[key] for note in notes):
        raise InputError(f"An entry of the schedule's {key!r} has the wrong length.")
    texts = ([checked(text, str, key) for text in note] for note in notes)
    return tuple((_date(day), *rest) for day, *rest in texts)


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise InputError("The schedule's dates are not valid.") from None
