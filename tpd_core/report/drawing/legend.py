"""The legend under a picture, which wraps like text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tpd_core.report import colours
from tpd_core.report.drawing.colouring import Key
from tpd_core.report.drawing.shapes import Box, Circle, Shape, Text, shortened, text_width

_SIZE, _LINE, _GAP, _MARGIN = 15, 24, 14, 4
_LONGEST_LABEL = 200
_RAMP_STEPS, _RAMP_STEP = 11, 11

# Shapes that stay together, set out from the origin, and their width.
_Entry = tuple[list[Box | Circle | Text], float]


def legend_shapes(
    keys: Sequence[Key], remarks: Sequence[str], width: float, bottom: float
) -> tuple[list[Shape], float]:
    """The legend, and its height."""
    entries = [entry for key in keys for entry in _entries(key)]
    entries += [_words(remark, width - 2 * _MARGIN) for remark in remarks]
    placed, x, y = [], float(_MARGIN), 0.0
    for shapes, length in entries:
        if x > _MARGIN and x + length > width:
            x, y = _MARGIN, y + _LINE
        placed += [replace(shape, x=shape.x + x, y=shape.y + y) for shape in shapes]
        x += length + _GAP
    return [replace(shape, y=shape.y + bottom - y - _LINE / 2) for shape in placed], y + _LINE + 10


def _entries(key: Key) -> Iterator[_Entry]:
    if key.title:
        title = shortened(key.title, _SIZE, _LONGEST_LABEL)
        yield [Text(0, 0, title, _SIZE, bold=True)], 1.05 * text_width(title, _SIZE) - _GAP / 2
    if key.ramp:
        low, start = _words(key.low)
        shades = colours.shades(np.linspace(0, 1, _RAMP_STEPS), key.ramp)
        ramp = [
            Box(start + 5 + _RAMP_STEP * step, -7, _RAMP_STEP + 0.5, 14, shade)
            for step, shade in enumerate(shades)
        ]
        high, end = _words(key.high, x=start + 11 + _RAMP_STEP * _RAMP_STEPS)
        yield [*low, *ramp, *high], end
    for label, colour in key.swatches:
        text, end = _words(label, x=20 if colour else 0)
        yield [*([Circle(8, 0, 7, colour, colours.MUTED)] if colour else []), *text], end


def _words(text: str, most: float = _LONGEST_LABEL, x: float = 0) -> _Entry:
    text = shortened(text, _SIZE, most)
    return [Text(x, 0, text, _SIZE, colour=colours.MUTED)], x + text_width(text, _SIZE)
