"""What is on one slide, and its measures in pixels. The HTML file and the deck both follow them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tpd_core.report.charts.as_shapes import BAR_ROW_HEIGHT
from tpd_core.report.charts.contents import Bars, Curves, Grid
from tpd_core.report.charts.roster import Roster
from tpd_core.report.drawing.caseloads import CaseloadDrawing
from tpd_core.report.drawing.network import Drawing
from tpd_core.report.drawing.shapes import wrapped
from tpd_core.version import __version__

MADE_WITH = f"Made with TPD {__version__}"

WIDTH, HEIGHT, MARGIN = 1280, 720, 56
BODY_TOP, BODY_WIDTH, BODY_HEIGHT = 176, WIDTH - 2 * MARGIN, 510
ASIDE_WIDTH, POINT_HEADING_WIDTH = 270, 220
TEXT_SIZE, TEXT_TOP = 24, 116
LINE_HEIGHT = 1.3
MARKING_SIZE, FOOTER_SIZE = 17, 14
MASTHEAD_TOP, MASTHEAD_SIZE, FOOTNOTE_SIZE = 40, 20, 16

_BODY_BOTTOM, _MASTHEAD_HEIGHT, _GAP = BODY_TOP + BODY_HEIGHT, 50, 14


@dataclass(frozen=True)
class Aside:
    """A short list beside a picture: a heading, and rows of a label and a figure."""

    heading: str
    rows: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Slide:
    """`points` are texts that each have a heading at their left. They go below a figure.

    A cover has `subtitles`. A first slide that stands in for it has a `masthead`: a heading and a byline.
    """

    title: str
    lead: str = ""
    figure: Drawing | CaseloadDrawing | Bars | Curves | Grid | Roster | None = None
    aside: Aside | None = None
    paragraphs: tuple[str, ...] = ()
    points: tuple[tuple[str, str], ...] = ()
    cover: bool = False
    subtitles: tuple[str, ...] = ()
    section: str = ""
    masthead: tuple[str, ...] = ()
    footnote: str = ""

    @property
    def drop(self) -> int:
        """How far all else is below its usual place."""
        return _MASTHEAD_HEIGHT if self.masthead else 0

    @property
    def footnote_top(self) -> float:
        lines = len(wrapped(self.footnote, FOOTNOTE_SIZE, BODY_WIDTH)) if self.footnote else 0
        return _BODY_BOTTOM - lines * LINE_HEIGHT * FOOTNOTE_SIZE

    @property
    def figure_top(self) -> int:
        return BODY_TOP + self.drop

    @property
    def figure_height(self) -> int:
        if isinstance(self.figure, Bars):
            return BAR_ROW_HEIGHT * len(self.figure.bars)
        return int(self.footnote_top) - self.figure_top - (_GAP if self.footnote else 0)

    @property
    def points_top(self) -> int:
        if self.figure:
            return self.figure_top + self.figure_height + _GAP
        return self.figure_top if self.lead else TEXT_TOP

    @property
    def figure_width(self) -> int:
        return BODY_WIDTH - (ASIDE_WIDTH + 20 if self.aside else 0)

    @property
    def title_size(self) -> int:
        """A finding keeps to one line. The analyst's own title may take several, on the cover."""
        if self.cover:
            return _fitting((60, 48, 36, 28, 22), [self.title], BODY_WIDTH / 1.1, 160 * LINE_HEIGHT)
        return next(
            (size for size in (36, 33, 30, 27) if len(wrapped(self.title, size, BODY_WIDTH)) == 1), 24
        )

    @property
    def lead_size(self) -> int:
        if self.cover:
            return _fitting((26, 24, 22), [self.lead], BODY_WIDTH, 175)
        return _fitting((22, 20, 18, 16), [self.lead], BODY_WIDTH, 74)

    @property
    def text_size(self) -> int:
        texts = [*self.paragraphs, *(text for _, text in self.points)]
        width = BODY_WIDTH - (POINT_HEADING_WIDTH if self.points else 0)
        height = self.footnote_top - self.points_top - 10
        largest = 22 if self.figure else TEXT_SIZE
        return _fitting(range(largest, 13, -1), texts, width, height, gap=1.2 if self.points else 0.75)


def _fitting(sizes: Sequence[int], texts: Sequence[str], width: float, height: float, gap: float = 0) -> int:
    """The largest size at which the texts fit, with `gap` sizes between them, or else the smallest."""

    def height_at(size: int) -> float:
        return sum(len(wrapped(text, size, width)) * LINE_HEIGHT + gap for text in texts) * size

    return next((size for size in sizes if height_at(size) <= height), sizes[-1])


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def points_of(texts: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """Those that have something to say."""
    return tuple(point for point in texts.items() if point[1])


def incomplete_if(is_lacking: object, title: str) -> str:
    return f"{title} (incomplete)" if is_lacking else title
