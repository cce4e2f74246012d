"""Bytes to text: the one place that deals with encodings and line endings."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from tpd_core.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_CODE_PAGES = [
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp932",
    "cp949",
    "gb18030",
    "big5",
]
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄ]?[а-яёіїє]*")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Pasted text can bring along the fence of a chat's code block.
_FENCE = re.compile(r"\s*+```\w*[ \t]*\n")


class Decoded(NamedTuple):
    """`encoding` is None for text that mixes two."""

    text: str
    encoding: str | None
    guessed: bool

    @property
    def warnings(self) -> list[str]:
        encoding = self.encoding or "UTF-8 with stray cp1252 letters"
        guess = f"The text was read as {encoding}, by a guess: if names look wrong, choose its encoding."
        return [guess] if self.guessed else []


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    marked = encoding or _marked_encoding(data)
    if not marked and (mended := _mended_utf8(data)) is not None:
        return Decoded(_tidied(mended), None, guessed=True)
    encoding = marked or _guessed_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no text encoding called {encoding!r}.") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"Line {line} is not {encoding} text: choose its encoding.") from None
    return Decoded(_tidied(text), encoding, guessed=not marked)


def _tidied(text: str) -> str:
    # DOS programs end a file with Ctrl-Z, and fixed-width exports pad with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if len(_BINARY.findall(text[:4000])) > 2 + len(text[:4000]) // 25:
        raise InputError("This is not text or a workbook, so it is in no format that TPD reads.")
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("```"):
        text = "\n" + text[fence.end() :].rstrip().removesuffix("```")
    return text.replace("\0", "")


def _mended_utf8(data: bytes) -> str | None:
    """The text, if it is UTF-8 but for a few letters that were typed in the Western code page."""
    text = data.decode(errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text[:1_000_000]))
    if len(re.findall("[\x80-\ud7ff]", text[:1_000_000])) < max(1, 3 * strays) and text[0] != "\ufeff":
        return None
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    )


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that the bytes themselves make plain."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 20, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    # Editors save as UTF-8 without changing the declaration, and other text is rarely valid UTF-8.
    if _decodes(data, "utf-8"):
        return "utf-8"
    declared = _DECLARED.match(data)
    if declared and not (name := declared[1].decode().lower()).startswith("utf") and _decodes(data, name):
        return "cp1252" if name == "iso-8859-1" and _decodes(data, "cp1252") else name
    return None


def _guessed_encoding(data: bytes) -> str:
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:500])
    # Statistics mislead on a few accents, so the Western code pages get the first try.
    for encoding in ("cp1252", "mac_roman", "cp850"):
        if _decodes(data, encoding) and _looks_western(sample[:50_000].decode(encoding)):
            return encoding
    words = re.findall(r"\w*[^\x00-\x7f]\w*", sample[:5000].decode("cp1251", "replace"))
    if (
        _decodes(data, "cp1251")
        and all(map(_CYRILLIC_WORD.fullmatch, words))
        and any(map(str.istitle, words))
    ):
        return "cp1251"
    from charset_normalizer import from_bytes

    for match in from_bytes(sample, cp_isolation=_CODE_PAGES):
        if _decodes(data, match.encoding):
            return match.encoding
    return "cp1252" if _decodes(data, "cp1252") else "latin-1"


def _looks_western(text: str) -> bool:
    """Whether accents come a few at a time, with no symbol or capital in the middle of a word."""
    if re.search(r"[^\x00-\x7f]{4}", text):
        return False
    for before, inner, after in re.findall(r"(?<=([A-Za-z]))([^\x00-\x7f])(?=(.?))", text):
        if inner.isupper() and before.islower():
            return False
        is_symbol = unicodedata.category(inner) not in ("Ll", "Lu") and inner not in "’´–—·\xa0"
        if is_symbol and after.isalpha():
            return False
    return True


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (ValueError, LookupError):
        return False
    return True
