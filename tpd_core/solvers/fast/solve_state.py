"""One solve in progress: the heuristics, the best bounds so far, and the steps that move them."""

import math
from collections.abc import Callable

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import ROUNDING, Solution, SolveOptions, StopReason, relative_gap
from tpd_core.solvers.attacker.annealing_runs import search_thoroughly
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.defender.lower_bound import LowerBound
from tpd_core.solvers.fast.attacker.list_plan_search import ListPlanSearch
from tpd_core.solvers.fast.double_oracle import DoubleOracle
from tpd_core.solvers.fast.tuning import Tuning
from tpd_core.solvers.kernels.bit_sets import Words
from tpd_core.solvers.kernels.graph import damage_unit, graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor, Stage
from tpd_core.solvers.results import is_same_problem, solution_from
from tpd_core.solvers.work import UNLIMITED, WORK_A_SECOND

_FIRST_SNAPSHOT, _BETWEEN_SNAPSHOTS = 0.15, 0.4  # seconds
_SNAPSHOT_TIME = 0.04  # the most of the solve's time that they may take
# Without a proof in sight, plans are ranked by their damage, and only a little by their upper bound.
_WEIGHT_OF_UPPER_BOUND = 0.03


def merit(upper: UpperBound) -> float:
    """Lower is better."""
    return upper.damage * (upper.upper_bound / max(upper.damage, 1e-300)) ** _WEIGHT_OF_UPPER_BOUND


