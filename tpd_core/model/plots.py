"""The attacker's strategies."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Flags
from tpd_core.model.checks import check_kind, checked_items
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan


@dataclass(frozen=True)
class Plot:
    """A connected group of people, and how it fares against one plan.

    Attributes:
        members: Their ids.
        payoff: The damage that they do if nobody detects them.
        detection_probability: The chance that one of them or more is watched, and reveals the plot.
        survival: 1 − `detection_probability`. It is kept apart because that subtraction loses the
            digits of a tiny survival, which a huge payoff then magnifies.

    >>> from tpd_core import Plot
    >>> Plot(("a", "b"), payoff=4, detection_probability=0.75).damage
    1.0
    """

    members: tuple[str, ...]
    payoff: float
    detection_probability: float
    survival: float = field(default=math.nan, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not abs(self.survival + self.detection_probability - 1) < 1e-15:
            object.__setattr__(self, "survival", 1 - self.detection_probability)

    @classmethod
    def against(cls, game: Game, plan: BasePlan, inside: Flags) -> "Plot":
        members = tuple(game.network.ids[position] for position in np.flatnonzero(inside))
        survival = plan.survival(inside, game.detection_chances)
        return cls(members, game.payoff_of_flags(inside), 1 - survival, survival)

    @property
    def damage(self) -> float:
        """The expected damage: the payoff, times the chance of going undetected."""
        return self.payoff * self.survival


class MixedPlot(NamedTuple):
    """One plot of the attacker's mixed strategy.

    Attributes:
        members: Their ids.
        probability: The chance that the attacker picks this plot.

    >>> from tpd_core import Game, Network, Person, solve
    >>> solution = solve(Game(Network([Person("a", 3), Person("b", 1)]), resources=1), gap=1e-6)
    >>> sorted((plot.members, round(plot.probability, 2)) for plot in solution.attacker_mix)
    [(('a',), 0.25), (('b',), 0.75)]
    """

    members: tuple[str, ...]
    probability: float


@dataclass(frozen=True)
class PlotOfConcern:
    """A group that the analyst fears, whether or not it is the worst that the plan allows.

    Parameters:
        members: Their ids. They need not be connected.
        name: What screens call it, if anything.

    >>> from tpd_core import PlotOfConcern
    >>> PlotOfConcern(["Ana", "Bo", "Ana"], "The northern cell").members
    ('Ana', 'Bo')
    """

    members: tuple[str, ...]
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "members", tuple(dict.fromkeys(checked_items(self.members, "A plot's members")))
        )
        check_kind(self.name, str, "A plot's name")
