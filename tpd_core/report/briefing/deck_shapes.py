"""Text and pictures on a PowerPoint slide, as shapes that can be edited there. Measures are in pixels."""

from collections.abc import Iterable, Sequence
from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Emu, Pt

from tpd_core.model.text import printable
from tpd_core.report import colours
from tpd_core.report.drawing.shapes import (
    Box,
    Circle,
    Lines,
    Point,
    Shape,
    Text,
    is_right_to_left,
    text_width,
)

_EMU_A_PIXEL = 9525
_ALIGNMENTS = {"start": PP_ALIGN.LEFT, "middle": PP_ALIGN.CENTER, "end": PP_ALIGN.RIGHT}
# The library's time to build one free-form shape grows with the square of its points.
_PATHS_A_SHAPE = 60


def emu(*pixels: float) -> list[Emu]:
    return [Emu(round(length * _EMU_A_PIXEL)) for length in pixels]


def rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour[1:].upper())


def set_font(font: Any, size: float, colour: str = colours.INK, bold: bool = False) -> None:
    font.name, font.size, font.bold, font.color.rgb = "Arial", Pt(0.75 * size), bold, rgb(colour)


def set_fill(filled: Any, colour: str) -> None:
    filled.fill.solid()
    filled.fill.fore_color.rgb = rgb(colour)


def write(
    frame: Any,
    paragraphs: Sequence[str],
    size: float,
    colour: str = colours.INK,
    bold: bool = False,
    anchor: str = "start",
) -> None:
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    for number, text in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        paragraph.alignment, paragraph.space_before = _ALIGNMENTS[anchor], Pt(0.55 * size if number else 0)
        if is_right_to_left(text):
            paragraph._p.get_or_add_pPr().set("rtl", "1")
        run = paragraph.add_run()
        run.text = printable(text)
        set_font(run.font, size, colour, bold)


def draw(slide: Any, shapes: Iterable[Shape], left: float, top: float) -> None:
    target = slide.shapes
    target.turbo_add_enabled = True
    for shape in shapes:
        match shape:
            case Circle(x, y, radius, fill, outline):
                bounds = emu(left + x - radius, top + y - radius, 2 * radius, 2 * radius)
                _style(target.add_shape(MSO_SHAPE.OVAL, *bounds), fill, outline)
            case Box(x, y, width, height, fill):
                _style(
                    target.add_shape(MSO_SHAPE.RECTANGLE, *emu(left + x, top + y, width, height)), fill, None
                )
            case Lines(paths, colour, width):
                for start in range(0, len(paths), _PATHS_A_SHAPE):
                    _style(
                        _free_form(target, paths[start : start + _PATHS_A_SHAPE], left, top),
                        None,
                        colour,
                        width,
                    )
            case Text(x, y, text, size, anchor, colour, bold):
                width = 1.1 * text_width(text, size) + 4
                x -= {"start": 0, "middle": width / 2, "end": width}[anchor]
                frame = target.add_textbox(*emu(left + x, top + y - 0.7 * size, width, 1.4 * size)).text_frame
                write(frame, [text], size, colour, bold, anchor)
                frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    target.turbo_add_enabled = False


def _free_form(target: Any, paths: Sequence[Sequence[Point]], left: float, top: float) -> Any:
    placed = [[tuple(emu(left + x, top + y)) for x, y in path] for path in paths]
    builder = target.build_freeform(*placed[0][0])
    for first, *rest in placed:
        builder.move_to(*first).add_line_segments(rest, close=False)
    return builder.convert_to_shape()


def _style(shape: Any, fill: str | None, outline: str | None, width: float = 1.0) -> None:
    # The theme's style would add a shadow.
    shape.element.remove(shape.element.xpath("p:style")[0])
    for part, colour in ((shape, fill), (shape.line, outline)):
        if colour is None:
            part.fill.background()
        else:
            set_fill(part, colour)
    shape.line.width = emu(width)[0]
