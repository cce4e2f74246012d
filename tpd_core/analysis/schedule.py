"""Drawing one watch list a period from a plan."""

import datetime
import random
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import get_args

from tpd_core.base_plan import BasePlan
from tpd_core.case import Period, Schedule
from tpd_core.caseload_plan import CaseloadPlan
from tpd_core.checks import check_kind, checked_count
from tpd_core.errors import InputError
from tpd_core.text import counted

DEFAULT_PERIODS, MOST_PERIODS = 14, 1000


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


def teams_of(plan: BasePlan) -> dict[str, str]:
    """The name of each person's team, by id, team by team. Empty for a plan that has no teams."""
    caseloads = plan.caseloads if isinstance(plan, CaseloadPlan) else ()
    return {person: team for team, people in caseloads for person in people}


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


def schedule_tables(schedule: Schedule, labels: Mapping[str, str]) -> dict[str, list[list[object]]]:
    """The schedule as a person × period grid, and as one row a period and person."""

    def who(person: str) -> list[str]:
        label = labels.get(person, person)
        return [schedule.teams.get(person, ""), label] if schedule.teams else [label]

    headings = ["Team", "Person"] if schedule.teams else ["Person"]
    grid: list[list[object]] = [[*headings, *(date.isoformat() for date in schedule.dates)]]
    grid += [[*who(person), *map(int, row)] for person, row in schedule_grid(schedule).items()]
    rows: list[list[object]] = [["Date" if schedule.period == "day" else "Week starting", *headings]]
    for date, watch in zip(schedule.dates, schedule.lists, strict=True):
        rows += [[date, *who(person)] for person in watch]
    return {"Schedule": grid, "Watch lists": rows}
