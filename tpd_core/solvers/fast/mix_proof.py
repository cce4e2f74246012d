"""The best lower bound on the game's value so far, with the attacker's mix that proves it."""

from functools import partial

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.game import Game
from tpd_core.plan import MixedPlot
from tpd_core.solvers.bounds import single_person_mix
from tpd_core.solvers.fast.bits import Words, one_bit_each, pack, unpack
from tpd_core.solvers.fast.crew import Crew
from tpd_core.solvers.fast.layout import Graph, damage_unit, payoffs_of, targets_of
from tpd_core.solvers.fast.list_search import ListSearchResult, search_lists
from tpd_core.solvers.fast.simplex import CoverProgramme
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.fast.tune import T
V=T("V",0)

_LARGEST_RELAXED_PLOT = 15


class MixProof:
    """Figures are in the graph's units."""

    def __init__(self, game: Game, graph: Graph, crew: Crew) -> None:
        self.game, self._graph, self._crew = game, graph, crew
        self._people = len(game.network)
        bound, mix = single_person_mix(game)
        self.bound = bound / damage_unit(game)
        self._plots, self._mix = one_bit_each(np.flatnonzero(mix), self._people), mix[mix > 0]

    def attacker_mix(self) -> tuple[MixedPlot, ...]:
        ids, order = self.game.network.ids, np.argsort(-self._mix, kind="stable")
        return tuple(
            MixedPlot(tuple(ids[member] for member in np.flatnonzero(inside).tolist()), float(probability))
            for inside, probability in zip(unpack(self._plots[order], self._people), self._mix[order], strict=True)
        )

    def relax(self, plots: Words, monitor: Monitor) -> None:
        """Try the mix of these plots that is best if a plot is detected with its members' summed coverage.

        That favours the defender, so it needs no search. On sparse networks it is nearly exact.
        """
        plots = self._detectable_by_choice(plots[np.bitwise_count(plots).sum(axis=1) <= _LARGEST_RELAXED_PLOT])
        if not len(plots):
            return
        programme = CoverProgramme(total=self.game.free_resources)
        programme.add_shares(np.zeros((np.count_nonzero(self.game.optional), 1), dtype=np.uint64))
        detectors = pack(unpack(plots, self._people)[:, self.game.optional])
        programme.add_plots(detectors, payoffs_of(self._graph, plots))
        if (solved := programme.solve(monitor)) is not None:
            plots, mix = plots[solved[1] > 0], solved[1][solved[1] > 0]
            stakes = mix * payoffs_of(self._graph, plots)
            scores = np.einsum("a,av->v", stakes, unpack(plots, self._people))[self.game.optional]
            # A list detects no more stake than its members do one by one.
            self._offer(stakes.sum() - np.sort(scores)[::-1][: self.game.free_resources].sum(), plots, mix)
        if V: print(f"   relax {self.bound*damage_unit(self.game):.4f} t {monitor.elapsed:.2f}")

    def search(self, plots: Words, mix: Floats, threshold: float, budget: int, monitor: Monitor) -> ListSearchResult:
        """Try to prove that this mix does `threshold` against every watch list."""
        stakes = mix * payoffs_of(self._graph, plots)
        in_play = ~(plots & pack(self.game.forced[None])).any(axis=1)
        targets = targets_of(plots[in_play], stakes[in_play], self._people)
        optional = np.flatnonzero(self.game.optional).astype(np.uint32)
        task = partial(search_lists, targets, optional, self.game.free_resources, threshold, budget)
        with self._crew.running([task], monitor) as results:
            result = next(results)
        self._offer(result.bound, plots, mix)
        u=damage_unit(self.game)
        if V: print(f"   lists thr {threshold*u:.4f} M {len(mix)} work {result.work/1e9:.3f} -> {result.bound*u:.4f} found {result.better_list is not None} t {monitor.elapsed:.2f}")
        if result.better_list is None:
            return result
        return result._replace(better_list=result.better_list | pack(self.game.forced[None]))

    def _detectable_by_choice(self, plots: Words) -> Words:
        return plots[~(plots & pack(self.game.forced[None])).any(axis=1)]

    def _offer(self, bound: float, plots: Words, mix: Floats) -> None:
        if bound > self.bound:
            self.bound, self._plots, self._mix = float(bound), plots, mix
