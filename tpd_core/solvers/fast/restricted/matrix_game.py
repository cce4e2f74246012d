"""The game restricted to the watch lists and plots found so far."""

import copy

import numpy as np

from tpd_core.arrays import Flags, Floats
from tpd_core.solvers.fast.attacker.plot_state import cautious
from tpd_core.solvers.fast.kernels.bit_sets import Words, all_bits, in_lanes, transposed, unpack
from tpd_core.solvers.fast.kernels.graph import Graph, counting, payoffs_of
from tpd_core.solvers.fast.restricted import regret_matching
from tpd_core.solvers.fast.restricted.pool import Pool
from tpd_core.solvers.fast.restricted.simplex import CoverProgramme
from tpd_core.solvers.monitor import Monitor


class RestrictedGame:
    """Both pools, and an equilibrium between them. It is played for `cautious` payoffs."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.people = len(graph.capability)
        self.lists, self.plots = Pool(self.people), Pool(self.people)
        self.caution = 0.0
        self.payoffs: Floats = np.zeros(0)
        # These two are as of the last balancing.
        self.watchers: Words = np.zeros((self.people, 0), dtype=np.uint64)
        self.survivals: Floats = np.zeros(0)
        self._programme: CoverProgramme | None = None

    @property
    def cautious_payoffs(self) -> Floats:
        return cautious(self.payoffs, self.caution)

    @property
    def damages(self) -> Floats:
        return self.cautious_payoffs * self.survivals

    @property
    def value(self) -> float:
        """The damage when the two mixes meet."""
        return float((self.plots.mix * self.damages).sum())

    def true_mix(self) -> Floats:
        """The attacker's mix that puts the same relative stakes on the plots at their true payoffs."""
        weights = self.plots.mix * self.cautious_payoffs / np.maximum(self.payoffs, 1e-300)
        return weights / weights.sum() if weights.any() else self.plots.mix

    def spend_on_caution(self, share: float) -> None:
        """Make the safety margins raise the value by about this share."""
        self.caution = share / max(float((self.plots.mix * self.payoffs**2).sum()), 1e-30)

    def copy(self) -> "RestrictedGame":
        """Arrays are replaced rather than changed, so they can be shared."""
        twin = copy.copy(self)
        twin.lists, twin.plots, twin._programme = self.lists.copy(), self.plots.copy(), None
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
        regret, self.lists, self._programme = self.lists.regret.sum(), Pool(self.people), None
        self.lists.add(rows)
        self.lists.resume(rows, np.ones(len(rows)), regret)

    def keep(self, lists: Flags, plots: Flags) -> None:
        self.lists.keep(lists)
        self.plots.keep(plots)
        self.payoffs, self.survivals = self.payoffs[plots], self.survivals[plots]
        if self._programme is not None:
            self._programme.keep(lists[: self._programme.shares], plots[: self._programme.plots])

    def balance(self, steps: int, smoothing: float = 0.0) -> None:
        """Move both mixes towards an equilibrium, by regret matching. `smoothing` of each old mix stays."""
        misses = self._misses()
        # A large plot swings more from turn to turn, so it takes smaller steps.
        defender = _player(self.lists, np.ones(len(self.lists)))
        attacker = _player(self.plots, 1 / np.maximum(self.payoffs, 1e-6))
        regret_matching.play(misses, in_lanes(self.cautious_payoffs), defender, attacker, steps)
        for pool, player in ((self.lists, defender), (self.plots, attacker)):
            pool.regret = player.regret[: len(pool)].astype(np.float64)
            average = player.average[: len(pool)].astype(np.float64)
            pool.settle(smoothing * pool.mix + (1 - smoothing) * average / average.sum(), negligible=0.02)
        self.survivals = regret_matching.survivals(misses, in_lanes(self.lists.mix))

    def balance_exactly(self, monitor: Monitor) -> bool:
        """Find an equilibrium by the simplex method, without caution, and say whether that worked."""
        programme = self._programme = self._programme or CoverProgramme(total=1)
        misses, self.caution = self._misses(), 0.0
        hits = ~misses & all_bits(len(self.lists))
        programme.add_shares(transposed(hits[: programme.plots], len(self.lists))[programme.shares :])
        programme.add_plots(hits[programme.plots :], self.payoffs[programme.plots :])
        if (mixes := programme.solve(monitor)) is None:
            self._programme = None
            return False
        for pool, mix in zip((self.lists, self.plots), mixes, strict=True):
            pool.settle(mix, negligible=1e-12)
        self.survivals = np.einsum("ak,k->a", unpack(misses, len(self.lists)), self.lists.mix)
        return True

    def _misses(self) -> Words:
        self.watchers = transposed(self.lists.rows, self.people)
        return regret_matching.miss_matrix(self.plots.rows, self.watchers)


def _player(pool: Pool, step_sizes: Floats) -> regret_matching.Player:
    mix = pool.mix if pool.mix.any() else np.full(len(pool), 1 / len(pool))
    utility, average = in_lanes(np.zeros(len(pool))), in_lanes(np.zeros(len(pool)))
    return regret_matching.Player(
        in_lanes(pool.regret), in_lanes(step_sizes), in_lanes(mix), utility, average
    )
