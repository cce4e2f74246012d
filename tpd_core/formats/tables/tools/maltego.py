"""Maltego's tables: a block for each type of entity and one for the links, each under one or two headings."""

import re
from collections.abc import Iterator

from tpd_core.formats.graphs.entity_kinds import mixed_kinds
from tpd_core.formats.graphs.maltego import ENTITY_TYPE, entity_fields, link_fields
from tpd_core.formats.headings import ESCAPE, first_pair
from tpd_core.formats.tables.table import Row, Table
from tpd_core.formats.tables.tools.plain import PlainTables

_TYPE = re.compile(r"maltego\.[\w.]+|Maltego Link")
_ENDS = [("sourceentityid", "targetentityid")]
_ID_HEADINGS = ("EntityID", "LinkID")


def maltego_tables(tables: list[Table]) -> PlainTables:
    plain = PlainTables("Maltego's tables")
    for table in (table for table in tables if _is_maltego(table, tables)):
        plain.used.append(table)
        for shown, names, row in _rows(table.rows):
            ends = first_pair(names, _ENDS)
            properties = [
                (name, shown.cell(at) or name, row.cell(at))
                for at, name in enumerate(names)
                if at and at not in (ends or ())
            ]
            if ends:
                fields = {key.removeprefix(ESCAPE): value for key, value in link_fields(properties).items()}
                plain.add_tie(row, row.cell(ends[0]), row.cell(ends[1]), fields)
            else:
                plain.add_person(row, row.cells[0], entity_fields(shown.cells[0], properties))
    plain.warnings += mixed_kinds(values[ENTITY_TYPE] for _, values in plain.people)
    return plain


def _is_maltego(table: Table, tables: list[Table]) -> bool:
    top, *rest = table.rows[:2]
    if rest and rest[0].cells[0] in _ID_HEADINGS:
        return bool(re.fullmatch(r"\w+(\.\w+)+|Maltego Link", top.cells[0]))
    if top.cells[:3] == ["LinkID", "SourceEntityID", "TargetEntityID"]:
        return True
    # A plain list of ties may start with an entity's type too, but it has no block of links.
    firsts = (row.cells[0] for other in tables for row in other.rows)
    return bool(_TYPE.fullmatch(top.cells[0])) and "Maltego Link" in firsts


def _rows(rows: list[Row]) -> Iterator[tuple[Row, list[str], Row]]:
    """Each row of values, after its block's headings for people and its names for programs."""
    shown, names = rows[0], rows[0].cells
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        is_own_type = "." in row.cells[0] and following and following.cells[0] in _ID_HEADINGS
        if row.cells[0] in _ID_HEADINGS:
            shown, names = shown if shown.number == row.number - 1 else row, row.cells
        elif is_own_type or _TYPE.fullmatch(row.cells[0]):
            shown, names = row, row.cells
        else:
            yield shown, names, row
