"""Which format a file is in. Endings mislead (a .net may be a plain list), so content decides."""

import re
from typing import NamedTuple

from tpd_core.errors import InputError
from tpd_core.formats.decoding import Decoded, decode
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.sources import Upload
from tpd_core.formats.tables.archives import Book, open_archive
from tpd_core.formats.tables.delimited import table_from_text

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_SIGNS = {
    "graphml": r"\A\s*+<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)\b|html\b)",
    "json": r'\A\s*+(\{\s*+("|\}\s*\Z)|\[\s*+([\[{]|\]\s*\Z))',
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
    if file.data.startswith(_OLD_EXCEL):
        raise InputError("This is an old or password-protected Excel file: save it as a plain .xlsx or .csv.")
    if file.data.startswith(b"\x1f\x8b"):
        raise InputError("The file is compressed with gzip: unpack it first.")
    if file.data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or options.format in ("xlsx", "zip"):
        book = open_archive(file.data, options)
        return Opened(book.format, book, None)
    decoded = decode(file.data, options.encoding)
    if not decoded.text.strip():
        raise InputError("The file is empty.")
    found = options.format or _format_of(file.name, decoded.text[:20_000])
    if found != "table":
        return Opened(found, None, decoded)
    table = table_from_text(file.name, decoded.text, options.separator)
    table.notes += decoded.notes
    return Opened(found, Book(found, [table]), decoded)


def _format_of(name: str, start: str) -> str:
    for found, sign in _SIGNS.items():
        if re.search(sign, start, re.IGNORECASE | re.MULTILINE):
            return found
    by_ending = _ENDINGS.get(name.lower().rpartition(".")[2] if "." in name else "", "table")
    is_table = re.match(r"\s*+(source|from)[,;\t]", start, re.IGNORECASE)
    return "table" if is_table else by_ending
