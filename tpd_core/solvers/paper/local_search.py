"""LocalSearch: improve a plot against a plan, one member at a time."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.paper.strategies import TOLERANCE

Members = frozenset[int]


class Moves(NamedTuple):
    """A plot's damage, and the changes that raise it: the best addition, or else removals, best first."""

    damage: float
    addition: int | None
    removals: list[int]


class LocalSearch:
    def __init__(self, game: Game, plan: Plan, monitor: Monitor) -> None:
        self.neighbours = game.network.neighbours
        self._is_connected = game.network.is_connected_at
        self._monitor = monitor
        self._capabilities = game.network.capabilities
        self._probabilities = plan.probabilities
        self._lists_holding = np.ascontiguousarray(plan.watched.T, dtype=np.float64)
        ends = game.network.tie_ends
        self._sources, self._targets = ends.T.ravel(), ends[:, ::-1].T.ravel()
        self._tie_payoffs = np.tile(game.tie_payoffs, 2)
        # Searches from different roots keep meeting the same plots.
        self._moves = lru_cache(maxsize=2_000_000 // len(game.network))(self._find_moves)

    def climb(self, root: int, members: Members) -> tuple[Members, float]:
        """A local optimum that holds `root`, and its damage.

        Add the best neighbour while that raises U. If none does, remove the best member who is
        neither the root nor a cut vertex, if that raises U.
        """
        while True:
            damage, addition, removals = self._moves(members)
            move = addition
            if move is None:
                move = next((v for v in removals if self.can_leave(v, root, members)), None)
            if move is None or self._monitor.should_stop():
                return members, damage
            members ^= {move}

    def can_leave(self, member: int, root: int, members: Members) -> bool:
        if member == root:
            return False
        is_leaf = len(self.neighbours[member] & members) == 1
        return is_leaf or self._is_connected(members - {member})

    def _find_moves(self, members: Members) -> Moves:
        size, inside = len(self._capabilities), np.array(sorted(members))
        flags = np.zeros(size, dtype=np.bool_)
        flags[inside] = True
        outgoing = flags[self._sources]
        reached = self._targets[outgoing]
        by_ties = np.bincount(reached, self._tie_payoffs[outgoing], size)
        worth = self._capabilities + by_ties
        payoff = (worth[inside] - by_ties[inside] / 2).sum()

        holding = self._lists_holding[inside]
        members_watched = holding.sum(axis=0)
        missing = self._probabilities * (members_watched == 0)
        survival = missing.sum()
        damage = float(payoff * survival)
        to_beat = damage * (1 + TOLERANCE)

        outside = reached[~flags[reached]]
        if len(outside):
            # Summed afresh, not subtracted: a huge capability would magnify the rounding into a gain.
            added = (payoff + worth[outside]) * ((1 - self._lists_holding[outside]) @ missing)
            best = added.argmax()
            if added[best] > to_beat:
                return Moves(damage, int(outside[best]), [])
        regained = holding @ (self._probabilities * (members_watched == 1))
        removed = (payoff * (1 - 1e-14) - worth[inside]) * (survival + regained)
        order = (-removed).argsort(kind="stable")[: np.count_nonzero(removed > to_beat)]
        return Moves(damage, None, inside[order].tolist())
