"""A caseload plan as one picture: the network in its teams' colours, beside each team's people."""

from dataclasses import dataclass
from typing import NamedTuple

from tpd_core.model.plans.base import Caseload
from tpd_core.model.text import and_more, counted
from tpd_core.report import colours
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.shapes import Circle, Shape, Text, shortened
from tpd_core.report.words.numbers import percent

# Columns and text sizes, from the easiest to read to the one that holds most.
_LAYOUTS = ((1, 18), (2, 16), (2, 14), (3, 14), (3, 12), (4, 11))
# In text sizes.
_COLUMN_WIDTH, _ROW_HEIGHT, _INDENT = 17.5, 1.32, 1.2
_ROWS_BETWEEN_TEAMS = 0.45
_MOST_SHARE_OF_WIDTH = 0.58


@dataclass(frozen=True)
class CaseloadDrawing:
    network: Drawing
    caseloads: tuple[Caseload, ...]


class _Row(NamedTuple):
    """Only a team's heading has a `colour`."""

    label: str
    figure: str = ""
    colour: str = ""


class _Placed(NamedTuple):
    column: int
    line: float
    row: _Row


def caseload_shapes(drawing: CaseloadDrawing, width: float, height: float) -> list[Shape]:
    size, placed = _fitted(drawing, height)
    columns = 1 + max((each.column for each in placed), default=0)
    column_width = min(_COLUMN_WIDTH * size, _MOST_SHARE_OF_WIDTH * width / columns)
    left = width - column_width * columns
    shapes = drawing_shapes(drawing.network, left, height)
    for column, line, (label, figure, colour) in placed:
        x, y = left + column * column_width + size, (line + 0.5) * _ROW_HEIGHT * size
        text = shortened(label, size, column_width - (5.2 if figure else 3.5) * size)
        shapes.append(Text(x + _INDENT * size, y, text, size, bold=bool(colour)))
        if colour:
            shapes.append(Circle(x + 0.45 * size, y, 0.45 * size, colour, colours.MUTED))
        if figure:
            shapes.append(Text(x + column_width - size - 2, y, figure, size, "end", colours.MUTED))
    return shapes


def _fitted(drawing: CaseloadDrawing, height: float) -> tuple[int, list[_Placed]]:
    """The largest text that shows everyone. Failing that, each team's likeliest, and then fewer teams."""
    longest = max((len(people) for _, people in drawing.caseloads), default=0)
    for columns, size in _LAYOUTS:
        lines = height / (_ROW_HEIGHT * size)
        placed = _flowed(_blocks(drawing, longest), lines)
        if not placed or placed[-1].column < columns:
            return size, placed
    for most in range(min(longest, int(columns * lines)), 0, -1):
        placed = _flowed(_blocks(drawing, most), lines, kept_together=3)
        if placed[-1].column < columns:
            return size, placed
    placed = [each for each in _flowed(_blocks(drawing, 1), lines - 1) if each.column < columns]
    left_out = len(drawing.caseloads) - sum(bool(each.row.colour) for each in placed)
    return size, [*placed, _Placed(columns - 1, lines - 1, _Row(f"and {counted(left_out, 'more team')}"))]


def _blocks(drawing: CaseloadDrawing, most: int) -> list[list[_Row]]:
    blocks = []
    for number, (team, people) in enumerate(drawing.caseloads):
        rows = [_Row(drawing.network.labels[p], percent(odds)) for p, odds in list(people.items())[:most]]
        if more := and_more(len(people), most):
            rows.append(_Row(more))
        blocks.append([_Row(team, colour=colours.team_colour(number)), *rows])
    return blocks


def _flowed(blocks: list[list[_Row]], lines: float, kept_together: int | None = None) -> list[_Placed]:
    """A team starts a new column unless all of its rows fit, or the first `kept_together` of them."""
    placed, column, line = [], 0, 0.0
    for block in blocks:
        if line and line + len(block[:kept_together]) > lines:
            column, line = column + 1, 0
        for row in block:
            if line + 1 > lines:
                column, line = column + 1, 0
            placed.append(_Placed(column, line, row))
            line += 1
        line += _ROWS_BETWEEN_TEAMS
    return placed
