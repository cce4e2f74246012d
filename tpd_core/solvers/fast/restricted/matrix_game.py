"""The game restricted to the watch lists and plots found so far."""

import copy

import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Flags, Floats
from tpd_core.solvers.attacker.margin import with_margin
from tpd_core.solvers.defender.simplex import CoverLP
from tpd_core.solvers.fast.restricted import regret_matching
from tpd_core.solvers.kernels.bit_sets import Words, in_lanes, transposed
from tpd_core.solvers.kernels.graph import Graph, counting, payoffs_of
from tpd_core.solvers.kernels.pool import Pool
from tpd_core.solvers.kernels.survival import exact_misses, miss_matrix, survivals
from tpd_core.solvers.monitor import Monitor

_INERTIA = 2.0


class RestrictedGame:
    """Both pools, and an equilibrium between them. Its payoffs are padded with a safety margin."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.people = len(graph.capability)
        self.lists, self.plots = Pool(self.people), Pool(self.people)
        self.margin = 0.0
        self.payoffs: Floats = np.zeros(0)
        # These two are as of the last equilibrium.
        self.watchers: Words = np.zeros((self.people, 0), dtype=np.uint64)
        self.survivals: Floats = np.zeros(0)
        self._lp: CoverLP | None = None

    @property
    def padded_payoffs(self) -> Floats:
        return with_margin(self.payoffs, self.margin)

    @property
    def damages(self) -> Floats:
        return self.padded_payoffs * self.survivals

    @property
    def value(self) -> float:
        """The damage when the two mixes meet."""
        return float((self.plots.mix * self.damages).sum())

    @property
    def work_a_step(self) -> float:
        """Of regret matching."""
        return len(self.lists) * len(self.plots) / (10 if self.graph.detection_is_certain else 4)

    def true_mix(self) -> Floats:
        """The attacker's mix that puts the same relative stakes on the plots at their true payoffs."""
        weights = self.plots.mix * self.padded_payoffs / np.maximum(self.payoffs, 1e-300)
        return weights / weights.sum() if weights.any() else self.plots.mix

    def set_margin(self, share: float) -> None:
        """Make the safety margins raise the value by about this share."""
        self.margin = share / max(float((self.plots.mix * self.payoffs**2).sum()), 1e-30)

    def copy(self) -> "RestrictedGame":
        """Arrays are replaced rather than changed, so they can be shared."""
        twin = copy.copy(self)
        twin.lists, twin.plots, twin._lp = self.lists.copy(), self.plots.copy(), None
        return twin

    def add_plots(self, rows: Words) -> int:
        fresh = self.plots.add(counting(self.graph, rows))
        self.payoffs = np.concatenate([self.payoffs, payoffs_of(self.graph, fresh)])
        self.survivals = np.concatenate([self.survivals, np.zeros(len(fresh))])
        return len(fresh)

    def add_lists(self, rows: Words) -> int:
        return len(self.lists.add(rows))

    def replace_lists(self, rows: Words) -> None:
        """Play on with these lists alone, evenly mixed."""
        regret, self.lists, self._lp = self.lists.regret.sum(), Pool(self.people), None
        self.lists.add(rows)
        self.lists.resume(rows, np.ones(len(rows)), regret)

    def keep(self, lists: Flags, plots: Flags) -> None:
        self.lists.keep(lists)
        self.plots.keep(plots)
        self.payoffs, self.survivals = self.payoffs[plots], self.survivals[plots]
        if self._lp is not None:
            self._lp.keep(lists[: self._lp.shares], plots[: self._lp.plots])

    def match_regrets(self, steps: int, smoothing: float = 0.0) -> None:
        """Move both mixes towards an equilibrium, by regret matching. `smoothing` of each old mix stays."""
        self.watchers = transposed(self.lists.rows, self.people)
        misses = miss_matrix(self.graph, self.plots.rows, self.watchers)
        # A large plot swings more from turn to turn, so it takes smaller steps.
        defender = _player(self.lists, np.ones(len(self.lists)))
        attacker = _player(self.plots, 1 / np.maximum(self.payoffs, 1e-6))
        regret_matching.play(misses, in_lanes(self.padded_payoffs), defender, attacker, steps)
        for pool, player in ((self.lists, defender), (self.plots, attacker)):
            pool.regret = player.regret[: len(pool)].astype(np.float64)
            average = player.average[: len(pool)].astype(np.float64)
            pool.settle(smoothing * pool.mix + (1 - smoothing) * average / average.sum(), negligible=0.02)
        self.survivals = survivals(misses, in_lanes(self.lists.mix))

    def repair(self, plots: Words, steps: int) -> None:
        """Answer these plots in full, with a mix of lists that stays close to the present one.

        Smoothing would leave most of each opening open, and play from the latest regrets would open others.
        """
        self.add_plots(plots)
        attackers_mix, self.lists.regret = self.plots.mix, self.lists.mix * self.lists.regret.sum() * _INERTIA
        self.match_regrets(steps)
        self.plots.mix = attackers_mix  # The smoothed one proves more.

    def solve_exactly(self, monitor: Monitor) -> bool:
        """Find an equilibrium by the simplex method, without a margin, and say whether that worked."""
        lp = self._lp = self._lp or CoverLP(total=1)
        self.watchers, self.margin = transposed(self.lists.rows, self.people), 0.0
        misses = exact_misses(self.graph, self.plots.rows, self.watchers, len(self.lists))
        lp.add_shares(csr_array(1.0 - misses[: lp.plots, lp.shares :].T))
        lp.add_plots(csr_array(1.0 - misses[lp.plots :]), self.payoffs[lp.plots :])
        if (mixes := lp.solve(monitor)) is None:
            self._lp = None
            return False
        for pool, mix in zip((self.lists, self.plots), mixes, strict=True):
            pool.settle(mix, negligible=1e-12)
        self.survivals = np.einsum("ak,k->a", misses, self.lists.mix)
        return True


def _player(pool: Pool, step_sizes: Floats) -> regret_matching.Player:
    mix = pool.mix if pool.mix.any() else np.full(len(pool), 1 / len(pool))
    utility, average = in_lanes(np.zeros(len(pool))), in_lanes(np.zeros(len(pool)))
    return regret_matching.Player(
        in_lanes(pool.regret), in_lanes(step_sizes), in_lanes(mix), utility, average
    )
