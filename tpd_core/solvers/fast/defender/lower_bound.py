"""The best lower bound on the game's value so far, with the attacker's mix that proves it."""

import numpy as np

from tpd_core.arrays import Flags, Floats
from tpd_core.game import Game
from tpd_core.plan import MixedPlot
from tpd_core.solvers.bounds import single_person_mix
from tpd_core.solvers.fast.defender.branch_and_bound import search_lists
from tpd_core.solvers.fast.defender.milp import solve_list_milp
from tpd_core.solvers.fast.defender.targets import by_size, targets_of
from tpd_core.solvers.fast.kernels.bit_sets import StopFlag, Words, one_bit_each, pack, transposed, unpack
from tpd_core.solvers.fast.kernels.graph import Graph, damage_unit, payoffs_of
from tpd_core.solvers.fast.restricted.simplex import CoverLP
from tpd_core.solvers.fast.tuning import LowerBoundTuning
from tpd_core.solvers.monitor import Monitor

_BELOW_COUNTEREXAMPLE = 5e-4


class LowerBound:
    """Figures are in the graph's units."""

    def __init__(self, game: Game, graph: Graph, tuning: LowerBoundTuning) -> None:
        self.game, self._graph, self._tuning = game, graph, tuning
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
        small = np.bitwise_count(plots).sum(axis=1) <= self._tuning.largest_relaxed_plot
        plots = plots[small & self._not_always_detected(plots)]
        if not len(plots):
            return
        lp = CoverLP(total=self.game.free_resources)
        lp.add_shares(np.zeros((np.count_nonzero(self.game.optional), 1), dtype=np.uint64))
        detectors = transposed(transposed(plots, self._people)[self.game.optional], len(plots))
        lp.add_plots(detectors, payoffs_of(self._graph, plots))
        if (solved := lp.solve(monitor)) is not None:
            plots, mix = plots[solved[1] > 0], solved[1][solved[1] > 0]
            stakes = mix * payoffs_of(self._graph, plots)
            scores = np.einsum("a,av->v", stakes, unpack(plots, self._people))[self.game.optional]
            # A list detects no more stake than its members do one by one.
            self._offer(stakes.sum() - np.sort(scores)[::-1][: self.game.free_resources].sum(), plots, mix)

    def tighten(
        self, plots: Words, mix: Floats, goal: float, budget: int, stop: StopFlag, persist: bool = False
    ) -> Words:
        """Prove ever higher thresholds for this mix, up to `goal`. Returns the lists that refuted any.

        Showing that no list gets below a low threshold is far cheaper than for the goal itself. A
        list below the goal ends the search, unless it is to `persist` with a goal just under that list.
        """
        tuning, order = self._tuning, by_size(plots)
        plots, mix = plots[order], mix[order]
        stakes, in_play = mix * payoffs_of(self._graph, plots), self._not_always_detected(plots)
        targets = targets_of(plots[in_play], stakes[in_play], self._people)
        optional, size = np.flatnonzero(self.game.optional).astype(np.uint32), self.game.free_resources
        refuting, threshold, allowance, search = (
            plots[:0],
            goal,
            min(budget, tuning.work_at_goal),
            search_lists,
        )
        while self.bound < goal and budget > 0 and not stop[0]:
            result = search(targets, optional, size, threshold, allowance, stop)
            self._offer(result.bound, plots, mix)
            budget -= result.work
            if result.better_list is not None:
                refuting = np.concatenate([refuting, result.better_list | pack(self.game.forced[None])])
                if not persist:
                    break
                goal = min(
                    goal, (1 - _BELOW_COUNTEREXAMPLE) * stakes[~(plots & refuting[-1]).any(axis=1)].sum()
                )
            elif result.bound < threshold and allowance > tuning.work_at_goal:
                break
            by_milp = size >= tuning.milp_from_resources and len(plots) <= tuning.milp_up_to_plots
            allowance, search = budget, solve_list_milp if by_milp else search_lists
            following = max(self.bound, tuning.first_threshold * goal) + tuning.threshold_step * goal
            threshold = goal if by_milp or following > (1 - 0.6 * tuning.threshold_step) * goal else following
        return refuting

    def _not_always_detected(self, plots: Words) -> Flags:
        return np.asarray(~(plots & pack(self.game.forced[None])).any(axis=1))

    def _offer(self, bound: float, plots: Words, mix: Floats) -> None:
        if bound > self.bound:
            self.bound, self._plots, self._mix = float(bound), plots, mix
