"""People and ties gathered from a tool's tables, and written out under standard headings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from tpd_core.formats.headings import IDS, STRENGTHS, escaped, key_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.tables.table import Row, Table
from tpd_core.model.errors import InputError

Values = Mapping[str, str]


@dataclass
class PlainTables:
    """Each entry keeps its row's number in the file, for messages. `used` are the tables that it replaces."""

    tool: str
    used: list[Table] = field(default_factory=list)
    people: list[tuple[int, Values]] = field(default_factory=list)
    ties: list[tuple[int, Values]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    people_sheet: str = "people"
    ties_sheet: str = "ties"

    def add_person(self, row: Row, person: str, values: Values) -> None:
        others = {escaped(key) if key_of(key) in IDS else key: value for key, value in values.items()}
        self.people.append((row.number, {"id": person, **others}))

    def add_tie(self, row: Row, source: str, target: str, values: Values) -> None:
        if not source or not target:
            raise InputError(f"{row.place} has an empty endpoint: a tie needs two people.")
        others = {key if key_of(key) in STRENGTHS else escaped(key): value for key, value in values.items()}
        self.ties.append((row.number, {"source": source, "target": target, **others}))

    def tables(self) -> list[Table]:
        sheets = ((self.ties_sheet, self._named_ties()), (self.people_sheet, self.people))
        return [_table(name, entries) for name, entries in sheets if entries]

    def _named_ties(self) -> list[tuple[int, Values]]:
        """With names beside the tool's own ids, a separate table of people can go by name."""
        names = {values["id"]: values["name"] for _, values in self.people if values.get("name")}
        if not names:
            return self.ties
        return [
            (number, {**tie, **{f"{end} name": names.get(tie[end], "") for end in ("source", "target")}})
            for number, tie in self.ties
        ]


def values_of(row: Row, headings: Sequence[str]) -> dict[str, str]:
    """The filled cells by their headings. A column with an empty heading is left out."""
    return {heading: cell for heading, cell in zip(headings, row.cells, strict=False) if heading and cell}


def body_of(table: Table, top: int = 0) -> Iterator[Row]:
    """The rows below the headings, none of which may be longer than they are."""
    for row in table.rows[top + 1 :]:
        if table.separator and len(row.cells) > len(table.rows[top].cells):
            raise InputError(f"{row.place} has more cells than there are headings: a quote may be missing.")
        yield row


def _table(name: str, entries: list[tuple[int, Values]]) -> Table:
    headings = list(dict.fromkeys(heading for _, values in entries for heading in values))
    check_limit(len(headings) * len(entries), "cells")
    rows = [Row(max(0, entries[0][0] - 1), headings)]
    for number, values in entries:
        cells = [values.get(heading, "") for heading in headings]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
    return Table(name, rows, is_restated=True)
