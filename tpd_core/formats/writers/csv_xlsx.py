"""Rows to CSV and xlsx, in memory. No text can run as a formula."""

import csv
import datetime
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from tpd_core.formats.writers.formula_guard import guarded
from tpd_core.model.errors import InputError
from tpd_core.model.text import printable

Rows = Iterable[Sequence[Any]]


class _ExactFloat(float):
    """XlsxWriter formats a number to 16 digits, and a float needs up to 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


def table_to_csv(rows: Rows) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that could run as a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [printable(guarded(c)) if isinstance(c, str) else c for c in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def tables_to_xlsx(tables: Mapping[str, Rows], *, title: str = "", description: str = "") -> bytes:
    """A workbook with a sheet for each table, whose first row holds the headings."""
    from xlsxwriter import Workbook

    output = io.BytesIO()
    # Otherwise the sheets would pass through temporary files.
    workbook = Workbook(
        output, {"in_memory": True, "default_date_format": "yyyy-mm-dd", "remove_timezone": True}
    )
    workbook.set_properties({"title": printable(title), "comments": printable(description)})
    bold = workbook.add_format({"bold": True})
    for name, rows in tables.items():
        sheet = workbook.add_worksheet(name)
        sheet.set_row(0, None, bold)
        sheet.freeze_panes(1, 0)
        widths: dict[int, int] = {}
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if cell is not None and _write(sheet, row, column, cell):
                    raise InputError(f"Row {row + 1} of {name!r} does not fit in Excel: export CSV instead.")
                if row < 100:
                    widths[column] = max(widths.get(column, 8), min(len(str(cell)), 50))
        for column, width in widths.items():
            sheet.set_column(column, column, width + 2)
    workbook.close()
    return output.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any) -> int:
    """Write one cell, and return XlsxWriter's status: 0 if it fitted."""
    if isinstance(cell, bool):
        return sheet.write_boolean(row, column, cell)
    if isinstance(cell, datetime.date):
        return sheet.write_datetime(row, column, cell)
    if isinstance(cell, Integral):
        # Excel keeps 15 digits, so a longer number is safer as text.
        if abs(int(cell)) < 10**15:
            return sheet.write_number(row, column, int(cell))
    elif isinstance(cell, Real) and math.isfinite(cell):
        return sheet.write_number(row, column, _ExactFloat(cell))
    text = printable(str(cell))
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as markup.
        return sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    return sheet.write_string(row, column, text)
