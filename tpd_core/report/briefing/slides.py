"""The story of a solved case, as slides that the HTML file and the deck both show."""

import datetime
import secrets
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tpd_core.analysis.comparison import Strategy, ranked
from tpd_core.analysis.concerns import TriedPlot, try_concerns
from tpd_core.analysis.schedule import Tasking, draw_schedule, is_drawn_from
from tpd_core.analysis.sweep import SweepPoint, resource_levels, shown_baselines
from tpd_core.model.case import BRIEFING_SECTIONS, Case
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution
from tpd_core.model.teams import NO_TEAMS
from tpd_core.model.text import and_more, counted, listed
from tpd_core.report import colours, rivals
from tpd_core.report.briefing import summary
from tpd_core.report.briefing.anonymity import person_codes, redacted, redacted_marking
from tpd_core.report.briefing.slide import ASIDE_WIDTH, BODY_WIDTH, MARKING_SIZE, TEXT_SIZE, Aside, Slide
from tpd_core.report.briefing.withheld import withheld_names, withheld_values
from tpd_core.report.charts.contents import Grid, comparison_bars, grid_of, resource_curves
from tpd_core.report.drawing.caseloads import CaseloadDrawing
from tpd_core.report.drawing.coded_view import legend_codes, with_coded_attributes
from tpd_core.report.drawing.network import Drawing
from tpd_core.report.drawing.positions import complete_positions
from tpd_core.report.drawing.shapes import shortened, wrapped
from tpd_core.report.tasking import cures, withdrawn_sentence
from tpd_core.report.words import assumptions, caseloads, findings, numbers, plots, proofs, what_ifs

SECTION_TITLES = dict(
    zip(
        BRIEFING_SECTIONS,
        (
            "Summary",
            "What has changed",
            "The network",
            "The plan",
            "The worst remaining plot",
            "Against the usual rankings",
            "What more resources would buy",
            "The schedule",
            "Assumptions, and what is proven",
        ),
        strict=True,
    )
)
CAUTION = (
    "Capabilities and ties are the analyst's estimates. Coverage says where watching does most good under "
    "those estimates, and is no evidence about any person."
)

_GRID_ROWS, _GRID_COLUMNS, _GRID_SLIDES = 17, 14, 3
_ASIDE_ROWS = 12
_LINES_OF_NOTES = 13
_CONCERNS_A_SLIDE, _MEMBERS_NAMED = 4, 5
# The example schedule cannot be predicted, yet stays the same while a briefing fills in.
_EXAMPLE_SEED = secrets.randbits(63)


