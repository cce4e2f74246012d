from datetime import date

import pytest

from tpd_core.analysis.schedule import Tasking
from tpd_core.model.case import Schedule
from tpd_ui.widgets.day_lists import upcoming


@pytest.mark.parametrize(
    ("period", "today", "expected"),
    [
        ("day", 1, {0: "Thursday 10 January", 1: "Friday 11 January"}),
        ("day", 9, {0: "Tomorrow: Thursday 10 January", 1: "Friday 11 January"}),
        ("day", 11, {1: "Today: Friday 11 January", 2: "Tomorrow: Saturday 12 January"}),
        ("day", 12, {2: "Today: Saturday 12 January"}),
        ("day", 13, {}),
        ("week", 16, {0: "This week: Thursday 10 January", 1: "Next week: Thursday 17 January"}),
    ],
)
def test_the_page_opens_on_the_periods_to_come(period, today, expected):
    schedule = Schedule(date(2030, 1, 10), period, (("a",),) * 3, "")
    assert upcoming(Tasking.of(schedule, None), date(2030, 1, today)) == {
        schedule.dates[n]: text for n, text in expected.items()
    }
