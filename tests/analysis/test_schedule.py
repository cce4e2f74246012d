import datetime
import io
import random
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest
from scipy.stats import chisquare

from tests.dates import turn_to  # noqa: F401
from tpd_core import Authorities, InputError, Network, Person, Plan, Settings
from tpd_core.analysis.schedule import Tasking, draw_schedule, is_drawn_from, lapsing
from tpd_core.model.case import Case
from tpd_core.report.exports import schedule_file

NETWORK = Network([Person("a", name="=1+1"), Person("b"), Person("c"), Person("d")])
PLAN = Plan.from_lists(NETWORK, zip(map(list, ("ab", "cd", "ac", "bd")), (0.5, 0.3, 0.15, 0.05), strict=True))
START = datetime.date(2030, 12, 30)


def test_draws_converge_to_the_joint_distribution_and_are_independent():
    lists = [watch for seed in range(40) for watch in draw_schedule(PLAN, 1000, START, seed=seed).lists]
    pairs = Counter(zip(lists[::2], lists[1::2], strict=True))
    expected = {
        (first, second): p * q * len(lists) / 2 for first, p in PLAN.lists for second, q in PLAN.lists
    }
    assert pairs.keys() == expected.keys()
    assert chisquare([pairs[pair] for pair in expected], list(expected.values())).pvalue > 0.01


def test_only_a_seed_makes_the_draw_repeat():
    def draw(seed):
        random.seed(0)
        return draw_schedule(PLAN, 200, START, seed=seed)

    assert draw(7) == draw(7)
    assert draw(None) != draw(None)


def test_a_schedule_knows_its_dates_and_its_plan():
    schedule = draw_schedule(PLAN, 2, START, "week")
    assert schedule.dates == (START, datetime.date(2031, 1, 6))
    assert is_drawn_from(schedule, PLAN)
    assert not is_drawn_from(schedule, Plan.from_lists(NETWORK, [(["a", "b"], 1)]))


def test_the_spreadsheets_hold_the_grid_and_no_formula():
    schedule = draw_schedule(Plan.from_lists(NETWORK, [("a", 1)]), 2, START)
    sheet = openpyxl.load_workbook(io.BytesIO(schedule_file(Tasking.of(schedule, Case(NETWORK)), ".xlsx")))[
        "Schedule"
    ]
    assert list(sheet.values) == [("Person", "2030-12-30", "2030-12-31"), ("=1+1", 1, 1)]
    assert sheet["A2"].data_type == "s"
    assert schedule_file(Tasking.of(schedule, Case(NETWORK)), ".csv").splitlines()[1] == b"'=1+1,1,1"


@pytest.mark.parametrize(("periods", "start"), [(0, START), (1001, START), (5, datetime.date.max)])
def test_impossible_schedules_are_refused(periods, start):
    with pytest.raises(InputError):
        draw_schedule(PLAN, periods, start)


@pytest.mark.parametrize(
    ("period", "days_left", "tasked"),
    [("day", 0, 1), ("day", 2, 3), ("week", 5, 0), ("week", 6, 1), ("week", 12, 1)],
)
def test_nobody_is_tasked_off_the_shortlist_or_past_their_authority(period, days_left, tasked):
    end = START + datetime.timedelta(days=days_left)
    schedule = draw_schedule(Plan.from_lists(NETWORK, [(["b", "c", "d"], 1)]), 4, START, period)
    authorities = Authorities(ends={"b": end, "d": end})
    case = Case(NETWORK, settings=Settings(shortlist=("b", "c")), schedule=schedule, authorities=authorities)
    tasking = Tasking.of(schedule, case)
    assert tasking.schedule.lists == (("b", "c"),) * tasked + (("c",),) * (4 - tasked)
    assert {each.person: (each.reason, each.has_lapsed) for each in tasking.withdrawn} == {
        "b": (f"no authority after {end}", True),
        "d": ("not on the shortlist", False),
    }
    assert lapsing(case, START) == [("b", end)]
    assert lapsing(replace(case, schedule=None), end - datetime.timedelta(days=15)) == []
