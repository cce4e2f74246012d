"""Words, sizes and matrix cells, as the text formats share them."""

import re
from collections.abc import Iterator
from functools import lru_cache

from tpd_core.formats.limits import check_limit
from tpd_core.formats.values import Untyped, number_in, quoted
from tpd_core.model.errors import InputError

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NO_TIE = {"", "-", "–", "—", ".", "na", "n/a", "nan", "no", "n", "false"}
_TIE = {"x", "✓", "✔", "yes", "y", "true"}


def placed_lines(text: str) -> Iterator[tuple[str, str]]:
    """Each line that is not blank, trimmed, after its place."""
    check_limit(text.count("\n"), "rows")
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    return ((f"Line {number}", line) for number, line in lines if line)


def words_in(line: str) -> list[str]:
    """Split at spaces, except inside double quotes."""
    if '"' not in line:
        return line.split()
    return [inside.strip() or bare for inside, bare in _WORD.findall(line)]


def declared_size(word: str, place: str) -> int:
    if not word.isdecimal():
        raise InputError(f"{place}: the size must be a whole number, not {quoted(word)}.")
    # Thirty digits are past every limit, and Python refuses to convert thousands.
    return int(word[:30])


@lru_cache(maxsize=256)
def cell_value(cell: str) -> Untyped | None:
    """A matrix cell's weight, empty for no tie, or None if it is no number or tick."""
    if cell.lower() in _NO_TIE:
        return Untyped()
    if cell.lower() in _TIE:
        return Untyped("1")
    number = number_in(cell)
    return None if number is None else Untyped(cell if number else "")


def tie_value(cell: str, place: str) -> Untyped:
    value = cell_value(cell)
    if value is None:
        raise InputError(f"{place}: a matrix cell must be a number or empty, not {quoted(cell)}.")
    return value
