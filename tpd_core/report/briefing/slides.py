"""The story of a solved case, as slides that the HTML file and the deck both show."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from tpd_core.analysis.concerns import try_concerns
from tpd_core.model.teams import NO_TEAMS
from tpd_core.report.briefing import annex, main_slides
from tpd_core.report.briefing.changes import changes_slides
from tpd_core.report.briefing.decision import day_text, decision_slide, everyone_slides
from tpd_core.report.briefing.material import Material
from tpd_core.report.briefing.slide import (
    BODY_WIDTH,
    MARKING_SIZE,
    MASTHEAD_SIZE,
    TEXT_SIZE,
    Slide,
    sentences,
)
from tpd_core.report.drawing.coded_view import legend_codes
from tpd_core.report.drawing.shapes import shortened, text_width, wrapped
from tpd_core.report.words import findings, proofs

SECTION_TITLES = {
    "summary": "The decision, and the case for it",
    "changes": "What has changed",
    "network": "The network",
    "plan": "The plan",
    "plot": "What can still happen",
    "comparison": "Against other ways to watch",
    "resources": "What more would buy",
    "schedule": "The schedule",
    "assumptions": "Assumptions, and what is proven",
}
ANNEX = "Annex"
CAUTION = (
    "Capabilities and ties are the analyst's estimates. Coverage says where watching does most good under "
    "those estimates, and is no evidence about any person."
)

_LINES_OF_NOTES = 13


class _Part(NamedTuple):
    """It is shown if any of its sections is chosen."""

    name: str
    make: Callable[[Material], Iterator[Slide]]
    sections: tuple[str, ...]


# The summary has always given the gain, one more team and how sure we are, whatever else is chosen.
_MAIN = (
    _Part("What it gains", main_slides.gain_slides, ("summary", "comparison")),
    _Part("What has changed", changes_slides, ("changes",)),
    _Part("The plan", main_slides.plan_slides, ("plan",)),
    _Part("What can still happen", main_slides.plot_slides, ("plot",)),
    _Part("What more would buy", main_slides.more_slides, ("summary", "resources")),
    _Part("How sure we are", main_slides.sureness_slides, ("summary", "assumptions")),
)
_ANNEX = (
    _Part("Who may be watched", everyone_slides, ("summary",)),
    _Part("The network", annex.network_slides, ("network",)),
    _Part("Plots of concern", annex.concern_slides, ("comparison",)),
    _Part("Numbers of teams", annex.curve_slides, ("resources",)),
    _Part("The schedule", annex.schedule_slides, ("schedule",)),
    _Part("Assumptions", annex.assumption_slides, ("assumptions",)),
)


@dataclass(frozen=True)
class Briefing(Material):
    @cached_property
    def title(self) -> str:
        return shortened(self.names.own_words(self.case.briefing.title), 1, 250) or "Monitoring plan"

    @cached_property
    def notes(self) -> str:
        return self.names.own_words(self.case.briefing.notes)

    @property
    def case_name(self) -> str:
        """Empty with codes for names: an operation's name gives it away, and has no code."""
        return "" if self.case.briefing.anonymise else shortened(self.case.shown_name, 30, BODY_WIDTH)

    @property
    def author(self) -> str:
        return "" if self.case.briefing.anonymise else shortened(self.case.briefing.author, 22, 900)

    @cached_property
    def marking(self) -> str:
        return shortened(self.names.marking, MARKING_SIZE, BODY_WIDTH)

    @property
    def other_codes(self) -> list[tuple[str, str]]:
        """What stands for each name of a team or a plot, and each value in a legend, with that."""
        teams = [team for team, _ in self.solution.plan.caseloads]
        renamed = [
            (code, name)
            for code, name in zip(NO_TEAMS.names_for(len(teams)), teams, strict=True)
            if code != name
        ]
        renamed += [
            (coded.name, real.name)
            for coded, real in zip(self.concerns, try_concerns(self.case, self.solution), strict=True)
            if coded.name != real.name
        ]
        return [*renamed, *legend_codes(self.case, self.coded_case.view)]

    def file_name(self, ending: str, part: str = "briefing") -> str:
        return part + ending if self.case.briefing.anonymise else self.case.file_name(ending, part)

    def slides(self) -> list[Slide]:
        slides = [*self._opening(), *self._notes(), *self._slides_of(_MAIN)]
        if extra := list(self._slides_of(_ANNEX)):
            slides.append(_annex_contents(extra, first=len(slides) + 2))
            slides += (replace(slide, section=f"{ANNEX} · {slide.section}") for slide in extra)
        return [replace(slide, title=proofs.marked(slide.title, self.provisional)) for slide in slides]

    def _slides_of(self, parts: tuple[_Part, ...]) -> Iterator[Slide]:
        for name, make, sections in parts:
            if any(section in self.sections for section in sections):
                yield from (replace(slide, section=name) for slide in make(self))

    def _opening(self) -> Iterator[Slide]:
        """The decision is the cover too, unless the title, the name and the byline need more than a line."""
        name = "" if self.case_name == self.title else self.case_name
        byline = " · ".join(filter(None, [day_text(self.date), self.author]))
        masthead = " · ".join(filter(None, [self.title, name])), byline
        decision = (
            replace(decision_slide(self), section="The decision") if "summary" in self.sections else None
        )
        if decision and text_width(" ".join(masthead), MASTHEAD_SIZE) <= BODY_WIDTH / 1.1:
            yield replace(decision, masthead=masthead, footnote=CAUTION)
            return
        solution = self.solution
        result = sentences(
            findings.result_sentence(solution),
            proofs.doubt_sentence(solution),
            findings.yardstick_sentence(solution),
        )
        yield Slide(
            self.title, result, paragraphs=(CAUTION,), cover=True, subtitles=(*filter(None, [name]), byline)
        )
        if decision:
            yield decision

    def _notes(self) -> Iterator[Slide]:
        page: list[str] = []
        used = 0.0
        for paragraph in filter(str.strip, self.notes.splitlines()):
            lines = wrapped(paragraph, TEXT_SIZE, BODY_WIDTH)
            for start in range(0, len(lines), _LINES_OF_NOTES):
                piece = lines[start : start + _LINES_OF_NOTES]
                if page and used + len(piece) > _LINES_OF_NOTES + 2:
                    yield Slide("Notes", paragraphs=tuple(page))
                    page, used = [], 0
                page.append(paragraph if len(piece) == len(lines) else " ".join(piece))
                used += len(piece) + 0.6
        if page:
            yield Slide("Notes", paragraphs=tuple(page))


def _annex_contents(slides: list[Slide], first: int) -> Slide:
    """Each part's first slide, by its number."""
    starts: dict[str, int] = {}
    for number, slide in enumerate(slides, first):
        starts.setdefault(slide.section, number)
    points = tuple((f"Slide {number}", name) for name, number in starts.items())
    return Slide(
        ANNEX, "The briefing ends here. What follows is for questions.", points=points, section=ANNEX
    )
