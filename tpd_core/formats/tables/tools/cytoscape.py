"""Cytoscape's edge table, which has both ends in one cell, as in "Ana (calls) Bo"."""

from tpd_core.formats.headings import END_PAIRS, first_pair
from tpd_core.formats.tables.table import Table
from tpd_core.formats.tables.tools.plain import PlainTables, body_of, values_of
from tpd_core.model.errors import InputError

_NAMES = ("shared name", "name")
_KINDS = ("shared interaction", "interaction")
_BOOKKEEPING = (*_NAMES, "shared interaction", "SUID", "selected")


def cytoscape_tables(tables: list[Table]) -> PlainTables:
    plain = PlainTables("Cytoscape's edge table")
    for table in filter(_is_edge_table, tables):
        plain.used.append(table)
        for row in body_of(table):
            values = values_of(row, table.rows[0].cells)
            if (ends := _ends(values)) is None:
                raise InputError(
                    f"{row.place} of Cytoscape's edge table does not name two people, as in "
                    "'Ana (calls) Bo': export the network from Cytoscape as GraphML."
                )
            plain.add_tie(
                row, *ends, {key: value for key, value in values.items() if key not in _BOOKKEEPING}
            )
    return plain


def _is_edge_table(table: Table) -> bool:
    top = table.rows[0].cells
    if not set(top) & set(_NAMES) or not set(top) & set(_KINDS) or first_pair(top, END_PAIRS):
        return False
    return "shared interaction" in top or any(_ends(values_of(row, top)) for row in table.rows[1:2])


def _ends(values: dict[str, str]) -> tuple[str, str] | None:
    for name in _NAMES:
        for kind in _KINDS:
            ends = values.get(name, "").split(f" ({values.get(kind, '')}) ")
            if len(ends) == 2:
                return ends[0], ends[1]
    return None
