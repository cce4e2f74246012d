"""A briefing as a PowerPoint deck."""

import datetime
import io
from collections.abc import Iterator
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR

from tpd_core.report import colours
from tpd_core.report.briefing.deck_charts import add_bars, add_curves, add_grid
from tpd_core.report.briefing.deck_shapes import draw, emu, write
from tpd_core.report.briefing.slides import (
    ASIDE_WIDTH,
    BODY_HEIGHT,
    BODY_TOP,
    BODY_WIDTH,
    HEIGHT,
    MARGIN,
    TEXT_SIZE,
    WIDTH,
    Aside,
    Briefing,
    Slide,
)
from tpd_core.report.charts.contents import Bars, Curves, Grid
from tpd_core.report.drawing.caseloads import CaseloadDrawing, caseload_shapes
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.shapes import Box, Shape, Text
from tpd_core.text import printable

_TITLE_ONLY = 5  # among the default template's layouts


def briefing_deck(briefing: Briefing) -> bytes:
    deck = Presentation()
    deck.slide_width, deck.slide_height = emu(WIDTH, HEIGHT)
    about = deck.core_properties
    about.title, about.author, about.last_modified_by, about.comments = (
        printable(briefing.title)[:255],
        "",
        "",
        "",
    )
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    for slide in briefing.slides():
        page = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
        (_fill_cover if slide.cover else _fill_page)(page, slide)
    file = io.BytesIO()
    deck.save(file)
    return file.getvalue()


def _fill_cover(page: Any, slide: Slide) -> None:
    _set_title(page, slide, top=70, height=250, anchor=MSO_ANCHOR.BOTTOM)
    write(_text_box(page, 345, 140), [slide.lead], 30)
    write(_text_box(page, 500, 80), slide.paragraphs, 20, colours.MUTED)
    draw(page, [Box(0, 0, 17, HEIGHT, colours.PLAN)], 0, 0)


def _fill_page(page: Any, slide: Slide) -> None:
    _set_title(page, slide, top=36, height=54, anchor=MSO_ANCHOR.MIDDLE)
    if slide.lead:
        write(_text_box(page, 100, 70), [slide.lead], 22, colours.MUTED)
    if slide.paragraphs:
        write(_text_box(page, 116, HEIGHT - 146), slide.paragraphs, TEXT_SIZE)
    if slide.aside:
        draw(page, _aside_shapes(slide.aside), WIDTH - MARGIN - ASIDE_WIDTH, BODY_TOP)
    match slide.figure:
        case Drawing():
            draw(page, drawing_shapes(slide.figure, slide.figure_width, BODY_HEIGHT), MARGIN, BODY_TOP)
        case CaseloadDrawing():
            draw(page, caseload_shapes(slide.figure, slide.figure_width, BODY_HEIGHT), MARGIN, BODY_TOP)
        case Bars():
            add_bars(page, slide.figure)
        case Curves():
            add_curves(page, slide.figure)
        case Grid():
            add_grid(page, slide.figure)


def _set_title(page: Any, slide: Slide, top: float, height: float, anchor: MSO_ANCHOR) -> None:
    title = page.shapes.title
    title.left, title.top, title.width, title.height = emu(MARGIN, top, BODY_WIDTH, height)
    write(title.text_frame, [slide.title], slide.title_size, bold=True)
    title.text_frame.vertical_anchor = anchor


def _text_box(page: Any, top: float, height: float) -> Any:
    return page.shapes.add_textbox(*emu(MARGIN, top, BODY_WIDTH, height)).text_frame


def _aside_shapes(aside: Aside) -> Iterator[Shape]:
    yield Text(0, 14, aside.heading, 20, bold=True)
    for number, (label, figure) in enumerate(aside.rows):
        y = 52 + 34 * number
        yield Box(0, y - 17, ASIDE_WIDTH, 1, colours.FAINT)
        yield Text(0, y, label, 18)
        if figure:
            yield Text(ASIDE_WIDTH, y, figure, 18, "end", bold=True)
