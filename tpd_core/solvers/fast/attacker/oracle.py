"""The attacker's heuristic oracle: where its searches start from, and how long they go on."""

from collections.abc import Callable

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.attacker.annealing import anneal
from tpd_core.solvers.attacker.annealing_runs import drawn_runs
from tpd_core.solvers.attacker.exposure import under_lists
from tpd_core.solvers.fast.attacker.archive import Archive
from tpd_core.solvers.fast.attacker.tabu_search import find_plots
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.fast.tuning import AttackerTuning
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, in_lanes, one_bit_each
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.seeds import kernel_seed
from tpd_core.solvers.kernels.sets import sets_of

_ROUNDING = 3e-7  # Damages are 32-bit sums.


class PlotOracle:
    def __init__(self, graph: Graph, random: np.random.Generator, tuning: AttackerTuning) -> None:
        self._random, self._tuning = random, tuning
        self.archive = Archive(graph)

    def annealing(self, restricted: RestrictedGame, work: int) -> Callable[[StopFlag], None]:
        """A task that anneals against the plan as it is now, and so can run while the plan changes.

        What it finds goes to the archive, which `better_plots` checks against the new plan.
        """
        graph, lists, margin = restricted.graph, restricted.lists, restricted.margin
        rows, mix, known = (
            lists.rows[lists.mix > 0],
            lists.mix[lists.mix > 0],
            restricted.plots.draw(500, self._random),
        )
        runs, seed = (
            drawn_runs(graph, known, work, self._tuning.annealing, self._random),
            kernel_seed(self._random),
        )
        near_miss = self._tuning.near_miss * restricted.value

        def task(stop: StopFlag) -> None:
            plan = under_lists(sets_of(rows, mix, restricted.people), graph.detection)
            plots, damages = anneal(graph, plan, margin, runs, work, seed, stop)
            self.archive.add(plots[damages > near_miss])

        return task

    def better_plots(self, restricted: RestrictedGame, effort: float, stop: StopFlag) -> tuple[Words, Floats]:
        """Plots that beat the restricted game's value, from the archive and by search, with their damages."""
        tuning, value = self._tuning, restricted.value
        found, damages = self._tabu_search(restricted, effort, stop)
        capacity = int(tuning.archive_size * max(1, effort / 4) ** 0.5)
        old, old_damages = self.archive.check(restricted, capacity)
        self.archive.add(found[damages > tuning.near_miss * value])
        rows, damages = np.concatenate([found, old]), np.concatenate([damages, old_damages])
        beating = damages > value * (1 + _ROUNDING)
        return rows[beating], damages[beating]

    def _tabu_search(self, restricted: RestrictedGame, effort: float, stop: StopFlag) -> tuple[Words, Floats]:
        """From plots in the mix, plots in the pool, single people and the whole network."""
        people, plots, random, tuning = restricted.people, restricted.plots, self._random, self._tuning
        each = int(tuning.starts * max(1, people / 100) ** tuning.growth_of_starts * effort**0.5)
        known = [plots.draw(each, random), plots.rows[random.integers(len(plots), size=each)]]
        singles = one_bit_each(random.integers(people, size=each), people)
        empty = np.zeros((int(tuning.large_starts * effort**0.5), plots.rows.shape[1]), dtype=np.uint64)
        starts, moves = np.concatenate([*known, singles, empty]), int(tuning.moves * effort**0.5)
        plan = restricted.watchers, in_lanes(restricted.lists.mix)
        return find_plots(
            restricted.graph, *plan, restricted.margin, starts, moves, kernel_seed(random), stop
        )
