"""A short pass of the descent, so that there is soon a plan, and then a long one from there."""

from collections.abc import Callable

import numpy as np

from tpd_core.model.arrays import Complexes
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plans.determinantal import DeterminantalPlan, outer_sum, squared_lengths
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.closed_form.descending.rounds import Rounds
from tpd_core.solvers.closed_form.descending.tuning import Phase
from tpd_core.solvers.closed_form.descending.vectors import new_vectors, orthonormal
from tpd_core.solvers.closed_form.determinantal.start import first_vectors, is_plain
from tpd_core.solvers.closed_form.determinantal.tuning import DeterminantalTuning
from tpd_core.solvers.closed_form.planner import earlier_plan
from tpd_core.solvers.kernels.bit_sets import Words
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.results import damage_of, plots_of

MOST_RESOURCES = 30  # The work for each plot grows with the cube of the resources.


class DeterminantalPlanner:
    def __init__(
        self,
        game: Game,
        options: SolveOptions,
        warm_start: Solution | None,
        graph: Graph,
        threads: ThreadPool,
        tuning: DeterminantalTuning,
    ) -> None:
        if game.list_size > MOST_RESOURCES:
            raise InputError(
                f"A determinantal plan is practical up to {MOST_RESOURCES} resources, and this game has "
                f"{game.list_size}: use the method auto, fast or caseloads."
            )
        self._game, self._tuning, random = game, tuning, np.random.default_rng(options.seed)
        self.earlier = earlier_plan(game, options, warm_start, DeterminantalPlan)
        self.plan = DeterminantalPlan(game.network.ids, first_vectors(game, self.earlier, random))
        self._rounds, self._damage = Rounds(graph, tuning.first_rounds, random, threads), np.inf
        if warm_start is not None:
            self._rounds.add_plots(plots_of(warm_start, game, graph, tuning.rounds.pool_range[1]))
        self._go_on = np.zeros(1, dtype=np.uint8)  # A round is short, so nothing stops one half way.

    @property
    def plots(self) -> Words:
        return self._rounds.plots

    def resume(self, earlier: Solution) -> None:
        assert self.earlier is not None
        self._rounds.retune(self._tuning.rounds)
        self.plan, self._damage = self.earlier, damage_of(earlier)

    def sketch(self, allowed: Monitor) -> None:
        if not is_plain(self._game):
            phase = self._tuning.from_earlier if self.earlier else self._tuning.from_nothing
            self.plan, self._damage = self._play(self.plan.vectors, phase, allowed)
        self._rounds.retune(self._tuning.rounds)

    def improve(self, allowed: Monitor, on_gain: Callable[[], None]) -> None:
        if not is_plain(self._game) and not allowed.should_stop():
            plan, damage = self._play(self.plan.vectors, self._tuning.at_length, allowed)
            # A pass that had to hurry can end worse than it began.
            if damage < self._damage and not allowed.cancelled:
                self.plan, self._damage = plan, damage
                on_gain()

    def polish(self, known: Words, allowed: Monitor) -> None:
        if not is_plain(self._game):
            self._rounds.add_plots(known)
            self.plan, self._damage = self._play(self._without_the_least(), self._tuning.polishing, allowed)

    def _play(self, vectors: Complexes, phase: Phase, allowed: Monitor) -> tuple[DeterminantalPlan, float]:
        plan = new_vectors(vectors, self._game)
        self._rounds.play(plan, phase, allowed, self._go_on)
        return DeterminantalPlan(self.plan.ids, orthonormal(plan.vector)), self._rounds.judge(
            plan, self._go_on
        )

    def _without_the_least(self) -> Complexes:
        game, vectors = self._game, self.plan.vectors
        mean = min(game.free_resources / game.optional.sum(), 0.1)
        kept = vectors * (squared_lengths(vectors) >= self._tuning.worth_watching * mean)[:, None]
        return orthonormal(kept) if np.linalg.eigvalsh(outer_sum(kept)).min() > 0.5 else vectors
