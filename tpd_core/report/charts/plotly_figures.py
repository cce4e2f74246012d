"""The dashboard's interactive charts."""

from collections.abc import Mapping, Sequence
from html import escape
from textwrap import wrap

import plotly.graph_objects as go

from tpd_core.analysis.comparison import OPTIMAL
from tpd_core.analysis.sweep import SweepPoint
from tpd_core.baselines import BASELINES
from tpd_core.report import colours, rivals
from tpd_core.report.charts.as_shapes import DAMAGE_AXIS, RESOURCES_AXIS
from tpd_core.report.charts.contents import PLAN_LABEL, Bars, Curves, Grid
from tpd_core.report.drawing.shapes import shortened
from tpd_core.report.words import proofs

_ROW_HEIGHT = 24
_NOTE_WIDTH = 90  # characters
_SYMBOLS = ("circle", "square", "diamond", "x", "triangle-up", "circle-open")


def bar_figure(chart: Bars, axis: str = f"{DAMAGE_AXIS} (lower is better)") -> go.Figure:
    values = [bar.value for bar in chart.bars]
    figure = go.Figure(
        go.Bar(
            x=values,
            y=list(range(len(values))),
            orientation="h",
            marker_color=[bar.colour for bar in chart.bars],
            text=[bar.text for bar in chart.bars],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )
    )
    # Room is left beyond the longest bars for their text.
    reach = 0.4 * (max(values, default=0) - min([0, *values])) or 1
    figure.update_xaxes(
        title=axis,
        range=[min(values) - reach if min(values, default=0) < 0 else 0, max([0, *values]) + reach],
    )
    return _with_rows(figure, [bar.label for bar in chart.bars], row_height=32)


def noted_bar_figure(chart: Bars) -> go.Figure:
    """`bar_figure` with its note inside, for where there is no page to print that on."""
    figure, lines = bar_figure(chart), [_plain(line) for line in wrap(chart.note, _NOTE_WIDTH)]
    title = "<br>".join([figure.layout.xaxis.title.text, *(f"<sub>{line}</sub>" for line in lines)])
    return figure.update_layout(xaxis_title=title, height=figure.layout.height + _ROW_HEIGHT * len(lines))


