"""Charts and tables on a PowerPoint slide, as native objects with their data behind them."""

from typing import Any

from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
)
from pptx.enum.dml import MSO_LINE
from pptx.enum.text import MSO_ANCHOR

from tpd_core.report import colours
from tpd_core.report.briefing.deck_shapes import emu, rgb, set_fill, set_font, write
from tpd_core.report.briefing.slide import BODY_HEIGHT, BODY_TOP, BODY_WIDTH, MARGIN
from tpd_core.report.charts.as_shapes import (
    DAMAGE_AXIS,
    GRID_LABEL_WIDTH,
    GRID_ROW_HEIGHT,
    RESOURCES_AXIS,
    damage_axis,
)
from tpd_core.report.charts.contents import Bars, Curves, Grid, Series
from tpd_core.report.drawing.shapes import shortened


def add_bars(slide: Any, bars: Bars, height: float) -> None:
    data: Any = CategoryChartData(number_format="0.00")
    data.categories = [bar.label for bar in bars.bars]
    data.add_series(DAMAGE_AXIS, [bar.value for bar in bars.bars])
    chart = _add_chart(slide, XL_CHART_TYPE.BAR_CLUSTERED, data, height)
    chart.has_legend = chart.value_axis.visible = chart.value_axis.has_major_gridlines = False
    chart.value_axis.minimum_scale = 0
    room_for_text = 1.1 + max(len(bar.text) for bar in bars.bars) / 60
    chart.value_axis.maximum_scale = room_for_text * max(bar.value for bar in bars.bars) or 1
    chart.category_axis.reverse_order, chart.plots[0].gap_width = True, 45
    for point, bar in zip(chart.series[0].points, bars.bars, strict=True):
        set_fill(point.format, bar.colour)
        write(point.data_label.text_frame, [bar.text], 17)
        point.data_label.text_frame.word_wrap = False
        point.data_label.position = XL_LABEL_POSITION.OUTSIDE_END


def add_curves(slide: Any, curves: Curves) -> None:
    bounds = [Series("Upper bound", curves.upper, colours.PLAN)] if curves.has_upper_bounds else []
    bounds.append(Series("Lower bound", curves.lower, colours.PLAN))
    data: Any = XyChartData()
    for series in (*curves.series, *bounds):
        line = data.add_series(series.label)
        for point in zip(curves.levels, series.values, strict=True):
            line.add_data_point(*point)
    chart = _add_chart(slide, XL_CHART_TYPE.XY_SCATTER_LINES, data)
    for line, series in zip(chart.series, (*curves.series, *bounds), strict=True):
        line.smooth, line.format.line.color.rgb = False, rgb(series.colour)
        line.format.line.width = emu(4 if series is curves.series[0] else 1.5)[0]
        if series in bounds:
            line.marker.style, line.format.line.dash_style = XL_MARKER_STYLE.NONE, MSO_LINE.DASH
        else:
            line.marker.style, line.marker.size = XL_MARKER_STYLE.CIRCLE, 6
            set_fill(line.marker.format, series.colour)
            line.marker.format.line.fill.background()
    chart.has_legend = True
    chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.RIGHT, False
    for axis, title in ((chart.category_axis, RESOURCES_AXIS), (chart.value_axis, damage_axis(curves))):
        write(axis.axis_title.text_frame, [title], 16, colours.MUTED)
    chart.value_axis.major_gridlines.format.line.color.rgb = rgb(colours.FAINT)
    chart.value_axis.minimum_scale = 0
    chart.category_axis.minimum_scale, chart.category_axis.maximum_scale = curves.levels[0], curves.levels[-1]
    chart.category_axis.major_unit = max(1, curves.levels[-1] // 10)
    chart.category_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW


def add_grid(slide: Any, grid: Grid) -> None:
    column = min(90.0, (BODY_WIDTH - GRID_LABEL_WIDTH) / len(grid.columns))
    size = emu(GRID_LABEL_WIDTH + column * len(grid.columns), GRID_ROW_HEIGHT * (len(grid.rows) + 1))
    table = slide.shapes.add_table(
        len(grid.rows) + 1, len(grid.columns) + 1, *emu(MARGIN, BODY_TOP), *size
    ).table
    for number, part in enumerate(table.columns):
        part.width = emu(column if number else GRID_LABEL_WIDTH)[0]
    for place, date in enumerate(("Person", *grid.columns)):
        _fill_cell(table.cell(0, place), date, "#ffffff", colours.MUTED, "middle" if place else "start")
    for row, (label, watched) in enumerate(grid.rows, start=1):
        _fill_cell(
            table.cell(row, 0), shortened(label, 15, GRID_LABEL_WIDTH - 24), "#ffffff", colours.INK, "start"
        )
        for place, on in enumerate(watched, start=1):
            _fill_cell(
                table.cell(row, place),
                "•" if on else " ",
                colours.PLAN if on else colours.FAINT,
                "#ffffff",
                "middle",
            )


def _fill_cell(cell: Any, text: str, fill: str, colour: str, anchor: str) -> None:
    cell.margin_left = cell.margin_right = cell.margin_top = cell.margin_bottom = 0
    cell.vertical_anchor = MSO_ANCHOR.MIDDLE
    set_fill(cell, fill)
    write(cell.text_frame, [text], 15, colour, anchor=anchor)


def _add_chart(slide: Any, kind: XL_CHART_TYPE, data: Any, height: float = BODY_HEIGHT) -> Any:
    chart = slide.shapes.add_chart(kind, *emu(MARGIN, BODY_TOP, BODY_WIDTH, height), data).chart
    chart.has_title = False
    set_font(chart.font, 17)
    return chart
