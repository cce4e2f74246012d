"""The one place where schedules ask for the date, which decides what is past."""

import datetime


def today() -> datetime.date:
    return datetime.date.today()
