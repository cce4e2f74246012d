"""Descent and annealing in turn: one lowers the plots of a pool, and the other finds more."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.attacker.annealing import anneal
from tpd_core.solvers.attacker.annealing_runs import drawn_runs
from tpd_core.solvers.closed_form.descending.adam import Stage
from tpd_core.solvers.closed_form.descending.descent import Parameters, descend, exposure_under, support_of
from tpd_core.solvers.closed_form.descending.tuning import Phase, RoundsTuning
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, one_bit_each, pack
from tpd_core.solvers.kernels.graph import Graph, counting, payoffs_of
from tpd_core.solvers.kernels.pool import Pool
from tpd_core.solvers.kernels.seeds import kernel_seed
from tpd_core.solvers.kernels.sets import sets_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor

_STANDING_STILL = Stage(0, 0.0, 1.0, 0.0)


class Rounds:
    """It has random numbers and a pool of its own, so that several can run at once and still repeat.

    Given `threads`, it anneals on a second one as well, against the plan as each round finds it.
    """

    def __init__(
        self,
        graph: Graph,
        tuning: RoundsTuning,
        random: np.random.Generator,
        threads: ThreadPool | None = None,
    ) -> None:
        self._graph, self._random, self._threads = graph, random, threads
        self._people = len(graph.capability)
        self.retune(tuning)
        self._pool = Pool(self._people)
        self._pool.add(one_bit_each(np.flatnonzero(graph.required), self._people))
        self._singles = len(self._pool)
        self._worst = self._pool.rows

    @property
    def plots(self) -> Words:
        return self._pool.rows

    def retune(self, tuning: RoundsTuning) -> None:
        self._tuning, self._pool_size = tuning, int(np.clip(tuning.pool * self._people, *tuning.pool_range))

    def add_plots(self, plots: Words) -> None:
        self._pool.add(counting(self._graph, plots))

    def play(self, plan: Parameters, phase: Phase, allowed: Monitor, stop: StopFlag) -> None:
        """If time is short, a phase takes fewer rounds, and still goes from its first values to its last."""
        began, seconds = allowed.elapsed, allowed.remaining
        for by_rounds in np.linspace(0, 1, phase.rounds):
            if stop[0] or allowed.should_stop():
                return
            along = max(by_rounds, (allowed.elapsed - began) / max(seconds, 1e-9) - 0.2)
            rate, sharpness, push = (
                first * (last / first) ** along if first else 0.0
                for first, last in (phase.rate, phase.sharpness, phase.push)
            )
            self._play_round(plan, Stage(self._tuning.steps, rate, float(sharpness), push), 1, stop)

    def judge(self, plan: Parameters, stop: StopFlag) -> float:
        """The damage of the worst plot that a longer search finds."""
        self._play_round(plan, _STANDING_STILL, self._tuning.checking, stop)
        return float(self._descend(plan, _STANDING_STILL).max())

    def _play_round(self, plan: Parameters, stage: Stage, effort: int, stop: StopFlag) -> None:
        work, beside = effort * self._tuning.annealing_work_for(self._people), None
        if self._threads is not None:
            beside = self._threads.submit(self._annealing(plan, work * (2 if stage.steps else 1)), stop)
        ranked = np.argsort(-self._descend(plan, stage), kind="stable")
        self._worst = self._pool.rows[ranked[: self._pool_size // 3]]
        found, _ = self._annealing(plan, work)(stop)
        kept = np.arange(len(ranked)) < self._singles
        kept[ranked[: self._pool_size]] = True
        self._pool.keep(kept)
        self.add_plots(found if beside is None else np.concatenate([found, beside.result()[0]]))

    def _descend(self, plan: Parameters, stage: Stage) -> Floats:
        # Those who are never watched make no difference to a plot's survival.
        watched = self.plots & pack(support_of(plan)[None])
        return descend(plan, sets_of(watched, payoffs_of(self._graph, self.plots), self._people), stage)

    def _annealing(self, plan: Parameters, work: int) -> Callable[[StopFlag], tuple[Words, Floats]]:
        runs = drawn_runs(self._graph, self._worst, work, self._tuning.annealing, self._random)
        return partial(anneal, self._graph, exposure_under(plan), 0.0, runs, work, kernel_seed(self._random))
