"""A table of text cells, from any source."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from tpd_core.formats import headings
from tpd_core.formats.headings import picked
from tpd_core.formats.limits import LIMITS, check_limit
from tpd_core.formats.values import Untyped, Verbatim, quoted
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

WHO = (*headings.IDS, *headings.NAMES, *headings.PERSONS)
# A rule, as Markdown and SQL clients draw one, or a client's count of the rows.
DECORATION = re.compile(
    r"(?=.*(?:[-=_*~─━═]{2}|:-|-:))[-=_*~+:|,;\s\u2500-\u257f]{3,}"
    r"|\(\d+ rows?( affected)?\)|\d+ rows? (selected|in set)\b.*"
)


class Row(NamedTuple):
    number: int
    cells: list[str]

    @property
    def place(self) -> str:
        return f"Row {self.number}"

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """The rows that are not empty. `name` is the sheet's or the file's, for messages."""

    name: str
    rows: list[Row]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    has_quoted_labels: bool = False
    is_restated: bool = False  # from a tool's export, so its headings are ours
    is_keyed: bool = False  # from JSON, so its first row holds the keys
    preamble: list[Row] = field(default_factory=list)  # what that says beside its records


@dataclass
class Frame:
    """A table without its title and comments. Whether `rows[0]` holds headings is still open."""

    table: Table
    rows: list[Row]
    above: list[Row]
    comments: int  # with rules, and a row of types or units
    totals: Row | None
    below: list[Row]
    margin: int  # the empty columns to its left, which count when columns are numbered

    @property
    def top(self) -> list[str]:
        return self.rows[0].cells

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    @property
    def notes(self) -> list[str]:
        notes = list(self.table.notes)
        if self.above:
            start = quoted(" ".join(self.above[0].cells).strip())
            notes.append(f"Skipped {counted(len(self.above), 'row')} above the table, from {start}.")
        if self.below:
            start = quoted(" ".join(self.below[0].cells).strip())
            notes.append(f"Skipped {counted(len(self.below), 'row')} below the table, from {start}.")
        if self.totals:
            notes.append(f"Skipped the totals in row {self.totals.number}.")
        if self.comments:
            notes.append(f"Skipped {counted(self.comments, 'row')} of comments, rules, types or units.")
        return notes

    def check_overflow(self, row: Row) -> None:
        """A cell past the last heading of a text table is the sign of a separator inside a value."""
        if len(row.cells) > len(self.top) and self.table.separator:
            raise InputError(
                f"{row.place} has more cells than there are headings: put quotes around a name or a number "
                "that holds the separator."
            )

    def number_of(self, column: int) -> int:
        return self.margin + column + 1

    def column_number(self, columns: Sequence[str], wanted: str) -> int:
        """The column with this heading or, failing that, this number from 1."""
        numbers = [str(self.number_of(column)) for column in range(len(columns))]
        if wanted not in columns and (number := wanted.removeprefix("column ")) in numbers:
            return numbers.index(number)
        return columns.index(picked(columns, wanted))

    def numbered_for(self, picks: Sequence[str | None], warnings: list[str]) -> "Frame":
        """Nobody means an empty column, so whoever picks one is counting from the first that is filled."""
        numbers = {pick.removeprefix("column ") for pick in picks if pick and pick not in self.top}
        if not numbers.isdisjoint(map(str, range(1, self.margin + 1))):
            return replace(self, margin=0)
        if self.margin and any(pick and pick.isdecimal() and pick not in self.top for pick in picks):
            warnings.append(
                f"The table starts in column {self.number_of(0)}: the empty columns before it were counted."
            )
        return self

    def columns(self, header: bool) -> list[str]:
        """A distinct name for each column."""
        names, uses = [], Counter[str]()
        for column in range(self.width):
            name = str(self.rows[0].cell(column) if header else "") or f"column {self.number_of(column)}"
            uses[name] += 1
            names.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
        return names


def is_exported(top: Sequence[str]) -> bool:
    """Whether these are the headings of TPD's own ties, whose other columns are only attributes."""
    return list(top[:3]) == ["source", "target", "strength"]


def collected(rows: Iterable[tuple[int, list[str]]]) -> list[Row]:
    """The rows that hold something, without their empty ends, while they are within the limits."""
    kept, cell_count = [], 0
    most_cells, most_rows, most_columns = LIMITS["cells"], LIMITS["rows"], LIMITS["columns"]
    for number, cells in rows:
        cell_count += len(cells)
        if cell_count > most_cells or number > most_rows:
            check_limit(cell_count, "cells")
            check_limit(number, "rows")
        if any(cells):
            while not cells[-1]:
                cells.pop()
            if len(cells) > most_columns:
                check_limit(len(cells), "columns")
            kept.append(Row(number, cells))
    return kept


def fields_of(row: Row, columns: Sequence[tuple[int, str]]) -> dict[str, Any]:
    cells = ((name, row.cell(column)) for column, name in columns)
    return {name: cell if isinstance(cell, Verbatim) else Untyped(cell) for name, cell in cells if cell}
