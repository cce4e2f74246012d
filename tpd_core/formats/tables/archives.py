"""What a zip archive holds: a workbook, CSV files or a graph, within the limits on unpacked size."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from tpd_core.formats.decoding import decode
from tpd_core.formats.graphs.json_values import parse_json
from tpd_core.formats.limits import MEGABYTE, MOST_UNPACKED_BYTES, check_file_size, check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.refusals import refuse_archive, refuse_chat
from tpd_core.formats.sources import naming
from tpd_core.formats.tables.book import Book
from tpd_core.formats.tables.delimited import table_from_text
from tpd_core.formats.tables.workbook_text import check_ods_text, most_text
from tpd_core.formats.tables.workbooks import LOCKED, read_workbook, read_xlsx
from tpd_core.formats.values import text_of
from tpd_core.model.errors import InputError

ABOUT = "about.json"
_TABLE_ENDINGS = (".csv", ".tsv", ".txt")
_MOST_PARTS = 2_000
# Real sheets shrink about tenfold, and a matrix of zeros in CSV some hundredfold.
_MOST_XML_EXPANSION = 100


def open_archive(data: bytes, options: ReadOptions) -> Book | bytes:
    """The archive's tables, or the GraphML of a Maltego graph."""
    with _as_input_error():
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = archive.namelist()
        refuse_archive(names)
        _check_expansion(archive)
        if "content.xml" in names:
            if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read(
                "META-INF/manifest.xml"
            ):
                raise InputError(LOCKED)
            _check_sizes_are_true(archive)
            with archive.open("content.xml") as content:
                check_ods_text(content, most_text(data))
            styles = (archive.read(name) for name in ("content.xml", "styles.xml") if name in names)
            return read_workbook(data, "ods", styles)
        if "[Content_Types].xml" in names:
            _check_sizes_are_true(archive)
            return read_xlsx(data, archive)
        if graphs := [name for name in names if name.startswith("Graphs/") and name.endswith(".graphml")]:
            return _only_graph(archive, graphs)
        return _zipped_tables(archive, options)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parsers and openpyxl share no root of errors.
        raise InputError("The workbook or archive is damaged, or is not an Excel workbook.") from error


def _check_sizes_are_true(archive: zipfile.ZipFile) -> None:
    """Calamine would read past a part's declared size. Such a part fails its checksum here."""
    if archive.testzip():
        raise zipfile.BadZipFile


def _only_graph(archive: zipfile.ZipFile, graphs: list[str]) -> bytes:
    if len(graphs) > 1:
        raise InputError(f"The archive holds {len(graphs)} graphs: unpack it, and open one from 'Graphs'.")
    check_file_size(archive.getinfo(graphs[0]).file_size)
    return archive.read(graphs[0])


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
                refuse_chat(decoded.text[:20_000])
                book.tables.append(table_from_text(name, decoded.text, options.separator))
                book.tables[-1].warnings += decoded.warnings
                check_limit(sum(len(table.rows) for table in book.tables), "rows")
    if not book.tables:
        raise InputError("The archive holds no CSV tables: unpack it, and open the network file in it.")
    return book
