"""Small helpers for text that every layer needs."""

import re
from collections.abc import Sequence

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def and_more(count: int, shown: int) -> str:
    """What stands for the rest when only `shown` of `count` things are: "and 3 more", or nothing."""
    return f"and {count - shown:,} more" if count > shown else ""


def listed(items: Sequence[str], most: int, separator: str = ", ") -> str:
    """The first `most` items and a count of the rest: "a, b and 3 more"."""
    shown, rest = separator.join(items[:most]), and_more(len(items), most)
    return f"{shown} {rest}" if rest else shown


def printable(text: str) -> str:
    """Spell out the characters that XML or UTF-8 cannot hold."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)
