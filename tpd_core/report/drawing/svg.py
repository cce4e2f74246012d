"""Shapes as SVG."""

from collections.abc import Iterable
from html import escape

from tpd_core.model.text import printable
from tpd_core.report.drawing.shapes import Area, Box, Circle, Lines, Point, Shape, Text

FONTS = "Arial, Helvetica, sans-serif"


def to_svg(shapes: Iterable[Shape], width: float, height: float) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" font-family="{FONTS}">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(map(_element, shapes))}</svg>'
    )


def _element(shape: Shape) -> str:
    match shape:
        case Circle(x, y, radius, fill, outline, tooltip):
            title = f"<title>{escape(printable(tooltip))}</title>" if tooltip else ""
            return (
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{fill}" '
                f'stroke="{outline}">{title}</circle>'
            )
        case Box(x, y, width, height, fill):
            return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}"/>'
        case Lines(paths, colour, width):
            return (
                f'<path d="{"".join(map(_path, paths))}" fill="none" '
                f'stroke="{colour}" stroke-width="{width:g}"/>'
            )
        case Area(points, fill):
            return f'<path d="{_path(points)}Z" fill="{fill}"/>'
        case Text(x, y, text, size, anchor, colour, bold):
            # The white outline keeps a label readable where it crosses a line.
            return (
                f'<text x="{x:.1f}" y="{y + 0.35 * size:.1f}" font-size="{size:g}" text-anchor="{anchor}" '
                f'fill="{colour}" font-weight="{700 if bold else 400}" stroke="#fff" stroke-width="3" '
                f'stroke-linejoin="round" paint-order="stroke">{escape(printable(text))}</text>'
            )


def _path(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
