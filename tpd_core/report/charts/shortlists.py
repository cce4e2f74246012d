"""Damage against the size of the shortlist."""

from collections.abc import Sequence

import plotly.graph_objects as go

from tpd_core.analysis.shortlist import SizePoint
from tpd_core.model.solution import Solution
from tpd_core.report import colours
from tpd_core.report.charts.contents import Curves, Series
from tpd_core.report.charts.plotly_figures import curve_figure
from tpd_core.report.words import numbers, proofs, shortlists


def size_figure(points: Sequence[SizePoint], now: int | None, anyone: Solution | None) -> go.Figure:
    """It has no band, as a list's lower bound says nothing of other lists of its size."""
    sizes, chosen, by_rank = zip(*points, strict=True)
    series = [
        _series(shortlists.CHOSEN_LABEL, colours.PLAN, chosen),
        _series(shortlists.BY_RANK_LABEL, colours.SERIES[0], by_rank),
    ]
    if anyone is not None:
        series.append(_series(shortlists.ANYONE_LABEL, colours.BASELINE, [anyone] * len(points)))
    damages, is_proven = series[0].values, all(map(proofs.is_pinned_down, (*chosen, *by_rank)))
    figure = curve_figure(Curves(sizes, tuple(series), damages, damages, now or 0, is_proven))
    figure.data = figure.data[1:]
    if now not in sizes:
        figure.layout.shapes = figure.layout.annotations = ()
    figure.update_xaxes(title=shortlists.SIZE_AXIS, tickvals=sizes, tickmode="array")
    return figure.update_layout(height=320, legend={"orientation": "h", "y": 1, "yanchor": "bottom"})


def _series(label: str, colour: str, solutions: Sequence[Solution]) -> Series:
    texts = tuple(map(numbers.worst_case, solutions))
    return Series(label, tuple(each.damage for each in solutions), colour, texts)
