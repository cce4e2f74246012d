"""The kind of thing that a cell or a column holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache
from itertools import pairwise

from tpd_core.formats.tables.columns.dates import date_in, duration_in, is_date, is_time
from tpd_core.formats.tables.columns.heading_words import words_of
from tpd_core.formats.tables.columns.parties import ADDRESS
from tpd_core.formats.tables.columns.phone_numbers import digits_of, is_phone_number
from tpd_core.formats.tables.table import Row
from tpd_core.formats.values import is_number, text_of

MOST_COLUMNS = 60
_SAMPLED_ROWS, _SAMPLED_VALUES = 3000, 200
_MOST_CATEGORIES = 12
_LONGEST_NAME = 80
_FLAGS = {"yes", "no", "true", "false"}
DIRECTIONS = words_of(
    "incoming outgoing missed rejected received sent dialed dialled inbound outbound in out inbox placed "
    "moc mtc debit credit eingehend ausgehend entrant sortant entrante saliente"
)
_CATEGORIES = DIRECTIONS | words_of(
    "answered unanswered cancelled blocked voicemail voice sms mms call data arrested charged cautioned "
    "released bailed wanted convicted "
    "suspect victim witness wire cheque check transfer payment deposit withdrawal completed pending failed"
)
_CODE = re.compile(r"([^\W\d_]{1,8}[ _/#.-]?)?\d[\d/_.-]*")
_CONTACT = re.compile(rf"{ADDRESS.pattern}|\+\d[\d ()-]{{7}}")
_WHOLE = re.compile(r"(\d+)(?:\.0)?")


class Kind(StrEnum):
    """Each value is the kind's name in a sentence."""

    EMPTY = "blanks"
    DATE = "dates"
    YEAR = "years"
    TIME = "times"
    DURATION = "durations"
    FLAG = "yes or no"
    CATEGORY = "categories"
    PHONE = "phone numbers"
    NUMBER = "whole numbers"
    AMOUNT = "amounts"
    CODE = "codes"
    NAME = "names"
    PROSE = "remarks"


WORDS = (Kind.NAME, Kind.CODE, Kind.PROSE)


@lru_cache(maxsize=2**14)
def kind_of(text: str) -> Kind:
    """What one cell is. Whether bare digits are a date or a year shows only in their column."""
    if not text:
        return Kind.EMPTY
    if len(text) > _LONGEST_NAME:
        return Kind.PROSE
    if whole := _WHOLE.fullmatch(text):
        return Kind.PHONE if is_phone_number(whole[1]) else Kind.NUMBER
    if is_time(text):
        return Kind.TIME
    if not is_number(text) and is_date(text):
        return Kind.DATE
    if is_phone_number(text):
        return Kind.PHONE
    if is_number(text.strip("$€£% ")):
        return Kind.AMOUNT
    if duration_in(text) is not None:
        return Kind.DURATION
    if text.lower() in _FLAGS:
        return Kind.FLAG
    return Kind.CODE if _CODE.fullmatch(text) else Kind.NAME


def could_be_heading(text: str) -> bool:
    """A column of row numbers may be headed "No"."""
    return kind_of(text) in WORDS or text == "No"


def shape_of(text: str) -> tuple[Kind, object]:
    """A finer class than the kind, which the members of one population tend to share."""
    match kind := kind_of(text):
        case Kind.NUMBER:
            return kind, len(text.removesuffix(".0"))
        case Kind.PHONE:
            return kind, (len(digits_of(text)) + 1) // 5
        case Kind.CODE:
            return kind, re.split(r"[\W\d_]", text)[0].lower()
        case Kind.NAME:
            return kind, "@" if "@" in text else (" " in text, text.islower(), text.isupper())
    return kind, None


