"""The network picture: coverage or team by colour, capability by size, and a plot in orange."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tpd_core.arrays import Flags, Floats, Ints
from tpd_core.network import Network, Positions
from tpd_core.report import colours
from tpd_core.report.drawing.shapes import Box, Circle, Lines, Shape, Text, shortened, text_width
from tpd_core.report.words import percent

_MOST_TIES, _MOST_LABELS = 6000, 70
_LEGEND_HEIGHT = 34
_IN_NO_CASELOAD = "#ffffff"


@dataclass(frozen=True)
class Drawing:
    """What to draw. People are shown by `labels` alone, so that codes can stand in for names."""

    network: Network
    positions: Positions
    labels: Mapping[str, str]
    coverage: Mapping[str, float] | None = None
    plot: tuple[str, ...] = ()
    team_colours: Mapping[str, str] | None = None  # by id, in place of the colours of coverage

    @cached_property
    def top_coverage(self) -> float:
        return colours.top_coverage(self.coverage or {})


def relative_sizes(network: Network) -> Floats:
    """Each person's radius, from 0.45 to 1. Above that floor, area follows capability."""
    capabilities = network.capabilities
    if len(capabilities) == 0 or capabilities.min() == capabilities.max():
        return np.full(len(network), 0.7)
    return np.maximum(0.45, np.sqrt(capabilities / capabilities.max()))


def drawn_ties(network: Network) -> Ints:
    """Every tie's two ends or, past what a picture can show, those of an even sample."""
    return network.tie_ends[:: 1 + len(network.ties) // _MOST_TIES]


def drawing_shapes(drawing: Drawing, width: float, height: float) -> list[Shape]:
    network, frame = drawing.network, np.array([width, height - _LEGEND_HEIGHT])
    radii = relative_sizes(network) * np.clip(0.17 * np.sqrt(frame.prod() / len(network)), 3, 22)
    points = _fitted(np.array([drawing.positions[person] for person in network.ids]), frame)
    in_plot = np.isin(np.arange(len(network)), network.positions_of(drawing.plot))
    ties = drawn_ties(network)
    plot_ties = network.tie_ends[in_plot[network.tie_ends].all(axis=1)][:_MOST_TIES]
    shapes: list[Shape] = [
        Lines(tuple(tuple(map(tuple, ends)) for ends in points[pairs].tolist()), colour, line_width)
        for pairs, colour, line_width in ((ties, colours.RULE, 1.0), (plot_ties, colours.PLOT, 3.0))
        if len(pairs)
    ]
    for row in np.argsort(in_plot, kind="stable"):
        shapes.append(_circle(drawing, network.ids[row], points[row], radii[row], in_plot[row]))
    labels = _labels(drawing, points, radii, in_plot, frame)
    remarks = ["Larger: more capable"] if np.ptp(network.capabilities) else []
    if len(labels) < len(network):
        remarks.append(f"{len(labels)} of {len(network):,} labelled")
    if len(ties) < len(network.ties):
        remarks.append(f"{len(ties):,} of {len(network.ties):,} ties drawn")
    middle = height - _LEGEND_HEIGHT / 2 + 4
    return [
        *shapes,
        *labels,
        *_key(drawing, middle),
        Text(width - 4, middle, " · ".join(remarks), 15, "end", colours.MUTED),
    ]


def _fitted(points: Floats, frame: Floats) -> Floats:
    """Scale points into the frame, stretching one way by at most a factor of two."""
    low, high = points.min(axis=0), points.max(axis=0)
    scales = (frame - (130, 76)) / np.maximum(high - low, 1e-9)
    fitted: Floats = (points - (low + high) / 2) * np.minimum(scales, 2 * scales.min()) + frame / 2
    return fitted


def _circle(drawing: Drawing, person: str, point: Floats, radius: float, in_plot: bool) -> Circle:
    label, (x, y) = drawing.labels[person], point
    if drawing.plot:
        fill, outline = (colours.PLOT, colours.INK) if in_plot else (colours.FAINT, colours.BASELINE)
        return Circle(x, y, radius, fill, outline, label)
    if drawing.coverage is None:
        return Circle(x, y, radius, colours.RULE, colours.MUTED, label)
    share = drawing.coverage[person]
    if drawing.team_colours is None:
        fill = colours.coverage_colour(share / drawing.top_coverage)
    else:
        fill = drawing.team_colours.get(person, _IN_NO_CASELOAD)
    return Circle(x, y, radius, fill, colours.MUTED, f"{label}: {percent(share)}")


def _labels(drawing: Drawing, points: Floats, radii: Floats, in_plot: Flags, frame: Floats) -> list[Text]:
    """Label the most important people first, each on a side where it covers nothing."""
    network, size = drawing.network, 15 if len(points) <= 20 else 13
    weight = network.degrees if drawing.coverage is None else [drawing.coverage[p] for p in network.ids]
    taken = np.hstack([points - radii[:, None], points + radii[:, None]])
    placed: list[Text] = []
    for row in np.lexsort((-np.asarray(weight), ~in_plot))[: 4 * _MOST_LABELS]:
        text = shortened(drawing.labels[network.ids[row]], size, 190)
        half = np.array([text_width(text, size) / 2 + 1, size * 0.58])
        away = half + radii[row] + 1.5
        sides = [(0, 1), (0, -1), (1, 0), (-1, 0), (0.6, 1), (-0.6, 1), (0.6, -1), (-0.6, -1)]
        if in_plot[row]:  # Away from the plot's own ties.
            sides.sort(key=(points[in_plot].mean(axis=0) - points[row]).dot)
        # In a dense crowd, the first few labels may cover people, though never each other.
        pushy = (in_plot[row] or len(points) > 6 * _MOST_LABELS) and len(placed) < 12
        for obstacles in [taken, taken[len(points) :]][: 1 + pushy]:
            boxes = (np.concatenate([centre - half, centre + half]) for centre in points[row] + away * sides)
            box = next((box for box in boxes if _is_free(box, obstacles, frame)), None)
            if box is not None:
                colour = colours.MUTED if drawing.plot and not in_plot[row] else colours.INK
                placed.append(Text(box[0] + half[0], box[1] + half[1], text, size, "middle", colour))
                taken = np.vstack([taken, box])
                break
        if len(placed) == _MOST_LABELS:
            break
    return placed


def _is_free(box: Floats, obstacles: Floats, frame: Floats) -> bool:
    overlaps = (box[:2] < obstacles[:, 2:]).all(axis=1) & (box[2:] > obstacles[:, :2]).all(axis=1)
    return bool((box[:2] >= 0).all() and (box[2:] <= frame).all() and not overlaps.any())


def _key(drawing: Drawing, y: float) -> list[Shape]:
    if drawing.plot:
        return [
            Circle(12, y, 8, colours.PLOT, colours.INK),
            Text(28, y, "In the plot", 15, colour=colours.MUTED),
        ]
    if drawing.coverage is None:
        return []
    if drawing.team_colours is not None:
        key = Circle(12, y, 8, _IN_NO_CASELOAD, colours.MUTED)
        is_needed = len(drawing.team_colours) < len(drawing.network)
        return [key, Text(28, y, "In no caseload", 15, colour=colours.MUTED)] if is_needed else []
    ramp = [Box(110 + 14 * step, y - 7, 14.5, 14, colours.coverage_colour(step / 10)) for step in range(11)]
    return [
        Text(104, y, "Coverage: 0%", 15, "end", colours.MUTED),
        *ramp,
        Text(271, y, percent(drawing.top_coverage), 15, colour=colours.MUTED),
    ]
