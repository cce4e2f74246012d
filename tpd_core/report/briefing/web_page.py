"""A briefing as one HTML file that asks for nothing else, and its network picture as SVG."""

from jinja2 import Environment, PackageLoader

from tpd_core.report import colours
from tpd_core.report.briefing import slide as measures
from tpd_core.report.briefing.slide import FOOTER_SIZE, MADE_WITH, MARKING_SIZE, Slide
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.charts.as_shapes import bar_shapes, curve_shapes, grid_shapes
from tpd_core.report.charts.contents import Bars, Curves, Grid
from tpd_core.report.charts.roster import Roster, roster_shapes
from tpd_core.report.drawing.caseloads import CaseloadDrawing, caseload_shapes
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.shapes import Text
from tpd_core.report.drawing.svg import FONTS, to_svg

_TEMPLATES = Environment(loader=PackageLoader("tpd_core.report.briefing"), autoescape=True, trim_blocks=True)


def briefing_html(briefing: Briefing) -> bytes:
    page = _TEMPLATES.get_template("briefing.html").render(
        briefing=briefing,
        slides=[(slide, _picture(slide)) for slide in briefing.slides()],
        colours=colours,
        fonts=FONTS,
        **{name: value for name, value in vars(measures).items() if name.isupper()},
    )
    return page.encode(errors="replace")


def network_svg(briefing: Briefing) -> bytes:
    width, height = 1200, 900
    shapes = drawing_shapes(briefing.drawing(), width, height)
    if briefing.marking:
        shapes.append(Text(width / 2, 14, briefing.marking, MARKING_SIZE, "middle", bold=True))
    shapes.append(Text(width - 6, height - 10, MADE_WITH, FOOTER_SIZE, "end", colours.MUTED))
    return to_svg(shapes, width, height).encode()


def _picture(slide: Slide) -> str:
    size = slide.figure_width, slide.figure_height
    match slide.figure:
        case Drawing():
            return to_svg(drawing_shapes(slide.figure, *size), *size)
        case CaseloadDrawing():
            return to_svg(caseload_shapes(slide.figure, *size), *size)
        case Roster():
            return to_svg(roster_shapes(slide.figure, *size), *size)
        case Bars():
            return to_svg(bar_shapes(slide.figure, *size), *size)
        case Curves():
            return to_svg(curve_shapes(slide.figure, *size), *size)
        case Grid():
            return to_svg(grid_shapes(slide.figure, size[0]), *size)
    return ""
