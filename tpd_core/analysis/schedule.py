"""Drawing one watch list a period from a plan, and who of those drawn may still be tasked."""

import datetime
import random
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, get_args

from tpd_core.model import clock
from tpd_core.model.case import Case, Period, Schedule
from tpd_core.model.checks import check_kind, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.text import counted
from tpd_core.model.withdrawals import obstacles, withdrawals

DEFAULT_PERIODS, MOST_PERIODS = 14, 1000
NOT_CARRIED_OUT, TEAM_OFF = "Not carried out", "Team off"
_NOTICE = datetime.timedelta(days=14)


def draw_schedule(
    plan: BasePlan,
    periods: int = DEFAULT_PERIODS,
    start: datetime.date | None = None,
    period: Period = "day",
    seed: int | None = None,
) -> Schedule:
    """Draw each period's list independently, so that past periods say nothing of the next.

    Parameters:
        plan: Such as a solution's.
        periods: How many lists to draw, up to 1,000.
        start: The first day. The default is today.
        period: "day" or "week".
        seed: Anyone who knows it and the plan can predict the schedule, which defeats the plan.
            Without one, the draw uses the operating system's randomness.

    Returns:
        One watch list a period.

    >>> from tpd_core import Plan, draw_schedule
    >>> draw_schedule(Plan(["a", "b"], [[True, False], [False, True]], [0.5, 0.5]), 3, seed=1).lists
    (('a',), ('b',), ('b',))
    """
    check_kind(plan, BasePlan, "What a schedule is drawn from")
    start = clock.today() if start is None else start
    check_kind(start, datetime.date, "A schedule's start")
    start = datetime.date(start.year, start.month, start.day)  # A datetime would not be saved as a day.
    if period not in get_args(Period):
        raise InputError(f"A schedule's period is 'day' or 'week', not {period!r}.")
    seed = None if seed is None else checked_count(seed, "The seed")
    if checked_count(periods, "The number of periods", least=1) > MOST_PERIODS:
        raise InputError(f"A schedule has at most {MOST_PERIODS:,} periods, not {periods:,}.")
    if (datetime.date.max - start).days < 7 * periods:
        raise InputError(f"A schedule that starts on {start} would run past the end of the calendar.")
    source = random.SystemRandom() if seed is None else random.Random(seed)
    return Schedule(start, period, plan.draw(source, periods), plan.digest, seed, teams_of(plan))


def lapsing(case: Case, today: datetime.date) -> list[tuple[str, datetime.date]]:
    """Those whose authority has ended, or ends within the schedule or two weeks. The soonest come first."""
    last = max(today + _NOTICE, *case.schedule.last_days) if case.schedule else today + _NOTICE
    out = dict(obstacles(case, case.authorities.ends, datetime.date.min))
    ending = [
        (person, end) for person, end in case.authorities.ends.items() if end <= last and person not in out
    ]
    return sorted(ending, key=lambda each: each[1])


class Withdrawal(NamedTuple):
    """Someone who was drawn for some periods, by their positions, and is not to be watched in them.

    `has_lapsed` if only the end of their authority is in the way, which a new draw would not cure.
    """

    person: str
    label: str
    team: str
    reason: str
    periods: tuple[int, ...]
    has_lapsed: bool = False


