"""An upper bound on one plan's damage, lowered step by step by the exact search for plots."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.model.game import Game
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation, Solution
from tpd_core.solvers.attacker.plan_search import PlanSearch
from tpd_core.solvers.attacker.roots import Roots
from tpd_core.solvers.attacker.tuning import UpperBoundTuning
from tpd_core.solvers.kernels.bit_sets import (
    StopFlag,
    Words,
    pack,
    unpack,
    word_count,
)
from tpd_core.solvers.kernels.graph import counting, damage_unit, payoffs_of
from tpd_core.solvers.kernels.pool import Pool
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import QUICK_WORK, UNLIMITED

_PLOTS_REPORTED = 8


class UpperBound:
    """What is known of one plan: the plots found against it, and a proven bound for each root.

    Figures are in the graph's units. Countless plots can tie with the worst, and no rule tells them
    apart, so the search aims `slack` above it.
    """

    def __init__(
        self, game: Game, searcher: PlanSearch, threads: ThreadPool, slack: float, tuning: UpperBoundTuning
    ) -> None:
        self.game, self.searcher, self.graph, self.plan = game, searcher, searcher.graph, searcher.plan
        self._threads, self._slack, self._tuning, people = threads, slack, tuning, len(game.network)
        self._plots = Pool(people)
        self._damages: Floats = np.zeros(0)  # exact for the worst, and to 32 bits for the rest
        self.found: Words = self._plots.rows  # the plots that the exact search came upon
        self.work = 0
        self._allowed = 0.0

        # The most watched come first: they have the fewest live lists, and are barred for the rest.
        unwatched = searcher.unwatched
        order = np.argsort(unwatched, kind="stable")
        self._roots: Ints = order[self.graph.required[order]]
        self._rank = np.full(people, people, dtype=np.int64)
        self._rank[self._roots] = np.arange(len(self._roots))
        self._bounds = game.richest_group / damage_unit(game) * np.minimum(1, 1.001 * unwatched[self._roots])

    @property
    def damage(self) -> float:
        """That of the worst plot found."""
        return float(self._damages.max(initial=0))

    @property
    def aim(self) -> float:
        """The bound to prove."""
        return max(self.damage * (1 + self._slack), self._allowed)

    @property
    def upper_bound(self) -> float:
        return max(self.damage, float(self._bounds.max()))

    @property
    def finished(self) -> bool:
        return self.upper_bound <= self.aim * (1 + 1e-12)

    def allow(self, bound: float) -> None:
        """Settle for this bound, as it is good enough: near the worst plot, each step down is costly."""
        self._allowed = bound

    def add_plots(self, plots: Words) -> None:
        """Take account of plots found by any means."""
        fresh = self._plots.add(counting(self.graph, plots))
        damages = self.searcher.damages(fresh, payoffs_of(self.graph, fresh), self.damage)
        self._damages = np.concatenate([self._damages, damages])

    def search(
        self, threshold: float, monitor: Monitor, budget: int = UNLIMITED, tolerated: float = math.inf
    ) -> int:
        """Look for plots that do more than `threshold`, and return the work that it took.

        It gives up past the budget, or soon after finding a plot that does more than `tolerated`.
        """
        unsettled, budget = np.flatnonzero(self._bounds > threshold), min(budget, monitor.work_left // 2)
        # The first roots have the most people left to search, so their batches are the smallest.
        cuts = np.unique(
            np.geomspace(1, max(1, len(unsettled)), min(60, 6 + budget // 30_000_000)).astype(int)
        )
        batches = [batch for batch in np.split(unsettled, cuts) if len(batch)]
        tasks = [partial(self._search_roots, batch, threshold, budget) for batch in batches]
        work, found = 0, [self.found]
        with self._threads.running(tasks, monitor) as results:
            for batch, (roots, effort) in zip(batches, results, strict=True):
                self._bounds[batch] = np.minimum(self._bounds[batch], roots.bound)
                found.append(roots.worst_plot[roots.worst_plot.any(axis=1)])
                work += effort
                if roots.threshold.max() > max(tolerated, threshold):
                    budget = min(budget, work + QUICK_WORK)
                if work > budget:
                    break
        self.found, self.work = np.concatenate(found), self.work + work
        self.add_plots(self.found)
        monitor.spend(work)
        return work

    def tighten(
        self, monitor: Monitor, tolerated: float = math.inf, report: Callable[[], None] = lambda: None
    ) -> None:
        """Prove ever lower thresholds, until the aim is reached or a plot does more than `tolerated`.

        Showing that no plot beats k times the worst found is far cheaper for a larger k. Each
        threshold is planned, from how the work has grown so far, to take several times the last, or
        what time is left.
        """
        tuning = self._tuning
        threshold = min(self.upper_bound, tuning.first_threshold * self.damage)
        # Dividing the threshold by `ratio` multiplies the work by about ratio ** exponent.
        ratio, exponent, last_work = tuning.most_ratio, 2.0, 0
        if threshold < self.upper_bound and self.aim <= tolerated:
            self.search(max(self.aim, threshold), monitor, tuning.first_work, tolerated)
            threshold = self.upper_bound  # If even that was hard, start from the very top.
        while not self.finished and self.aim <= tolerated and not monitor.should_stop():
            excess = tuning.least_excess_kept * (threshold - self.damage) * (self.work > QUICK_WORK // 100)
            lower, began = max(self.aim, threshold / ratio, self.damage + excess), monitor.elapsed
            ratio, threshold = max(threshold / lower, 1.001) if excess else ratio, lower
            work = self.search(threshold, monitor, tolerated=tolerated) + QUICK_WORK // 100
            report()
            affordable = tuning.time_share * monitor.remaining / max(monitor.elapsed - began, 1e-6)
            if threshold <= self.aim or affordable < 0.8:
                return
            if last_work:
                exponent = max(2.0, 0.7 * exponent, math.log(work / last_work) / math.log(ratio))
            if work > QUICK_WORK // 10:
                exponent = max(exponent, tuning.least_exponent)
            to_finish = (threshold / max(self.aim, 1e-9 * threshold)) ** min(exponent, 30)
            growth = affordable if affordable < 3 * tuning.work_growth else tuning.work_growth
            if to_finish < min(affordable, 5 * tuning.work_growth):
                growth = 1.01 * to_finish
            ratio, last_work = min(tuning.most_ratio, max(1.02, growth ** (1 / exponent))), work

    def pin_down_if_cheap(self, monitor: Monitor) -> None:
        """Close the slack too, so that the worst plot is known exactly."""
        if self.finished and self.work < QUICK_WORK // 4:
            self.search(self.damage, monitor, QUICK_WORK // 4)

    def resume(self, earlier: Solution) -> None:
        """Take over what an earlier solve proved of this very plan, in this very game."""
        self.add_plots(pack(np.array([self.game.flags(plot.members) for plot in earlier.worst_plots])))
        bound = (earlier.other_plots or earlier).upper_bound
        self._bounds = np.minimum(self._bounds, bound / damage_unit(self.game))

    def worst(self, count: int) -> Words:
        """The worst plots found."""
        return self._plots.rows[np.argsort(-self._damages, kind="stable")[:count]]

    def evaluation(self) -> Evaluation:
        worst = self.worst(_PLOTS_REPORTED)
        plots = [Plot.against(self.game, self.plan, inside) for inside in unpack(worst, len(self.plan.ids))]
        plots.sort(key=lambda plot: -plot.damage)
        is_exact = self.upper_bound <= self.damage * (1 + 1e-12)
        bound = 0.0 if is_exact else self.upper_bound * damage_unit(self.game)
        return Evaluation(plan=self.plan, worst_plots=tuple(plots), upper_bound=max(bound, plots[0].damage))

    def _search_roots(self, batch: Ints, threshold: float, budget: int, stop: StopFlag) -> tuple[Roots, int]:
        worst_plots = np.zeros((len(batch), word_count(len(self._rank))), dtype=np.uint64)
        roots = Roots(
            self._rank,
            self._roots[batch],
            np.full(len(batch), threshold),
            np.full(len(batch), np.inf),
            worst_plots,
        )
        return roots, self.searcher.search_roots(roots, budget, stop)
