"""The heuristic half of the solver: grow the restricted game until neither side finds much better."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import Solution
from tpd_core.solvers.fast.attacker.oracle import PlotOracle
from tpd_core.solvers.fast.defender.oracle import ListOracle
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.fast.restricted.trimming import trimmed
from tpd_core.solvers.fast.start import first_strategies
from tpd_core.solvers.fast.tuning import Tuning
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, unpack
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor


class DoubleOracle:
    """`worst_found` and `least_found` are what the heuristics saw. Neither is a bound."""

    def __init__(
        self,
        game: Game,
        graph: Graph,
        gap: float,
        seed: int,
        warm_start: Solution | None,
        threads: ThreadPool,
        tuning: Tuning,
    ) -> None:
        self.game, self.gap, self._threads, self._tuning = game, gap, threads, tuning
        random = np.random.default_rng(seed)
        self.restricted = first_strategies(game, graph, warm_start, random, tuning.start)
        # Each side has random numbers of its own, so the two can search at once and still repeat.
        plot_random, list_random = random.spawn(2)
        self.attacker = PlotOracle(graph, plot_random, tuning.attacker)
        self._defender = ListOracle(game, list_random, tuning.defender)
        self.effort = 1.0
        self.worst_found, self.least_found = math.inf, 0.0
        self.rounds = 0
        self.exhausted = False  # an exact equilibrium, and nothing found that improves on it
        self._simplex, self._exact = len(game.network) <= tuning.restricted.simplex_up_to, False
        self._closest_gap, self._rounds_stuck = math.inf, 0
        self._part_limit, self._affordable_value, self._limit_set_in = math.inf, math.inf, 0

    @property
    def careful(self) -> bool:
        """Whether a costly proof has failed, so that the next plan is worth more trouble."""
        return self.effort > 1

    @property
    def splitting(self) -> bool:
        return self._part_limit < math.inf

    def try_harder(self, effort: float) -> None:
        self.effort = min(self._tuning.strategy.most_effort, max(self.effort, effort))

    def play_round(self, monitor: Monitor) -> None:
        restricted = self.restricted
        self.rounds += 1
        self._solve_restricted_game(monitor)
        value = restricted.value
        tasks: list[Callable[[StopFlag], tuple[Words, Floats]]] = [
            partial(self.attacker.better_plots, restricted, self.effort),
            self._better_lists,
        ]
        with self._threads.running(tasks, monitor) as found:
            (plots, damages), (lists, missed) = found
        worst_found = damages.max(initial=restricted.damages.max())
        if monitor.should_stop() and self.worst_found < math.inf:  # Searches that were cut short say little.
            restricted.add_plots(plots)
            return
        self.worst_found = worst_found
        true_value = float((restricted.true_mix() * restricted.payoffs * restricted.survivals).sum())
        self.least_found = true_value * missed.min(initial=value) / value if value else 0.0
        added = restricted.add_plots(plots)
        added += restricted.add_lists(lists[missed < value * (1 - 1e-10)] if self._exact else lists)
        self.exhausted = self._exact and not added
        if self.splitting:
            self._ease_part_limit(value)
        else:
            self._choose_method()

    def plan(self, tolerated: float, monitor: Monitor) -> Plan:
        """The mix of lists, with as few as seem to hold every plot to `tolerated`."""

        def better_plots(restricted: RestrictedGame) -> tuple[Words, Floats]:
            return self._threads.run(partial(self.attacker.better_plots, restricted, self.effort), monitor)

        lists = self.restricted.lists
        if not self._exact:
            lists = trimmed(
                self.restricted, better_plots, tolerated, self.gap, monitor, self._tuning.trimming
            ).lists
        kept = lists.mix > 1e-12 / len(lists)
        watched = unpack(lists.rows[kept], self.restricted.people)
        return Plan(self.game.network.ids, watched, lists.mix[kept] / lists.mix[kept].sum())

    def mix(self) -> tuple[Words, Floats]:
        """The attacker's plots and their probabilities, without those of too little stake to matter."""
        mix = self.restricted.true_mix()
        stakes = mix * self.restricted.payoffs
        played = (stakes >= 0.1 * self.gap * stakes.mean()) & (mix > 0)
        return self.restricted.plots.rows[played], mix[played] / mix[played].sum()

    def split_from_now_on(self, affordable_value: float, monitor: Monitor) -> None:
        """Start the lists afresh, with ones that split the network as finely as that value allows."""
        restricted, self._simplex = self.restricted, False
        self._part_limit = self._tuning.defender.first_part_limit * restricted.value
        self._affordable_value, self._limit_set_in = affordable_value, self.rounds
        lists, _ = self._threads.run(self._better_lists, monitor)
        restricted.replace_lists(lists)
        self.worst_found = math.inf

    def _solve_restricted_game(self, monitor: Monitor) -> None:
        restricted, tuning = self.restricted, self._tuning.restricted
        list_life, plot_life = tuning.idle_rounds_under_simplex if self._exact else tuning.idle_rounds
        is_playing = self.rounds > 1 and not self._simplex
        steps = int(np.clip(tuning.least_work / restricted.work_a_step, tuning.steps, 5 * tuning.steps))
        work = int(self._tuning.attacker.annealing_work * restricted.work_a_step * steps)
        beside = [self.attacker.annealing(restricted, work)] if work and is_playing else []
        restricted.keep(restricted.lists.idle_rounds < list_life, restricted.plots.idle_rounds < plot_life)
        self._exact = self._simplex and restricted.solve_exactly(monitor)
        if self._exact:
            return
        if self.rounds > 1:
            restricted.set_margin(tuning.margin * self.gap)
        smoothing = tuning.careful_smoothing if self.careful else tuning.smoothing
        smoothing = max(smoothing, min(tuning.late_smoothing, 1 - tuning.memory_growth / self.rounds))
        with self._threads.running(beside, monitor) as done:
            restricted.match_regrets(steps, smoothing)
            list(done)

    def _better_lists(self, stop: StopFlag) -> tuple[Words, Floats]:
        if not self.splitting:
            return self._defender.better_lists(self.restricted, self.effort, not self._exact, stop)
        lists, missed, richest = self._defender.splitting_lists(self.restricted, self._part_limit, stop)
        self._part_limit = max(self._part_limit, float(np.quantile(richest, 0.1)))
        return lists[richest <= self._part_limit], missed[richest <= self._part_limit]

    def _ease_part_limit(self, value: float) -> None:
        """Allow richer parts once it seems that the present limit costs too much."""
        rounds = self.rounds - self._limit_set_in
        fewest, most = self._tuning.defender.rounds_at_a_part_limit
        hopeless = rounds >= fewest and self.least_found > self._affordable_value
        if value > self._affordable_value and (hopeless or rounds >= most):
            self._part_limit *= self._tuning.defender.part_limit_growth
            self._limit_set_in = self.rounds

    def _choose_method(self) -> None:
        """Regret matching is far quicker at first, but only the simplex method reaches a tiny gap."""
        gap = 1 - self.least_found / self.worst_found if self.worst_found else 0.0
        self._rounds_stuck = 0 if gap < 0.9 * self._closest_gap else self._rounds_stuck + 1
        if not self._rounds_stuck:
            self._closest_gap = gap
        tuning = self._tuning.restricted
        small = len(self.restricted.lists) * len(self.restricted.plots) < tuning.small_matrix
        self._simplex |= self.gap < tuning.simplex_for_gaps_below and gap < tuning.simplex_from_gap
        self._simplex |= small and self._rounds_stuck > tuning.rounds_before_stuck
