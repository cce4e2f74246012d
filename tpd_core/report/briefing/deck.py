"""A briefing as a PowerPoint deck."""

import datetime
import io
from collections.abc import Iterator
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR

from tpd_core.model.text import printable
from tpd_core.report import colours
from tpd_core.report.briefing.deck_charts import add_bars, add_curves, add_grid
from tpd_core.report.briefing.deck_shapes import draw, emu, write
from tpd_core.report.briefing.slide import (
    ASIDE_WIDTH,
    BODY_TOP,
    BODY_WIDTH,
    FOOTER_SIZE,
    FOOTNOTE_SIZE,
    HEIGHT,
    LINE_HEIGHT,
    MADE_WITH,
    MARGIN,
    MARKING_SIZE,
    MASTHEAD_SIZE,
    MASTHEAD_TOP,
    POINT_HEADING_WIDTH,
    TEXT_TOP,
    WIDTH,
    Aside,
    Slide,
)
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.charts.contents import Bars, Curves, Grid
from tpd_core.report.charts.roster import Roster, roster_shapes
from tpd_core.report.drawing.caseloads import CaseloadDrawing, caseload_shapes
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.shapes import Box, Shape, Text, wrapped

_TITLE_ONLY = 5  # among the default template's layouts


def briefing_deck(briefing: Briefing) -> bytes:
    deck = Presentation()
    deck.slide_width, deck.slide_height = emu(WIDTH, HEIGHT)
    about = deck.core_properties
    about.title, about.author = printable(briefing.title)[:255], printable(briefing.author)[:255]
    about.last_modified_by, about.comments = "", MADE_WITH
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    for number, slide in enumerate(briefing.slides(), 1):
        page = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
        (_fill_cover if slide.cover else _fill_page)(page, slide)
        if briefing.marking:
            write(_text_box(page, 10, 24), [briefing.marking], MARKING_SIZE, bold=True, anchor="middle")
        footers = {"start": MADE_WITH} if number == 1 else {"start": slide.section, "end": str(number)}
        for anchor, text in footers.items():
            write(_text_box(page, HEIGHT - 26, 20), [text], FOOTER_SIZE, colours.MUTED, anchor=anchor)
        _renumber_shapes(page)
    file = io.BytesIO()
    deck.save(file)
    return file.getvalue()


def _renumber_shapes(page: Any) -> None:
    """Free-form shapes bypass the library's fast counter, and PowerPoint asks to repair a repeated id."""
    for number, properties in enumerate(page.element.xpath(".//p:cNvPr"), 1):
        properties.set("id", str(number))


def _fill_cover(page: Any, slide: Slide) -> None:
    *name, byline = slide.subtitles
    _set_title(page, slide, top=44, height=210, anchor=MSO_ANCHOR.BOTTOM)
    if name:
        write(_text_box(page, 268, 42), name, 30, colours.PLAN, bold=True)
    write(_text_box(page, 320 if name else 268, 32), [byline], 22, colours.MUTED)
    write(_text_box(page, 385, 180), [slide.lead], slide.lead_size)
    write(_text_box(page, 580, 80), slide.paragraphs, 20, colours.MUTED)
    draw(page, [Box(0, 0, 17, HEIGHT, colours.PLAN)], 0, 0)


def _fill_page(page: Any, slide: Slide) -> None:
    _set_title(page, slide, top=36 + slide.drop, height=54, anchor=MSO_ANCHOR.MIDDLE)
    if slide.masthead:
        heading, byline = slide.masthead
        write(_text_box(page, MASTHEAD_TOP, 28), [heading], MASTHEAD_SIZE, colours.PLAN, bold=True)
        write(_text_box(page, MASTHEAD_TOP, 28), [byline], MASTHEAD_SIZE, colours.MUTED, anchor="end")
        draw(page, [Box(0, 0, 17, HEIGHT, colours.PLAN)], 0, 0)
    if slide.lead:
        write(_text_box(page, 100 + slide.drop, 70), [slide.lead], slide.lead_size)
    if slide.footnote:
        box = _text_box(page, slide.footnote_top, HEIGHT - 30 - slide.footnote_top)
        write(box, [slide.footnote], FOOTNOTE_SIZE, colours.MUTED)
    if slide.paragraphs:
        write(_text_box(page, TEXT_TOP, HEIGHT - 146), slide.paragraphs, slide.text_size)
    _add_points(page, slide)
    if slide.aside:
        draw(page, _aside_shapes(slide.aside), WIDTH - MARGIN - ASIDE_WIDTH, BODY_TOP)
    size, corner = (slide.figure_width, slide.figure_height), (MARGIN, slide.figure_top)
    match slide.figure:
        case Drawing():
            draw(page, drawing_shapes(slide.figure, *size), *corner)
        case CaseloadDrawing():
            draw(page, caseload_shapes(slide.figure, *size), *corner)
        case Roster():
            draw(page, roster_shapes(slide.figure, *size), *corner)
        case Bars():
            add_bars(page, slide.figure, slide.figure_height)
        case Curves():
            add_curves(page, slide.figure)
        case Grid():
            add_grid(page, slide.figure)


def _set_title(page: Any, slide: Slide, top: float, height: float, anchor: MSO_ANCHOR) -> None:
    title = page.shapes.title
    title.left, title.top, title.width, title.height = emu(MARGIN, top, BODY_WIDTH, height)
    write(title.text_frame, [slide.title], slide.title_size, bold=True)
    title.text_frame.vertical_anchor = anchor


def _text_box(page: Any, top: float, height: float, indent: float = 0, width: float = BODY_WIDTH) -> Any:
    return page.shapes.add_textbox(*emu(MARGIN + indent, top, width - indent, height)).text_frame


def _add_points(page: Any, slide: Slide) -> None:
    size, top = slide.text_size, float(slide.points_top)
    for heading, text in slide.points:
        height = len(wrapped(text, size, BODY_WIDTH - POINT_HEADING_WIDTH)) * LINE_HEIGHT * size
        draw(page, [Box(0, 0, BODY_WIDTH, 1, colours.FAINT)], MARGIN, top)
        top += 0.6 * size
        write(
            _text_box(page, top, height, width=POINT_HEADING_WIDTH), [heading], size, colours.PLAN, bold=True
        )
        write(_text_box(page, top, height, POINT_HEADING_WIDTH), [text], size)
        top += height + 0.6 * size


def _aside_shapes(aside: Aside) -> Iterator[Shape]:
    yield Text(0, 14, aside.heading, 20, bold=True)
    for number, (label, figure) in enumerate(aside.rows):
        y = 52 + 34 * number
        yield Box(0, y - 17, ASIDE_WIDTH, 1, colours.FAINT)
        yield Text(0, y, label, 18)
        if figure:
            yield Text(ASIDE_WIDTH, y, figure, 18, "end", bold=True)
