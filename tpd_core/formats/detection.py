"""Which format a file is in. Endings mislead (a .net may be a plain list), so content decides."""

import re
from typing import NamedTuple

from tpd_core.formats import refusals
from tpd_core.formats.decoding import Decoded, decode
from tpd_core.formats.graphs.json_lines import is_json_lines
from tpd_core.formats.graphs.matrix_market import is_matrix_market
from tpd_core.formats.graphs.sif import is_sif
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.sources import Upload
from tpd_core.formats.tables.archives import open_archive
from tpd_core.formats.tables.book import Book
from tpd_core.formats.tables.delimited import table_from_text
from tpd_core.formats.tables.json_records import records_as_book
from tpd_core.formats.tables.workbooks import LOCKED, read_workbook
from tpd_core.model.errors import InputError

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_OFFICE = "EncryptedPackage".encode("utf-16-le")
_START = 20_000
_SIGNS = {
    "graphml": r"\A\s*+<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)\b|html\b)",
    "json": r'\A\s*+(\{\s*+("|\}\s*\Z)|\[\s*+([\[{]|\]\s*\Z))',
    "gdf": r"\A(\s*+#.*+)*+\s*+(node|edge)def\s*+>",
    "vna": r"\A\s*+\*[ \t]*(node|tie)[ \t]+(data|properties)\b",
    "pajek": r"^[ \t]*+\*[ \t]*vertices\b",
    "dl": r"\A\s*+dl[\s,:]++(n[rcm]?\b[\s=,]++\d|(format|labels|row|col|column|title)\b)",
    "gml": r"(?:^[ \t]*+|\"[ \t]++)graph\s*+\[",
}
# These endings are believed, so that a broken file is reported as broken and not read as a table.
_ENDINGS = {"graphml": "graphml", "gexf": "gexf", "gml": "gml", "json": "json", "cyjs": "json", "dl": "dl"}


class Opened(NamedTuple):
    """A file's tables if it is made of tables, and its text if it is text."""

    format: str
    book: Book | None
    decoded: Decoded | None

    @property
    def text(self) -> str:
        return self.decoded.text if self.decoded else ""


def opened(file: Upload, options: ReadOptions) -> Opened:
    """It depends on the format, the encoding and the separator alone."""
    ending = file.name.lower().rpartition(".")[2] if "." in file.name else ""
    refusals.refuse_bytes(file.data)
    if options.format is None:
        refusals.refuse_ending(ending)
    content = _unpacked(file.data, options)
    if isinstance(content, Book):
        return Opened(content.format, content, None)
    decoded = decode(content, options.encoding)
    if not decoded.text.strip():
        raise InputError("The file is empty.")
    found = options.format or _format_of(decoded.text, ending)
    if found != "table":
        book = records_as_book(decoded.text, found) if found in ("json", "jsonl") else None
        return Opened(found, book, decoded)
    table = table_from_text(file.name, decoded.text, options.separator)
    table.warnings += decoded.warnings
    return Opened(found, Book(found, [table]), decoded)


def _unpacked(data: bytes, options: ReadOptions) -> Book | bytes:
    if data.startswith(_OLD_OFFICE) and _ENCRYPTED_OFFICE in data:
        raise InputError(LOCKED)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return open_archive(data, options)
    if data.startswith(_OLD_OFFICE):
        return read_workbook(data, "xls", [data])
    if options.format in ("xlsx", "xls", "ods", "zip"):
        return open_archive(data, options)
    return data


def _format_of(text: str, ending: str) -> str:
    start = text[:_START]
    refusals.refuse_text(start)
    if is_json_lines(text):
        return "jsonl"
    for found, sign in _SIGNS.items():
        if re.search(sign, start, re.IGNORECASE | re.MULTILINE):
            return found
    if _is_one_xml_element(text):
        return "graphml"
    if is_matrix_market(text, ending == "mtx"):
        return "mtx"
    if re.match(r"\s*+(source|from)[,;\t]", start, re.IGNORECASE):
        return "table"
    return "sif" if is_sif(start, ending == "sif") else _ENDINGS.get(ending, "table")


def _is_one_xml_element(text: str) -> bool:
    """A table may start with a name such as <b>Ana</b>, but then that tag closes before the end."""
    if (tag := re.match(r"\s*+<([\w:.-]+)[\s>]", text)) is None:
        return False
    _, closing, after = text.partition(f"</{tag[1]}>")
    return bool(closing) and not after.strip()
