"""What every kind of plan can be asked."""

from abc import ABC, abstractmethod
from random import Random
from typing import Any, Self

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.network import Network


class BasePlan(ABC):
    """A random choice of whom to watch. Code outside the solvers asks a plan for nothing but this.

    It is a type to check against, and not one to extend outside TPD: it may gain operations.

    Attributes:
        ids: Everyone in the plan's network, in order.

    >>> from tpd_core import BasePlan, Plan
    >>> isinstance(Plan(["a", "b"], [[True, False]], [1.0]), BasePlan)
    True
    """

    ids: tuple[str, ...]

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
