"""The network picture, as a view styles it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.network import Network, Positions
from tpd_core.model.view import View
from tpd_core.report import colours
from tpd_core.report.drawing.labels import placed_labels
from tpd_core.report.drawing.legend import legend_shapes
from tpd_core.report.drawing.shapes import Circle, Lines, Shape
from tpd_core.report.drawing.styling import MOST_TIES, Styling
from tpd_core.report.words.numbers import percent


@dataclass(frozen=True)
class Drawing:
    """What to draw, as in a `Styling`. People are shown by `labels` alone, so that codes can stand in."""

    network: Network
    positions: Positions
    labels: Mapping[str, str]
    coverage: Mapping[str, float] | None = None
    plot: tuple[str, ...] = ()
    team_colours: Mapping[str, str] | None = None
    view: View = field(default_factory=View)
    shows_plan: bool = True

    @cached_property
    def styling(self) -> Styling:
        return Styling(self.network, self.view, self.coverage, self.shows_plan, self.plot, self.team_colours)


def drawing_shapes(drawing: Drawing, width: float, height: float) -> list[Shape]:
    network, styling = drawing.network, drawing.styling
    rows = styling.order[styling.shown[styling.order]]
    fills, key = styling.people_colours(colours.LIGHT)
    tie_colours = styling.tie_colours(colours.LIGHT)

    def legend(labelled: int) -> tuple[list[Shape], float]:
        remarks = list(styling.remarks)
        if len(rows) < len(network):
            remarks.append(f"{len(network) - len(rows):,} of {len(network):,} people hidden")
        if labelled < len(rows):
            remarks.append(f"{labelled} of {len(rows):,} labelled")
        return legend_shapes([key, *([tie_colours.key] if tie_colours else [])], remarks, width, height)

    if not len(rows):
        return legend(0)[0]
    # Room is kept for the longest that the legend can be.
    frame = np.array([width, height - legend(len(rows) - 1)[1]])
    room = 0.17 * np.sqrt(frame.prod() / np.sqrt(len(network) * len(rows)))
    radii = styling.sizes * np.clip(room, 3, 22)
    points = np.array([drawing.positions[person] for person in network.ids], dtype=np.float64)
    points[rows] = _fitted(points[rows], frame)
    names = [drawing.labels[network.ids[row]] for row in rows]
    labels = placed_labels(names, points[rows], radii[rows], styling.in_plot[rows], frame)
    # Those who come first are drawn last, on top.
    circles = [_circle(drawing, row, points[row], radii[row], fills[row]) for row in rows[::-1]]
    return [*_ties(styling, points), *circles, *labels, *legend(len(labels))[0]]


def _fitted(points: Floats, frame: Floats) -> Floats:
    """Scale points into the frame, stretching one way by at most a factor of two."""
    low, high = points.min(axis=0), points.max(axis=0)
    scales = (frame - (130, 76)) / np.maximum(high - low, 1e-9)
    fitted: Floats = (points - (low + high) / 2) * np.minimum(scales, 2 * scales.min()) + frame / 2
    return fitted


def _ties(styling: Styling, points: Floats) -> Iterator[Lines]:
    """One shape a style, with the plot's ties last."""
    ends, colouring = styling.network.tie_ends, styling.tie_colours(colours.LIGHT)
    by_style: defaultdict[tuple[str, float], list[int]] = defaultdict(list)
    for tie in styling.drawn_ties[styling.shown[ends[styling.drawn_ties]].all(axis=1)]:
        colour = colouring.fills[tie] if colouring else colours.LIGHT.tie
        by_style[colour, float(styling.tie_widths[tie])].append(tie)
    for tie in np.flatnonzero(styling.in_plot[ends].all(axis=1))[:MOST_TIES]:
        by_style[colours.PLOT, float(styling.tie_widths[tie]) + 2].append(tie)
    for (colour, width), ties in by_style.items():
        yield Lines(tuple(tuple(map(tuple, pair)) for pair in points[ends[ties]].tolist()), colour, width)


def _circle(drawing: Drawing, row: int, point: Floats, radius: float, fill: str) -> Circle:
    person = drawing.network.ids[row]
    label, outline = drawing.labels[person], colours.MUTED
    if drawing.plot:
        outline = colours.INK if drawing.styling.in_plot[row] else colours.BASELINE
    elif drawing.coverage is not None and drawing.shows_plan:
        label = f"{label}: {percent(drawing.coverage[person])}"
    return Circle(point[0], point[1], radius, fill, outline, label)
