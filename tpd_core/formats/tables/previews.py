"""The start of a table, to show beside the reading options."""

from dataclasses import dataclass

from tpd_core.formats.file_set import FileSet, Sources
from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.sources import Source
from tpd_core.formats.tables.framing import frame_of
from tpd_core.formats.tables.layout_detection import layout_of, matrix_labels
from tpd_core.formats.tables.table_roles import ties_table
from tpd_core.formats.tables.tie_list import is_read_with_headings, tie_columns
from tpd_core.model.errors import InputError
from tpd_core.model.text import printable

_ROWS = 8


@dataclass(frozen=True)
class Preview:
    """`columns` are distinct, and are what `ReadOptions` takes. `sheets` is empty for a text file."""

    sheets: tuple[str, ...]
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


def preview(source: Sources, people: Source | None = None, options: ReadOptions = DETECT) -> Preview | None:
    """The first rows of the ties, even if they cannot be read as a network. None if they are no table."""
    try:
        return preview_of(FileSet(source, people), options)
    except InputError:
        return None


def preview_of(files: FileSet, options: ReadOptions, fault: str = "") -> Preview | None:
    """Of the file that the message of a `fault` starts with, or else of the first."""
    try:
        ties = files.in_order(options)[0]
    except InputError:
        return None
    book = next((file for file in ties if fault.startswith(f"{file.name}:")), ties[0]).content.book
    if book is None or not (filled := [table for table in book.tables if table.rows]):
        return None
    try:
        frame = frame_of(ties_table(book, options), options.header)
    except InputError:
        frame = frame_of(filled[0], options.header)
    layout, header = options.layout or layout_of(frame).name, options.header
    if header is None:
        header = (
            matrix_labels(frame) != "none"
            if layout in ("matrix", "events", "people")
            else is_read_with_headings(frame, options)
        )
    columns = tie_columns(frame, header)
    rows = frame.rows[header : header + _ROWS]
    return Preview(
        sheets=() if book.format == "table" else tuple(table.name for table in filled),
        columns=tuple(columns),
        rows=tuple(tuple(printable(str(row.cell(at))) for at in range(len(columns))) for row in rows),
    )
