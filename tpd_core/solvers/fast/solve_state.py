"""One solve in progress: the heuristics, the best bounds so far, and the steps that move them."""

import math
from collections.abc import Callable

import numpy as np

from tpd_core.game import Game
from tpd_core.solution import ROUNDING, Solution, SolveOptions, relative_gap
from tpd_core.solvers.fast.attacker.upper_bound import UpperBound
from tpd_core.solvers.fast.defender.lower_bound import LowerBound
from tpd_core.solvers.fast.double_oracle import DoubleOracle
from tpd_core.solvers.fast.kernels.bit_sets import Words
from tpd_core.solvers.fast.kernels.graph import damage_unit, graph_of
from tpd_core.solvers.fast.kernels.thread_pool import ThreadPool
from tpd_core.solvers.fast.tuning import QUICK_WORK, UNLIMITED, WORK_A_SECOND, Tuning
from tpd_core.solvers.monitor import Monitor, Stage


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
        self.graph = graph_of(game, game.watchable)
        self.oracle = DoubleOracle(game, self.graph, self.gap, options.seed, warm_start, threads, tuning)
        self.lower = LowerBound(game, self.graph, tuning.lower_bound)
        self.best: UpperBound | None = None
        self._next_relaxation = 0  # a round
        self._current: Solution | None = None
        self._next_snapshot = 0.0  # seconds

    @property
    def upper_bound(self) -> float:
        return math.inf if self.best is None else self.best.upper_bound

    @property
    def met(self) -> bool:
        return self.best is not None and relative_gap(self.lower.bound, self.upper_bound) <= self.gap

    def aim_at(self, gap: float) -> None:
        self.gap = self.oracle.gap = max(gap, ROUNDING)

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

    def likely_lower(self, in_hand: float | None = None) -> float:
        """The lower bound to count on: the one in hand if a good plan could meet it, or one to prove."""
        if self._lower_is_within(in_hand or self.tuning.shares.lower_bound_in_hand):
            return self.lower.bound
        return max(self.lower.bound, self.less(self.reserve, self.oracle.least_found))

    def is_near_equilibrium(self) -> bool:
        shares, worst = self.tuning.shares, min(self.upper_bound, self.oracle.worst_found)
        in_hand = self._lower_is_within(shares.lower_bound_in_hand)
        aim = shares.settled_with_lower_bound if in_hand else shares.settled
        return self.less(aim, worst) <= self.likely_lower()

    def what_is_known(self) -> tuple[float, ...]:
        restricted = self.oracle.restricted
        return len(restricted.lists), len(restricted.plots), self.lower.bound, self.upper_bound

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
            self.lower.relax(plots, self.monitor.within(self.monitor.remaining / 4))
        came_close = self.lower.bound > self.less(2, self.oracle.restricted.value)
        self._next_relaxation = 3 + int(self.oracle.rounds * (1.3 if came_close else 3))

    def known_plots(self) -> Words:
        return np.concatenate([self.oracle.restricted.plots.rows, self.oracle.attacker.archive.plots.rows])

    def new_upper_bound(self, trim: bool) -> UpperBound:
        """The present plan, to be proven. Half of any slack under the ceiling can go on making it smaller."""
        oracle, worst, ceiling = self.oracle, self.oracle.worst_found, self.ceiling_for(self.lower.bound)
        tolerated = (
            worst + max(0.5 * (ceiling - worst), 0.05 * self.gap * worst)
            if trim and not oracle.careful
            else 0.0
        )
        proof = UpperBound(
            self.game,
            self.graph,
            oracle.plan(tolerated, self.monitor),
            self.threads,
            self.tuning.shares.ties * self.gap,
            self.tuning.upper_bound,
        )
        proof.add_plots(self.known_plots())
        proof.allow(ceiling)
        self.report("proving", proof.damage)
        return proof

    def offer(self, proof: UpperBound) -> None:
        if proof.upper_bound <= self.upper_bound:
            self.best = proof
        self.report("proving", proof.damage)

    def learn_from(self, proof: UpperBound, ceiling: float) -> None:
        """Keep the plots that the exact search found. If they sank a costly proof, look harder."""
        self.offer(proof)
        self.oracle.restricted.add_plots(proof.found)
        self.oracle.attacker.archive.add(proof.found)
        if proof.aim > ceiling:
            self.oracle.try_harder(proof.work / self.tuning.strategy.work_an_effort)

    def report(self, stage: Stage, damage: float) -> None:
        unit = damage_unit(self.game)
        upper = None if self.best is None else self.upper_bound * unit
        self.monitor.report(
            stage,
            self.lower.bound * unit,
            damage * unit if damage < math.inf else None,
            upper,
            self._snapshot(stage),
        )

    def _snapshot(self, stage: Stage) -> Solution | None:
        began = self.monitor.elapsed
        if self.monitor.wants_progress and stage == "improving" and began >= self._next_snapshot:
            plan = self.oracle.plan(0.0, self.monitor)
            latest = UpperBound(self.game, self.graph, plan, self.threads, 0.0, self.tuning.upper_bound)
            latest.add_plots(self.known_plots())
            self._current = self._as_solution(latest)
            self._next_snapshot = began + max(0.4, 20 * (self.monitor.elapsed - began))
        return self._current

    def solution(self, best: UpperBound) -> Solution:
        # Where it is cheap, pin the worst plot down exactly.
        if best.finished and best.work < QUICK_WORK // 4:
            best.search(best.damage, self.monitor, QUICK_WORK // 4)
        return self._as_solution(best)

    def _as_solution(self, best: UpperBound) -> Solution:
        evaluation = best.evaluation()
        lower_bound = min(self.lower.bound * damage_unit(self.game), evaluation.upper_bound)
        reason = self.monitor.stop_reason(self.options.is_met(lower_bound, evaluation.upper_bound))
        if reason == "stalled" and not self.oracle.exhausted:
            reason = "time_limit"  # It ended early only because the next threshold would not have fitted.
        return Solution(
            **vars(evaluation),
            game=self.game,
            options=self.options,
            lower_bound=lower_bound,
            attacker_mix=self.lower.attacker_mix(),
            seconds=self.monitor.elapsed,
            stop_reason=reason,
        )

    def _lower_is_within(self, share: float) -> bool:
        return self.lower.bound >= self.less(share, self.oracle.restricted.value)
