"""A calendar for schedules that a test turns itself."""

import datetime

import pytest

from tpd_core.model import clock


def january(day):
    return datetime.date(2030, 1, day)


@pytest.fixture(autouse=True)
def turn_to(monkeypatch):
    """It is Monday 7 January 2030, until this is called with another day of that month."""

    def turn(day):
        monkeypatch.setattr(clock, "today", lambda: january(day))

    turn(7)
    return turn
