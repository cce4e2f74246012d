"""Numbers as people write them."""

import re

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([,' \xa0\u202f]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([.' \xa0\u202f]\d{3})+(,\d*)?"),
}
_PLAIN_MARKS = str.maketrans("−－．，", "--.,")


def number_in(text: str, decimal: str = ".") -> float | None:
    """The number that the text spells, or None. The other decimal mark passes where it is unmistakable."""
    if _NUMBER.fullmatch(text) and (decimal == "." or "." not in text):
        return float(text)
    text = text if text.isascii() else text.translate(_PLAIN_MARKS)
    other = "," if decimal == "." else "."
    for mark in (decimal, other):
        if _GROUPED[mark].fullmatch(text):
            return float(re.sub(rf"[^\d{mark}-]", "", text).replace(",", "."))
        if _NUMBER.fullmatch(plain := text.replace(",", ".")):
            return float(plain)
    return None
