"""A table of people and a table of ties, one below the other in a text or on a sheet."""

from dataclasses import replace
from itertools import pairwise

from tpd_core.formats.headings import END_PAIRS, first_named, first_pair
from tpd_core.formats.tables.book import Book
from tpd_core.formats.tables.columns.kinds import WORDS, columns_in, kind_of
from tpd_core.formats.tables.table import WHO, Row, Table

_MOST_BREAKS = 6


def unstacked(book: Book) -> Book:
    """The book with its only table split in two, or as it is."""
    filled = [table for table in book.tables if table.rows]
    if len(filled) != 1:
        return book
    table = filled[0]
    for start in _breaks(table.rows):
        first, second = _without_titles(table.rows[:start]), _without_titles(table.rows[start:])
        for people, ties in ((first, second), (second, first)):
            if _belong_together(people, ties):
                note = f"Read people from row {people[0].number} on, and ties from row {ties[0].number} on."
                tables = [
                    replace(table, name="ties", rows=ties, notes=[*table.notes, note]),
                    Table("people", people, table.separator),
                ]
                return replace(book, tables=tables, has_own_people=True)
    return book


def _breaks(rows: list[Row]) -> list[int]:
    """Where an empty row or a title comes between two rows, unless that is the table's habit."""
    breaks = [
        at
        for at, (above, row) in enumerate(pairwise(rows), 1)
        if row.number > above.number + 1 or len(row.cells) == 1 < len(above.cells)
    ]
    return breaks if len(breaks) <= _MOST_BREAKS else []


def _without_titles(rows: list[Row]) -> list[Row]:
    is_titled = len(rows) > 2 and (len(rows[0].cells) == 1 < len(rows[1].cells) or rows[0].cells[0] == "#")
    return rows[is_titled:]


def _belong_together(people: list[Row], ties: list[Row]) -> bool:
    """Whether both have headings, and a column of the one lists the people in two columns of the other."""
    if len(people) < 3 or len(ties) < 2 or people[0].cells == ties[0].cells:
        return False
    if first_pair(people[0].cells, END_PAIRS):
        return False
    if not all(kind_of(cell) in WORDS for rows in (people, ties) for cell in rows[0].cells if cell):
        return False
    listed, tied = columns_in(people[1:]), columns_in(ties[1:])
    if any(cell in column.counts for cell in (*people[0].cells, *ties[0].cells) for column in listed + tied):
        return False
    is_headed = first_named(people[0].cells, WHO) and first_pair(ties[0].cells, END_PAIRS)
    for ids in ({row.cell(column.at) for row in people[1:]} for column in listed if not column.repeats):
        shares = [len(ids & column.counts.keys()) / len(column.counts) for column in tied if column.counts]
        if sum(share >= (0.3 if is_headed else 0.9) for share in shares) >= 2:
            return True
    return False
