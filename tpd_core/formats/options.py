"""What a user can say about how to read a file, and the error that asks them to."""

import datetime
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from tpd_core.formats.format_names import FORMATS
from tpd_core.model.checks import checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

LAYOUTS = {
    "ties": "One tie a row",
    "matrix": "A person × person matrix",
    "lists": "A person and their contacts on each row",
    "events": "A person × event table",
    "memberships": "One person and one event a row",
    "people": "People only, with no ties",
}
PEOPLE_ARE = {
    "first": "The rows, or the first column",
    "second": "The columns, or the second column",
    "both": "Both sides",
}
STRENGTHS_FROM = {"contacts": "The number of contacts", "duration": "Their total duration"}
DATE_ORDERS = {"day-first": "Day first", "month-first": "Month first"}
BLANK_ENDS = {"keep": "Keep the one person, with no tie", "skip": "Skip the row"}
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. Whatever is None is detected.

    A column is given by its heading or, in a table, by its number from 1. An empty `people_sheet`,
    `name_column`, `capability_column` or `detection_column` means none.

    Parameters:
        format, layout: As for the flags `--format` and `--layout`.
        encoding, separator, decimal: How the text is written, such as "cp1251", "tab" and ",".
        sheet, people_sheet: Which sheets hold the ties and the people.
        people_are: The side of a two-mode network that holds the people: "first", "second" or "both".
        header: Whether the ties start with headings.
        source_column, target_column: The two ends of a tie.
        id_column, name_column, capability_column: The people's columns.
        use_weights, strength_column: Where strengths come from. By default, a column named "strength".
        detection_column: The people's own detection chances. By default, a column named "detection chance".
        strength_from: "contacts" or "duration": a log's ties are as strong as that, with an average of 1.
        since, until: The first and the last day of a log to read, as "2025-01-31" or a `date`.
        min_contacts: Leave out ties with fewer rows than this.
        date_column, duration_column: A log's columns. Empty means none.
        date_order: "day-first" or "month-first", for dates such as 01/02/2025.
        merge_numbers: Whether one phone number, written in several ways, is one person.
        blank_ends: For a row with only one end, "keep" the person or "skip" the row.
        split_contacts: The mark between several contacts in one cell. Empty means none.
        keep_zeros: Whether a row with a weight of 0 is a tie.
        owner: Whose a log is that names only the other party. For several files, a list with one for each,
            in their order, and "" for a file that needs none.
        copies: Whether those in CC and BCC are recipients.
        max_recipients: Leave out rows with more recipients than this.
        count_column: How many contacts each row stands for. Empty means none.

    >>> from tpd_core import ReadOptions, Upload, read_network
    >>> calls = Upload("calls", b"from,to,calls\\nAna,Bo,3")
    >>> read_network(calls, options=ReadOptions(strength_column="calls")).network.ties[0].strength
    3.0
    """

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    people_sheet: str | None = None
    layout: str | None = None
    people_are: str | None = None
    header: bool | None = None
    source_column: str | None = None
    target_column: str | None = None
    id_column: str | None = None
    name_column: str | None = None
    capability_column: str | None = None
    use_weights: bool | None = None
    strength_column: str | None = None
    detection_column: str | None = None
    strength_from: str | None = None
    since: str | datetime.date | None = None
    until: str | datetime.date | None = None
    min_contacts: int | None = None
    date_column: str | None = None
    duration_column: str | None = None
    date_order: str | None = None
    merge_numbers: bool | None = None
    blank_ends: str | None = None
    split_contacts: str | None = None
    keep_zeros: bool | None = None
    owner: str | Sequence[str] | None = None
    copies: bool | None = None
    max_recipients: int | None = None
    count_column: str | None = None

    def __post_init__(self) -> None:
        for what, value, allowed in (
            ("format", self.format, FORMATS),
            ("layout", self.layout, LAYOUTS),
            ("side that holds the people", self.people_are, PEOPLE_ARE),
            ("decimal mark", self.decimal, (".", ",")),
            ("source of strengths", self.strength_from, STRENGTHS_FROM),
            ("order of dates", self.date_order, DATE_ORDERS),
            ("treatment of blank ends", self.blank_ends, BLANK_ENDS),
        ):
            if value is not None and value not in allowed:
                raise InputError(f"The {what} is one of {', '.join(map(repr, allowed))}, not {value!r}.")
        if self.separator is not None:
            separator = {**SEPARATORS, r"\t": "\t"}.get(self.separator.lower(), self.separator)
            if len(separator) != 1 or separator in '"\r\n\0':
                names = ", ".join(SEPARATORS)
                raise InputError(f"The separator is one character or one of {names}, not {separator!r}.")
            object.__setattr__(self, "separator", separator)
        for name in ("since", "until"):
            if (day := getattr(self, name)) is not None:
                object.__setattr__(self, name, _checked_day(day))
        if self.since and self.until and str(self.since) > str(self.until):
            raise InputError(f"The dates run backwards: {self.since} is after {self.until}.")
        if self.min_contacts is not None:
            least = checked_count(self.min_contacts, "The least number of contacts", least=1)
            object.__setattr__(self, "min_contacts", least)
        if self.max_recipients is not None:
            # A case file holds it as text.
            most = int(self.max_recipients) if str(self.max_recipients).isdecimal() else self.max_recipients
            object.__setattr__(
                self, "max_recipients", checked_count(most, "The number of recipients", least=1)
            )
        if self.owner is not None and not isinstance(self.owner, str):
            if not isinstance(self.owner, Sequence) or not all(isinstance(one, str) for one in self.owner):
                raise InputError(
                    f"An owner is text, or a list with a text for each file, not {self.owner!r}."
                )
            object.__setattr__(self, "owner", tuple(self.owner))
        if self.strength_from and (self.strength_column or self.use_weights):
            raise InputError("Strengths come from a column or from the contacts, not from both.")

    @property
    def narrows(self) -> bool:
        """Whether some of a log's contacts may be left out."""
        return bool(self.since or self.until or (self.min_contacts or 1) > 1)

    def owners(self, files: int) -> tuple[str, ...]:
        """One for each of so many files, and empty where none is given."""
        owners = self.owner or ""
        if isinstance(owners, str):
            return (owners.strip(),) * files
        if len(owners) != files:
            raise InputError(
                f"There are {counted(len(owners), 'owner')} for {counted(files, 'file')}: give one for each "
                "file, in their order, and '' for a file that needs none."
            )
        return tuple(owner.strip() for owner in owners)

    def flags(self, beyond: "ReadOptions") -> str:
        """The command-line flags that turn `beyond` into these options."""
        words = []
        for option in fields(self):
            value, flag = getattr(self, option.name), option.name.replace("_", "-")
            if value is None or value == getattr(beyond, option.name):
                continue
            if isinstance(value, bool):
                words.append(f"--{flag}" if value else f"--no-{flag}")
            else:
                values = value if isinstance(value, tuple) else [value]
                words += [f"--{flag} {shlex.quote(str(one))}" for one in values]
        return " ".join(words)


