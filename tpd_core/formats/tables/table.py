"""A table of text cells, from any source, and where its title, headings and body are."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tpd_core.errors import InputError
from tpd_core.formats import headings
from tpd_core.formats.headings import END_PAIRS, LOOSE_END_PAIRS, first_named, first_pair, key_of, picked
from tpd_core.formats.limits import check_limit
from tpd_core.formats.values import is_number, quoted
from tpd_core.text import counted

WHO = (*headings.IDS, *headings.NAMES, *headings.PERSONS)
_LONGEST_TITLE = 30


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


@dataclass
class Frame:
    """A table without its title and comments. Whether `rows[0]` holds headings is still open."""

    table: Table
    rows: list[Row]
    above: list[Row]
    comments: int
    totals: Row | None

    @property
    def top(self) -> list[str]:
        return self.rows[0].cells

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    @property
    def notes(self) -> list[str]:
        notes = list(self.table.notes)
        if self.above:
            start = quoted(" ".join(self.above[0].cells).strip())
            notes.append(f"Skipped {counted(len(self.above), 'row')} above the table, from {start}.")
        if self.totals:
            notes.append(f"Skipped the totals in row {self.totals.number}.")
        return [*notes, f"Skipped {counted(self.comments, 'comment')}."] if self.comments else notes

    def check_overflow(self, row: Row) -> None:
        """A cell past the last heading of a text table is the sign of a separator inside a value."""
        if len(row.cells) > len(self.top) and self.table.separator:
            raise InputError(
                f"{row.place} has more cells than there are headings: put quotes around a name or a number "
                "that holds the separator."
            )

    def columns(self, header: bool) -> list[str]:
        """A distinct name for each column."""
        names, uses = [], Counter[str]()
        for column in range(self.width):
            name = str(self.rows[0].cell(column) if header else "") or f"column {column + 1}"
            uses[name] += 1
            names.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
        return names


def collected(rows: Iterable[tuple[int, list[str]]]) -> list[Row]:
    """The rows that hold something, without their empty ends, while they are within the limits."""
    kept, cell_count = [], 0
    for number, cells in rows:
        cell_count += len(cells)
        check_limit(cell_count, "cells")
        check_limit(number, "rows")
        if any(cells):
            while not cells[-1]:
                cells.pop()
            check_limit(len(cells), "columns")
            kept.append(Row(number, cells))
    return kept


def column_number(columns: Sequence[str], wanted: str) -> int:
    """The column with this heading or, failing that, this number from 1."""
    if wanted not in columns and wanted in map(str, range(1, len(columns) + 1)):
        return int(wanted) - 1
    return columns.index(picked(columns, wanted))


def frame_of(table: Table, header: bool | None = None) -> Frame:
    if not table.rows:
        raise InputError("There is nothing in it.")
    spaced = table.separator == " "
    start = None if header is False else _plain_header(table.rows, spaced)
    is_headed = start is not None
    start = _first_after_title(table.rows, spaced) if start is None else start
    top, *rest = table.rows[start:]
    if spaced and is_headed and top.cells[0] in "#%" and top.cells[0]:
        top = Row(top.number, top.cells[1:])
    rows = [top, *(row for row in rest if not _is_comment(row, spaced, is_headed))]
    margin = min(next(column for column, cell in enumerate(row.cells) if cell) for row in rows)
    if margin:
        rows = [Row(row.number, row.cells[margin:]) for row in rows]
    if spaced and is_headed and len(rows) > 1 and _has_row_names(rows):
        rows[0] = Row(top.number, ["", *top.cells])
    comments = len(rest) + 1 - len(rows)
    totals = rows.pop() if len(rows) > 2 and _is_totals(rows[-1], rows[0]) else None
    return Frame(table, rows, table.rows[:start], comments, totals)


def _has_row_names(rows: list[Row]) -> bool:
    """R numbers the rows in a column that has no heading."""
    return all(
        len(row.cells) == len(rows[0].cells) + 1
        and row.cells[0] == str(count)
        and not is_number(row.cells[1])
        for count, row in enumerate(rows[1:], 1)
    )


def _is_totals(row: Row, top: Row) -> bool:
    """A row of sums. "Total,7" under the headings of a tie list could be a tie, and stays."""
    label, *sums = row.cells
    cannot_be_tie = not row.cell(1) or not top.cells[0] or key_of(top.cell(1)) in headings.CAPABILITIES
    return key_of(label) in headings.TOTALS and cannot_be_tie and all(map(is_number, filter(None, sums)))


def _plain_header(rows: list[Row], spaced: bool) -> int | None:
    """The first row that can only be headings, whatever stands above it."""
    widest = 0
    for index, row in enumerate(rows[:_LONGEST_TITLE]):
        cells = row.cells[1:] if spaced and row.cells[0] in ("#", "%") else row.cells
        filled = [cell for cell in cells if cell]
        below = [len(later.cells) for later in rows[index + 1 : index + 20] if not _is_comment(later, spaced)]
        pair = first_pair(cells, END_PAIRS) or (first_pair(cells, LOOSE_END_PAIRS) if widest < 2 else None)
        # Split at its spaces, a sentence can hold "from" and "to" as well.
        if pair and (not spaced or pair == (0, 1) or len(cells) in below):
            return index
        stands_out = len(filled) > max(widest, 1) and not spaced
        if first_named(cells, WHO) and (stands_out or first_named(cells, headings.CAPABILITIES)):
            is_data = any(map(is_number, filled)) and not first_named(filled[:1], WHO)
            if not is_data and (not widest or first_named(filled[:1], WHO)):
                return index
        if stands_out and len(filled) > 2 and not cells[0] and below[:1] == [len(cells)] and widest < 3:
            return index if rows[index + 1].cells[0] else None
        widest = widest if _is_comment(row, spaced) else max(widest, len(filled))
    return None


def _first_after_title(rows: list[Row], spaced: bool) -> int:
    sample = [row for row in rows[:1000] if not _is_comment(row, spaced)]
    if not sample or all(sum(map(bool, row.cells)) == 1 for row in sample):
        return rows.index(sample[0]) if sample else 0
    uses = Counter(cell for row in sample for cell in row.cells[:50])
    usual_width = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    for index, row in enumerate(rows):
        filled = [cell for cell in row.cells if cell]
        is_prose = not any(uses[cell] > 1 for cell in filled[:2]) and not is_number(filled[0])
        if spaced:
            is_title = (
                len(filled) > usual_width and not any(map(is_number, filled[2:3])) and uses[filled[-1]] < 2
            )
        else:
            # A title with a comma in it splits in two, but an empty row tends to follow it.
            set_apart = index + 2 < len(rows) and rows[index + 1].number > row.number + 1
            is_title = set_apart and len(filled) < usual_width - 1
        is_comment = _is_comment(row, spaced) or (spaced and filled[0][0] in "#%" and uses[filled[0]] < 2)
        if not is_comment and not (is_prose and (len(filled) == 1 or is_title)):
            return index
    return 0


def _is_comment(row: Row, spaced: bool, headed: bool = False) -> bool:
    """A name may start with # too, so it takes a space after the mark, or a row of one cell."""
    first = row.cells[0]
    if not first.startswith(("#", "%")):
        return False
    if spaced:
        return len(row.cells) == 1 or not key_of(first)
    return len(row.cells) == 1 or (not headed and first[1:2] == " ")
