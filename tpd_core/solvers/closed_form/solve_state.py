"""One solve in progress: the planner's best plan, its bounds, and the steps that move them."""

import math
from functools import cached_property

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.solution import ROUNDING, Solution, SolveOptions, StopReason
from tpd_core.solvers import fast
from tpd_core.solvers.attacker.annealing_runs import search_thoroughly
from tpd_core.solvers.attacker.judging import singles
from tpd_core.solvers.attacker.tuning import GRACE_SECONDS
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.closed_form.caseloads.planner import CaseloadPlanner
from tpd_core.solvers.closed_form.determinantal.planner import DeterminantalPlanner
from tpd_core.solvers.closed_form.plan_search import search_against
from tpd_core.solvers.closed_form.planner import Planner
from tpd_core.solvers.closed_form.relaxed_game import plots_of_relaxed_game
from tpd_core.solvers.closed_form.tuning import THRESHOLDS, Tuning
from tpd_core.solvers.defender.lower_bound import LowerBound
from tpd_core.solvers.defender.tuning import LowerBoundTuning
from tpd_core.solvers.kernels.graph import graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor, Stage
from tpd_core.solvers.results import is_same_problem, solution_from
from tpd_core.solvers.work import QUICK_WORK

_PLOTS_FED_BACK = 200


class SolveState:
    """The plan is of caseloads if the options ask for them, and is otherwise determinantal."""

    def __init__(
        self,
        game: Game,
        options: SolveOptions,
        monitor: Monitor,
        warm_start: Solution | None,
        threads: ThreadPool,
        tuning: Tuning,
    ) -> None:
        self.game, self.options, self.monitor, self.tuning = game, options, monitor, tuning
        self._threads, self._warm_start = threads, warm_start
        self._graph, self._random = graph_of(game, game.detectable), np.random.default_rng([options.seed, 2])
        self.planner: Planner = (
            CaseloadPlanner(game, options, warm_start, self._graph, monitor, threads, tuning.caseloads)
            if options.method == "caseloads"
            else DeterminantalPlanner(game, options, warm_start, self._graph, threads, tuning.determinantal)
        )
        self.lower = LowerBound(game, self._graph, LowerBoundTuning())
        self.lower.relax_over_partitions(monitor)
        self.is_resumed = self._is_sketched = False
        if warm_start is not None and warm_start.game.key == game.key:
            self.lower.resume(warm_start)
            same_pins = warm_start.options.teams.pins == options.teams.pins
            if self.planner.earlier and is_same_problem(warm_start, game, options) and same_pins:
                self.planner.resume(warm_start)
                self.is_resumed = warm_start.stop_reason in ("settled", "gap_met")
                self.upper = self._new_upper_bound()
                self.upper.resume(warm_start)
                return
        self.upper = self._new_upper_bound()

    @property
    def met(self) -> bool:
        return self.options.is_met(self.lower.bound, self.upper.upper_bound)

    @cached_property
    def lists(self) -> fast.SolveState:
        """The fast method's game of lists, whose attacker's mix gives the lower bound."""
        lists = fast.new_solve(self.game, self.options, self.monitor, self._warm_start, self._threads)
        lists.lower = self.lower
        return lists

    def share_lower_bound_with(self, lists: fast.SolveState) -> None:
        lists.lower.take_if_higher(self.lower)
        self.lists, self.lower = lists, lists.lower

    def sketch(self) -> None:
        """A first plan, unless there is one."""
        if not self.is_resumed and not self._is_sketched:
            self._is_sketched = True
            self.planner.sketch(self.monitor.within(self._improving_seconds / 3))
            self._take_new_plan()

    def improve(self) -> None:
        self.planner.improve(self.monitor.within(self._improving_seconds), self._take_new_plan)
        self.upper.add_plots(self.planner.plots)

    def polish(self, seconds: float) -> None:
        """Settle the plan against all that is known, and search the result at length."""
        if not self.monitor.should_stop():
            self.planner.polish(self.upper.worst(_PLOTS_FED_BACK), self.monitor.within(seconds))
            self.upper = self._new_upper_bound()
        work = self.tuning.checking_work * min(len(self.game.network), 600)
        monitor = Monitor(max(min(seconds, self.monitor.remaining), GRACE_SECONDS))
        search_thoroughly(self.upper, work, self._random, self._threads, monitor)
        self._prove_roughly()

    def tighten(self, monitor: Monitor, tolerated: float = np.inf) -> None:
        self.upper.tighten(monitor, tolerated, lambda: self.report("proving"))

    def raise_lower_bound(self, seconds: float) -> None:
        """While its search takes one thread, the other tries the relaxation, and goes on with the proof."""
        allowed = self.monitor.until(self.monitor.elapsed + seconds)
        if allowed.should_stop() or self.met:
            return
        # It is kept apart until the end, or the search's course would depend on which thread is faster.
        relaxed = LowerBound(self.game, self._graph, LowerBoundTuning())
        is_due = (
            math.comb(int(self.game.optional.sum()), self.game.free_resources) > self.tuning.lists_to_relax
        )

        def meanwhile() -> None:
            nonlocal is_due
            if is_due:
                is_due, coverage = False, np.array(list(self.planner.plan.coverage.values()))
                plots = plots_of_relaxed_game(
                    self.game, self._graph, coverage, allowed.within(allowed.remaining / 3)
                )
                relaxed.relax(plots, allowed)
            self.tighten(allowed)

        self.lists.keep_plots(self.upper.worst(self.tuning.plots_for_lower_bound))
        fast.raise_lower_bound(self.lists, allowed.reporting_to(lambda: self.report("proving")), meanwhile)
        self.lower.take_if_higher(relaxed)

    def close_the_slack(self) -> None:
        """The last fraction of a percent is worth about as much work again as the proof has taken."""
        for share in self.tuning.slack_steps if self.upper.finished else ():
            threshold = self.upper.damage * (1 + share * self.options.gap)
            self.upper.search(threshold, self.monitor, min(QUICK_WORK + self.upper.work, 5 * QUICK_WORK))
            if self.upper.upper_bound > max(threshold, self.upper.damage) * (1 + 1e-12):
                return

    def solution(self, reason: StopReason) -> Solution:
        return solution_from(self.upper, self.lower, self.options, self.monitor.elapsed, reason)

    def report(self, stage: Stage) -> None:
        if self.monitor.wants_progress:
            now = self.solution("cancelled")
            self.monitor.report(stage, now.lower_bound, now.damage, now.upper_bound, now)

    @property
    def _improving_seconds(self) -> float:
        scale = max(1, len(self.game.network) / 500) ** 0.5
        return min(self.tuning.improving_time * self.monitor.remaining, self.tuning.improving_seconds * scale)

    def _take_new_plan(self) -> None:
        self.upper = self._new_upper_bound()
        self._prove_roughly()

    def _prove_roughly(self) -> None:
        """So that a plan comes with a guarantee even while it is provisional, or if the solve is stopped."""
        monitor = Monitor(max(self.monitor.remaining, GRACE_SECONDS))
        self.upper.search(self.tuning.rough_multiple * self.upper.damage, monitor, QUICK_WORK // 5)
        self.report("improving")

    def _new_upper_bound(self) -> UpperBound:
        searcher, slack = (
            search_against(self._graph, self.planner.plan),
            max(0.9 * self.options.gap, ROUNDING),
        )
        upper = UpperBound(self.game, searcher, self._threads, slack, THRESHOLDS)
        upper.add_plots(np.concatenate([singles(self._graph), self.planner.plots]))
        return upper
