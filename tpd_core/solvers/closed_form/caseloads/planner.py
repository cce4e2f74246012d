"""Pairs of attempts at caseloads, most of them from a blurred copy of the best so far."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import NO_TEAM, CaseloadPlan
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.closed_form.caseloads.attempt import Attempt, Candidate
from tpd_core.solvers.closed_form.caseloads.rules import rules_of
from tpd_core.solvers.closed_form.caseloads.start import first_candidate
from tpd_core.solvers.closed_form.caseloads.tuning import CaseloadTuning
from tpd_core.solvers.closed_form.planner import earlier_plan
from tpd_core.solvers.kernels.bit_sets import Words
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.results import damage_of

_A_GAIN = 0.998


class CaseloadPlanner:
    def __init__(
        self,
        game: Game,
        options: SolveOptions,
        warm_start: Solution | None,
        graph: Graph,
        monitor: Monitor,
        threads: ThreadPool,
        tuning: CaseloadTuning,
    ) -> None:
        self._game, self._graph, self._monitor, self._threads, self._tuning = (
            game,
            graph,
            monitor,
            threads,
            tuning,
        )
        self._random = np.random.default_rng(options.seed)
        self.earlier = earlier_plan(game, options, warm_start, CaseloadPlan)
        self._rules = rules_of(game, options.teams, self.earlier)
        self._best = first_candidate(game, self._rules, self.earlier)

    @property
    def plan(self) -> CaseloadPlan:
        return CaseloadPlan(self._game.network.ids, self._rules.names, self._best.team, self._best.chance)

    @property
    def plots(self) -> Words:
        return self._best.plots

    def resume(self, earlier: Solution) -> None:
        assert self.earlier is not None
        team = np.where(self.earlier.team_of == NO_TEAM, self._best.team, self.earlier.team_of)
        self._best = Candidate(team, self.earlier.odds, self._best.plots, damage_of(earlier))

    def sketch(self, allowed: Monitor) -> None:
        self._attempt([0.0], allowed, lambda: None)

    def improve(self, allowed: Monitor, on_gain: Callable[[], None]) -> None:
        tuning, pairs, fruitless = self._tuning, 0, 0
        while (
            len(self._rules.shared_teams) > 1
            and fruitless <= tuning.patience * len(self._game.network)
            and not allowed.should_stop()
        ):
            fresh = pairs < tuning.fresh_attempts and self.earlier is None
            gained = self._attempt([1.0, 3.0] if fresh else self._random_blurs(2), allowed, on_gain)
            pairs, fruitless = pairs + 1, 0 if gained else fruitless + 1

    def polish(self, known: Words, allowed: Monitor) -> None:
        start = replace(self._best, plots=np.concatenate([self._best.plots, known]))
        self._best = self._threads.run(partial(self._new_attempt().polish, start, allowed), self._monitor)

    def _random_blurs(self, count: int) -> list[float]:
        low, high = self._tuning.blur
        return [float(blur) for blur in low * (high / low) ** self._random.random(count)]

    def _attempt(self, blurs: list[float], allowed: Monitor, on_gain: Callable[[], None]) -> bool:
        """Make one attempt for each blur, keep the best, and say whether it gained."""
        before, tasks = (
            self._best.damage,
            [partial(self._new_attempt().run, self._best, b, allowed) for b in blurs],
        )
        with self._threads.running(tasks, self._monitor) as results:
            found = [self._with_earlier_numbers(candidate) for candidate in results]
        if before < np.inf:
            # An attempt that was cut short has not been searched, so its damage may flatter it.
            is_trusted = not self._monitor.should_stop()
            found = [one for one in found if is_trusted and self._share_moved(one) <= self._tuning.most_moved]
        if (best := min([self._best, *found], key=self._cost_of)) is not self._best:
            self._best = best
            on_gain()
        return best.damage < _A_GAIN * before

    def _new_attempt(self) -> Attempt:
        return Attempt(self._graph, self._rules, self._tuning, self._random.spawn(1)[0])

    def _with_earlier_numbers(self, candidate: Candidate) -> Candidate:
        """Renumber the teams that have no pins, so that as many people as can be stay with theirs."""
        if self.earlier is None:
            return candidate
        from scipy.optimize import linear_sum_assignment  # It takes a fifth of a second to import.

        teams = np.setdiff1d(self._rules.shared_teams, self._rules.pinned_to)
        size = max(len(self._rules.names), len(self.earlier.teams), 1)
        shared, was_listed = np.zeros((size, size)), self.earlier.team_of != NO_TEAM
        np.add.at(shared, (candidate.team[was_listed], self.earlier.team_of[was_listed]), 1)
        number = np.arange(size)
        number[teams] = teams[linear_sum_assignment(shared[np.ix_(teams, teams)], maximize=True)[1]]
        return replace(candidate, team=number[candidate.team])

    def _cost_of(self, candidate: Candidate) -> float:
        return candidate.damage * (1 + self._tuning.cost_of_moving * self._share_moved(candidate))

    def _share_moved(self, candidate: Candidate) -> float:
        """Of those who could have stayed with their earlier team."""
        if self.earlier is None:
            return 0.0
        could_stay = self._rules.movable & np.isin(self.earlier.team_of, self._rules.shared_teams)
        return np.count_nonzero(could_stay & (candidate.team != self.earlier.team_of)) / max(
            1, could_stay.sum()
        )