def _checked_day(day: object) -> str:
    try:
        return datetime.datetime.fromisoformat(str(day)).date().isoformat()
    except ValueError:
        raise InputError(f"A date is written as 2025-01-31, not {day!r}.") from None


DETECT = ReadOptions()


class Choice(NamedTuple):
    """One way to read an ambiguous file.

    Attributes:
        label: The reading in words, with its counts and a few of its ties.
        options: What to give `read_network` to read it so.

    >>> from tpd_core import Choice, ReadOptions
    >>> Choice("People in the rows", ReadOptions(people_are="first")).options.people_are
    'first'
    """

    label: str
    options: ReadOptions


class AmbiguousFile(InputError):
    """A file can be read in several ways. Read it again with the options of one of `choices`.

    Attributes:
        choices: Each `Choice` of how to read it, the likeliest first.
        columns: Those of the table in question, of which any two can be picked instead.

    >>> from tpd_core import AmbiguousFile, Upload, read_network
    >>> people = Upload("people", b"id,capability\\nAna,2\\nBo,1")
    >>> try:
    ...     read_network(people)
    ... except AmbiguousFile as error:
    ...     print(read_network(people, options=error.choices[0].options).network)
    <Network of 2 people and 0 ties>
    """

    def __init__(self, message: str, choices: Iterable[Choice] = ()) -> None:
        super().__init__(message)
        self.choices = tuple(choices)
        self.columns: tuple[str, ...] = ()


def choice(label: str, options: ReadOptions, **changes: Any) -> Choice:
    return Choice(label, replace(options, **changes))
