"""A case: all that an analyst keeps about one network."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Literal

from tpd_core.model.authorities import Authorities
from tpd_core.model.checks import check_kind, checked_chance, checked_count, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.game import DEFAULT_DELTA, Game
from tpd_core.model.history import HistoryEntry
from tpd_core.model.network import Network, Positions
from tpd_core.model.plots import PlotOfConcern
from tpd_core.model.read_only import ReadOnlyDict
from tpd_core.model.recent_changes import RecentChange
from tpd_core.model.records.records import Records
from tpd_core.model.saved_results import SavedResults
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.model.view import View

Period = Literal["day", "week"]

BRIEFING_SECTIONS = (
    "summary",
    "changes",
    "network",
    "plan",
    "plot",
    "comparison",
    "resources",
    "schedule",
    "assumptions",
)
# The plan works only while the draw is secret.
_USUAL_SECTIONS = tuple(section for section in BRIEFING_SECTIONS if section != "schedule")

_LONGEST_FILE_STEM = 50


@dataclass(frozen=True)
class Settings:
    """The rules of the game, apart from its network.

    Parameters:
        resources: None means the default for the network's size.
        delta, must_watch, cannot_watch, detection, largest_plot, shortlist: As in a `Game`.

    >>> from tpd_core import Settings, random_network
    >>> Settings(delta=0.2).game(random_network("rt", 20)).resources
    4
    """

    resources: int | None = None
    delta: float = DEFAULT_DELTA
    must_watch: tuple[str, ...] = ()
    cannot_watch: tuple[str, ...] = ()
    detection: float = 1.0
    largest_plot: int | None = None
    shortlist: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "detection", checked_chance(self.detection, "The detection chance"))
        if self.largest_plot is not None:
            object.__setattr__(
                self, "largest_plot", checked_count(self.largest_plot, "The largest plot", least=1)
            )
        if self.shortlist is not None:
            object.__setattr__(self, "shortlist", checked_items(self.shortlist, "The shortlist"))

    @classmethod
    def of(cls, game: Game) -> "Settings":
        return cls(**{rule.name: getattr(game, rule.name) for rule in fields(cls)})

    def game(self, network: Network) -> Game:
        return Game(network, **vars(self))


@dataclass(frozen=True)
class Schedule:
    """One drawn watch list a period, as `draw_schedule` makes it.

    Attributes:
        start: The first day.
        period: "day" or "week".
        lists: The ids to watch in each period.
        drawn_from: The plan's `digest`, so that a schedule which has outlived its plan can be marked.
        seed: None for the operating system's randomness.
        teams: The name of each person's team, by id, team by team. Empty for a plan of watch lists.
        earlier: The draws that this one followed, oldest first, each cut off where the next began.
        end: The last day of a draw that was cut off, which can be within a week.
        days_off: Each day on which a team is off, with the team's name.
        missed: The tasks that were not carried out: the period's first day, and the id.
        withdrawals: The period's first day, the id and the reason. It is what counts for a past period.
        labels: The names of those drawn, by id, for when they have left the network.

    >>> from datetime import date
    >>> from tpd_core import Plan, draw_schedule
    >>> draw_schedule(Plan(["a"], [[True]], [1.0]), 2, date(2030, 1, 1), "week").dates[-1]
    datetime.date(2030, 1, 8)
    """

    start: datetime.date
    period: Period
    lists: tuple[tuple[str, ...], ...]
    drawn_from: str
    seed: int | None = None
    teams: Mapping[str, str] = field(default_factory=dict, hash=False)
    earlier: tuple["Schedule", ...] = ()
    end: datetime.date | None = None
    days_off: tuple[tuple[datetime.date, str], ...] = ()
    missed: tuple[tuple[datetime.date, str], ...] = ()
    withdrawals: tuple[tuple[datetime.date, str, str], ...] = ()
    labels: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("teams", "labels"):
            check_kind(getattr(self, name), Mapping, f"A schedule's {name}")
            object.__setattr__(self, name, ReadOnlyDict(getattr(self, name)))

    @property
    def draws(self) -> tuple["Schedule", ...]:
        """The earlier draws, and then this one."""
        return (*self.earlier, self)

    def with_each_draw(self, change: Callable[["Schedule"], "Schedule"]) -> "Schedule":
        return replace(change(self), earlier=tuple(map(change, self.earlier)))

    @property
    def last_days(self) -> tuple[datetime.date, ...]:
        rest, end = datetime.timedelta(days=6 if self.period == "week" else 0), self.end or datetime.date.max
        return tuple(first + min(rest, end - first) for first in self.dates)

    @property
    def dates(self) -> tuple[datetime.date, ...]:
        step = datetime.timedelta(days=7 if self.period == "week" else 1)
        return tuple(self.start + number * step for number in range(len(self.lists)))


@dataclass(frozen=True)
class BriefingSettings:
    """What a case's briefing holds.

    Parameters:
        title: On the cover.
        notes: The analyst's own remarks, shown after the first slide.
        sections: Any of "summary", "changes", "network", "plan", "plot", "comparison", "resources",
            "schedule" and "assumptions". The default is all but the schedule, which is secret.
        anonymise: Whether to replace every name with a code, and leave out the case's name and the author.
        author: On the cover.
        marking: A handling marking, such as "OFFICIAL", repeated on every slide and tasking sheet.
        date: On the cover. None means the day on which the briefing is written.
        until: The last day that the decision is asked for. None leaves it to the authorities or the schedule.

    >>> from tpd_core import BriefingSettings
    >>> BriefingSettings("Heron", sections=["plan", "plot"]).sections
    ('plan', 'plot')
    """

    title: str = "Monitoring plan"
    notes: str = ""
    sections: tuple[str, ...] = _USUAL_SECTIONS
    anonymise: bool = False
    author: str = ""
    marking: str = ""
    date: datetime.date | None = None
    until: datetime.date | None = None

    def __post_init__(self) -> None:
        for name in ("title", "notes", "author", "marking"):
            check_kind(getattr(self, name), str, f"A briefing's {name}")
        if self.date is not None:
            check_kind(self.date, datetime.date, "A briefing's date")
        if self.until is not None and type(self.until) is not datetime.date:
            raise InputError(f"A briefing's last day must be a date, not {self.until!r}.")
        check_kind(self.anonymise, bool, "Whether to anonymise")
        object.__setattr__(self, "sections", checked_items(self.sections, "A briefing's sections"))
        for section in self.sections:
            if section not in BRIEFING_SECTIONS:
                raise InputError(
                    f"A briefing has no section {section!r}. Choose from: {', '.join(BRIEFING_SECTIONS)}."
                )


@dataclass(frozen=True)
class Case:
    """A network with its layout, settings and results. `Case.of(solution)` is the easy way to make one.

    Parameters:
        network: The people and their ties.
        positions: Where each person is drawn, by id. Those left out are placed for you.
        settings, options: The rules of the game, and how to solve it.
        solution: It counts only while it matches the settings: read it through `current_solution`.
        schedule: The watch lists that were drawn.
        pinned: An earlier scenario to compare with, which carries its own game.
        briefing: What `write_briefing` includes.
        name: On the briefing's cover, and in the names of the case's files. Empty means the network's.
        todays_list: The ids of those who are watched now, to compare the plan with.
        view: The colours, sizes and filters of its pictures.
        authorities: How its shortlist is chosen, and when each person's authority ends.
        plots_of_concern: Groups that the analyst wants every plan to be tried against.
        records: What its files said and what the analyst decided, so that more files can be added.
        history: What was done to it, oldest first.
        recent_changes: What its latest records changed, and then each marking since.
        results: What the dashboard has worked out beside the plan. Cases are equal whatever these are.

    >>> from dataclasses import replace
    >>> from tpd_core import Case, Game, draw_schedule, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> replace(Case.of(solution), schedule=draw_schedule(solution.plan, 14))
    <Case of 19 people, solution, schedule>
    """

    network: Network
    positions: Positions = field(default_factory=dict, hash=False)
    settings: Settings = field(default_factory=Settings)
    options: SolveOptions = field(default_factory=SolveOptions)
    solution: Solution | None = None
    schedule: Schedule | None = None
    pinned: Solution | None = None
    briefing: BriefingSettings = field(default_factory=BriefingSettings)
    name: str = ""
    todays_list: tuple[str, ...] = ()
    view: View = field(default_factory=View)
    authorities: Authorities = field(default_factory=Authorities)
    plots_of_concern: tuple[PlotOfConcern, ...] = ()
    records: Records = field(default_factory=Records, hash=False)
    history: tuple[HistoryEntry, ...] = ()
    recent_changes: tuple[RecentChange, ...] = ()
    results: SavedResults = field(default_factory=SavedResults, compare=False)

    def __post_init__(self) -> None:
        check_kind(self.network, Network, "A case's network")
        check_kind(self.positions, Mapping, "A case's positions")
        check_kind(self.name, str, "A case's name")
        check_kind(self.results, SavedResults, "A case's results")
        check_kind(self.view, View, "A case's view")
        check_kind(self.authorities, Authorities, "A case's authorities")
        object.__setattr__(
            self, "plots_of_concern", checked_items(self.plots_of_concern, "The plots of concern")
        )
        for plot in self.plots_of_concern:
            check_kind(plot, PlotOfConcern, "Each plot of concern")
        check_kind(self.records, Records, "A case's records")
        object.__setattr__(self, "history", checked_items(self.history, "A case's history"))
        for entry in self.history:
            check_kind(entry, HistoryEntry, "Each entry of a history")
        object.__setattr__(self, "recent_changes", checked_items(self.recent_changes, "The recent changes"))
        for change in self.recent_changes:
            check_kind(change, RecentChange, "Each recent change")
        object.__setattr__(self, "todays_list", checked_items(self.todays_list, "Today's watch list"))
        for name, kind in (("settings", Settings), ("options", SolveOptions), ("briefing", BriefingSettings)):
            check_kind(getattr(self, name), kind, f"A case's {name}")
        for name, result in (("solution", Solution), ("schedule", Schedule), ("pinned", Solution)):
            if getattr(self, name) is not None:
                check_kind(getattr(self, name), result, f"A case's {name}")

    def __repr__(self) -> str:
        # Names are sensitive, and a repr can end up in a log.
        parts = [name for name in ("solution", "schedule", "pinned") if getattr(self, name) is not None]
        return f"<Case of {len(self.network)} people{''.join(f', {name}' for name in parts)}>"

    @classmethod
    def of(cls, solution: Solution) -> "Case":
        """A new case that holds this solution, with its network and settings."""
        check_kind(solution, Solution, "What a case is made of")
        return cls(solution.game.network).with_solution(solution)

    def with_solution(self, solution: Solution) -> "Case":
        """This case with a solution of its network, and the settings and options that it was solved under."""
        check_kind(solution, Solution, "A case's solution")
        if solution.game.network.fingerprint != self.network.fingerprint:
            raise InputError("The solution is of another network: make its own case with Case.of(solution).")
        return replace(self, settings=Settings.of(solution.game), options=solution.options, solution=solution)

    def without_schedule(self) -> "Case":
        """A copy for a colleague, with nothing from which the draw could be worked out.

        The history loses its draws and marked tasks. `--seed` seeds the solver as well as the draw, so
        such a seed goes too, with any plan that it made: trying seeds until that plan came up would find it.
        """
        seeds = {draw.seed for draw in self.schedule.draws} if self.schedule else set()
        solution, pinned = (
            None if solved is None or solved.options.seed in seeds else solved
            for solved in (self.solution, self.pinned)
        )
        seed = SolveOptions().seed if self.options.seed in seeds else self.options.seed
        return replace(
            self,
            schedule=None,
            solution=solution,
            pinned=pinned,
            results=SavedResults() if seeds - {None} else self.results,
            options=replace(self.options, seed=seed),
            history=tuple(entry for entry in self.history if entry.kind not in ("draw", "tasking")),
            recent_changes=tuple(
                replace(change, before=None, old_plan=None, plan_before=None) if seeds - {None} else change
                for change in self.recent_changes
            ),
        )

    @property
    def shown_name(self) -> str:
        return self.name or self.network.name or "Untitled case"

    @property
    def watched_today(self) -> list[str]:
        """Today's list without those who have left the network. They stay on it, in case they come back."""
        return [person for person in self.todays_list if person in self.network.index]

    def file_name(self, ending: str, part: str = "") -> str:
        """A name for one of the case's files that any system accepts: "Heron-schedule.csv"."""
        stem = re.sub(r"\W+", "-", unicodedata.normalize("NFC", self.shown_name))[:_LONGEST_FILE_STEM]
        return "-".join(filter(None, [stem.strip("-") or "case", part])) + ending

    def game(self) -> Game:
        return self.settings.game(self.network)

    @property
    def current_solution(self) -> Solution | None:
        """The stored solution, if it is of this network under these settings."""
        if self.solution is None or self.solution.game.network.fingerprint != self.network.fingerprint:
            return None
        return self.solution if self.solution.game.key == self.game().key else None
