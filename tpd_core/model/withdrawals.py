"""Who of those drawn may not be tasked: by the case as it is now or, for a past period, as it was then."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tpd_core.model import clock
from tpd_core.model.case import Case, Schedule


def obstacles(case: Case, people: Iterable[str], until: datetime.date) -> Iterator[tuple[str, str]]:
    """Those of these people whom no team may be sent after, each with the reason. This is the only rule.

    `until` is the last day of the task. A week in which an authority ends is lost whole.
    """
    barred, ends = set(case.settings.cannot_watch), case.authorities.ends
    listed = case.network.index if case.settings.shortlist is None else set(case.settings.shortlist)
    marked = {mark.id: f"marked as {mark.status} on {mark.date}" for mark in case.records.marks}
    for person in people:
        if person not in case.network.index:
            yield person, marked.get(person, "no longer in the network")
        elif person in barred:
            yield person, "cannot be watched"
        elif person not in listed:
            yield person, "not on the shortlist"
        elif ends.get(person, until) < until:
            yield person, f"no authority after {ends[person]}"


def withdrawals(schedule: Schedule, case: Case) -> tuple[tuple[datetime.date, str, str], ...]:
    """The schedule's `withdrawals`, brought up to date for the periods that have not ended."""
    periods = list(zip(schedule.dates, schedule.last_days, schedule.lists, strict=True))
    today = clock.today()
    ended = {first for first, last, _ in periods if last < today}
    coming = (
        (first, person, reason)
        for first, last, watch in periods
        if first not in ended
        for person, reason in obstacles(case, watch, last)
    )
    return (*(noted for noted in schedule.withdrawals if noted[0] in ended), *coming)


def note_withdrawals(case: Case) -> Case:
    """Write down who is withdrawn after a change, so that each period stays as it was once it is past."""
    if case.schedule is None:
        return case
    noted = case.schedule.with_each_draw(lambda draw: replace(draw, withdrawals=withdrawals(draw, case)))
    return replace(case, schedule=noted)


def with_past_withdrawals(schedule: Schedule, source: Schedule) -> Schedule:
    """An older state of a schedule, as Undo brings back, with `source`'s withdrawals on days now past."""
    known, today = {(draw.start, draw.lists): draw for draw in source.draws}, clock.today()

    def updated(draw: Schedule) -> Schedule:
        ended = {first for first, last in zip(draw.dates, draw.last_days, strict=True) if last < today}
        past = (each for each in known.get((draw.start, draw.lists), draw).withdrawals if each[0] in ended)
        return replace(
            draw, withdrawals=(*past, *(each for each in draw.withdrawals if each[0] not in ended))
        )

    return schedule.with_each_draw(updated)
