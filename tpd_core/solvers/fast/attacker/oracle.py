"""The attacker's heuristic oracle: where its searches start from, and how long they go on."""

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.solvers.fast.attacker.archive import Archive
from tpd_core.solvers.fast.attacker.tabu_search import find_plots
from tpd_core.solvers.fast.kernels.bit_sets import StopFlag, Words, in_lanes, one_bit_each
from tpd_core.solvers.fast.kernels.graph import Graph
from tpd_core.solvers.fast.kernels.seeds import kernel_seed
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.fast.tuning import AttackerTuning

_ROUNDING = 3e-7  # Damages are 32-bit sums.


class PlotOracle:
    def __init__(self, graph: Graph, random: np.random.Generator, tuning: AttackerTuning) -> None:
        self._random, self._tuning = random, tuning
        self.archive = Archive(graph)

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
        each = int(tuning.starts * max(1, people / 100) * effort**0.5)
        known = [plots.draw(each, random), plots.rows[random.integers(len(plots), size=each)]]
        singles = one_bit_each(random.integers(people, size=each), people)
        empty = np.zeros((int(tuning.large_starts * effort**0.5), plots.rows.shape[1]), dtype=np.uint64)
        starts, moves = np.concatenate([*known, singles, empty]), int(tuning.moves * effort**0.5)
        plan = restricted.watchers, in_lanes(restricted.lists.mix)
        return find_plots(
            restricted.graph, *plan, restricted.margin, starts, moves, kernel_seed(random), stop
        )
