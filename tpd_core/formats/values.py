"""Single values: what counts as a number, and how any value becomes an id or an attribute."""

import math
import re
import unicodedata
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

from tpd_core.model.network import Attribute
from tpd_core.model.numbers import number_in as number_in
from tpd_core.model.text import printable

_PADDING = " \t\r\n\xa0\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"
# Only spellings that lose nothing: "007" and a 20-digit account number stay text.
_TYPED = re.compile(
    r"(?P<int>0|-?[1-9][0-9]{0,17})|(?P<float>-?(0|[1-9][0-9]*)(\.[0-9]+|(\.[0-9]+)?e[+-][0-9]+))"
)
_TRUTHS = {"true": True, "false": False, "TRUE": True, "FALSE": False, "True": True, "False": False}


class Untyped(str):
    """Text from a format without types. As an attribute, it becomes the number that it spells."""


class Verbatim(str):
    """A table cell that is marked as text, whatever it spells."""


def trimmed(text: str) -> str:
    return text.strip().strip(_PADDING)


def text_of(value: object) -> str:
    """A value as an id or a name. A number that a spreadsheet holds as 7.0 is "7"."""
    if type(value) is str and value.isascii() and value.isprintable():
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    # Unicode has two spellings of an accent and of a space, and nobody can see which a file uses.
    return unicodedata.normalize("NFC", printable(trimmed(str(value)))).replace("\xa0", " ")


def quoted(value: object) -> str:
    """A value for a message: on one line, and short."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:59] + "…")


def is_number(text: str) -> bool:
    return text.isdecimal() or number_in(text) is not None


def typed(text: str) -> Attribute:
    if spelled := _TYPED.fullmatch(text):
        if spelled["int"]:
            return int(text)
        return float(text) if math.isfinite(float(text)) else str(text)
    return _TRUTHS.get(text, str(text))


def attribute_of(value: object) -> Attribute | None:
    """A value as an attribute, or None if it is empty or is a nested structure."""
    if isinstance(value, str):
        text = text_of(str(value))
        return typed(text) if text and isinstance(value, Untyped) else text or None
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, list | tuple | set):
        flat = not any(isinstance(item, list | tuple | set | Mapping) for item in value)
        return ", ".join(map(text_of, value)) or None if flat else None
    if isinstance(value, Mapping):
        return None
    scalar: Any = value
    return attribute_of(scalar.item()) if getattr(value, "shape", None) == () else text_of(value)
