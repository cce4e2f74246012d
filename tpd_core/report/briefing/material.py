"""What a briefing's slides are made from: a solved case, the figures gathered for it, and its names."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from tpd_core.analysis.briefing import levels_to_try, places_to_try, shows_gain, shows_more
from tpd_core.analysis.comparison import Strategy, unjudged
from tpd_core.analysis.concerns import TriedPlot, try_concerns
from tpd_core.analysis.recent_changes import latest_records
from tpd_core.analysis.sweep import SweepPoint, unsolved
from tpd_core.baselines import BASELINES
from tpd_core.model.case import Case
from tpd_core.model.recent_changes import OldPlan
from tpd_core.model.solution import Solution
from tpd_core.model.text import and_more
from tpd_core.report.briefing.anonymity import Redactor
from tpd_core.report.briefing.names import Names
from tpd_core.report.briefing.slide import ASIDE_WIDTH, Aside
from tpd_core.report.drawing.coded_view import with_coded_attributes
from tpd_core.report.drawing.network import Drawing
from tpd_core.report.drawing.positions import complete_positions
from tpd_core.report.drawing.shapes import shortened

ASIDE_ROWS = 12
NOT_WORKED_OUT = "Incomplete: this has not been worked out."


@dataclass(frozen=True)
class Material:
    """The figures are those of `gather`. A slide that lacks one says so.

    `provisional` marks every slide, for a plan whose solve is still running.
    """

    case: Case
    solution: Solution
    baselines: Sequence[Strategy] = ()
    sweep: Sequence[SweepPoint] = ()
    provisional: bool = False
    today: Strategy | None = None
    more_places: Solution | None = None
    old_plan: OldPlan | None = None
    redactor: Redactor | None = field(default=None, compare=False, repr=False)

    @cached_property
    def names(self) -> Names:
        return Names(self.case, self.solution, self.provisional, self.redactor)

    @property
    def labels(self) -> Mapping[str, str]:
        return self.names.labels

    @cached_property
    def short_labels(self) -> dict[str, str]:
        return {person: shortened(label, 18, ASIDE_WIDTH - 66) for person, label in self.labels.items()}

    @property
    def sections(self) -> tuple[str, ...]:
        return self.case.briefing.sections

    @property
    def date(self) -> datetime.date:
        return self.case.briefing.date or datetime.date.today()

    @property
    def lacks_today(self) -> bool:
        return self.today is None and bool(self.case.watched_today)

    @property
    def lacks_places(self) -> bool:
        return self.more_places is None and places_to_try(self.case) > 0

    @property
    def lacks_old_plan(self) -> bool:
        change = latest_records(self.case)
        return self.old_plan is None and change is not None and change.plan_before is not None

    @property
    def lacks(self) -> Iterator[str]:
        """A sentence for each figure that the sections ask for, and that has not been worked out."""
        if shows_gain(self.sections) and self.lacks_today:
            yield "Today's list has not been judged."
        if shows_gain(self.sections) and (lacking := unjudged(self.baselines)):
            yield f"The comparison has {len(BASELINES) - len(lacking)} of {len(BASELINES)} baselines."
        if "changes" in self.sections and self.lacks_old_plan:
            yield "The plan from before the new records has not been judged."
        if shows_more(self.sections) and self.lacks_places:
            yield "A longer shortlist has not been tried."
        levels = levels_to_try(self.solution.game, self.sections)
        if missing := unsolved(self.sweep, levels):
            yield f"The resource sweep has {len(levels) - len(missing)} of {len(levels)} levels."

    @cached_property
    def concerns(self) -> list[TriedPlot]:
        """A plot's name may give it away, so with codes it goes by its number."""
        case = self.case
        if self.names.are_coded:
            case = replace(case, plots_of_concern=tuple(replace(p, name="") for p in case.plots_of_concern))
        return try_concerns(case, self.solution)

    @cached_property
    def coded_case(self) -> Case:
        return with_coded_attributes(self.case)

    def drawing(self, *, shows_plan: bool = True, plot: tuple[str, ...] = ()) -> Drawing:
        drawn, coverage = self.coded_case if self.names.are_coded else self.case, self.solution.plan.coverage
        return Drawing(
            drawn.network,
            self._positions,
            self.labels,
            coverage,
            plot,
            view=drawn.view,
            shows_plan=shows_plan,
        )

    def aside(self, heading: str, rows: Sequence[tuple[str, str]]) -> Aside:
        """Each row is an id and a figure."""
        shown = [(self.short_labels[person], figure) for person, figure in rows[:ASIDE_ROWS]]
        if more := and_more(len(rows), ASIDE_ROWS):
            shown.append((more, ""))
        return Aside(heading, tuple(shown))

    @cached_property
    def _positions(self) -> Mapping[str, tuple[float, float]]:
        return complete_positions(self.case.network, self.case.positions)
