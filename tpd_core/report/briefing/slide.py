"""What is on one slide, and its measures in pixels. The HTML file and the deck both follow them."""

from collections.abc import Sequence
from dataclasses import dataclass

from tpd_core.report.charts.contents import Bars, Curves, Grid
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

_TEXT_HEIGHT = 560


@dataclass(frozen=True)
class Aside:
    """A short list beside a picture: a heading, and rows of a label and a figure."""

    heading: str
    rows: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Slide:
    """`points` are texts that each have a heading at their left. Only the cover has `subtitles`."""

    title: str
    lead: str = ""
    figure: Drawing | CaseloadDrawing | Bars | Curves | Grid | None = None
    aside: Aside | None = None
    paragraphs: tuple[str, ...] = ()
    points: tuple[tuple[str, str], ...] = ()
    cover: bool = False
    subtitles: tuple[str, ...] = ()
    section: str = ""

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
        return _fitting(
            range(TEXT_SIZE, 13, -1), texts, width, _TEXT_HEIGHT, gap=1.2 if self.points else 0.75
        )


def _fitting(sizes: Sequence[int], texts: Sequence[str], width: float, height: float, gap: float = 0) -> int:
    """The largest size at which the texts fit, with `gap` sizes between them, or else the smallest."""

    def height_at(size: int) -> float:
        return sum(len(wrapped(text, size, width)) * LINE_HEIGHT + gap for text in texts) * size

    return next((size for size in sizes if height_at(size) <= height), sizes[-1])