@dataclass
class Column:
    """A sample of one column's cells, blanks included. `at` is its place in the table."""

    at: int
    cells: list[str]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(filter(None, self.cells))

    @cached_property
    def shapes(self) -> dict[tuple[Kind, object], float]:
        """The share of each shape among the filled cells."""
        filled = list(filter(None, self.cells))
        sample = filled[:: len(filled) // _SAMPLED_VALUES + 1]
        return {shape: count / len(sample) for shape, count in Counter(map(shape_of, sample)).items()}

    def share_of(self, *kinds: Kind) -> float:
        return sum(share for (kind, _), share in self.shapes.items() if kind in kinds)

    @cached_property
    def kind(self) -> Kind:
        if not self.counts:
            return Kind.EMPTY
        kind = max(Kind, key=self.share_of)
        if kind in (Kind.NUMBER, Kind.PHONE) and self._holds_dates_as_digits():
            return Kind.DATE
        if kind is Kind.NUMBER and all(len(text) == 4 and "1900" <= text < "2100" for text in self.counts):
            return Kind.YEAR
        if kind is Kind.NUMBER and self.share_of(Kind.AMOUNT) > 0.2:
            return Kind.AMOUNT
        if kind is Kind.TIME and self._holds_short_times():
            return Kind.DURATION
        if kind is Kind.NAME and self.holds_words_of(_CATEGORIES):
            return Kind.CATEGORY
        # "No" is a surname too.
        return Kind.NAME if kind is Kind.FLAG and self.share_of(Kind.FLAG) < 0.8 else kind

    @cached_property
    def values(self) -> list[str]:
        """The cells, spelled so that those of one person are equal."""
        spelled = {cell: comparable(cell) for cell in self.counts}
        return [spelled.get(cell, "") for cell in self.cells]

    @property
    def repeats(self) -> int:
        return self.counts.total() - len(self.counts)

    @property
    def is_category(self) -> bool:
        return len(self.counts) <= min(_MOST_CATEGORIES, self.counts.total() / 2)

    @property
    def is_running_number(self) -> bool:
        """Whether it goes up in even steps, as 1, 2, 3 or R01, R02, R03 do."""
        return len(self._steps) == 1 and self.only_rises

    @property
    def only_rises(self) -> bool:
        return min(self._steps, default=0) > 0

    @cached_property
    def holds_contacts(self) -> bool:
        """Whether most cells have e-mail addresses, or international numbers among words."""
        sample = list(self.counts)[:_SAMPLED_VALUES] if self.kind in WORDS else []
        return 2 * sum(_CONTACT.search(cell) is not None for cell in sample) > len(sample)

    def holds_words_of(self, vocabulary: frozenset[str]) -> bool:
        """Whether it has few values, most of them made of these words. "Suspect" alone may be someone."""
        if len(self.counts) > _MOST_CATEGORIES:
            return False
        known = vocabulary if len(self.counts) > 1 else vocabulary & DIRECTIONS
        return 2 * sum(frozenset() < words_of(cell) <= known for cell in self.counts) > len(self.counts)

    def determines(self, other: "Column") -> bool:
        """Whether each of its values goes with only one of the other's."""
        rows = {row for row in zip(self.values, other.values, strict=True) if all(row)}
        return len(rows) == len({value for value, _ in rows})

    @cached_property
    def _steps(self) -> set[int]:
        """From each row's number to the next one's. Empty unless every row ends in a number."""
        endings = [re.search(r"\d{1,18}$", cell) for cell in self.cells[:_SAMPLED_VALUES]]
        numbers = [int(ending[0]) for ending in endings if ending]
        return {b - a for a, b in pairwise(numbers)} if len(numbers) == len(endings) > 2 else set()

    def _holds_dates_as_digits(self) -> bool:
        days = [date_in(text) if len(text) >= 8 else None for text in list(self.counts)[:_SAMPLED_VALUES]]
        years = [day.year for day in days if day]
        # Ids of ten digits spell Unix times too, but those of many years.
        return len(years) == len(days) and max(years) - min(years) <= 10

    def _holds_short_times(self) -> bool:
        short = sum(count for text, count in self.counts.items() if re.fullmatch(r"00?:\d\d:\d\d", text))
        return len(self.counts) > 1 and short >= 0.8 * self.counts.total()


def columns_in(rows: Sequence[Row]) -> list[Column]:
    """The first columns, sampled evenly from top to bottom."""
    sample = rows[:: len(rows) // _SAMPLED_ROWS + 1]
    width = min(MOST_COLUMNS, max((len(row.cells) for row in sample), default=0))
    return [Column(at, [str(row.cell(at)) for row in sample]) for at in range(width)]


def comparable(cell: str) -> str:
    if "@" in cell and (address := ADDRESS.search(cell)):
        return address[0].lower()
    cell = cell.removesuffix(".0")
    return digits_of(cell)[-9:] if is_phone_number(cell) else text_of(cell)
