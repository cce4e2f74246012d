"""Dates, times and durations, as logs write them."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache

from tpd_core.formats.values import number_in

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.,]\d+)? ?([ap]m)?", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"(?:,? +(?:at +)?|T|:)\d{1,2}[:.]\d\d(?:[:.]\d\d)?(?:[.,]\d+)?[ \w:+/()-]{0,20}$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_DAY_AND_MONTH_NAME = re.compile(rf"(\d\d?)(?:st|nd|rd|th)?[-/. ]*({_MONTH})[-/, ]*(\d{{4}}|\d\d)")
_MONTH_NAME_AND_DAY = re.compile(rf"({_MONTH})[-/ ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{{4}}|\d\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[t ]?\d{6}z?| \d{4})?")
_UNIX_TIME = re.compile(r"(1\d{9})(?:\d{3}|\.\d+)?")
_SPREADSHEET_DAY = re.compile(r"([2-5]\d{4})(?:\.\d+)?")
_WITH_UNITS = re.compile(
    r"(?:(\d{1,9}) ?h(?:rs?|ours?)?\b ?|(\d{1,9})h)?(?:(\d{1,9}) ?m(?:ins?|inutes?)? ?)?"
    r"(?:(\d{1,9}) ?s(?:ecs?|econds?)?)?"
)
_ELAPSED = re.compile(r"(?:(\d{1,9}):)?(\d{1,9}):(\d\d)(?:[.,]\d+)?")


def day_part(text: str) -> str:
    """The text without its time of day."""
    return _TIME_OF_DAY.sub("", text) if 10 < len(text) < 60 else text


@lru_cache(maxsize=2**14)
def date_in(text: str, day_first: bool = True) -> datetime.date | None:
    """The day that the text names. Bare numbers count too: 20240131, Unix time and a spreadsheet's days."""
    text = _WEEKDAY.sub("", day_part(text).lower())
    try:
        if found := _YEAR_FIRST.fullmatch(text):
            return _date(found[1], found[3], found[4])
        if found := _YEAR_LAST.fullmatch(text):
            return _date(found[4], *(found.group(3, 1) if day_first else found.group(1, 3)))
        if found := _DAY_AND_MONTH_NAME.fullmatch(text):
            return _date(*found.group(3, 2, 1))
        if found := _MONTH_NAME_AND_DAY.fullmatch(text):
            return _date(*found.group(3, 1, 2))
        if found := _COMPACT.fullmatch(text):
            return _date(*found.groups())
    except ValueError:
        return None
    if found := _UNIX_TIME.fullmatch(text):
        return datetime.datetime.fromtimestamp(int(found[1]), datetime.UTC).date()
    if found := _SPREADSHEET_DAY.fullmatch(text):
        return datetime.date(1899, 12, 30) + datetime.timedelta(int(found[1]))
    return None


def is_date(text: str) -> bool:
    return bool(date_in(text) or date_in(text, day_first=False))


def is_day_first(days: Iterable[str]) -> bool | None:
    """Whether 01/02/2024 is in February. None if the order matters, and nothing shows it."""
    found = _with_year_last(days)
    if (shown := _order_shown(found)) is not None:
        return shown
    # Nobody puts the month first between full stops.
    return True if all(parts[2] == "." or int(parts[1]) == int(parts[3]) for parts in found) else None


def shows_day_first(days: Iterable[str]) -> bool | None:
    """What these dates tell about another file's. Those with full stops follow a custom of their own."""
    return _order_shown([parts for parts in _with_year_last(days) if parts[2] != "."])


def _with_year_last(days: Iterable[str]) -> list[re.Match[str]]:
    return [parts for day in days if (parts := _YEAR_LAST.fullmatch(_WEEKDAY.sub("", day.lower())))]


def _order_shown(found: list[re.Match[str]]) -> bool | None:
    day_first, month_first = (sum(int(parts[group]) > 12 for parts in found) for group in (1, 3))
    return day_first >= month_first if day_first or month_first else None


def is_time(text: str) -> bool:
    return _CLOCK.fullmatch(text) is not None


def time_in(text: str) -> int | None:
    """The time of day anywhere in the text, in seconds."""
    if (found := _CLOCK.search(text)) is None:
        return int(unix[1]) % 86_400 if (unix := _UNIX_TIME.fullmatch(text)) else None
    hour = int(found[1]) % 12 + 12 * (found[4].lower() == "pm") if found[4] else int(found[1])
    return 3600 * hour + 60 * int(found[2]) + int(found[3] or 0)


def duration_in(text: str, decimal: str = ".") -> float | None:
    """A plain number as it stands, or the seconds in "1:02:03", "2:03" or "2m 3s"."""
    if found := _ELAPSED.fullmatch(text):
        hours, minutes, seconds = found.groups()
    elif text and (found := _WITH_UNITS.fullmatch(text.lower())):
        hours, minutes, seconds = found[1] or found[2], found[3], found[4]
    else:
        number = number_in(text, decimal)
        return number if number is not None and 0 <= number < 1e15 else None
    return 3600 * int(hours or 0) + 60 * int(minutes or 0) + int(seconds or 0)


def _date(year: str, month: str, day: str) -> datetime.date:
    century = 0 if len(year) == 4 else 1900 if int(year) > 68 else 2000
    number = int(month) if month.isdecimal() else _MONTHS.index(month[:3]) + 1
    return datetime.date(century + int(year), number, int(day))
