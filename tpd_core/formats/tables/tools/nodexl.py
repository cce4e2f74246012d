"""NodeXL's Edges and Vertices sheets, whose headings stand below a row that groups them."""

from tpd_core.formats.headings import key_of
from tpd_core.formats.tables.table import Table
from tpd_core.formats.tables.tools.plain import PlainTables, values_of
from tpd_core.formats.values import is_number
from tpd_core.model.text import counted

_GROUPS = {"visualproperties", "labels", "layout", "graphmetrics", "donotedit", "othercolumns"}
_BOOKKEEPING = ("id", "dynamicfilter")


def nodexl_tables(tables: list[Table]) -> PlainTables:
    plain = PlainTables("NodeXL's sheets")
    edges = [table for table in tables if _starts_with(table, ["vertex1", "vertex2"])]
    vertices = [table for table in tables if _starts_with(table, ["vertex"])]
    for table in [*edges, *vertices]:
        plain.used.append(table)
        is_edges = any(table is other for other in edges)
        ends = 2 if is_edges else 1
        headings = [
            "" if at < ends or key_of(cell) in _BOOKKEEPING else cell
            for at, cell in enumerate(table.rows[1].cells)
        ]
        for row in table.rows[2:]:
            # NodeXL numbers its rows before anything is typed in them.
            if not any(row.cells[:ends]):
                continue
            values = values_of(row, headings)
            if is_edges:
                plain.add_tie(row, row.cell(0), row.cell(1), values)
            else:
                plain.add_person(row, row.cell(0), _with_y_downwards(values))
    if len(edges) > 1 or len(vertices) > 1:
        plain.warnings.append("The workbook has several sheets of edges or of vertices, which were pooled.")
    plain.ties_sheet = edges[0].name if len(edges) == 1 else plain.ties_sheet
    plain.people_sheet = vertices[0].name if len(vertices) == 1 else plain.people_sheet
    entries = (*plain.people, *plain.ties)
    if skipped := sum(values.get("Visibility", "").lower() in ("skip", "0") for _, values in entries):
        plain.warnings.append(
            f"Read {counted(skipped, 'row')} that NodeXL is set to skip: delete those that do not belong."
        )
    return plain


def _starts_with(table: Table, keys: list[str]) -> bool:
    if len(table.rows) < 2 or [key_of(cell) for cell in table.rows[1].cells[: len(keys)]] != keys:
        return False
    return not _GROUPS.isdisjoint(map(key_of, table.rows[0].cells))


def _with_y_downwards(values: dict[str, str]) -> dict[str, str]:
    if is_number(y := values.get("Y", "")):
        values["Y"] = y[1:] if y.startswith("-") else f"-{y}"
    return values
