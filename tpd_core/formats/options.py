"""What a user can say about how to read a file, and the error that asks them to."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from tpd_core.errors import InputError
from tpd_core.formats.format_names import FORMATS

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

    def __post_init__(self) -> None:
        for what, value, allowed in (
            ("format", self.format, FORMATS),
            ("layout", self.layout, LAYOUTS),
            ("side that holds the people", self.people_are, PEOPLE_ARE),
            ("decimal mark", self.decimal, (".", ",")),
        ):
            if value is not None and value not in allowed:
                raise InputError(f"The {what} is one of {', '.join(map(repr, allowed))}, not {value!r}.")
        if self.separator is not None:
            separator = {**SEPARATORS, r"\t": "\t"}.get(self.separator.lower(), self.separator)
            if len(separator) != 1 or separator in '"\r\n\0':
                names = ", ".join(SEPARATORS)
                raise InputError(f"The separator is one character or one of {names}, not {separator!r}.")
            object.__setattr__(self, "separator", separator)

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
                words.append(f"--{flag} {shlex.quote(value)}")
        return " ".join(words)


DETECT = ReadOptions()


class Choice(NamedTuple):
    """One way to read an ambiguous file.

    Attributes:
        label: The reading, in words.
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
        choices: Each `Choice` of how to read it.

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


def choice(label: str, options: ReadOptions, **changes: Any) -> Choice:
    return Choice(label, replace(options, **changes))
