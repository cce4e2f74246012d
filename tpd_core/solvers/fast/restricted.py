"""The game restricted to the watch lists and plots found so far."""

import numpy as np

from tpd_core.arrays import Flags, Floats
from tpd_core.solvers.fast import regret
from tpd_core.solvers.fast.bits import Words, all_bits, in_lanes, transposed, unpack
from tpd_core.solvers.fast.layout import Graph, payoffs_of
from tpd_core.solvers.fast.pool import Pool
from tpd_core.solvers.fast.simplex import CoverProgramme
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.fast.tune import T

GAMMA=T("GAMMA",1.0); IDLE=T("IDLE",3); PIDLE=T("PIDLE",10)

class RestrictedGame:
    """Both pools, and an equilibrium between them. `balance` brings the rest up to date."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.people = len(graph.capability)
        self.lists, self.plots = Pool(self.people), Pool(self.people)
        self.payoffs: Floats = np.zeros(0)
        self.watchers: Words = np.zeros((self.people, 0), dtype=np.uint64)
        self.damages: Floats = np.zeros(0)  # of each plot, against the mix of lists
        self._programme: CoverProgramme | None = None

    @property
    def value(self) -> float:
        """The damage when the two mixes meet."""
        return float(self.plots.mix @ self.damages)

    def add_plots(self, rows: Words) -> int:
        fresh = self.plots.add(rows)
        self.payoffs = np.concatenate([self.payoffs, payoffs_of(self.graph, fresh)])
        self.damages = np.concatenate([self.damages, np.zeros(len(fresh))])
        return len(fresh)

    def add_lists(self, rows: Words) -> int:
        return len(self.lists.add(rows))

    def keep(self, lists: Flags, plots: Flags) -> None:
        self.lists.keep(lists)
        self.plots.keep(plots)
        self.payoffs, self.damages = self.payoffs[plots], self.damages[plots]
        if self._programme is not None:
            self._programme.keep(lists[: self._programme.shares], plots[: self._programme.plots])

    def drop_idle(self, patient: bool = False) -> None:
        lists, plots = (T("SI",8), T("SPI",30)) if patient else (IDLE, PIDLE)
        self.keep(self.lists.idle_rounds < lists, self.plots.idle_rounds < plots)

    def balance(self, steps: int) -> None:
        """Move both mixes towards an equilibrium, by regret matching."""
        misses = self._misses()
        # A large plot swings more from turn to turn, so it takes smaller steps.
        defender = _player(self.lists, np.ones(len(self.lists)))
        attacker = _player(self.plots, np.maximum(self.payoffs, 1e-6)**-GAMMA)
        regret.play(misses, in_lanes(self.payoffs), defender, attacker, steps)
        for pool, player in ((self.lists, defender), (self.plots, attacker)):
            pool.regret = player.regret[: len(pool)].astype(np.float64)
            _settle(pool, player.average[: len(pool)].astype(np.float64))
        self.damages = self.payoffs * regret.survivals(misses, in_lanes(self.lists.mix))

    def balance_exactly(self, monitor: Monitor) -> bool:
        """Find an equilibrium by the simplex method, and say whether that worked."""
        programme = self._programme = self._programme or CoverProgramme(total=1)
        misses = self._misses()
        hits = ~misses & all_bits(len(self.lists))
        programme.add_shares(transposed(hits[: programme.plots], len(self.lists))[programme.shares :])
        programme.add_plots(hits[programme.plots :], self.payoffs[programme.plots :])
        if (mixes := programme.solve(monitor)) is None:
            self._programme = None
            return False
        for pool, mix in zip((self.lists, self.plots), mixes, strict=True):
            _settle(pool, mix, negligible=0)
        survived = unpack(misses, len(self.lists))
        self.damages = self.payoffs * np.einsum("ak,k->a", survived, self.lists.mix)
        return True

    def _misses(self) -> Words:
        self.watchers = transposed(self.lists.rows, self.people)
        return regret.miss_matrix(self.plots.rows, self.watchers)


def _player(pool: Pool, step_sizes: Floats) -> regret.Player:
    mix = pool.mix if pool.mix.any() else np.full(len(pool), 1 / len(pool))
    utility, average = in_lanes(np.zeros(len(pool))), in_lanes(np.zeros(len(pool)))
    return regret.Player(in_lanes(pool.regret), in_lanes(step_sizes), in_lanes(mix), utility, average)

NEG=T("NEG",0.02)
def _settle(pool: Pool, weights: Floats, negligible: float = NEG) -> None:
    pool.mix = weights / weights.sum()
    pool.idle_rounds = np.where(pool.mix > negligible / len(pool), 0, pool.idle_rounds + 1)
