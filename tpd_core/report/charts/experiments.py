"""The paper's Figures 1, 2 and 3, drawn from whatever results a study has so far."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs
from plotly.subplots import make_subplots

from tpd_core.analysis.experiments.study import Result, Study
from tpd_core.analysis.experiments.summary import Point, Quantity, points
from tpd_core.generators import FAMILIES
from tpd_core.report.words import numbers


class Style(NamedTuple):
    label: str
    colour: str
    symbol: str
    dash: str = "solid"


# Okabe and Ito's colours, which show on white and on black. Symbols and dashes repeat what they say.
_STYLES = {
    "fast": Style("Optimal plan (fast)", "#1F86D0", "circle"),
    "do-tpd": Style("DO-TPD", "#D55E00", "square"),
    "do-tpd-single": Style("DO-TPD, single response", "#E69F00", "diamond", "dash"),
    "do-tpd-random": Style("DO-TPD, random start", "#CC79A7", "hexagon", "dot"),
    "do-tpd-appro": Style("DO-TPD, approximate", "#8C8C8C", "cross", "dashdot"),
    "full-lp": Style("FullLP", "#009E73", "star"),
    "DCP": Style("Always the best connected (DCP)", "#E69F00", "square", "dot"),
    "DCM": Style("Fixed cycle, by connections (DCM)", "#E69F00", "diamond", "dash"),
    "WCP": Style("Always the most capable (WCP)", "#CC79A7", "pentagon", "dot"),
    "WCM": Style("Fixed cycle, by capability (WCM)", "#CC79A7", "hourglass", "dash"),
    "SCP": Style("Always the top Shapley values (SCP)", "#009E73", "star", "dot"),
    "SCM": Style("Fixed cycle, by Shapley value (SCM)", "#009E73", "bowtie", "dash"),
}
_METHODS, _BASELINES = tuple(_STYLES)[:6], tuple(_STYLES)[6:]
_PANELS = {
    **{family: f"{label} ({family.upper()})" for family, label in FAMILIES.items()},
    "krebs19": "The 19 hijackers",
    "krebs37": "With associates, 37 people",
}
_GREY, _GRID = "#8C8C8C", "rgba(140, 140, 140, 0.25)"
_MARKS = {
    "timeouts": ("Timed out", "triangle-down-open"),
    "refusals": ("Refused as too large", "x-thin-open"),
    "failures": ("Failed", "circle-x-open"),
}
_AT_LEAST = "triangle-up-open"
_MOST_COLUMNS = 3


@dataclass(frozen=True)
class _Chart:
    figure: int
    quantity: Quantity
    strategies: tuple[str, ...]
    x_title: str
    title: str
    caption: str
    logarithmic: bool = True


_CHARTS = (
    _Chart(
        1,
        "seconds",
        _METHODS,
        "People",
        "Figure 1a–e: time to solve",
        "Seconds that each method takes on random networks, with a fifth of the people watched. "
        "The approximate method stops without a proof.",
    ),
    _Chart(
        1,
        "damage",
        ("fast", "do-tpd", "do-tpd-appro", *_BASELINES),
        "People",
        "Figure 1f–j: damage by size of network",
        "Expected damage of the attacker's best response to each plan. Lower is better, and lines "
        "that coincide hide each other.",
    ),
    _Chart(
        2,
        "damage",
        ("fast", *_BASELINES),
        "Error in capabilities, θ",
        "Figure 2: damage when capabilities are misjudged",
        "Each plan is made with every capability wrong by a random factor between 1 − θ and 1 + θ, "
        "and judged on the true ones.",
        logarithmic=False,
    ),
    _Chart(
        3,
        "damage",
        ("fast", *_BASELINES),
        "People watched at a time",
        "Figure 3: damage on the Krebs networks",
        "Expected damage of the attacker's best response as resources grow, with no network effect.",
    ),
)


def experiment_figures(results: Iterable[Result]) -> list[tuple[str, str, go.Figure]]:
    """The title, caption and figure of each chart that has a result to show."""
    results, figures = list(results), []
    for chart in _CHARTS:
        shown = [p for p in points(results, chart.figure, chart.quantity) if p.strategy in chart.strategies]
        if shown:
            figures.append((chart.title, _caption(chart, shown), _figure(chart, shown)))
    return figures


def experiment_page(study: Study, results: Sequence[Result]) -> str:
    """All charts on one HTML page that needs no connection."""
    sections = "".join(
        f"<h2>{escape(title)}</h2><p>{escape(caption)}</p>"
        # Streamlit replaces the default template with one that only its own page can draw.
        + figure.update_layout(template="plotly").to_html(
            full_html=False,
            include_plotlyjs=False,
            config={"displaylogo": False, "modeBarButtonsToRemove": ["sendChartToCloud"]},
        )
        for title, caption, figure in experiment_figures(results)
    )
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>TPD experiments: {escape(study.title)}</title>"
        "<style>body{font:16px/1.5 system-ui,sans-serif;max-width:72rem;margin:auto;padding:1rem}</style>"
        f"<script>{get_plotlyjs()}</script></head><body><h1>TPD experiments: {escape(study.title)}</h1>"
        f"<p>{escape(study.description)} Runs finished: {len(results):,} of {len(study.runs):,}.</p>"
        f"{sections}</body></html>"
    )


def _caption(chart: _Chart, shown: list[Point]) -> str:
    caption = chart.caption + (" The scale is logarithmic." if chart.logarithmic else "")
    if any(point.standard_error is not None for point in shown):
        caption += " Points are means, and bars are one standard error."
    if any(point.mean is None for point in shown):
        caption += " Where any sample did not finish, a mark replaces the mean; its height means nothing."
    if any(point.at_least for point in shown):
        caption += " An upward triangle means “at least”: the search for the worst plot was cut short."
    return caption


def _figure(chart: _Chart, shown: list[Point]) -> go.Figure:
    networks = [network for network in _PANELS if any(point.network == network for point in shown)]
    columns = min(_MOST_COLUMNS, len(networks))
    rows = math.ceil(len(networks) / columns)
    titles = [_PANELS[network] for network in networks]
    figure = make_subplots(
        rows, columns, subplot_titles=titles, vertical_spacing=0.2, horizontal_spacing=0.06
    )
    for panel, network in enumerate(networks):
        cell = {"row": panel // columns + 1, "col": panel % columns + 1}
        here = [point for point in shown if point.network == network]
        for trace in _panel_traces(chart, here):
            figure.add_trace(trace, **cell)
        figure.update_xaxes(tickvals=sorted({point.x for point in here}), **cell)
    _add_legend(figure, chart, shown)
    axis = {"gridcolor": _GRID, "linecolor": _GRID, "zeroline": False, "automargin": True}
    figure.update_xaxes(title={"text": chart.x_title, "standoff": 4}, **axis)
    figure.update_yaxes(rangemode="tozero", **axis)
    if chart.logarithmic:
        ticks = (1,) if chart.quantity == "seconds" else (1, 2, 5)
        values = [tick * 10.0**power for power in range(-4, 5) for tick in ticks]
        figure.update_yaxes(type="log", tickvals=values, ticktext=[f"{value:g}" for value in values])
    figure.update_yaxes(title_text="Seconds" if chart.quantity == "seconds" else "Damage", col=1)
    figure.update_annotations(font_size=13)
    return figure.update_layout(
        height=160 + 290 * rows,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        legend={"orientation": "h", "yanchor": "top", "y": -0.22 / rows},
        paper_bgcolor="rgba(0, 0, 0, 0)",
        plot_bgcolor="rgba(0, 0, 0, 0)",
    )


def _panel_traces(chart: _Chart, here: list[Point]) -> Iterable[go.Scatter]:
    means = [point.mean for point in here if point.mean] or [1.0]
    # Each strategy's marks get a row of their own above the lines, so that none hides another.
    step = max(max(means) / min(means), 4) ** 0.07
    height = max(means) * step
    for strategy in chart.strategies:
        series, style = [point for point in here if point.strategy == strategy], _STYLES[strategy]
        common = {"name": style.label, "legendgroup": strategy, "showlegend": False, "hoverinfo": "text"}
        if any(point.mean is not None for point in series):
            yield go.Scatter(
                x=[point.x for point in series],
                y=[point.mean for point in series],
                error_y={"array": [point.standard_error for point in series], "thickness": 1, "width": 3},
                mode="lines+markers",
                line={"color": style.colour, "dash": style.dash, "width": 3 if strategy == "fast" else 1.5},
                marker={"symbol": [_AT_LEAST if p.at_least else style.symbol for p in series], "size": 8},
                hovertext=[_hover(point) for point in series],
                **common,
            )
        if unfinished := [point for point in series if point.mean is None]:
            height *= step
            symbols = [next(_MARKS[kind][1] for kind in _MARKS if getattr(p, kind)) for p in unfinished]
            yield go.Scatter(
                x=[point.x for point in unfinished],
                y=[height] * len(unfinished),
                mode="markers",
                marker={"symbol": symbols, "color": style.colour, "size": 9, "line_width": 2},
                hovertext=[_hover(point) for point in unfinished],
                **common,
            )


def _add_legend(figure: go.Figure, chart: _Chart, shown: list[Point]) -> None:
    """One entry for all panels, with the series' own symbol whatever its first point has."""
    for strategy in chart.strategies:
        if any(point.strategy == strategy for point in shown):
            label, colour, symbol, dash = _STYLES[strategy]
            line, marker = {"color": colour, "dash": dash}, {"symbol": symbol, "size": 8}
            figure.add_scatter(
                x=[None],
                y=[None],
                name=label,
                legendgroup=strategy,
                mode="lines+markers",
                line=line,
                marker=marker,
            )
    for kind, (label, symbol) in {**_MARKS, "at_least": ("At least", _AT_LEAST)}.items():
        if any(getattr(point, kind) for point in shown):
            marker = {"symbol": symbol, "color": _GREY, "size": 9, "line_width": 2}
            figure.add_scatter(x=[None], y=[None], name=label, mode="markers", marker=marker)


def _hover(point: Point) -> str:
    if point.mean is None:
        counts = [(label, getattr(point, kind)) for kind, (label, _) in _MARKS.items()]
        text = "<br>".join(f"{label}: {count} of {point.samples}" for label, count in counts if count)
    else:
        text = f"at least {numbers.at_least(point.mean)}" if point.at_least else numbers.amount(point.mean)
        if point.standard_error is not None:
            text += f" ± {numbers.amount(point.standard_error)}, from {point.samples} samples"
    return f"{_STYLES[point.strategy].label}<br>{text}"
