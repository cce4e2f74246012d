"""A case: all that an analyst keeps about one network."""

import datetime
from dataclasses import dataclass, field
from typing import Literal

from tpd_core.game import DEFAULT_DELTA, Game
from tpd_core.network import Network, Positions
from tpd_core.solution import Solution, SolveOptions

Period = Literal["day", "week"]

BRIEFING_SECTIONS = ("network", "plan", "plot", "comparison", "resources", "schedule", "assumptions")


@dataclass(frozen=True)
class Settings:
    """The rules of the game. `resources` of None means the default for the network's size."""

    resources: int | None = None
    delta: float = DEFAULT_DELTA
    must_watch: tuple[str, ...] = ()
    cannot_watch: tuple[str, ...] = ()

    @classmethod
    def of(cls, game: Game) -> "Settings":
        return cls(game.resources, game.delta, game.must_watch, game.cannot_watch)

    def game(self, network: Network) -> Game:
        return Game(network, self.resources, self.delta, self.must_watch, self.cannot_watch)


@dataclass(frozen=True)
class Schedule:
    """One drawn watch list a period, from `start` on.

    `drawn_from` is the digest of the plan that it was drawn from, so that a schedule which has
    outlived its plan can be marked. `seed` is None for the operating system's randomness.
    """

    start: datetime.date
    period: Period
    lists: tuple[tuple[str, ...], ...]
    drawn_from: str
    seed: int | None = None

    @property
    def dates(self) -> tuple[datetime.date, ...]:
        step = datetime.timedelta(days=7 if self.period == "week" else 1)
        return tuple(self.start + number * step for number in range(len(self.lists)))


@dataclass(frozen=True)
class BriefingSettings:
    title: str = "Monitoring plan"
    notes: str = ""
    sections: tuple[str, ...] = BRIEFING_SECTIONS
    anonymise: bool = False


@dataclass(frozen=True)
class Case:
    """A network with its layout, settings and results.

    `solution` counts only while it matches the settings: read it through `current_solution`.
    `pinned` is an earlier scenario to compare with, and carries its own game.
    """

    network: Network
    positions: Positions = field(default_factory=dict, hash=False)
    settings: Settings = field(default_factory=Settings)
    options: SolveOptions = field(default_factory=SolveOptions)
    solution: Solution | None = None
    schedule: Schedule | None = None
    pinned: Solution | None = None
    briefing: BriefingSettings = field(default_factory=BriefingSettings)

    def game(self) -> Game:
        return self.settings.game(self.network)

    @property
    def current_solution(self) -> Solution | None:
        """The stored solution, if it is of this network under these settings."""
        if self.solution is None or self.solution.game.network.fingerprint != self.network.fingerprint:
            return None
        return self.solution if self.solution.game.key == self.game().key else None
