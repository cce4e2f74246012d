"""The game restricted to the watch lists and plots that have been found so far."""

from dataclasses import dataclass

import numpy as np

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.paper.backend import Backend
from tpd_core.solvers.paper.core_lp import core_lp, in_lp_units
from tpd_core.solvers.paper.strategies import TOLERANCE, Mix, damages, misses
from tpd_core.solvers.paper.warm_lp import WarmLP

_MOST_ENTERING = 100
_IDLE_ROUNDS = 5


@dataclass(frozen=True)
class Equilibrium:
    """The restricted game's solution. Its two values differ by the LP's rounding alone."""

    plan: Plan
    mix: Mix
    worst_known_plot: float
    best_known_list: float


class Pool:
    """One side's known strategies, and which of them are in the LP."""

    def __init__(self, size: int) -> None:
        self.rows: Flags = np.zeros((0, size), dtype=np.bool_)
        self.active: Ints = np.zeros(0, dtype=np.int64)
        self._idle_rounds: Ints = np.zeros(0, dtype=np.int64)
        self._seen: set[bytes] = set()

    def add(self, rows: Flags) -> Flags:
        """Keep those that are new, and return them."""
        new = []
        for position, packed in enumerate(np.packbits(rows, axis=1)):
            if (key := packed.tobytes()) not in self._seen:
                self._seen.add(key)
                new.append(position)
        self.rows = np.concatenate([self.rows, rows[new]])
        return rows[new]

    def activate(self, gains: Floats) -> Ints:
        """Move the inactive strategies that gain most into the LP, and return them."""
        gaining = np.setdiff1d(np.flatnonzero(gains > 0), self.active)
        entering = gaining[np.argsort(-gains[gaining], kind="stable")[:_MOST_ENTERING]]
        self.active = np.concatenate([self.active, entering])
        self._idle_rounds = np.concatenate([self._idle_rounds, np.zeros_like(entering)])
        return entering

    def retire(self, idle: Flags) -> Flags:
        """Take those that have long been idle out of the LP, and flag where they were."""
        self._idle_rounds = np.where(idle, self._idle_rounds + 1, 0)
        leaving = self._idle_rounds >= _IDLE_ROUNDS
        self.active, self._idle_rounds = self.active[~leaving], self._idle_rounds[~leaving]
        return leaving


class RestrictedGame:
    """Solves CoreLP over every known strategy, while keeping the LP itself small.

    The oracles return thousands of strategies, most of them soon useless. Those wait outside the
    LP, and enter again whenever they would change its solution, so the optimum is the same.
    """

    def __init__(self, game: Game, backend: Backend) -> None:
        self._game, self._backend = game, backend
        self.lists, self.plots = Pool(len(game.network)), Pool(len(game.network))
        self.payoffs: Floats = np.zeros(0)
        self._warm = WarmLP(backend.monitor) if backend.name == "HiGHS" else None

    def add_lists(self, lists: Flags) -> bool:
        """Add watch lists, and say whether any was new."""
        return len(self.lists.add(lists)) > 0

    def add_plots(self, plots: Flags) -> bool:
        """Add the plots that a plan can touch, and say whether any was new."""
        new = self.plots.add(plots[(plots & self._game.watchable).any(axis=1)])
        self.payoffs = np.concatenate([self.payoffs, self._game.payoffs(new)])
        return len(new) > 0

    def solve(self) -> Equilibrium | None:
        """The equilibrium, or None if cut short."""
        if not len(self.lists.active):
            self._activate(np.ones(len(self.lists.rows)), 1 + self.payoffs)
        while not self._backend.monitor.should_stop():
            lists, plots = self.lists.active, self.plots.active
            solved = self._warm.solve() if self._warm else core_lp(self._damage(plots, lists), self._backend)
            if solved is None:
                break
            x, y = solved
            plan = Plan(self._game.network.ids, self.lists.rows[lists[x > 0]], x[x > 0])
            mix = Mix(self.plots.rows[plots[y > 0]], self.payoffs[plots[y > 0]], y[y > 0])
            by_plot, by_list = (
                damages(self._game, self.plots.rows, self.payoffs, plan),
                mix.damages(self.lists.rows),
            )
            low, high = by_list[lists].min(), by_plot[plots].max()
            if not self._activate(low * (1 - TOLERANCE) - by_list, by_plot - high * (1 + TOLERANCE)):
                # Only strategies that are strictly worse leave, which keeps the LP's basis whole.
                self._retire(by_list[lists] > high * (1 + 1e-6), by_plot[plots] < low * (1 - 1e-6), x, y)
                return Equilibrium(plan, mix, float(by_plot.max()), float(by_list.min()))
        return None

    def _activate(self, list_gains: Floats, plot_gains: Floats) -> bool:
        lists = self.lists.activate(list_gains)
        if self._warm and len(lists):
            self._warm.add_lists(self._damage(self.plots.active, lists))
        plots = self.plots.activate(plot_gains)
        if self._warm and len(plots):
            self._warm.add_plots(self._damage(plots, self.lists.active))
        return len(lists) + len(plots) > 0

    def _retire(self, worse_lists: Flags, worse_plots: Flags, x: Floats, y: Floats) -> None:
        leaving = self.lists.retire(worse_lists & (x == 0)), self.plots.retire(worse_plots & (y == 0))
        if self._warm:
            self._warm.remove(*leaving)

    def _damage(self, plots: Ints, lists: Ints) -> Floats:
        payoffs = in_lp_units(self._game, self.payoffs[plots])
        return payoffs[:, None] * misses(self.plots.rows[plots], self.lists.rows[lists])
