"""What a solve asks of the search for one kind of plan."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.kernels.bit_sets import Words
from tpd_core.solvers.monitor import Monitor

Kind = TypeVar("Kind", bound=BasePlan)


class Planner(Protocol):
    @property
    def plan(self) -> BasePlan:
        """The best so far. There is one from the start."""

    @property
    def plots(self) -> Words:
        """The worst that were found against it."""

    @property
    def earlier(self) -> BasePlan | None:
        """The warm start's plan, if it was taken as the starting point."""

    def resume(self, earlier: Solution) -> None:
        """Take the earlier plan as it is, since it was made for this very game."""

    def sketch(self, allowed: Monitor) -> None:
        """Make a first plan, quickly."""

    def improve(self, allowed: Monitor, on_gain: Callable[[], None]) -> None:
        """Look for better plans, until they stop coming or the time is gone."""

    def polish(self, known: Words, allowed: Monitor) -> None:
        """Drop those who are hardly ever watched, and settle the rest finely, against these plots too."""


def earlier_plan(
    game: Game, options: SolveOptions, warm_start: Solution | None, kind: type[Kind]
) -> Kind | None:
    """The warm start's, if it is of this kind, and of much the same people and resources.

    Another seed asks for another plan.
    """
    if warm_start is None or not isinstance(warm_start.plan, kind) or warm_start.options.seed != options.seed:
        return None
    shared = len(warm_start.game.network.index.keys() & game.network.index.keys())
    is_near = abs(warm_start.game.list_size - game.list_size) <= max(1, game.list_size // 4)
    return warm_start.plan.on(game.network) if is_near and 2 * shared > len(game.network) else None
