"""Where names go in a picture. static/graph/labels.js does the same in the browser, at any zoom."""

from collections.abc import Sequence

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.report import colours
from tpd_core.report.drawing.shapes import Text, shortened, text_width

_MOST_LABELS = 80
_AREA_A_LABEL_IN_A_CROWD = 9000
_ALWAYS_LABELLED = 12
_BETWEEN_LABELS = 5
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (0.6, 1), (-0.6, 1), (0.6, -1), (-0.6, -1))


def placed_labels(
    names: Sequence[str], points: Floats, radii: Floats, in_plot: Flags, frame: Floats
) -> list[Text]:
    """Label people in the order given, each on a side where the label covers nothing.

    In a crowd, only the outskirts have such room. So there the first few alone are labelled, and
    the labels of the very first, and of plotters, may cover the others.
    """
    size, is_crowd = 15 if len(names) <= 20 else 13, len(names) > _MOST_LABELS
    count = min(_MOST_LABELS, int(frame.prod() / _AREA_A_LABEL_IN_A_CROWD)) if is_crowd else len(names)
    dots, taken = np.hstack([points - radii[:, None], points + radii[:, None]]), np.empty((0, 4))
    placed: list[Text] = []
    for row, name in enumerate(names[:count]):
        text = shortened(name, size, 190)
        is_bold = is_crowd and row < _ALWAYS_LABELLED
        half = np.array([text_width(text, size) * (0.53 if is_bold else 0.5) + 1, size * 0.58])
        sides = list(_SIDES)
        if in_plot[row]:  # Away from the plot's own ties.
            sides.sort(key=(points[in_plot].mean(axis=0) - points[row]).dot)
        centres = points[row] + (half + radii[row] + 1.5) * sides
        boxes = [box for box in np.hstack([centres - half, centres + half]) if _is_free(box, taken, frame)]
        # On a slide, unlike in the browser, nobody can zoom in on a name that covers someone.
        is_minor = is_crowd and row >= _ALWAYS_LABELLED and not in_plot[row]
        avoided = [dots] if is_minor else [dots, dots[:count]]
        if row < _ALWAYS_LABELLED and (is_crowd or in_plot[row]):
            avoided += [dots[:_ALWAYS_LABELLED], dots[:0]]
        box = next((box for people in avoided for box in boxes if _is_free(box, people, frame)), None)
        if box is not None:
            colour = colours.MUTED if in_plot.any() and not in_plot[row] else colours.INK
            placed.append(Text(box[0] + half[0], box[1] + half[1], text, size, "middle", colour, is_bold))
            taken = np.vstack([taken, box + np.array([-_BETWEEN_LABELS, 0, _BETWEEN_LABELS, 0])])
    return placed


def _is_free(box: Floats, obstacles: Floats, frame: Floats) -> bool:
    overlaps = (box[:2] < obstacles[:, 2:]).all(axis=1) & (box[2:] > obstacles[:, :2]).all(axis=1)
    return bool((box[:2] >= 0).all() and (box[2:] <= frame).all() and not overlaps.any())
