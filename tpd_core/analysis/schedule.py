"""Drawing one watch list a period from a plan."""

import datetime
import random
from collections import Counter
from collections.abc import Mapping

from tpd_core.base_plan import BasePlan
from tpd_core.case import Period, Schedule
from tpd_core.checks import checked_count
from tpd_core.errors import InputError

MOST_PERIODS = 1000


def draw_schedule(
    plan: BasePlan, periods: int, start: datetime.date, period: Period = "day", seed: int | None = None
) -> Schedule:
    """Draw each period's list independently, so that past periods say nothing of the next.

    Anyone who knows the seed and the plan can predict the schedule, which defeats the plan.
    Without a seed the draw uses the operating system's randomness.
    """
    if checked_count(periods, "The number of periods", least=1) > MOST_PERIODS:
        raise InputError(f"A schedule has at most {MOST_PERIODS:,} periods, not {periods:,}.")
    if (datetime.date.max - start).days < 7 * periods:
        raise InputError(f"A schedule that starts on {start} would run past the end of the calendar.")
    source = random.SystemRandom() if seed is None else random.Random(seed)
    return Schedule(start, period, plan.draw(source, periods), plan.digest, seed)


def is_drawn_from(schedule: Schedule, plan: BasePlan) -> bool:
    return schedule.drawn_from == plan.digest


def schedule_grid(schedule: Schedule) -> dict[str, list[bool]]:
    """For everyone who is ever watched, most often first, whether they are in each period."""
    lists = [set(watch) for watch in schedule.lists]
    counts = Counter(person for watch in schedule.lists for person in watch)
    return {person: [person in watch for watch in lists] for person, _ in counts.most_common()}


def schedule_tables(schedule: Schedule, labels: Mapping[str, str]) -> dict[str, list[list[object]]]:
    """The schedule as a person × period grid, and as one row a period and person."""
    grid: list[list[object]] = [["Person", *(date.isoformat() for date in schedule.dates)]]
    grid += [[labels.get(person, person), *map(int, row)] for person, row in schedule_grid(schedule).items()]
    rows: list[list[object]] = [["Date" if schedule.period == "day" else "Week starting", "Person"]]
    for date, watch in zip(schedule.dates, schedule.lists, strict=True):
        rows += [[date, labels.get(person, person)] for person in watch]
    return {"Schedule": grid, "Watch lists": rows}
