"""Watch lists and plots as rows of flags, one column a person, and how they fare against each other."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from tpd_core.arrays import Flags, Floats
from tpd_core.game import Game
from tpd_core.plan import Plan

# A response must beat the restricted game by this fraction, or rounding could keep the loop going.
TOLERANCE = 2e-10


def misses(plots: Flags, lists: Flags) -> Flags:
    """Whether each list (a column) holds no member of each plot (a row). No plot may be empty."""
    plot, member = _members(plots)
    lists_holding = np.packbits(np.ascontiguousarray(lists.T), axis=1)
    first_members = np.searchsorted(plot, np.arange(len(plots)))
    detecting = np.bitwise_or.reduceat(lists_holding[member], first_members)
    return np.unpackbits(~detecting, axis=1, count=len(lists)).view(np.bool_)


def payoffs_of(game: Game, plots: Flags) -> Floats:
    """P(A) for each plot."""
    size = len(game.network)
    plot, member = _members(plots)
    members = csr_array((np.ones(len(plot)), (plot, member)), shape=plots.shape)
    ties = csr_array((game.tie_payoffs, tuple(game.network.tie_ends.T)), shape=(size, size))
    return members @ game.network.capabilities + (members @ ties).multiply(members).sum(axis=1)


def damages(plots: Flags, payoffs: Floats, plan: Plan) -> Floats:
    """U(x, A) for each plot."""
    return payoffs * np.einsum("as,s->a", misses(plots, plan.watched), plan.probabilities)


def neighbours_of(game: Game) -> list[set[int]]:
    neighbours: list[set[int]] = [set() for _ in game.network.ids]
    for one, other in game.network.tie_ends.tolist():
        neighbours[one].add(other)
        neighbours[other].add(one)
    return neighbours


def is_connected(members: frozenset[int], neighbours: list[set[int]]) -> bool:
    unreached = set(members)
    frontier = [unreached.pop()]
    while frontier and unreached:
        reached = neighbours[frontier.pop()] & unreached
        unreached -= reached
        frontier += reached
    return not unreached


def as_rows(groups: list[frozenset[int]], size: int) -> Flags:
    rows = np.zeros((len(groups), size), dtype=np.bool_)
    for row, group in zip(rows, groups, strict=True):
        row[list(group)] = True
    return rows


def _members(plots: Flags) -> tuple[np.ndarray, np.ndarray]:
    # Many times quicker than a two-dimensional `nonzero`.
    return np.divmod(np.flatnonzero(plots), plots.shape[1])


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
