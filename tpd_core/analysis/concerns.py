"""How a plot of the analyst's own choosing fares, under the plan and under today's list."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.plans.lists import Plan
from tpd_core.model.plots import Plot, PlotOfConcern
from tpd_core.model.solution import ROUNDING, Solution


@dataclass(frozen=True)
class TriedPlot:
    """A group that does not adapt to the plan, as `try_plot` judges it.

    Attributes:
        name: That of the plot of concern, if it has one.
        under_plan, under_todays_list: How it fares. The second is None without such a list.
        connected, within_limit: Unless both hold, the game does not count it as a plot, so the plan's
            upper bound does not cover it.

    >>> from tpd_core import Game, Network, Person, solve, try_plot
    >>> solution = solve(Game(Network([Person("a", 3), Person("b", 1)]), resources=1), gap=1e-6)
    >>> try_plot(solution, ["a", "b"]).connected
    False
    """

    name: str
    under_plan: Plot
    under_todays_list: Plot | None
    connected: bool
    within_limit: bool

    @property
    def todays_list_does_better(self) -> bool:
        today = self.under_todays_list
        return today is not None and today.survival < self.under_plan.survival - ROUNDING

    def to_dict(self) -> dict[str, Any]:
        """The JSON form that the command line prints."""

        def figures(plot: Plot) -> dict[str, float]:
            return {"detection_probability": plot.detection_probability, "damage": plot.damage}

        return {
            "name": self.name,
            "members": list(self.under_plan.members),
            "payoff": self.under_plan.payoff,
            "connected": self.connected,
            "within_limit": self.within_limit,
            "plan": figures(self.under_plan),
            "todays_list": self.under_todays_list and figures(self.under_todays_list),
        }


def try_plot(
    solution: Solution, plot: PlotOfConcern | Iterable[str], todays_list: Iterable[str] = ()
) -> TriedPlot:
    """Work out, exactly, how often one group would be detected, and what damage it would do.

    Parameters:
        solution: Its plan and its game's rules apply.
        plot: A plot of concern, or the ids of its members.
        todays_list: The ids of those who are watched now, such as a case's `watched_today`.

    Returns:
        The figures under the plan, and under that list.

    >>> from tpd_core import Game, Network, Person, solve, try_plot
    >>> solution = solve(Game(Network([Person("a", 3), Person("b", 1)]), resources=1), gap=1e-6)
    >>> tried = try_plot(solution, ["a"], todays_list=["a"])
    >>> round(tried.under_plan.detection_probability, 2), tried.todays_list_does_better
    (0.75, True)
    """
    check_kind(solution, Solution, "What a plot is tried against")
    if not isinstance(plot, PlotOfConcern):
        plot = PlotOfConcern(checked_items(plot, "A plot's members"))
    if not plot.members:
        raise InputError("A plot needs at least one member.")
    game, watched = solution.game, checked_items(todays_list, "Today's watch list")
    inside, today = game.flags(plot.members), Plan.from_lists(game.network, [(watched, 1.0)])
    return TriedPlot(
        plot.name,
        Plot.against(game, solution.plan, inside),
        Plot.against(game, today, inside) if watched else None,
        connected=len(np.unique(game.groups(inside)[0][inside])) == 1,
        within_limit=game.largest_plot is None or len(plot.members) <= game.largest_plot,
    )


def present_concerns(case: Case) -> list[PlotOfConcern]:
    """The case's plots of concern, each with a name, and without anyone who is not in the network."""
    present = (
        PlotOfConcern(
            tuple(p for p in plot.members if p in case.network.index), plot.name or f"Plot {number}"
        )
        for number, plot in enumerate(case.plots_of_concern, start=1)
    )
    return [plot for plot in present if plot.members]


def try_concerns(case: Case, solution: Solution) -> list[TriedPlot]:
    return [try_plot(solution, plot, case.watched_today) for plot in present_concerns(case)]


def with_concern(case: Case, members: Iterable[str], name: str = "") -> Case:
    """Keep a plot with the case. If the same people are kept already, it takes their place."""
    new, kept = PlotOfConcern(tuple(members), " ".join(name.split())), case.plots_of_concern
    plots = tuple(new if set(plot.members) == set(new.members) else plot for plot in kept)
    return replace(case, plots_of_concern=plots if new in plots else (*plots, new))
