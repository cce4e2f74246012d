"""The price of keeping some teams always on the same people, and what that buys against known plots."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from tpd_core.analysis.concerns import TriedPlot, try_concerns
from tpd_core.analysis.steps import Runner
from tpd_core.analysis.sweep import brief_plan
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution

TODAY = "todays-list"
RANKINGS = {"degree": "The best connected", "capability": "The most capable", TODAY: "Today's watch list"}
_MOST_ROWS = 11


class CoreRow(NamedTuple):
    """The plan with one fixed core. Its game's `must_watch` is that core, and anyone else who must be."""

    solution: Solution
    concerns: Sequence[TriedPlot]

    @property
    def core(self) -> tuple[str, ...]:
        return self.solution.game.must_watch

    @property
    def detection(self) -> float | None:
        """The mean over the plots of concern, if there are any."""
        chances = [tried.under_plan.detection_probability for tried in self.concerns]
        return fmean(chances) if chances else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "must_watch": list(self.core),
            "lower_bound": self.solution.lower_bound,
            "damage": self.solution.damage,
            "upper_bound": self.solution.upper_bound,
            "people_ever_watched": self.solution.people_ever_watched,
            "plots_of_concern": [tried.to_dict() for tried in self.concerns],
        }


def cores(case: Case, ranking: str) -> list[tuple[str, ...]]:
    """Ever more of the top people. Those who must be watched stay, unless they are such a core themselves."""
    game = case.game()
    top = _ranked(game, ranking, case.watched_today)
    applied = set(takewhile(game.must_watch.__contains__, top))
    kept = [person for person in game.must_watch if person not in applied]
    top = [person for person in top if person not in kept][: game.list_size - len(kept)]
    sizes = {*np.linspace(0, len(top), _MOST_ROWS).round().astype(int).tolist(), len(applied)}
    return [(*kept, *top[:size]) for size in sorted(sizes)]


def price_cores(run: Runner, case: Case, solution: Solution, ranking: str) -> list[CoreRow | None]:
    """A row for each of the `cores`, or None for one that is not solved yet."""
    games = [replace(solution.game, must_watch=core) for core in cores(case, ranking)]
    others = [game for game in games if game.key != solution.game.key]
    steps = [brief_plan(solution, game, case.options) for game in others]
    found = iter(run.do_each("Solving with a fixed core", steps))
    plans = (solution if game.key == solution.game.key else next(found) for game in games)
    return [CoreRow(plan, try_concerns(case, plan)) if plan else None for plan in plans]


def _ranked(game: Game, ranking: str, todays_list: Sequence[str]) -> list[str]:
    """Those who may be watched, by one score and then the other. Today's list goes by ties."""
    network = game.network
    if ranking == TODAY and not todays_list:
        raise InputError("There is no list of today's to keep teams on.")
    scores = (network.degrees, network.capabilities)
    first, second = reversed(scores) if ranking == "capability" else scores
    allowed = game.watchable & game.flags(todays_list if ranking == TODAY else network.ids)
    return [network.ids[person] for person in np.lexsort((-second, -first)) if allowed[person]]
