"""People's names in columns, team by team, as large as will fit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tpd_core.report import colours
from tpd_core.report.drawing.shapes import Box, Shape, Text, shortened, text_width

_SIZES = (24, 22, 20, 18, 16, 15, 14, 13, 12)
# In text sizes.
_ROW_HEIGHT, _TALLEST_ROW, _HEADING_HEIGHT, _GUTTER = 1.4, 2.1, 2.0, 0.8
_USUAL_COLUMNS, _FEWEST_LINES = 3, 5


class Group(NamedTuple):
    """With no heading, it is the only one."""

    names: tuple[str, ...]
    heading: str = ""
    colour: str = colours.PLAN


@dataclass(frozen=True)
class Roster:
    groups: tuple[Group, ...]


def roster_shapes(roster: Roster, width: float, height: float) -> list[Shape]:
    widest = max(text_width(name, 1) for group in roster.groups for name in group.names)
    for size in _SIZES:
        top = _HEADING_HEIGHT * size if roster.groups[0].heading else 0.5 * size
        columns = list(_columns(roster, int((height - top) / (_ROW_HEIGHT * size))))
        column_width = width / max(len(columns), 2)
        if (room := column_width - _GUTTER * size) >= widest * size:
            break
    row = min(_TALLEST_ROW * size, (height - top) / max(len(column.names) for column in columns))
    shapes: list[Shape] = []
    for number, (names, heading, colour) in enumerate(columns):
        x = number * column_width
        shapes.append(Box(x, top - 0.4 * size, room, 3, colour))
        if heading:
            shapes.append(Text(x, 0.7 * size, shortened(heading, size, room / 1.1), size, bold=True))
        shapes += (
            Text(x, top + (line + 0.5) * row, shortened(name, size, room + 0.01), size)
            for line, name in enumerate(names)
        )
    return shapes


def _columns(roster: Roster, lines: int) -> Iterator[Group]:
    """A group that is too long for one column is shared evenly among several."""
    for names, heading, colour in roster.groups:
        count = math.ceil(len(names) / lines)
        if not heading:
            count = max(count, min(_USUAL_COLUMNS, math.ceil(len(names) / _FEWEST_LINES)))
        each = math.ceil(len(names) / count)
        for start in range(0, len(names), each):
            yield Group(
                names[start : start + each], f"{heading}, more" if start and heading else heading, colour
            )