@dataclass(frozen=True)
class Briefing:
    """`baselines` and `sweep` are needed only for the sections that show them.

    `provisional` marks every slide, for a plan whose solve is still running. `today` is the judgement of
    the case's `todays_list`.
    """

    case: Case
    solution: Solution
    baselines: Sequence[Strategy] = ()
    sweep: Sequence[SweepPoint] = ()
    provisional: bool = False
    today: Strategy | None = None

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """How each id is shown, including any who left the network but are still on the schedule."""
        network, anonymise = self.case.network, self.case.briefing.anonymise
        labels = person_codes(network, self.solution.plan) if anonymise else network.labels
        departed = {p: f"Removed {n}" if anonymise else p for n, p in enumerate(self._departed, start=1)}
        return {**labels, **departed}

    @cached_property
    def title(self) -> str:
        return shortened(self._own_words(self.case.briefing.title), 1, 250) or "Monitoring plan"

    @cached_property
    def notes(self) -> str:
        return self._own_words(self.case.briefing.notes)

    @property
    def case_name(self) -> str:
        """Empty with codes for names: an operation's name gives it away, and has no code."""
        return "" if self.case.briefing.anonymise else shortened(self.case.shown_name, 30, BODY_WIDTH)

    @property
    def author(self) -> str:
        return "" if self.case.briefing.anonymise else shortened(self.case.briefing.author, 22, 900)

    @cached_property
    def marking(self) -> str:
        return shortened(
            redacted_marking(self.case.briefing.marking, self._own_words), MARKING_SIZE, BODY_WIDTH
        )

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
            for coded, real in zip(self._concerns, try_concerns(self.case, self.solution), strict=True)
            if coded.name != real.name
        ]
        return [*renamed, *legend_codes(self.case, self._coded.view)]

    def file_name(self, ending: str, part: str = "briefing") -> str:
        return part + ending if self.case.briefing.anonymise else self.case.file_name(ending, part)

    def drawing(self, *, shows_plan: bool = True, plot: tuple[str, ...] = ()) -> Drawing:
        network, view, coverage = self._drawn.network, self._drawn.view, self.solution.plan.coverage
        return Drawing(
            network, self._positions, self.labels, coverage, plot, view=view, shows_plan=shows_plan
        )

    def slides(self) -> list[Slide]:
        sections = {
            "summary": self._summary,
            "network": self._network,
            "plan": self._plan,
            "plot": self._plot,
            "comparison": self._comparison,
            "resources": self._resources,
            "schedule": self._schedule,
            "assumptions": self._assumptions,
        }
        slides = [self._cover(), *self._notes()]
        for name, make in sections.items():
            if name in self.case.briefing.sections:
                slides += (replace(slide, section=SECTION_TITLES[name]) for slide in make())
        return [replace(slide, title=proofs.marked(slide.title, self.provisional)) for slide in slides]

    @cached_property
    def _positions(self) -> Mapping[str, tuple[float, float]]:
        return complete_positions(self.case.network, self.case.positions)

    @cached_property
    def _coded(self) -> Case:
        return with_coded_attributes(self.case)

    @property
    def _drawn(self) -> Case:
        return self._coded if self.case.briefing.anonymise else self.case

    @cached_property
    def _withheld(self) -> tuple[set[str], set[str]]:
        return withheld_names(self.case, self.solution), withheld_values(self.case)

    @cached_property
    def _concerns(self) -> list[TriedPlot]:
        """A plot's name may give it away, so with codes it goes by its number."""
        case = self.case
        if case.briefing.anonymise:
            case = replace(case, plots_of_concern=tuple(replace(p, name="") for p in case.plots_of_concern))
        return try_concerns(case, self.solution)

    @cached_property
    def _short_labels(self) -> dict[str, str]:
        return {person: shortened(label, 18, ASIDE_WIDTH - 66) for person, label in self.labels.items()}

    @cached_property
    def _departed(self) -> list[str]:
        lists = self.case.schedule.lists if self.case.schedule else ()
        return list(dict.fromkeys(p for watch in lists for p in watch if p not in self.case.network.index))

    def _own_words(self, text: str) -> str:
        if not self.case.briefing.anonymise:
            return text
        return redacted(text, self.case.network, self.labels, *self._withheld)

    def _aside(self, heading: str, rows: Sequence[tuple[str, str]]) -> Aside:
        shown = [(self._short_labels[person], figure) for person, figure in rows[:_ASIDE_ROWS]]
        if more := and_more(len(rows), _ASIDE_ROWS):
            shown.append((more, ""))
        return Aside(heading, tuple(shown))

    def _cover(self) -> Slide:
        solution, date = self.solution, self.case.briefing.date or datetime.date.today()
        result = (
            proofs.result_sentence(solution),
            proofs.doubt_sentence(solution),
            findings.yardstick_sentence(solution),
        )
        byline = " · ".join(filter(None, [f"{date.day} {date:%B %Y}", self.author]))
        subtitles = (byline,) if self.case_name in ("", self.title) else (self.case_name, byline)
        return Slide(
            self.title, " ".join(filter(None, result)), paragraphs=(CAUTION,), cover=True, subtitles=subtitles
        )

    def _summary(self) -> Iterator[Slide]:
        solution = self.solution
        points = (
            ("Proposal", summary.proposal(solution, self._short_labels)),
            ("Effect", summary.effect(solution, self._short_labels)),
            ("Alternatives", summary.alternatives(solution, self.baselines, self.today)),
            *([("Plots of concern", f"{plots.concerns_finding(self._concerns)}.")] if self._concerns else []),
            ("One more team", summary.one_more_team(solution, self.sweep)),
            ("How sure", summary.confidence(solution, self.provisional)),
        )
        yield Slide(findings.summary_finding(solution), points=points)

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

    def _network(self) -> Iterator[Slide]:
        network = self.case.network
        lead = (
            f"{numbers.people(len(network))} and {counted(len(network.ties), 'tie')}. "
            f"Any connected group{proofs.of_limited_size(self.solution.game)} could form a plot. "
            "Its damage grows with its capabilities and its ties."
        )
        aside = None
        for heading, scores in (("Most capable", network.capabilities), ("Most ties", network.degrees)):
            if leaders := _leaders(dict(zip(network.ids, scores.tolist(), strict=True))):
                aside = self._aside(heading, [(person, f"{score:.3g}") for person, score in leaders])
                break
        yield Slide(findings.network_finding(self.solution.game), lead, self.drawing(shows_plan=False), aside)

    def _caseloads(self, plan: BasePlan) -> CaseloadDrawing:
        if self.case.briefing.anonymise:
            plan = plan.named(NO_TEAMS.names_for(len(plan.caseloads)))
        teams = plan.caseloads
        fills = {p: colours.team_colour(n) for n, (_, people) in enumerate(teams) for p in people}
        return CaseloadDrawing(replace(self.drawing(), team_colours=fills), teams)

    def _plan(self) -> Iterator[Slide]:
        title = findings.plan_finding(self.solution)
        if (plan := self.solution.plan).has_teams:
            lead = f"{caseloads.HOW_CASELOADS_WORK} {proofs.known_sentence(self.solution)}"
            yield Slide(title, lead, self._caseloads(plan))
            return
        lead = (
            f"Each period, a list of {numbers.people(self.solution.game.list_size)} is drawn at random. "
            "A person's coverage is their chance of being on it."
        )
        watched = sorted(self.solution.plan.coverage.items(), key=lambda item: -item[1])[:_ASIDE_ROWS]
        yield Slide(
            title,
            lead,
            self.drawing(),
            self._aside("Most watched", [(p, numbers.percent(c)) for p, c in watched]),
        )

    def _plot(self) -> Iterator[Slide]:
        plot, coverage = self.solution.best_response, self.solution.plan.coverage
        members = sorted(plot.members, key=lambda person: -coverage[person])
        aside = self._aside("Members' coverage", [(p, numbers.percent(coverage[p])) for p in members])
        lead = f"{proofs.worst_plot_sentence(self.solution, plot)} {proofs.worst_plot_claim(self.solution)}"
        if self.solution.bottleneck:
            lead = proofs.bottleneck_sentence(self.solution, self._short_labels)
        yield Slide(findings.plot_finding(self.solution), lead, self.drawing(plot=plot.members), aside)

    def _comparison(self) -> Iterator[Slide]:
        shown, missing = rivals.shortlist(self.baselines), rivals.unjudged_sentence(self.baselines)
        lead = [
            "Worst-case damage when the attacker knows the rule; lower is better.",
            missing or f"The strongest of all {len(self.baselines)} rivals is shown.",
        ]
        if any(baseline.overstated and baseline not in shown for baseline in self.baselines):
            lead.append("Some not shown were overstated by sampling, and may be stronger.")
        elif any(baseline.sampled for baseline in shown):
            lead.append("“About” figures rest on sampling, and can be overstated.")
        if any("estimated" in baseline.note for baseline in shown):
            lead.append("Some scores are estimates.")
        title = SECTION_TITLES["comparison"]
        if best := rivals.strongest(self.baselines):
            title = findings.rival_finding("The strongest simple rule", best, self.solution)
        if self.today:
            shown.append(self.today)
        yield Slide(_marked(title, missing), " ".join(lead), comparison_bars(ranked(self.solution, shown)))
        yield from self._plots_of_concern()

    def _plots_of_concern(self) -> Iterator[Slide]:
        points = []
        for number, tried in enumerate(self._concerns, start=1):
            heading, name = f"Plot {number}", shortened(tried.name, TEXT_SIZE, BODY_WIDTH / 2)
            members = listed([self._short_labels[p] for p in tried.under_plan.members], _MEMBERS_NAMED)
            who = members if name == heading else f"{name}: {members}"
            points.append((heading, f"{who}. {plots.tried_sentence(tried)}"))
        for start in range(0, len(points), _CONCERNS_A_SLIDE):
            shown = tuple(points[start : start + _CONCERNS_A_SLIDE])
            yield Slide(plots.concerns_finding(self._concerns), points=shown)

    def _resources(self) -> Iterator[Slide]:
        game, shown = self.solution.game, shown_baselines(self.solution.game)
        missing = what_ifs.sweep_lacks(self.sweep, resource_levels(game), shown)
        title = findings.one_more_finding(self.sweep, game.list_size) or SECTION_TITLES["resources"]
        if not self.sweep:
            yield Slide(_marked(title, missing), missing)
            return
        answer = what_ifs.sweep_sentence(self.sweep, game.list_size)
        yield Slide(
            _marked(title, missing),
            f"{answer} {missing or what_ifs.sweep_caveat(self.sweep, shown)}",
            resource_curves(self.sweep, game.list_size, shown),
        )

    def _schedule(self) -> Iterator[Slide]:
        title = "The schedule works only while it is secret"
        if self.provisional and self.case.schedule is None:
            yield Slide(title, "No schedule is drawn from a provisional plan.")
            return
        schedule = self.case.schedule or draw_schedule(
            self.solution.plan, _GRID_COLUMNS, datetime.date.today(), seed=_EXAMPLE_SEED
        )
        lead = f"Who is watched each {schedule.period}. Anyone who sees this can plot around it."
        if self.case.schedule is None:
            lead = (
                "An example of who might be watched each day. No schedule has been drawn for this case yet."
            )
        elif not is_drawn_from(schedule, self.solution.plan):
            lead = (
                "This schedule was drawn from an earlier plan, "
                "so the figures in this briefing do not apply to it."
            )
        tasking = Tasking.of(schedule, self.case)
        if withdrawn := tasking.still_withdrawn:
            labels = self._short_labels if self.case.briefing.anonymise else {}
            lead += (
                f" {withdrawn_sentence(withdrawn, labels, most=3)} {cures(withdrawn, 'Draw a new schedule.')}"
            )
        if (watched := tasking.watched) != tasking.schedule:
            lead += " Teams' days off and tasks that were not carried out are left blank."
        grid = grid_of(
            watched, self.labels if self.case.briefing.anonymise else {**tasking.labels, **self.labels}
        )
        columns = tuple(f"{date.day} {date:%b}" for date in schedule.dates[:_GRID_COLUMNS])
        rows = [(label, cells[:_GRID_COLUMNS]) for label, cells in grid.rows if any(cells[:_GRID_COLUMNS])]
        if len(columns) < len(grid.columns) or len(rows) > _GRID_ROWS * _GRID_SLIDES:
            rows = rows[: _GRID_ROWS * _GRID_SLIDES]
            lead += (
                f" Shown: {len(columns)} of {len(grid.columns):,} {schedule.period}s, "
                f"{len(rows)} of {numbers.people(len(grid.rows))}."
            )
        starts = range(0, max(1, len(rows)), _GRID_ROWS)
        for number, start in enumerate(starts, start=1):
            part = f" ({number} of {len(starts)})" if len(starts) > 1 else ""
            yield Slide(title + part, lead, Grid(columns, tuple(rows[start : start + _GRID_ROWS])))

    def _assumptions(self) -> Iterator[Slide]:
        solution, game = self.solution, self.solution.game
        known, detection, attacker = assumptions.model_limits(game)
        proof = proofs.provisional_sentence(solution) if self.provisional else proofs.proof_sentence(solution)
        damage = (
            f"The plotters' total capability, plus δ = {game.delta:g} times the capabilities at both ends of "
            "each tie between them, weighted by its strength."
        )
        points = {
            "Proof": f"{proof} {proofs.PROOF_IS_OF_THE_MODEL}",
            "The network": known,
            "Detection": detection,
            "The attacker": f"{attacker} {assumptions.FIXED_LIST_CAN_WIN}",
            "Size of plots": assumptions.plot_size_sentence(game),
            "The shortlist": assumptions.shortlist_sentence(game),
            "Damage": damage,
            "Overrides": findings.overrides_sentence(game, self._short_labels),
        }
        yield Slide(
            findings.proof_finding(solution), points=tuple(point for point in points.items() if point[1])
        )


def _marked(title: str, missing: str) -> str:
    return f"{title} (incomplete)" if missing else title


def _leaders(scores: Mapping[str, float]) -> list[tuple[str, float]]:
    """The highest scorers who fit an aside, without any who tie with someone left out or with the lowest."""
    ranking = sorted(scores.items(), key=lambda item: -item[1])
    _, cut = ranking[min(_ASIDE_ROWS, len(ranking) - 1)]
    return [(person, score) for person, score in ranking if score > cut]
