"""Changes to a case's schedule, which keep its past and go into its history."""

import datetime
from dataclasses import replace

from tpd_core.analysis.schedule import DEFAULT_PERIODS, draw_on, draw_schedule, last_known_labels
from tpd_core.model import clock
from tpd_core.model.case import Case, Period, Schedule
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.recording import add_to_history, record_draw
from tpd_core.model.text import counted, listed

_DAY = datetime.timedelta(days=1)


def usual_start(schedule: Schedule | None) -> datetime.date:
    """Tomorrow, as teams may be out already. Today if there is no schedule, or it has run out."""
    today = clock.today()
    is_running = schedule is not None and any(last >= today for last in schedule.last_days)
    return today + _DAY if is_running else today


def replacement_warning(schedule: Schedule | None, start: datetime.date) -> str:
    """What a draw from this day would replace. Empty if nothing."""
    first = max(start, clock.today())
    spans = [
        (max(begins, first), ends)
        for draw in (schedule.draws if schedule else ())
        for begins, ends in zip(draw.dates, draw.last_days, strict=True)
        if ends >= first
    ]
    if not spans:
        return ""
    days = counted(sum((ends - begins).days + 1 for begins, ends in spans), "day")
    today = " That includes today, when teams may be out already." * (spans[0][0] == clock.today())
    return f"A new draw replaces {days} of tasking, from {spans[0][0]} to {spans[-1][1]}.{today}"


def redraw(
    case: Case,
    periods: int = DEFAULT_PERIODS,
    start: datetime.date | None = None,
    period: Period = "day",
    seed: int | None = None,
    reason: str = "",
) -> Case:
    """Draw from a case's plan. The days before the new draw stay, in its `earlier`, and later ones go.

    Parameters:
        case: It must be solved, and is left as it is.
        periods, period, seed: As for `draw_schedule`.
        start: The default is tomorrow, or today if there is no schedule or it has run out. Periods that
            would replace past tasking are left out, and if that is all of them, nothing changes.
        reason: For the history.

    Returns:
        The case with its new schedule.

    >>> from tpd_core import Case, Game, read_network, solve
    >>> case = redraw(Case.of(solve(Game(read_network("krebs19").network, resources=3))))
    >>> redraw(case).schedule.earlier[0].lists == case.schedule.lists[:1]
    True
    """
    check_kind(case, Case, "What is drawn for")
    if (solution := case.current_solution) is None:
        raise InputError("The case has no plan for its present settings: solve it before you draw.")
    old, today = case.schedule, clock.today()
    new = draw_schedule(solution.plan, periods, usual_start(old) if start is None else start, period, seed)
    if old is not None:
        if past := _before(old, today):
            free = [first for first in new.dates if first > past[-1].last_days[-1]]
            if not free:
                return case
            new = replace(new, start=free[0], lists=new.lists[-len(free) :])
        days_off = tuple(off for draw in old.draws for off in draw.days_off if off[0] >= new.start)
        new = replace(new, earlier=_before(old, new.start), days_off=days_off)
    labels = {person: case.network.labels[person] for watch in new.lists for person in watch}
    return record_draw(replace(case, schedule=replace(new, labels=labels)), new.start, len(new.lists), reason)


def mark_team_off(
    case: Case, team: str, date: datetime.date, reason: str = "", *, undo: bool = False
) -> Case:
    """Mark a team as off for a day. Nobody takes its place, and a new draw keeps the day off.

    Parameters:
        case: It is left as it is.
        team, date: The team's name, and a day of the schedule.
        reason: For the history.
        undo: Take the mark away instead.

    Returns:
        The new case.

    >>> from tpd_core import Case, Game, read_network, solve
    >>> case = redraw(Case.of(solve(Game(read_network("krebs19").network, 2), method="caseloads")))
    >>> team = case.solution.plan.caseloads[0].team
    >>> len(mark_team_off(case, team, case.schedule.start).schedule.days_off)
    1
    """
    draw, _ = draw_on(_schedule_of(case), date)
    if team not in (teams := list(dict.fromkeys(draw.teams.values()))):
        choices = f"Choose from: {listed(teams, 12)}." if teams else "It was not drawn from caseloads."
        raise InputError(f"The schedule has no team named {team!r}. {choices}")
    changed = replace(draw, days_off=_marks(draw.days_off, (date, team), undo))
    text = f"Marked {team} as {'working' if undo else 'off'} on {date}."
    return _with_draw(case, draw, changed, text, reason)


def mark_not_carried_out(
    case: Case, person: str, date: datetime.date, reason: str = "", *, undo: bool = False
) -> Case:
    """Mark a task as not carried out. The history does not say whose, as the draw is secret.

    Parameters:
        case: It is left as it is.
        person, date: The id or name of someone who was drawn, and a day of that period, up to today.
        reason: For the history.
        undo: Take the mark away instead.

    Returns:
        The new case.

    >>> from tpd_core import Case, Game, read_network, solve
    >>> case = redraw(Case.of(solve(Game(read_network("krebs19").network, resources=3))))
    >>> len(mark_not_carried_out(case, case.schedule.lists[0][0], case.schedule.start).schedule.missed)
    1
    """
    draw, number = draw_on(_schedule_of(case), date)
    if date > clock.today():
        raise InputError(f"{date} is still to come, so its tasks cannot be marked as not carried out.")
    watch, labels = draw.lists[number], last_known_labels(case, draw)
    named = [each for each in watch if labels.get(each) == person]
    who = person if person in watch else named[0] if named else case.network.find(person).id
    if who not in watch:
        raise InputError(f"{person!r} was not drawn for {date}.")
    changed = replace(draw, missed=_marks(draw.missed, (draw.dates[number], who), undo))
    text = f"Marked a task of {date} as {'carried out after all' if undo else 'not carried out'}."
    return _with_draw(case, draw, changed, text, reason)


def _schedule_of(case: Case) -> Schedule:
    check_kind(case, Case, "What has a schedule")
    if case.schedule is None:
        raise InputError("The case has no schedule: draw one first.")
    return case.schedule


def _marks(
    marks: tuple[tuple[datetime.date, str], ...], mark: tuple[datetime.date, str], undo: bool
) -> tuple[tuple[datetime.date, str], ...]:
    return tuple(each for each in marks if each != mark) if undo else tuple(dict.fromkeys([*marks, mark]))


def _with_draw(case: Case, old: Schedule, new: Schedule, text: str, reason: str) -> Case:
    if new == old:
        return case
    schedule = _schedule_of(case).with_each_draw(lambda draw: new if draw is old else draw)
    return add_to_history(replace(case, schedule=schedule), "tasking", text, reason)


def _before(schedule: Schedule, day: datetime.date) -> tuple[Schedule, ...]:
    """What each draw has before this day."""
    return tuple(_cut(draw, day) for draw in schedule.draws if draw.lists and draw.start < day)


def _cut(draw: Schedule, day: datetime.date) -> Schedule:
    return replace(
        draw,
        lists=tuple(watch for first, watch in zip(draw.dates, draw.lists, strict=True) if first < day),
        end=min(draw.last_days[-1], day - _DAY),
        earlier=(),
        days_off=tuple(each for each in draw.days_off if each[0] < day),
        missed=tuple(each for each in draw.missed if each[0] < day),
        withdrawals=tuple(each for each in draw.withdrawals if each[0] < day),
    )
