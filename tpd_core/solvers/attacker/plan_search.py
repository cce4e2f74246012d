"""What the searches for plots need of one plan, whatever its kind."""

from typing import Protocol

from tpd_core.model.arrays import Floats
from tpd_core.model.plans.base import BasePlan
from tpd_core.solvers.attacker.exposure import Exposure
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.kernels.graph import Graph


class PlanSearch(Protocol):
    graph: Graph

    @property
    def plan(self) -> BasePlan: ...

    @property
    def unwatched(self) -> Floats:
        """Each person's survival as a plot alone, to within a thousandth of itself."""

    def damages(self, plots: Words, payoffs: Floats, worst_known: float) -> Floats:
        """Exact for those that may be the worst, and nearly so for the rest."""

    def exposure(self) -> Exposure:
        """A new one, for one thread's annealing."""

    def search_roots(self, roots: Roots, budget: int, stop: StopFlag) -> int:
        """The exact search. Several threads may call it at once. Returns the work done."""
