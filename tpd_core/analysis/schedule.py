"""Drawing one watch list a period from a plan, and who of those drawn may still be tasked."""

import datetime
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, get_args

from tpd_core.model.case import Case, Period, Schedule
from tpd_core.model.checks import check_kind, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.text import counted

DEFAULT_PERIODS, MOST_PERIODS = 14, 1000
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
    start = datetime.date.today() if start is None else start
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


def obstacles(case: Case, people: Iterable[str], until: datetime.date) -> Iterator[tuple[str, str]]:
    """Those of these people whom no team may be sent after, each with the reason. This is the only rule.

    `until` is the last day of the task. A week in which an authority ends is lost whole.
    """
    barred, ends = set(case.settings.cannot_watch), case.authorities.ends
    listed = case.network.index if case.settings.shortlist is None else set(case.settings.shortlist)
    for person in people:
        if person not in case.network.index:
            yield person, "no longer in the network"
        elif person in barred:
            yield person, "cannot be watched"
        elif person not in listed:
            yield person, "not on the shortlist"
        elif ends.get(person, until) < until:
            yield person, f"no authority after {ends[person]}"


def lapsing(case: Case, today: datetime.date) -> list[tuple[str, datetime.date]]:
    """Those whose authority has ended, or ends within the schedule or two weeks. The soonest come first."""
    last = max(today + _NOTICE, *_last_days(case.schedule)) if case.schedule else today + _NOTICE
    out = dict(obstacles(case, case.authorities.ends, datetime.date.min))
    ending = [
        (person, end) for person, end in case.authorities.ends.items() if end <= last and person not in out
    ]
    return sorted(ending, key=lambda each: each[1])


def _last_days(schedule: Schedule) -> list[datetime.date]:
    rest = datetime.timedelta(days=6 if schedule.period == "week" else 0)
    return [min(first, datetime.date.max - rest) + rest for first in schedule.dates]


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
    """

    schedule: Schedule
    labels: Mapping[str, str]
    teams: tuple[str, ...]
    withdrawn: tuple[Withdrawal, ...] = ()

    @classmethod
    def of(cls, drawn: Schedule, case: Case | None) -> "Tasking":
        """Without a case, nothing is known against anyone, and people go by their ids."""
        teams = tuple(dict.fromkeys(drawn.teams.values()))
        if case is None:
            return cls(drawn, {}, teams)
        lists = []
        periods: dict[tuple[str, str], list[int]] = {}
        for number, (watch, until) in enumerate(zip(drawn.lists, _last_days(drawn), strict=True)):
            reasons = dict(obstacles(case, watch, until))
            lists.append(tuple(person for person in watch if person not in reasons))
            for obstacle in reasons.items():
                periods.setdefault(obstacle, []).append(number)
        untasked = dict(obstacles(case, drawn.teams, drawn.start)).keys() - set().union(*lists)
        team_of = {person: team for person, team in drawn.teams.items() if person not in untasked}
        names = _last_known_labels(case)
        never = dict(obstacles(case, (person for person, _ in periods), datetime.date.min))
        withdrawn = tuple(
            Withdrawal(who, names.get(who, who), drawn.teams.get(who, ""), why, tuple(when), who not in never)
            for (who, why), when in periods.items()
        )
        return cls(replace(drawn, lists=tuple(lists), teams=team_of), case.network.labels, teams, withdrawn)

    def withdrawn_in(self, periods: Iterable[int], team: str | None = None) -> list[Withdrawal]:
        wanted = set(periods)
        return [
            each for each in self.withdrawn if wanted.intersection(each.periods) and team in (None, each.team)
        ]


def _last_known_labels(case: Case) -> dict[str, str]:
    """An earlier solution may still know the name of someone who has gone."""
    networks = [solved.game.network for solved in (case.pinned, case.solution) if solved] + [case.network]
    return {person: label for network in networks for person, label in network.labels.items()}


def teams_of(plan: BasePlan) -> dict[str, str]:
    """The name of each person's team, by id, team by team. Empty for a plan that has no teams."""
    return {person: team for team, people in plan.caseloads for person in people}


def with_team_names_of(plan: BasePlan, schedule: Schedule) -> Schedule:
    """The schedule under the names that its teams have now. One from an earlier plan keeps its own."""
    return replace(schedule, teams=teams_of(plan)) if is_drawn_from(schedule, plan) else schedule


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
    grid += [[*who(person), *map(int, row)] for person, row in schedule_grid(schedule).items()]
    rows: list[list[object]] = [["Date" if schedule.period == "day" else "Week starting", *headings]]
    for date, watch in zip(schedule.dates, schedule.lists, strict=True):
        rows += [[date, *who(person)] for person in watch]
    tables = {"Schedule": grid, "Watch lists": rows}
    if tasking.withdrawn:
        tables["Withdrawn"] = [["Do not watch", "Why"]]
        tables["Withdrawn"] += [[each.label, each.reason] for each in tasking.withdrawn]
    return tables
