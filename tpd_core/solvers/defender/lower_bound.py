"""The best lower bound on the game's value so far, with the attacker's mix that proves it."""

from collections.abc import Callable
from functools import partial
from threading import Lock

import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.model.plots import MixedPlot
from tpd_core.model.solution import Solution
from tpd_core.solvers.defender.branch_and_bound import ListSearchResult, search_lists
from tpd_core.solvers.defender.certain_gains import certain_table
from tpd_core.solvers.defender.chance_gains import chance_table
from tpd_core.solvers.defender.marginal_gains import search_by_gains
from tpd_core.solvers.defender.milp import solve_list_milp
from tpd_core.solvers.defender.partitions import partitions
from tpd_core.solvers.defender.simplex import CoverLP
from tpd_core.solvers.defender.single_people import single_person_mix
from tpd_core.solvers.defender.tuning import LowerBoundTuning
from tpd_core.solvers.kernels.bit_sets import (
    StopFlag,
    Words,
    one_bit_each,
    pack,
    sparse_rows,
    transposed,
    unpack,
)
from tpd_core.solvers.kernels.graph import Graph, counting, damage_unit, payoffs_of
from tpd_core.solvers.kernels.sets import by_size, sets_of
from tpd_core.solvers.kernels.survival import exact_misses
from tpd_core.solvers.monitor import Monitor

Search = Callable[[float, int, StopFlag], ListSearchResult]

_BELOW_COUNTEREXAMPLE = 5e-4


