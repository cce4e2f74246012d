"""Spreadsheets to tables. Calamine reads them, but for the few .xlsx files where only openpyxl is exact."""

import datetime
import io
import pickle
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from tpd_core.formats.limits import LIMITS, check_limit
from tpd_core.formats.sources import naming
from tpd_core.formats.tables import calamine_process
from tpd_core.formats.tables.book import Book
from tpd_core.formats.tables.table import Table, collected
from tpd_core.formats.tables.workbook_text import most_text, shared_text_estimate, too_much_text
from tpd_core.formats.values import Verbatim, text_of, trimmed, typed
from tpd_core.model.errors import InputError

LOCKED = "The workbook is password-protected: save a copy without the password."
_LONGEST_WAIT = 300
_CELLS_PER_EMPTY_ROW = 8
_SMALL_RANGE = 1_000_000
_SPARSEST = 10
# Calamine gives no number formats, blanks an error such as #N/A, and rounds a long whole number.
_BEYOND_CALAMINE = [
    re.compile(sign) for sign in (rb"""formatCode=["']00+["']""", rb"""t=["']e["']""", rb"v>-?\d{16,}<")
]
# A format such as "000": in OpenDocument, and in the FORMAT record of an .xls, in one byte a letter or two.
_PADDED_FORMAT = re.compile(
    rb"""<number:number [^>]*min-integer-digits=["'](?:[2-9]|\d\d)"""
    rb"""|\x1e\x04.\0...\0(?:\0(?:00|["\\]0|0#)|\x010\x000)""",
    re.DOTALL,
)
_COLUMN, _ROW = re.compile(rb"""r=["']([A-Z]{1,9})\d"""), re.compile(rb"""r=["'][A-Z]*+(\d{1,12})""")


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> Book:
    parts = [archive.read(name) for name in archive.namelist() if name.lower().endswith(".xml")]
    # Calamine copies a shared string into every cell before we can count it. With openpyxl we count as we go.
    suits_calamine = all(map(_suits_calamine, parts)) and shared_text_estimate(parts) <= most_text(data)
    del parts
    if suits_calamine:
        # Each library forgives faults that the other does not.
        with suppress(InputError):
            return read_workbook(data, "xlsx")
    return _read_with_openpyxl(data)


def read_workbook(data: bytes, format: str, styles: Iterable[bytes] = ()) -> Book:
    """`styles` are the parts of the file that may define formats of numbers."""
    title, description, sheets = _run_calamine(data)
    book = Book(format, [], text_of(title), text_of(description))
    text = lru_cache(maxsize=2**16, typed=True)(_text)
    for name, is_visible, rows in sheets:
        _add_sheet(book, name, is_visible, (list(map(text, row)) for row in rows))
    if any(map(_PADDED_FORMAT.search, styles)):
        for table in book.tables:
            table.warnings.append(
                f"The workbook shows some numbers with leading zeros, which cannot be read from .{format}, "
                "so 007 became 7. If those are ids or phone numbers, save it as .xlsx or .csv."
            )
    return book


def _run_calamine(data: bytes) -> Any:
    program = [
        sys.executable,
        "-I",
        "-S",
        calamine_process.__file__,
        str(LIMITS["cells"]),
        str(most_text(data)),
    ]
    try:
        done = subprocess.run(
            [*program, *filter(None, sys.path)], input=data, capture_output=True, timeout=_LONGEST_WAIT
        )
    except (OSError, subprocess.TimeoutExpired):
        raise InputError("The workbook could not be read: save it as .xlsx or .csv.") from None
    if done.returncode == calamine_process.LOCKED:
        raise InputError(LOCKED)
    if done.returncode == calamine_process.TOO_MUCH_TEXT:
        raise too_much_text(most_text(data))
    if done.returncode:
        # Calamine does not say which.
        raise InputError(
            f"The file is damaged, is no workbook, or is past the limit of {LIMITS['cells']:,} cells: "
            "delete any cells far from the table, and save it as .xlsx or .csv."
        )
    return pickle.loads(done.stdout)


def _suits_calamine(part: bytes) -> bool:
    """Calamine also fills in the whole range of a sheet, however few cells it has."""
    if any(sign.search(part) for sign in _BEYOND_CALAMINE):
        return False
    columns = _COLUMN.findall(part)
    width = max(map(_column_number, set(columns)), default=0)
    height = max(map(int, set(_ROW.findall(part))), default=0)
    return width * height <= min(LIMITS["cells"], max(_SMALL_RANGE, _SPARSEST * len(columns)))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _read_with_openpyxl(data: bytes) -> Book:
    from openpyxl import load_workbook

    cell_count, text_left = 0, most_text(data)

    def rows_of(sheet: Any) -> Iterator[list[str]]:
        # The gaps in a sparse sheet cost time too, so all sheets share one allowance.
        nonlocal cell_count, text_left
        for row in sheet.iter_rows():
            cell_count += max(len(row), _CELLS_PER_EMPTY_ROW)
            check_limit(cell_count, "cells")
            text_left -= sum(len(cell.value) for cell in row if isinstance(cell.value, str))
            if text_left < 0:
                raise too_much_text(most_text(data))
            yield ["" if cell.value is None else _formatted_text(cell) for cell in row]

    # openpyxl warns of styles and extensions that do not matter here.
    with warnings.catch_warnings(action="ignore"):
        workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        book = Book("xlsx", [], text_of(workbook.properties.title), text_of(workbook.properties.description))
        for sheet in workbook.worksheets:
            # A sheet's declared size is often wrong, in either direction.
            sheet.reset_dimensions()
            _add_sheet(book, sheet.title, sheet.sheet_state == "visible", rows_of(sheet))
    return book


def _add_sheet(book: Book, name: str, is_visible: bool, rows: Iterable[list[str]]) -> None:
    with naming(f"Sheet {name!r}"):
        book.tables.append(Table(name, collected(enumerate(rows, 1))))
    if not is_visible:
        book.hidden.add(name)


def _formatted_text(cell: Any) -> str:
    # The format "000" shows 7 as 007, and that is the id which the analyst knows.
    if type(cell.value) is int and cell.has_style and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    return _text(cell.value)


def _text(value: object) -> str:
    if isinstance(value, str):
        text = trimmed(value.replace("_x000D_", "").replace("\r", ""))
        return text if isinstance(typed(text), str) else Verbatim(text)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return text_of(value)
