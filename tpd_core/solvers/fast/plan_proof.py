"""An upper bound on one plan's damage, lowered step by step by the exact search for plots."""

import math
from collections.abc import Callable
from functools import partial
from queue import Empty, SimpleQueue

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.game import Game
from tpd_core.plan import Plan, Plot
from tpd_core.solution import Evaluation
from tpd_core.solvers.fast import regret
from tpd_core.solvers.fast.bits import Words, all_bits, in_lanes, pack, transposed, unpack, word_count
from tpd_core.solvers.fast.crew import Crew, StopFlag
from tpd_core.solvers.fast.layout import Graph, damage_unit, payoffs_of
from tpd_core.solvers.fast.plot_search import Roots, load_plan, search_roots
from tpd_core.solvers.fast.pool import Pool
from tpd_core.solvers.fast.search_state import Search, new_search
from tpd_core.solvers.fast.simd import BLOCK
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.fast.tune import T
V=T("V",0); ORD=T("ORD",0)

# Work is counted by the kernels, roughly in nanoseconds, so that budgets do not depend on the clock.
QUICK_WORK = 300_000_000
UNLIMITED = 2**62
_STAIR_GROWTH = 6.0
_PLOTS_REPORTED = 8


class PlanProof:
    """What is known of one plan: the plots found against it, and a proven bound for each root.

    Figures are in the graph's units. With `including`, only plots that hold that person count.
    """

    def __init__(self, game: Game, graph: Graph, plan: Plan, crew: Crew, including: int | None = None) -> None:
        self.game, self.graph, self.plan, self._crew = game, graph, plan, crew
        people = len(plan.ids)
        self.watchers = transposed(pack(plan.watched), people)
        self.weights = in_lanes(plan.probabilities)
        self.plots = Pool(people)
        self.damages: Floats = np.zeros(0)  # of `plots`, to 32-bit precision
        self.damage = 0.0  # of the worst of them, exactly

        # A root that is often watched has few live lists, and barring a hub thins the network.
        unwatched = regret.survivals(~self.watchers, self.weights)
        deg=game.network.degrees; cap=game.network.capabilities
        key = [unwatched, -deg, -deg*(1-unwatched), -(deg+1)*cap,unwatched/(deg+1), -deg*unwatched][ORD]
        order = np.argsort(key, kind="stable") if including is None else np.array([including])
        self._roots: Ints = order.astype(np.int64)
        self._rank = np.full(people, people, dtype=np.int64)
        self._rank[order] = np.arange(len(order))
        self._bounds = game.unwatched_damage / damage_unit(game) * np.minimum(1, 1.001 * unwatched[order])
        self._searches: SimpleQueue[Search] = SimpleQueue()

    @property
    def upper_bound(self) -> float:
        return max(self.damage, float(self._bounds.max()))

    def note(self, plots: Words) -> None:
        """Take account of plots found by any means."""
        fresh = self.plots.add(plots)
        misses, payoffs = regret.miss_matrix(fresh, self.watchers), payoffs_of(self.graph, fresh)
        damages = payoffs * regret.survivals(misses, self.weights)
        self.damages = np.concatenate([self.damages, damages])
        if len(close := np.flatnonzero(damages >= 0.9999 * max(self.damage, damages.max(initial=0)))):
            exact = np.einsum("ak,k->a", unpack(misses[close], len(self.plan)), self.plan.probabilities)
            self.damage = max(self.damage, float((payoffs[close] * exact).max()))

    def search(self, threshold: float, monitor: Monitor, budget: int = UNLIMITED, tolerated: float = math.inf) -> int:
        """Look for plots that do more than `threshold`, and return the work that it took.

        It gives up past the budget, or soon after finding a plot that does more than `tolerated`.
        """
        unsettled = np.flatnonzero(self._bounds > threshold)
        # The first roots have the most people left to search, so each is a task of its own.
        cuts = np.unique(np.geomspace(1, max(1, len(unsettled)), min(40, 4 + budget // 10**8)).astype(int))
        batches = [batch for batch in np.split(unsettled, cuts) if len(batch)]
        tasks = [partial(self._search_roots, batch, threshold, budget) for batch in batches]
        work, found = 0, []
        with self._crew.running(tasks, monitor) as results:
            for batch, (roots, effort) in zip(batches, results, strict=True):
                self._bounds[batch] = np.minimum(self._bounds[batch], roots.bound)
                found.append(roots.worst_plot[roots.worst_plot.any(axis=1)])
                work += effort
                if roots.threshold.max() > max(tolerated, threshold):
                    budget = min(budget, work + QUICK_WORK)
                if work > budget:
                    break
        if found:
            self.note(np.concatenate(found))
        if V: print(f"   search k={threshold/max(self.damage,1e-300):.3f} work {work/1e9:.3f} K {len(self.plan)} dmg {self.damage*damage_unit(self.game):.4f} ub {self.upper_bound*damage_unit(self.game):.4f} t {monitor.elapsed:.2f}")
        return work

    @property
    def exact(self) -> bool:
        return self.upper_bound <= self.damage * (1 + 1e-12)

    def descend(self, monitor: Monitor, tolerated: float = math.inf, report: Callable[[], None] = lambda: None) -> None:
        """Lower the bound by stairs, until it meets the worst plot or one does more than `tolerated`.

        Showing that no plot beats k times the worst found is far cheaper for a larger k. Each stair
        is planned, from how the work has grown so far, to take several times the last, or what
        time is left.
        """
        height, steepness, last_work = min(self.upper_bound, 12 * self.damage), 2.0, 0
        stride = 2.0
        while not self.exact and self.damage <= tolerated and not monitor.should_stop():
            height, began = max(self.damage, height / stride), monitor.elapsed
            work = self.search(height, monitor, tolerated=tolerated) + QUICK_WORK // 100
            report()
            if height <= self.damage and not self.exact and self.damage <= tolerated:
                return  # The search is deeper than its memory allows, or was stopped.
            if last_work:
                steepness = max(steepness, math.log(work / last_work) / math.log(stride))
            affordable = 0.75 * monitor.remaining / (monitor.elapsed - began)
            if affordable < 0.5:
                return
            to_finish = (height / max(self.damage, 1e-300)) ** min(steepness, 30)
            growth = affordable if affordable < 2 * _STAIR_GROWTH else _STAIR_GROWTH
            if to_finish < min(affordable, 4 * _STAIR_GROWTH):
                growth = 1.01 * to_finish
            stride, last_work = max(1.02, growth ** (1 / steepness)), work

    def evaluation(self) -> Evaluation:
        order = np.argsort(-self.damages, kind="stable")
        # Many plots may tie to within 32-bit precision.
        tied = np.count_nonzero(self.damages >= 0.9999 * self.damage)
        rows = self.plots.rows[order[: max(tied, _PLOTS_REPORTED)]]
        if len(rows) > _PLOTS_REPORTED:
            survived = unpack(regret.miss_matrix(rows, self.watchers), len(self.plan))
            exact = payoffs_of(self.graph, rows) * np.einsum("ak,k->a", survived, self.plan.probabilities)
            rows = rows[np.argsort(-exact, kind="stable")[:_PLOTS_REPORTED]]
        plots = [Plot.against(self.game, self.plan, inside) for inside in unpack(rows, len(self.plan.ids))]
        plots.sort(key=lambda plot: -plot.damage)
        bound = plots[0].damage if self.exact else self.upper_bound * damage_unit(self.game)
        return Evaluation(plan=self.plan, worst_plots=tuple(plots), upper_bound=max(bound, plots[0].damage))

    def _search_roots(self, batch: Ints, threshold: float, budget: int, stop: StopFlag) -> tuple[Roots, int]:
        try:
            search = self._searches.get_nowait()
        except Empty:
            search = self._new_search()
        worst_plots = np.zeros((len(batch), word_count(len(self._rank))), dtype=np.uint64)
        roots = Roots(self._rank, self._roots[batch], np.full(len(batch), threshold), np.full(len(batch), np.inf), worst_plots)
        work = search_roots(self.graph, search, roots, budget, stop)
        self._searches.put(search)
        return roots, work

    def _new_search(self) -> Search:
        people, words = self.watchers.shape
        misses = np.zeros((people, BLOCK * -(-words // BLOCK)), dtype=np.uint64)
        misses[:, :words] = ~self.watchers & all_bits(len(self.plan))
        search = new_search(people, len(self.plan))
        load_plan(search, misses, self.plan.probabilities.copy())
        return search