class LowerBound:
    """Figures are in the graph's units."""

    def __init__(self, game: Game, graph: Graph, tuning: LowerBoundTuning) -> None:
        self.game, self._graph, self._tuning = game, graph, tuning
        self._people, self._forced = len(game.network), pack(game.forced[None])
        bound, mix = single_person_mix(game)
        self.bound = bound / damage_unit(game)
        self._plots, self._mix = one_bit_each(np.flatnonzero(mix), self._people), mix[mix > 0]
        self._named_mix: tuple[MixedPlot, ...] | None = None
        self._lock = Lock()  # A search raises the bound on one thread, while another reports it.
        self.gap = 1.0  # that the solve is aiming at

    def proof(self) -> tuple[float, tuple[MixedPlot, ...]]:
        """The bound, and the attacker's mix that proves it."""
        with self._lock:
            if self._named_mix is None:
                ids, order = (
                    np.array(self.game.network.ids, dtype=object),
                    np.argsort(-self._mix, kind="stable"),
                )
                members = (tuple(ids[inside]) for inside in unpack(self._plots[order], self._people))
                self._named_mix = tuple(map(MixedPlot, members, self._mix[order].tolist()))
            return self.bound, self._named_mix

    def resume(self, earlier: Solution) -> None:
        """Take over what an earlier solve of this very game proved."""
        plots = np.array([self.game.flags(members) for members, _ in earlier.attacker_mix])
        if len(plots) and (plots & self.game.detectable).any(axis=1).all():
            mix = np.array([chance for _, chance in earlier.attacker_mix])
            self._offer(earlier.lower_bound / damage_unit(self.game), pack(plots), mix)

    def take_if_higher(self, other: "LowerBound") -> None:
        self._offer(other.bound, other._plots, other._mix)

    def relax(self, plots: Words, monitor: Monitor) -> None:
        """Try the mix of these plots that is best if its members' chances of revealing a plot add up.

        That favours the defender, so it needs no search. On sparse networks it is nearly exact.
        """
        plots = plots[self._survivals(plots, self._forced) > 0]
        if not len(plots):
            return
        payoffs, (first, members) = self._payoffs_at_stake(plots), sparse_rows(plots)
        chances = csr_array((self._graph.detection[members], members, first), (len(plots), self._people))
        detectors = chances[:, np.flatnonzero(self.game.optional)]
        lp = CoverLP(total=self.game.free_resources)
        lp.add_shares(csr_array((detectors.shape[1], 0)))
        lp.add_plots(detectors, payoffs)
        if (solved := lp.solve(monitor)) is not None:
            played = solved[1] > 0
            plots, mix = plots[played], solved[1][played]
            stakes = mix * payoffs[played]
            scores = stakes @ detectors[played]
            # A list detects no more stake than its members do one by one.
            self._offer(stakes.sum() - np.sort(scores)[::-1][: self.game.free_resources].sum(), plots, mix)

    def relax_over_partitions(self, monitor: Monitor) -> None:
        """A rough bound at once, for a network so large that the attacker's mix may never settle."""
        if not monitor.should_stop():
            self.relax(counting(self._graph, partitions(self.game)), monitor)

    def tighten(
        self, plots: Words, mix: Floats, goal: float, budget: int, stop: StopFlag, persist: bool = False
    ) -> Words:
        """Prove ever higher thresholds for this mix, up to `goal`. Returns the lists that refuted any.

        Showing that no list gets below a low threshold is far cheaper than for the goal itself. A
        list below the goal ends the search, unless it is to `persist` with a goal just under that list.
        """
        if self.bound >= goal:
            return plots[:0]
        tuning, order = self._tuning, by_size(plots)
        plots = plots[order]
        mix, search, milp = self._searches(plots, mix[order])
        stakes, refuting = mix * payoffs_of(self._graph, plots), plots[:0]
        threshold, allowance = goal, min(budget, tuning.work_at_goal)
        while self.bound < goal and budget > 0 and not stop[0]:
            result = search(threshold, allowance, stop)
            self._offer(result.bound, plots[mix > 0], mix[mix > 0])
            budget -= result.work
            if result.better_list is not None:
                refuting = np.concatenate([refuting, result.better_list | self._forced])
                if not persist and result.bound > 0:  # A search that proved nothing goes on lower down.
                    break
                missed = (stakes * self._survivals(plots, refuting[-1:])).sum()
                goal = min(goal, (1 - _BELOW_COUNTEREXAMPLE) * missed)
            elif result.bound < threshold and allowance > tuning.work_at_goal:
                break
            allowance, search = budget, milp or search
            following = max(self.bound, tuning.first_threshold * goal) + tuning.threshold_step * goal
            threshold = goal if milp or following > (1 - 0.6 * tuning.threshold_step) * goal else following
        return refuting

    def _searches(self, plots: Words, mix: Floats) -> tuple[Floats, Search, Search | None]:
        """The mix as it is searched, the search that suits it, and the MILP if that should take over."""
        tuning, size, payoffs = self._tuning, self.game.free_resources, self._payoffs_at_stake(plots)
        optional = np.flatnonzero(self.game.optional).astype(np.uint32)
        in_play = mix * payoffs > 0
        is_choice, is_certain = size > 0 and in_play.any(), self.game.detection_is_certain
        if (
            is_choice
            and is_certain
            and size <= tuning.gains_up_to_resources
            and self.gap >= tuning.gains_from_gap
        ):
            table, mix = certain_table(unpack(plots, self._people), mix, payoffs, optional, size)
            return mix, partial(search_by_gains, table, self._people), None
        stakes = (mix * payoffs)[in_play]
        if is_choice and not is_certain:  # The other searches count a plot as gone after one hit.
            chances = chance_table(
                unpack(plots[in_play], self._people), stakes, self._graph.detection, optional, size
            )
            return mix, partial(search_by_gains, chances, self._people), None
        problem = sets_of(plots[in_play], stakes, self._people), optional, size
        by_milp = size >= tuning.milp_from_resources and len(mix) <= tuning.milp_up_to_plots
        return mix, partial(search_lists, *problem), partial(solve_list_milp, *problem) if by_milp else None

    def _payoffs_at_stake(self, plots: Words) -> Floats:
        """What is left of each plot's payoff, after those who must be watched."""
        return payoffs_of(self._graph, plots) * self._survivals(plots, self._forced)

    def _survivals(self, plots: Words, one_list: Words) -> Floats:
        watchers = transposed(one_list, self._people)
        return exact_misses(self._graph, plots, watchers, 1)[:, 0].astype(np.float64)

    def _offer(self, bound: float, plots: Words, mix: Floats) -> None:
        with self._lock:
            if bound > self.bound:
                self.bound, self._plots, self._mix = float(bound), plots, mix
                self._named_mix = None