class SolveState:
    """Figures are in the graph's units until they are reported."""

    def __init__(
        self,
        game: Game,
        options: SolveOptions,
        monitor: Monitor,
        warm_start: Solution | None,
        threads: ThreadPool,
        tuning: Tuning,
    ) -> None:
        self.game, self.options, self.monitor, self.threads = game, options, monitor, threads
        self.tuning, self.gap = tuning, max(options.gap, ROUNDING)
        self.reserve = tuning.shares.first_reserve
        self.graph = graph_of(game, game.detectable)
        self.oracle = DoubleOracle(game, self.graph, self.gap, options.seed, warm_start, threads, tuning)
        self.lower = LowerBound(game, self.graph, tuning.lower_bound)
        self.best: UpperBound | None = None
        self._next_relaxation = 0  # a round
        self._current: Solution | None = None
        self._next_snapshot = _FIRST_SNAPSHOT
        self._random = np.random.default_rng([options.seed, 1])
        self.is_hard = False  # a direct proof was tried, and is out of reach
        self.is_stuck = False  # the restricted game is solved exactly, and nothing improves on it
        self.is_resumed = warm_start is not None and is_same_problem(warm_start, game, options)
        if warm_start is not None and self.is_resumed and isinstance(warm_start.plan, Plan):
            self.lower.resume(warm_start)
            self.best = self._upper_bound_of(warm_start.plan)
            self.best.resume(warm_start)

    @property
    def upper_bound(self) -> float:
        return math.inf if self.best is None else self.best.upper_bound

    @property
    def met(self) -> bool:
        """Whether the gap that was asked for is proven."""
        return self.options.is_met(self.lower.bound, self.upper_bound)

    @property
    def meets_aim(self) -> bool:
        return relative_gap(self.lower.bound, self.upper_bound) <= self.gap

    @property
    def is_out_of_reach(self) -> bool:
        return relative_gap(self.lower.bound, self.upper_bound) > self.tuning.strategy.within_reach * self.gap

    def has_close_bound(self, damage: float) -> bool:
        return self.less(1, self.upper_bound) <= damage

    def aim_at(self, gap: float) -> None:
        self.gap = self.oracle.gap = self.lower.gap = max(gap, ROUNDING)

    def less(self, share: float, figure: float) -> float:
        """A figure, lowered by this share of the gap."""
        return figure * (1 - share * self.gap)

    def ceiling_for(self, lower_bound: float) -> float:
        """The highest upper bound that meets the gap with this lower bound, rounding aside."""
        return lower_bound / self.less(1 - 1e-6, 1.0)

    def floor_for(self, upper_bound: float) -> float:
        return self.less(1 - 1e-6, upper_bound)

    def work(self, share_of_time_limit: float) -> int:
        return int(min(UNLIMITED, share_of_time_limit * self.options.time_limit * WORK_A_SECOND))

    def work_left(self, share: float) -> int:
        return int(min(UNLIMITED, share * self.monitor.remaining * WORK_A_SECOND))

    def likely_lower(self, in_hand: float | None = None) -> float:
        """The lower bound to count on: the one in hand if a good plan could meet it, or one to prove."""
        if self.lower_is_within(in_hand or self.tuning.shares.lower_bound_in_hand):
            return self.lower.bound
        return max(self.lower.bound, self.less(self.reserve, self.oracle.least_found))

    def is_near_equilibrium(self) -> bool:
        shares, worst = self.tuning.shares, min(self.upper_bound, self.oracle.worst_found)
        in_hand = self.lower_is_within(shares.lower_bound_in_hand)
        aim = shares.settled_with_lower_bound if in_hand else shares.settled
        return self.less(aim, worst) <= self.likely_lower()

    def is_very_near_equilibrium(self) -> bool:
        """Whether more rounds would gain next to nothing."""
        return self.less(self.tuning.shares.settled_mix, self.oracle.worst_found) <= self.oracle.least_found

    def what_is_known(self) -> tuple[float, ...]:
        restricted, archive = self.oracle.restricted, self.oracle.attacker.archive
        return (
            len(restricted.lists),
            len(restricted.plots),
            len(archive.plots),
            self.lower.bound,
            self.upper_bound,
        )

    def improve(self, is_good: Callable[[], bool], share_of_time: float) -> bool:
        """Play rounds until the plan seems good, for at most this share of the time left. Say if it does."""
        oracle, good_rounds = self.oracle, 0
        monitor = self.monitor.within(share_of_time * self.monitor.remaining)
        while True:
            oracle.play_round(self.monitor)
            self.report("improving", oracle.worst_found)
            is_near = self.less(2, oracle.worst_found) <= oracle.restricted.value
            if not oracle.splitting and (
                (is_near and oracle.rounds >= self._next_relaxation) or monitor.remaining == 0
            ):
                self.relax(oracle.restricted.plots.rows)
            good_rounds = good_rounds + 1 if is_good() else 0
            needed = self.tuning.strategy.careful_rounds if oracle.careful else 1
            settled = good_rounds >= needed or oracle.exhausted
            if settled or monitor.should_stop():
                return settled

    def relax(self, plots: Words) -> None:
        """Try for a lower bound that needs no search. It is tried again sooner if it came close."""
        if not self.monitor.should_stop():
            small = np.bitwise_count(plots).sum(axis=1) <= self.tuning.lower_bound.largest_relaxed_plot
            self.lower.relax(plots[small], self.monitor.within(self.monitor.remaining / 4))
        came_close = self.lower.bound > self.less(2, self.oracle.restricted.value)
        self._next_relaxation = 3 + int(self.oracle.rounds * (1.3 if came_close else 3))

    def relax_at_length(self) -> None:
        """`relax`, with large plots too. With many teams it can prove more than a search has time to."""
        restricted = self.oracle.restricted
        often_missed = restricted.survivals >= self.tuning.few_teams.relaxed_survival
        self.lower.relax(restricted.plots.rows[often_missed], self.monitor.within(self.monitor.remaining / 2))

    def known_plots(self) -> Words:
        return np.concatenate([self.oracle.restricted.plots.rows, self.oracle.attacker.archive.plots.rows])

    def new_upper_bound(self, trim: bool, annealing: int = 0) -> UpperBound:
        """The present plan, to be proven. Half of any slack under the ceiling can go on making it smaller."""
        oracle, worst, ceiling = self.oracle, self.oracle.worst_found, self.ceiling_for(self.lower.bound)
        tolerated = (
            worst + max(0.5 * (ceiling - worst), 0.05 * self.gap * worst)
            if trim and not oracle.careful
            else 0.0
        )
        proof = self._upper_bound_of(oracle.plan(tolerated, self.monitor))
        proof.add_plots(self.known_plots())
        if annealing:
            self.search_thoroughly(proof, annealing)
        proof.allow(ceiling)
        self.report("proving", proof.damage)
        return proof

    def search_thoroughly(self, upper: UpperBound, work: int, monitor: Monitor | None = None) -> None:
        search_thoroughly(upper, work, self._random, self.threads, monitor or self.monitor)
        self.oracle.attacker.archive.add(upper.worst(100))

    def offer(self, proof: UpperBound) -> None:
        """Keep this plan if more is proven of it."""
        if proof.upper_bound <= self.upper_bound:
            self.best = proof
        self.report("proving", proof.damage)

    def adopt(self, proof: UpperBound) -> None:
        """Keep this plan if it is better, where no proof is in sight."""
        if self.best is None or merit(proof) <= merit(self.best):
            self.best = proof
        self.report("proving", self.best.damage)

    def keep_plots(self, plots: Words) -> None:
        self.oracle.restricted.add_plots(plots)
        self.oracle.attacker.archive.add(plots)

    def learn_from(self, proof: UpperBound, ceiling: float) -> None:
        """Keep the plots that the exact search found. If they sank a costly proof, look harder."""
        self.offer(proof)
        self.keep_plots(proof.found)
        if proof.aim > ceiling:
            self.oracle.try_harder(proof.work / self.tuning.strategy.work_an_effort)

    def report(self, stage: Stage, damage: float) -> None:
        unit = damage_unit(self.game)
        upper = None if self.best is None else self.upper_bound * unit
        damage_found = damage * unit if damage < math.inf else None
        self.monitor.report(stage, self.lower.bound * unit, damage_found, upper, self._snapshot(stage))

    def solution(self, best: UpperBound, reason: StopReason) -> Solution:
        best.pin_down_if_cheap(self.monitor)
        return self._as_solution(best, reason)

    def _snapshot(self, stage: Stage) -> Solution | None:
        began = self.monitor.elapsed
        if self.monitor.wants_progress and began >= self._next_snapshot:
            shown = self.best
            if shown is None or (stage == "improving" and self.oracle.worst_found < 0.97 * shown.damage):
                shown = self._upper_bound_of(self.oracle.plan(0.0, self.monitor))
                shown.add_plots(self.known_plots())
            self._current = self._as_solution(shown, "cancelled")
            self._next_snapshot = began + max(
                _BETWEEN_SNAPSHOTS, (self.monitor.elapsed - began) / _SNAPSHOT_TIME
            )
        return self._current

    def _as_solution(self, best: UpperBound, reason: StopReason) -> Solution:
        return solution_from(best, self.lower, self.options, self.monitor.elapsed, reason)

    def _upper_bound_of(self, plan: Plan) -> UpperBound:
        slack = self.tuning.shares.ties * self.gap
        return UpperBound(
            self.game, ListPlanSearch(self.graph, plan), self.threads, slack, self.tuning.upper_bound
        )

    def lower_is_within(self, share: float) -> bool:
        return self.lower.bound >= self.less(share, self.oracle.restricted.value)
