"""Watch lists and plots as rows of flags, one column a person, and how they fare against each other."""

from dataclasses import dataclass

import numpy as np

from tpd_core.model.arrays import Flags, Floats, set_cells
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan

# A response must beat the restricted game by this fraction, or rounding could keep the loop going.
TOLERANCE = 2e-10


def misses(plots: Flags, lists: Flags) -> Flags:
    """Whether each list (a column) holds no member of each plot (a row). No plot may be empty."""
    plot, member = set_cells(plots)
    lists_holding = np.packbits(np.ascontiguousarray(lists.T), axis=1)
    first_members = np.searchsorted(plot, np.arange(len(plots)))
    detecting = np.bitwise_or.reduceat(lists_holding[member], first_members)
    return np.unpackbits(~detecting, axis=1, count=len(lists)).view(np.bool_)


def survivals(game: Game, plots: Flags, lists: Flags) -> Flags | Floats:
    """The chance that each plot (a row) goes undetected under each list (a column)."""
    if game.detection_is_certain:
        return misses(plots, lists)
    survival = np.ones((len(plots), len(lists)))
    for person, chance in enumerate(game.detection_chances):
        survival[np.ix_(plots[:, person], lists[:, person])] *= 1 - chance
    return survival


def damages(game: Game, plots: Flags, payoffs: Floats, plan: Plan) -> Floats:
    """U(x, A) for each plot."""
    return payoffs * np.einsum("as,s->a", survivals(game, plots, plan.watched), plan.probabilities)


def as_rows(groups: list[frozenset[int]], size: int) -> Flags:
    rows = np.zeros((len(groups), size), dtype=np.bool_)
    for row, group in zip(rows, groups, strict=True):
        row[list(group)] = True
    return rows


@dataclass(frozen=True, eq=False)
class Mix:
    """The attacker's mixed strategy y."""

    plots: Flags
    payoffs: Floats
    probabilities: Floats

    @property
    def stakes(self) -> Floats:
        """y_A · P(A): what detecting each plot is worth."""
        return self.probabilities * self.payoffs

    def damages(self, lists: Flags) -> Floats:
        """U(S, y) for each list."""
        return np.einsum("a,as->s", self.stakes, misses(self.plots, lists))
