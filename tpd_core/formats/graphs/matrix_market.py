"""Matrix Market, as coordinates or as a full array. People are numbered from 1."""

import re
from collections.abc import Iterator
from itertools import islice

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.graphs.tokens import declared_size, placed_lines, tie_value
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.two_mode import add_two_mode, which_side
from tpd_core.formats.values import quoted
from tpd_core.model.errors import InputError

Lines = list[tuple[str, list[str]]]
Entry = tuple[str, str, Record]

# Network Repository writes one percent sign.
_BANNER = re.compile(r"\s*+%+ ?MatrixMarket\b(.*)", re.IGNORECASE)
_FIRST_DATA = re.compile(r"^[ \t]*+([^%\s].*)", re.MULTILINE)


def is_matrix_market(text: str, by_name: bool) -> bool:
    """Without its line of sizes, such a file is a plain list of ties."""
    banner = _BANNER.match(text)
    if not (banner or by_name) or (first := _FIRST_DATA.search(text)) is None:
        return bool(banner)
    sizes = first[1].split()
    if banner:
        return len(sizes) != 2 or "array" in banner[1].lower()
    return len(sizes) == 3 and sizes[2] == str(len(_FIRST_DATA.findall(text)) - 1)


def read_matrix_market(text: str, options: ReadOptions) -> Draft:
    kind = banner[1].lower().split() if (banner := _BANNER.match(text)) else []
    if "complex" in kind or "vector" in kind:
        raise InputError("This Matrix Market file holds a vector or complex numbers, and not a network.")
    lines = [(place, line.split()) for place, line in placed_lines(text) if not line.startswith("%")]
    if not lines or len(lines[0][1]) != (2 if "array" in kind else 3):
        raise InputError("The Matrix Market file needs a first line with its rows, columns and entries.")
    height, width, *count = (declared_size(word, lines[0][0]) for word in lines[0][1])
    check_limit(height, "people" if height == width else "rows")
    check_limit(width, "rows")
    entries = (
        _coordinates(lines[1:], height, width, *count) if count else _array(lines[1:], height, width, kind)
    )
    rows, columns = ([str(number + 1) for number in range(size)] for size in (height, width))
    draft = Draft("Matrix Market", options)
    if height != width or options.people_are:
        if options.people_are is None:
            raise which_side("its rows and columns differ in number", "rows", "columns", options)
        add_two_mode(draft, rows, columns, ((row, column) for row, column, _ in entries))
        return draft
    for person in rows:
        draft.add_person(person, lines[0][0])
    for row, column, record in entries:
        draft.add_tie(row, column, *record)
    return draft


def _coordinates(lines: Lines, height: int, width: int, count: int) -> Iterator[Entry]:
    _check_count(len(lines), count)
    for place, words in lines:
        if len(words) < 2:
            raise InputError(f"{place} needs a row and a column.")
        row, column = _index(words[0], height, place), _index(words[1], width, place)
        if len(words) == 2:
            yield row, column, Record(place, {})
        elif weight := tie_value(words[2], place):
            yield row, column, Record(place, {"weight": weight})


def _array(lines: Lines, height: int, width: int, kind: list[str]) -> Iterator[Entry]:
    """Cells run down the columns, and a symmetric matrix gives only its lower half."""
    check_limit(height * width, "cells")
    gap = 1 if "skew-symmetric" in kind else 0 if "symmetric" in kind else None
    spans = [range(0 if gap is None else column + gap, height) for column in range(width)]
    _check_count(sum(len(words) for _, words in lines), sum(map(len, spans)))
    cells = ((place, word) for place, words in lines for word in words)
    for column, span in enumerate(spans):
        for row, (place, word) in zip(span, islice(cells, len(span)), strict=True):
            if weight := tie_value(word, place):
                yield str(row + 1), str(column + 1), Record(place, {"weight": weight})


def _check_count(found: int, declared: int) -> None:
    if found != declared:
        cause = "it may be cut short" if found < declared else "correct its line of sizes"
        raise InputError(f"The file declares {declared:,} entries but has {found:,}: {cause}.")


def _index(word: str, size: int, place: str) -> str:
    if not word.isdecimal() or not 1 <= (number := declared_size(word, place)) <= size:
        raise InputError(f"{place}: {quoted(word)} is not a number from 1 to {size}.")
    return str(number)
