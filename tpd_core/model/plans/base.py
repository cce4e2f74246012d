"""What every kind of plan can be asked."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from random import Random
from typing import Any, ClassVar, NamedTuple, Self

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.network import Network


class WatchList(NamedTuple):
    """One list of a plan.

    Attributes:
        watch: The ids of those who are watched together.
        probability: The chance that this list is drawn.

    >>> from tpd_core import Plan
    >>> Plan(["a", "b"], [[True, False]], [1.0]).lists
    (WatchList(watch=('a',), probability=1.0),)
    """

    watch: tuple[str, ...]
    probability: float


class Caseload(NamedTuple):
    """One team's people.

    Attributes:
        team: Its name.
        people: Each one's chance of being drawn, by id, likeliest first.

    >>> from tpd_core import CaseloadPlan
    >>> CaseloadPlan(["a", "b"], ["North"], [0, 0], [0.25, 0.75]).caseloads
    (Caseload(team='North', people={'b': 0.75, 'a': 0.25}),)
    """

    team: str
    people: dict[str, float]


class BasePlan(ABC):
    """A random choice of whom to watch. Code outside the solvers asks a plan for nothing but this.

    It is a type to check against, and not one to extend outside TPD: it may gain operations.

    Attributes:
        ids: Everyone in the plan's network, in order.
        has_teams: Whether each team keeps to its own people, who are then in `caseloads`.
        has_closed_form: Whether a formula gives a plot's survival. Such a plan may be unable to reach
            the lower bound, so it owes only the proof of its own worst case.

    >>> from tpd_core import BasePlan, Plan
    >>> isinstance(Plan(["a", "b"], [[True, False]], [1.0]), BasePlan)
    True
    """

    ids: tuple[str, ...]
    has_teams: ClassVar[bool] = False
    has_closed_form: ClassVar[bool] = False

    @property
    def caseloads(self) -> tuple[Caseload, ...]:
        """Each team's people. Empty unless it `has_teams`."""
        return ()

    def named(self, teams: Iterable[str]) -> Self:
        """The same plan, with other names for any teams."""
        return self

    @property
    def list_count(self) -> int:
        """How many watch lists it has to show. 0 for a plan that is not written out as lists."""
        return 0

    def likeliest_lists(self, most: int) -> tuple[WatchList, ...]:
        """The first of those, likeliest first."""
        return ()

    @property
    @abstractmethod
    def coverage(self) -> dict[str, float]:
        """Each person's probability of being watched. The dict is the caller's own copy."""

    @abstractmethod
    def survival(self, inside: Flags, detection: Floats | None = None) -> float:
        """The probability that none of these people is watched, given one flag for each of `ids`.

        With a detection chance for each of `ids`, it is the probability that none of them reveals a plot.
        """

    @abstractmethod
    def draw(self, random: Random, count: int) -> tuple[tuple[str, ...], ...]:
        """This many watch lists, each drawn independently."""

    @abstractmethod
    def on(self, network: Network) -> Self:
        """This plan in another network: people who left drop off it, and newcomers go unwatched."""

    @property
    @abstractmethod
    def size_range(self) -> tuple[int, int]:
        """The fewest and the most people that a draw can hold."""

    @property
    @abstractmethod
    def digest(self) -> str:
        """Tells this plan from any other. Saved schedules hold it, so it is the same in every release."""

    @property
    @abstractmethod
    def nbytes(self) -> int:
        """Roughly the memory that it takes."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The JSON fields that spell the plan out."""
