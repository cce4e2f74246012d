"""Zip archives to tables: Excel workbooks, and zipped CSV files."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from tpd_core.errors import InputError
from tpd_core.formats.decoding import decode
from tpd_core.formats.graphs.node_link import parse_json
from tpd_core.formats.limits import MEGABYTE, MOST_UNPACKED_BYTES, check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.sources import naming
from tpd_core.formats.tables.delimited import table_from_text
from tpd_core.formats.tables.table import Table, collected
from tpd_core.formats.values import Verbatim, text_of, trimmed, typed

ABOUT = "about.json"
_TABLE_ENDINGS = (".csv", ".tsv", ".txt")
_MOST_PARTS = 2_000
_CELLS_PER_EMPTY_ROW = 8
# Real sheets shrink about tenfold, and a matrix of zeros in CSV some hundredfold.
_MOST_XML_EXPANSION = 100


@dataclass
class Book:
    """The tables of one file."""

    format: str
    tables: list[Table]
    name: str = ""
    description: str = ""
    hidden: set[str] = field(default_factory=set)


def open_archive(data: bytes, options: ReadOptions) -> Book:
    with _as_input_error():
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = archive.namelist()
        _check_expansion(archive)
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise InputError("This kind of spreadsheet is not read: save it as .xlsx or .csv.")
        return _workbook(data) if "[Content_Types].xml" in names else _zipped_tables(archive, options)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        # openpyxl warns of styles and extensions that do not matter here.
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parsers and openpyxl share no root of errors.
        raise InputError("The workbook or archive is damaged, or is not an Excel workbook.") from error


def _check_expansion(archive: zipfile.ZipFile) -> None:
    """The declared sizes can be trusted: zipfile stops reading a part at its declared size."""
    parts = archive.infolist()
    if len(parts) > _MOST_PARTS:
        raise InputError(f"The archive has more than {_MOST_PARTS:,} parts, which is the limit.")
    if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The file expands to more than {MOST_UNPACKED_BYTES // MEGABYTE} MB, which is the limit."
        )
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise InputError("The archive is compressed in an unusual way: unpack it first.")
    markup = [part for part in parts if not part.filename.lower().endswith(_TABLE_ENDINGS)]
    allowed = 5 * MEGABYTE + _MOST_XML_EXPANSION * sum(part.compress_size for part in markup)
    if sum(part.file_size for part in markup) > allowed:
        raise InputError(f"The file expands more than {_MOST_XML_EXPANSION} times, which is the limit.")


def _zipped_tables(archive: zipfile.ZipFile, options: ReadOptions) -> Book:
    book = Book("zip", [])
    for path in archive.namelist():
        name = path.rpartition("/")[2]
        with naming(name):
            if name == ABOUT and isinstance(about := parse_json(decode(archive.read(path)).text), dict):
                book.name, book.description = text_of(about.get("name")), text_of(about.get("description"))
            elif name.lower().endswith(_TABLE_ENDINGS) and not name.startswith("."):
                decoded = decode(archive.read(path), options.encoding)
                book.tables.append(table_from_text(name, decoded.text, options.separator))
                book.tables[-1].notes += decoded.notes
                check_limit(sum(len(table.rows) for table in book.tables), "rows")
    if not book.tables:
        raise InputError("The archive holds no CSV tables: unpack it, and open the network file in it.")
    return book


def _workbook(data: bytes) -> Book:
    from openpyxl import load_workbook

    workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    book = Book("xlsx", [], text_of(workbook.properties.title), text_of(workbook.properties.description))
    cell_count = 0

    def rows_of(sheet: Any) -> Iterator[list[str]]:
        # The gaps in a sparse sheet cost time too, so all sheets share one allowance.
        nonlocal cell_count
        for row in sheet.iter_rows():
            cell_count += max(len(row), _CELLS_PER_EMPTY_ROW)
            check_limit(cell_count, "cells")
            yield ["" if cell.value is None else _text(cell) for cell in row]

    for sheet in workbook.worksheets:
        # A sheet's declared size is often wrong, in either direction.
        sheet.reset_dimensions()
        with naming(f"Sheet {sheet.title!r}"):
            book.tables.append(Table(sheet.title, collected(enumerate(rows_of(sheet), 1))))
        if sheet.sheet_state != "visible":
            book.hidden.add(sheet.title)
    return book


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        text = trimmed(value.replace("_x000D_", ""))
        return text if isinstance(typed(text), str) else Verbatim(text)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    # The format "000" shows 7 as 007, and that is the id which the analyst knows.
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return text_of(value)