def curve_figure(chart: Curves) -> go.Figure:
    band = go.Scatter(
        x=[*chart.levels, *chart.levels[::-1]],
        y=[*chart.upper, *chart.lower[::-1]],
        mode="lines",
        fill="toself",
        fillcolor="rgba(31, 119, 180, 0.25)",
        line_width=0,
        name=chart.band_label,
        hoverinfo="skip",
        legendrank=2000,
    )
    figure = go.Figure([band])
    for number, series in enumerate(chart.series):
        figure.add_scatter(
            x=chart.levels,
            y=series.values,
            name=series.label,
            mode="lines+markers",
            marker_symbol=_SYMBOLS[number],
            line={"color": series.colour, "width": 1.5 if number else 3.5},
            text=series.texts,
            hovertemplate="%{text}",
        )
    figure.add_vline(chart.current, line={"dash": "dot", "color": colours.BASELINE}, annotation_text="now")
    figure.update_xaxes(title=RESOURCES_AXIS, dtick=max(1, (chart.levels[-1] - chart.levels[0]) // 12))
    if chart.logarithmic:
        ticks = [digit * 10.0**power for power in range(-9, 16) for digit in (1, 2, 5)]
        figure.update_yaxes(title=chart.damage_axis, type="log", tickvals=ticks, tickformat="~g")
    else:
        figure.update_yaxes(title=chart.damage_axis, rangemode="tozero")
    return _framed(figure, 400).update_layout(hovermode="x unified")


def detection_curve_figure(chart: Curves, one_more_team: float | None = None) -> go.Figure:
    """`one_more_team` is the damage with one more, at the present chance."""
    figure = curve_figure(chart).update_xaxes(title="Detection chance", dtick=10, ticksuffix="%")
    if one_more_team is not None:
        figure.add_scatter(
            x=[chart.levels[0], chart.levels[-1]],
            y=[one_more_team] * 2,
            name="One more team, at the present chance",
            mode="lines",
            line={"color": colours.SERIES[1], "width": 1.5, "dash": "dash"},
            hoverinfo="skip",
        )
    return figure


def coverage_heat_map(
    points: Sequence[SweepPoint], labels: Mapping[str, str], people: Sequence[str], dark: bool
) -> go.Figure:
    points = sorted(points, key=lambda point: point.resources)
    figure = go.Figure(
        go.Heatmap(
            x=[str(point.resources) for point in points],
            z=[[point.coverage[person] for point in points] for person in people],
            text=[[_plain(labels[person])] * len(points) for person in people],
            zmin=0,
            zmax=1,
            colorscale=colours.COVERAGE_ON_DARK if dark else colours.COVERAGE_ON_LIGHT,
            colorbar={
                "title": "Coverage",
                "tickformat": ".0%",
                "lenmode": "pixels",
                "len": 160,
                "y": 1,
                "yanchor": "top",
            },
            xgap=1,
            ygap=1,
            hovertemplate="%{text}: %{z:.0%} with %{x} resources<extra></extra>",
        )
    )
    figure.update_xaxes(title=RESOURCES_AXIS, type="category", side="top")
    return _with_rows(figure, [labels[person] for person in people])


def grid_figure(chart: Grid) -> go.Figure:
    figure = go.Figure(
        go.Heatmap(
            x=chart.columns,
            z=[[int(on) for on in watched] for _, watched in chart.rows],
            zmin=0,
            zmax=1,
            colorscale=["rgba(128, 138, 152, 0.13)", colours.PLAN],
            showscale=False,
            xgap=2,
            ygap=2,
            hoverinfo="skip",
        )
    )
    figure.update_xaxes(type="category", side="top")
    return _with_rows(figure, [label for label, _ in chart.rows])


def spread_figure(spreads: Mapping[str, Sequence[float]], exact: bool = True) -> go.Figure:
    """One box a strategy, over the draws of the true network."""
    figure = go.Figure()
    for row, (name, damages) in enumerate(spreads.items()):
        colour = colours.PLAN if name == OPTIMAL else colours.BASELINE
        figure.add_box(
            x=damages,
            y0=row,
            orientation="h",
            marker_color=colour,
            boxpoints="all",
            pointpos=0,
            hoverinfo="skip",
        )
    measure = DAMAGE_AXIS if exact else proofs.FOUND_LABEL
    figure.update_xaxes(title=f"{measure} (one dot a draw)", rangemode="tozero")
    labels = [
        PLAN_LABEL if name == OPTIMAL else rivals.plain_label(BASELINES[name].label) for name in spreads
    ]
    return _with_rows(figure, labels, row_height=52).update_layout(showlegend=False)


def _with_rows(figure: go.Figure, labels: Sequence[str], row_height: int = _ROW_HEIGHT) -> go.Figure:
    """Rows go by number, so that Plotly never takes a name for a date or merges two alike."""
    figure.update_yaxes(
        tickvals=list(range(len(labels))),
        ticktext=[_plain(shortened(label, 12, 330)) for label in labels],
        range=[len(labels) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )
    return _framed(figure, 80 + row_height * max(2, len(labels)))


def _framed(figure: go.Figure, height: int) -> go.Figure:
    figure.update_xaxes(fixedrange=True, automargin=True)
    figure.update_yaxes(fixedrange=True, automargin=True)
    return figure.update_layout(height=height, margin={"l": 0, "r": 10, "t": 10, "b": 10}, font_size=13)


def _plain(text: str) -> str:
    """Plotly reads tags in any text, and %{…} in hover text."""
    return escape(text, quote=False).replace("%", "&#37;")
