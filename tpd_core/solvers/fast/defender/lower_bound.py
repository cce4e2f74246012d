"""The best lower bound on the game's value so far, with the attacker's mix that proves it."""

import numpy as np

from tpd_core.arrays import Flags, Floats
from tpd_core.game import Game
from tpd_core.plan import MixedPlot
from tpd_core.solvers.bounds import single_person_mix
from tpd_core.solvers.fast.defender.branch_and_bound import search_lists
from tpd_core.solvers.fast.defender.milp import solve_list_milp
from tpd_core.solvers.fast.kernels.bit_sets import StopFlag, Words, one_bit_each, pack, transposed, unpack
from tpd_core.solvers.fast.kernels.graph import Graph, by_size, damage_unit, payoffs_of, targets_of
from tpd_core.solvers.fast.restricted.simplex import CoverProgramme
from tpd_core.solvers.monitor import Monitor

_LARGEST_RELAXED_PLOT = 15  # people
_QUICK_TRY = 100_000_000  # work, at the goal itself
_STAIR = 0.02  # as a share of the goal
_BELOW_OBSTACLE = 5e-4
# The MILP wins with at least this many resources and at most this many plots.
_MILP_RESOURCES, _MILP_PLOTS = 25, 600


class MixProof:
    """Figures are in the graph's units."""

    def __init__(self, game: Game, graph: Graph) -> None:
        self.game, self._graph = game, graph
        self._people = len(game.network)
        bound, mix = single_person_mix(game)
        self.bound = bound / damage_unit(game)
        self._plots, self._mix = one_bit_each(np.flatnonzero(mix), self._people), mix[mix > 0]

    def attacker_mix(self) -> tuple[MixedPlot, ...]:
        ids, order = self.game.network.ids, np.argsort(-self._mix, kind="stable")
        return tuple(
            MixedPlot(tuple(ids[member] for member in np.flatnonzero(inside).tolist()), float(probability))
            for inside, probability in zip(
                unpack(self._plots[order], self._people), self._mix[order], strict=True
            )
        )

    def relax(self, plots: Words, monitor: Monitor) -> None:
        """Try the mix of these plots that is best if a plot is detected with its members' summed coverage.

        That favours the defender, so it needs no search. On sparse networks it is nearly exact.
        """
        plots = plots[
            self._not_always_detected(plots) & (np.bitwise_count(plots).sum(axis=1) <= _LARGEST_RELAXED_PLOT)
        ]
        if not len(plots):
            return
        programme = CoverProgramme(total=self.game.free_resources)
        programme.add_shares(np.zeros((np.count_nonzero(self.game.optional), 1), dtype=np.uint64))
        detectors = transposed(transposed(plots, self._people)[self.game.optional], len(plots))
        programme.add_plots(detectors, payoffs_of(self._graph, plots))
        if (solved := programme.solve(monitor)) is not None:
            plots, mix = plots[solved[1] > 0], solved[1][solved[1] > 0]
            stakes = mix * payoffs_of(self._graph, plots)
            scores = np.einsum("a,av->v", stakes, unpack(plots, self._people))[self.game.optional]
            # A list detects no more stake than its members do one by one.
            self._offer(stakes.sum() - np.sort(scores)[::-1][: self.game.free_resources].sum(), plots, mix)

    def climb(
        self, plots: Words, mix: Floats, goal: float, budget: int, stop: StopFlag, persist: bool = False
    ) -> Words:
        """Raise the bound by stairs towards `goal`, for this mix. Returns the lists that stood in the way.

        Showing that no list gets below a low stair is far cheaper than for the goal itself. A list
        below the goal ends the climb, unless it is to `persist` with a goal just under that list.
        """
        order = by_size(plots)
        plots, mix = plots[order], mix[order]
        stakes, in_play = mix * payoffs_of(self._graph, plots), self._not_always_detected(plots)
        targets = targets_of(plots[in_play], stakes[in_play], self._people)
        optional, size = np.flatnonzero(self.game.optional).astype(np.uint32), self.game.free_resources
        obstacles, threshold, allowance, search = plots[:0], goal, min(budget, _QUICK_TRY), search_lists
        while self.bound < goal and budget > 0 and not stop[0]:
            result = search(targets, optional, size, threshold, allowance, stop)
            self._offer(result.bound, plots, mix)
            budget -= result.work
            if result.better_list is not None:
                obstacles = np.concatenate([obstacles, result.better_list | pack(self.game.forced[None])])
                if not persist:
                    break
                goal = min(goal, (1 - _BELOW_OBSTACLE) * stakes[~(plots & obstacles[-1]).any(axis=1)].sum())
            elif result.bound < threshold and allowance > _QUICK_TRY:
                break
            by_milp = size >= _MILP_RESOURCES and len(plots) <= _MILP_PLOTS
            allowance, search = budget, solve_list_milp if by_milp else search_lists
            stair = max(self.bound, 0.7 * goal) + _STAIR * goal
            threshold = goal if by_milp or stair > (1 - 0.6 * _STAIR) * goal else stair
        return obstacles

    def _not_always_detected(self, plots: Words) -> Flags:
        return np.asarray(~(plots & pack(self.game.forced[None])).any(axis=1))

    def _offer(self, bound: float, plots: Words, mix: Floats) -> None:
        if bound > self.bound:
            self.bound, self._plots, self._mix = float(bound), plots, mix