@dataclass(frozen=True)
class Tasking:
    """A schedule as it may be acted on. Whatever shows or exports a schedule starts from this.

    `schedule` lacks those who are `withdrawn`, and nobody takes their place: a stand-in would not be at
    the plan's odds. The case keeps the whole draw, so Undo brings them back. `teams` has every team's name.
    A period that has ended stays as it was then. `earlier` has the same for each earlier draw.
    """

    schedule: Schedule
    labels: Mapping[str, str]
    teams: tuple[str, ...]
    withdrawn: tuple[Withdrawal, ...] = ()
    earlier: tuple["Tasking", ...] = ()

    @classmethod
    def of(cls, drawn: Schedule, case: Case | None) -> "Tasking":
        """Without a case, nothing is known against anyone, and people go by their ids."""
        teams = tuple(dict.fromkeys(drawn.teams.values()))
        earlier = tuple(cls.of(draw, case) for draw in drawn.earlier)
        if case is None:
            return cls(drawn, {}, teams, (), earlier)
        noted = {(first, person): reason for first, person, reason in withdrawals(drawn, case)}
        lists = []
        periods: dict[tuple[str, str], list[int]] = {}
        for number, (first, watch) in enumerate(zip(drawn.dates, drawn.lists, strict=True)):
            lists.append(tuple(person for person in watch if (first, person) not in noted))
            for person in watch:
                if (first, person) in noted:
                    periods.setdefault((person, noted[first, person]), []).append(number)
        untasked = dict(obstacles(case, drawn.teams, drawn.start)).keys() - set().union(*lists)
        team_of = {person: team for person, team in drawn.teams.items() if person not in untasked}
        names = last_known_labels(case, drawn)
        never = dict(obstacles(case, (person for person, _ in periods), datetime.date.min))
        withdrawn = tuple(
            Withdrawal(who, names.get(who, who), drawn.teams.get(who, ""), why, tuple(when), who not in never)
            for (who, why), when in periods.items()
        )
        return cls(replace(drawn, lists=tuple(lists), teams=team_of), names, teams, withdrawn, earlier)

    @property
    def draws(self) -> tuple["Tasking", ...]:
        return (*self.earlier, self)

    @property
    def still_withdrawn(self) -> list[Withdrawal]:
        """Those who are withdrawn from a period that has not ended, so that there is something to cure."""
        today = clock.today()
        return self.withdrawn_in(n for n, last in enumerate(self.schedule.last_days) if last >= today)

    @property
    def watched(self) -> Schedule:
        """`schedule` without the tasks that were not carried out, or whose team has that day off."""
        lists = tuple(
            tuple(person for person in watch if notes.get(person) not in (NOT_CARRIED_OUT, TEAM_OFF))
            for watch, notes in zip(self.schedule.lists, self.notes, strict=True)
        )
        return replace(self.schedule, lists=lists)

    @cached_property
    def notes(self) -> list[dict[str, str]]:
        """For each period, what is marked against its tasks, by id. A team's day off does not end a week."""
        schedule, missed = self.schedule, set(self.schedule.missed)
        notes: list[dict[str, str]] = []
        for first, last, watch in zip(schedule.dates, schedule.last_days, schedule.lists, strict=True):
            notes.append({})
            off = sorted(each for each in schedule.days_off if first <= each[0] <= last)
            for person in watch:
                if (first, person) in missed:
                    notes[-1][person] = NOT_CARRIED_OUT
                elif days := [str(day) for day, team in off if team == schedule.teams.get(person)]:
                    notes[-1][person] = TEAM_OFF if first == last else f"{TEAM_OFF} on {', '.join(days)}"
        return notes

    def on(self, date: datetime.date) -> tuple["Tasking", int]:
        """The draw that holds this date, and the period's position in it."""
        draw, number = draw_on(self.schedule, date)
        return next(each for each in self.draws if each.schedule.start == draw.start), number

    def tasks_in(self, number: int) -> list[tuple[str, str, str]]:
        """The team, the name and any note, for everyone who was drawn for one period."""
        teams, notes = self.schedule.teams, self.notes[number]
        tasked = [
            (teams.get(p, ""), self.labels.get(p, p), notes.get(p, "")) for p in self.schedule.lists[number]
        ]
        return tasked + [(w.team, w.label, f"Withdrawn: {w.reason}") for w in self.withdrawn_in([number])]

    def withdrawn_in(self, periods: Iterable[int], team: str | None = None) -> list[Withdrawal]:
        wanted = set(periods)
        return [
            each for each in self.withdrawn if wanted.intersection(each.periods) and team in (None, each.team)
        ]


def last_known_labels(case: Case, drawn: Schedule) -> dict[str, str]:
    """The draw, a mark or an earlier solution may still know the name of someone who has gone."""
    labels = {**drawn.labels, **{mark.id: mark.name for mark in case.records.marks}}
    for solved in filter(None, (case.pinned, case.solution)):
        labels.update(solved.game.network.labels)
    return {**labels, **case.network.labels}


