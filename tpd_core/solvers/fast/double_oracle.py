"""The heuristic half of the solver: grow the restricted game until neither side finds much better."""

import math

import numpy as np

from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solution import Solution
from tpd_core.solvers.fast.bits import in_lanes, unpack
from tpd_core.solvers.fast.crew import Crew
from tpd_core.solvers.fast.layout import Graph
from tpd_core.solvers.fast.oracles import better_lists, better_plots, known_plot_count
from tpd_core.solvers.fast.start import first_strategies
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.fast.tune import T

STEPS=T("STEPS",40); V=T("V",0)
_ALWAYS_SIMPLEX_UP_TO = 12  # people
_SIMPLEX_BELOW_GAP = 0.003
_SIMPLEX_FROM_GAP = T("SF",0.02)
_PATIENCE = 300  # rounds without a closer gap
_SMALL_MATRIX = 250_000


class DoubleOracle:
    """`worst_found` and `least_found` are what the quick searches saw. Neither is a bound."""

    def __init__(self, game: Game, graph: Graph, gap: float, seed: int, warm_start: Solution | None, crew: Crew) -> None:
        self.game, self._gap, self._crew = game, gap, crew
        self._plot_random, self._list_random = np.random.default_rng(seed).spawn(2)
        self.restricted = first_strategies(game, graph, warm_start)
        self.worst_found, self.least_found = math.inf, 0.0
        self.exhausted = False  # an exact equilibrium, and nothing found that improves on it
        self._simplex = len(game.network) <= _ALWAYS_SIMPLEX_UP_TO
        self._closest_gap, self._rounds_stuck = math.inf, 0
        self.rounds=0

    def play_round(self, monitor: Monitor) -> None:
        restricted = self.restricted
        self.rounds+=1
        restricted.drop_idle(patient=self._simplex)
        exact = self._simplex and restricted.balance_exactly(monitor)
        if not exact:
            restricted.balance(STEPS)
        value = restricted.value
        lists_job = self._crew.submit(better_lists, self.game, restricted, self._list_random, varied=not exact)
        known = restricted.plots.draw(known_plot_count(restricted.people), self._plot_random)
        weights = in_lanes(restricted.lists.mix)
        plots, damages = better_plots(restricted.graph, restricted.watchers, weights, known, self._plot_random)
        lists, missed = lists_job.result()
        self.worst_found = max(restricted.damages.max(), damages.max())
        self.least_found = min(value, missed.min())
        added = restricted.add_plots(plots[damages > value * (1 + 3e-7)])
        added += restricted.add_lists(lists[missed < value * (1 - 1e-10)] if exact else lists)
        self.exhausted = exact and not added
        if V>1: print(self.rounds,f"{monitor.elapsed:.3f} lo {self.least_found:.6f} v {value:.6f} rmax {restricted.damages.max():.6f} up {self.worst_found:.6f} K {len(restricted.lists)} M {len(restricted.plots)} {exact}")
        self._choose_method()

    def _choose_method(self) -> None:
        """Regret matching is far quicker at first, but only the simplex method reaches a tiny gap."""
        gap = 1 - self.least_found / self.worst_found if self.worst_found else 0.0
        self._rounds_stuck = 0 if gap < 0.9 * self._closest_gap else self._rounds_stuck + 1
        if not self._rounds_stuck:
            self._closest_gap = gap
        small = len(self.restricted.lists) * len(self.restricted.plots) < _SMALL_MATRIX
        self._simplex |= self._gap < _SIMPLEX_BELOW_GAP and gap < _SIMPLEX_FROM_GAP
        self._simplex |= small and self._rounds_stuck > _PATIENCE

    def plan(self, tolerated: float) -> Plan:
        lists = self.restricted.lists
        kept = lists.mix > (1e-12 if self._simplex else 0.02 / len(lists))
        watched = unpack(lists.rows[kept], self.restricted.people)
        return Plan(self.game.network.ids, watched, lists.mix[kept] / lists.mix[kept].sum())
