"""Charts as plain shapes, for a briefing that needs no script to show them."""

import math

from tpd_core.report import colours
from tpd_core.report.charts.contents import Bars, Curves, Grid
from tpd_core.report.drawing.shapes import Area, Box, Circle, Lines, Shape, Text, shortened, text_width
from tpd_core.report.words import proofs

RESOURCES_AXIS = "Teams (people watched at a time)"
DAMAGE_AXIS = "Worst-case damage"
GRID_LABEL_WIDTH, GRID_ROW_HEIGHT = 280, 28
BAR_ROW_HEIGHT = 62


def damage_axis(chart: Curves) -> str:
    """A briefing's scale is never logarithmic."""
    return proofs.DAMAGE_LABEL if chart.has_upper_bounds else proofs.FOUND_LABEL


def bar_shapes(chart: Bars, width: float, height: float) -> list[Shape]:
    row = height / len(chart.bars)
    left = max(text_width(bar.label, 19) for bar in chart.bars) + 16
    room = width - left - max(text_width(bar.text, 19) for bar in chart.bars) - 16
    longest = max(bar.value for bar in chart.bars) or 1
    shapes: list[Shape] = []
    for number, bar in enumerate(chart.bars):
        y, length, ours = row * (number + 0.5), room * bar.value / longest, bar.colour == colours.PLAN
        shapes += [
            Text(left - 12, y, bar.label, 19, "end", bold=ours),
            Box(left, y - 0.34 * row, max(length, 1), 0.68 * row, bar.colour),
            Text(left + length + 8, y, bar.text, 19, bold=ours),
        ]
    return shapes


def curve_shapes(chart: Curves, width: float, height: float) -> list[Shape]:
    left, right, top, bottom = 70, width - 390, 44, height - 62
    first, last = int(chart.levels[0]), int(chart.levels[-1])
    ticks = _ticks(chart)

    def x(resources: float) -> float:
        return (
            left + 14 + (right - left - 28) * ((resources - first) / (last - first) if last > first else 0.5)
        )

    def y(damage: float) -> float:
        return bottom - (bottom - top) * damage / ticks[-1]

    def line(values: tuple[float, ...]) -> tuple[tuple[float, float], ...]:
        return tuple((x(level), y(value)) for level, value in zip(chart.levels, values, strict=True))

    levels = range(first, last + 1, max(1, math.ceil((last - first) / 14)))
    shapes: list[Shape] = [
        Text(0, 12, damage_axis(chart), 17, colour=colours.MUTED),
        Text((left + right) / 2, height - 14, RESOURCES_AXIS, 17, "middle", colours.MUTED),
        Lines(tuple(((left, y(tick)), (right, y(tick))) for tick in ticks), colours.FAINT, 1.5),
        *(Text(left - 8, y(tick), f"{tick:g}", 16, "end", colours.MUTED) for tick in ticks),
        *(Text(x(level), bottom + 18, f"{level:,}", 16, "middle", colours.MUTED) for level in levels),
        Area(line(chart.upper) + line(chart.lower)[::-1], colours.BAND),
        Lines((((x(chart.current), top - 6), (x(chart.current), bottom)),), colours.MUTED),
        Text(x(chart.current), top - 14, "now", 15, "middle", colours.MUTED),
    ]
    for number, series in enumerate(chart.series):
        key_y, thickness = top + 34 * number, 2 if number else 4
        shapes += [
            Lines(
                (line(series.values), ((right + 24, key_y), (right + 50, key_y))), series.colour, thickness
            ),
            *(Circle(*point, thickness + 1, series.colour, series.colour) for point in line(series.values)),
            Text(right + 58, key_y, series.label, 16, bold=not number),
        ]
    key_y = top + 34 * len(chart.series)
    return [
        *shapes,
        Box(right + 24, key_y - 7, 26, 14, colours.BAND),
        Text(right + 58, key_y, chart.band_label, 16),
    ]


def _ticks(chart: Curves) -> list[float]:
    """Round ticks that span the chart, from 0."""
    highest = max(*chart.upper, *(value for series in chart.series for value in series.values)) or 1
    power = 10.0 ** math.floor(math.log10(highest / 5))
    spacing = next(power * digit for digit in (1, 2, 5, 10) if highest / (power * digit) <= 7)
    return [spacing * step for step in range(math.ceil(highest / spacing) + 1)]


def grid_shapes(chart: Grid, width: float) -> list[Shape]:
    column, row = min(90.0, (width - GRID_LABEL_WIDTH) / len(chart.columns)), GRID_ROW_HEIGHT
    shapes: list[Shape] = [
        Text(GRID_LABEL_WIDTH + column * (number + 0.5), row / 2, date, 15, "middle", colours.MUTED)
        for number, date in enumerate(chart.columns)
    ]
    for place, (label, watched) in enumerate(chart.rows, start=1):
        shapes.append(
            Text(
                GRID_LABEL_WIDTH - 10,
                row * (place + 0.5),
                shortened(label, 16, GRID_LABEL_WIDTH - 24),
                16,
                "end",
            )
        )
        shapes += [
            Box(
                GRID_LABEL_WIDTH + column * number + 1,
                row * place + 1,
                column - 2,
                row - 2,
                colours.PLAN if on else colours.FAINT,
            )
            for number, on in enumerate(watched)
        ]
    return shapes