def teams_of(plan: BasePlan) -> dict[str, str]:
    """The name of each person's team, by id, team by team. Empty for a plan that has no teams."""
    return {person: team for team, people in plan.caseloads for person in people}


def with_team_names_of(plan: BasePlan, schedule: Schedule) -> Schedule:
    """The schedule under the names that its teams have now. One from an earlier plan keeps its own."""
    schedule = replace(schedule, earlier=tuple(with_team_names_of(plan, draw) for draw in schedule.earlier))
    if not is_drawn_from(schedule, plan):
        return schedule
    teams = teams_of(plan)
    renamed = {old: teams.get(person, old) for person, old in schedule.teams.items()}
    days_off = tuple((day, renamed.get(team, team)) for day, team in schedule.days_off)
    return replace(schedule, teams=teams, days_off=days_off)


def is_drawn_from(schedule: Schedule, plan: BasePlan) -> bool:
    return schedule.drawn_from == plan.digest


def period_on(schedule: Schedule, date: datetime.date) -> int:
    """The position, in the schedule's lists, of the period that holds this date."""
    days = 7 if schedule.period == "week" else 1
    number = (date - schedule.start).days // days
    if not 0 <= number < len(schedule.lists):
        length = counted(len(schedule.lists), schedule.period)
        raise InputError(f"The schedule covers {length} from {schedule.start}, which leaves out {date}.")
    return number


def draw_on(schedule: Schedule, date: datetime.date) -> tuple[Schedule, int]:
    """The schedule or the earlier draw that holds this date, and the period's position in it."""
    check_kind(date, datetime.date, "The day")
    if isinstance(date, datetime.datetime):
        raise InputError("Give the day as a date, without a time.")
    draw = next((each for each in schedule.earlier if each.start <= date <= each.last_days[-1]), schedule)
    return draw, period_on(draw, date)


def schedule_grid(schedule: Schedule) -> dict[str, list[bool]]:
    """Whether each person who is ever watched is in each period: by team, and most often first."""
    lists = [set(watch) for watch in schedule.lists]
    counts = Counter(person for watch in schedule.lists for person in watch)
    place = {team: number for number, team in enumerate(dict.fromkeys(schedule.teams.values()))}
    people = sorted(
        counts, key=lambda person: (place.get(schedule.teams.get(person, ""), 0), -counts[person])
    )
    return {person: [person in watch for watch in lists] for person in people}


def schedule_tables(tasking: Tasking) -> dict[str, list[list[object]]]:
    """The schedule as a person × period grid, and as one row a period and person; then who is withdrawn."""
    schedule, labels = tasking.schedule, tasking.labels

    def who(person: str) -> list[str]:
        label = labels.get(person, person)
        return [schedule.teams.get(person, ""), label] if schedule.teams else [label]

    headings = ["Team", "Person"] if schedule.teams else ["Person"]
    grid: list[list[object]] = [[*headings, *(date.isoformat() for date in schedule.dates)]]
    for person, row in schedule_grid(schedule).items():
        cells = (notes.get(person, int(drawn)) for notes, drawn in zip(tasking.notes, row, strict=True))
        grid.append([*who(person), *cells])
    rows: list[list[object]] = [["Date" if schedule.period == "day" else "Week starting", *headings]]
    for date, watch in zip(schedule.dates, tasking.watched.lists, strict=True):
        rows += [[date, *who(person)] for person in watch]
    tables = {"Schedule": grid, "Watch lists": rows}
    if withdrawn := tasking.still_withdrawn:
        tables["Withdrawn"] = [["Do not watch", "Why"]]
        tables["Withdrawn"] += [[each.label, each.reason] for each in withdrawn]
    if tasking.earlier or any(tasking.notes) or len(withdrawn) < len(tasking.withdrawn):
        tables["Record"] = record_table(tasking)
    return tables


def record_table(tasking: Tasking) -> list[list[object]]:
    """Every task of every draw, with what became of it."""
    rows: list[list[object]] = [["From", "To", "Team", "Person", "Note"]]
    for draw in tasking.draws:
        for number, days in enumerate(zip(draw.schedule.dates, draw.schedule.last_days, strict=True)):
            rows += [[*days, *task] for task in draw.tasks_in(number)]
    return rows
