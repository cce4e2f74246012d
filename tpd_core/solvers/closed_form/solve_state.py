"""One caseload solve in progress: the best draft, its bounds, and the steps that move them."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment

from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import NO_TEAM, CaseloadPlan
from tpd_core.model.solution import ROUNDING, Solution, SolveOptions
from tpd_core.solvers.attacker.annealing_runs import search_thoroughly
from tpd_core.solvers.attacker.tuning import GRACE_SECONDS
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.closed_form.caseloads.attempt import Attempt, Draft
from tpd_core.solvers.closed_form.caseloads.rules import rules_of
from tpd_core.solvers.closed_form.caseloads.start import first_draft
from tpd_core.solvers.closed_form.plan_search import CaseloadSearch
from tpd_core.solvers.closed_form.tuning import Tuning
from tpd_core.solvers.defender.lower_bound import LowerBound
from tpd_core.solvers.defender.tuning import LowerBoundTuning
from tpd_core.solvers.fast import lower_bound_alone
from tpd_core.solvers.kernels.bit_sets import one_bit_each
from tpd_core.solvers.kernels.graph import graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor, Stage
from tpd_core.solvers.results import is_same_problem, solution_from

_A_GAIN = 0.998
_LOWER_BOUND_GAP = 0.02  # Simplicity costs several times this, so a closer bound would say no more.


class SolveState:
    def __init__(
        self,
        game: Game,
        options: SolveOptions,
        monitor: Monitor,
        warm_start: Solution | None,
        threads: ThreadPool,
        tuning: Tuning,
    ) -> None:
        self.game, self.options, self.monitor = game, options, monitor
        self.tuning, self._threads = tuning, threads
        self._graph, self._random = graph_of(game, game.detectable), np.random.default_rng(options.seed)
        self._earlier = _earlier_caseloads(game, options, warm_start)
        self._rules = rules_of(game, options.teams, self._earlier)
        self._lower = LowerBound(game, self._graph, LowerBoundTuning())
        self._lower.relax_over_partitions(monitor)
        self._best = first_draft(game, self._rules, self._earlier)
        self.is_warm, self.can_reshape = self._earlier is not None, len(self._rules.shared_teams) > 1
        self.is_resumed = False
        self.upper = self._upper_bound_of(self._plan_of(self._best))
        if warm_start is not None and warm_start.game.key == game.key:
            self._lower.resume(warm_start)
            same_pins = warm_start.options.teams.pins == options.teams.pins
            if self._earlier and is_same_problem(warm_start, game, options) and same_pins:
                self.upper = self._upper_bound_of(self._earlier.named(self._rules.names))
                self.upper.resume(warm_start)
                self.is_resumed = warm_start.stop_reason in ("settled", "gap_met")
                self._best = replace(self._best, damage=self.upper.damage)

    def random_blurs(self, count: int) -> list[float]:
        low, high = self.tuning.blur
        return [float(blur) for blur in low * (high / low) ** self._random.random(count)]

    def attempt(self, blurs: list[float], monitor: Monitor) -> bool:
        """Make one attempt for each blur, keep the best, and say whether it gained."""
        before, tasks = (
            self._best.damage,
            [partial(self._new_attempt().run, self._best, blur, monitor) for blur in blurs],
        )
        with self._threads.running(tasks, self.monitor) as results:
            drafts = [self._with_earlier_numbers(draft) for draft in results]
        # An attempt that was cut short has not been searched, so its damage may flatter it.
        trusted = not self.monitor.should_stop() or before == np.inf
        allowed = [
            draft
            for draft in drafts
            if trusted and (before == np.inf or self._share_moved(draft) <= self.tuning.most_moved)
        ]
        if (best := min([self._best, *allowed], key=self._cost_of)) is not self._best:
            self._best = best
            self.upper = self._upper_bound_of(self._plan_of(best))
            self._report("improving")
        return best.damage < _A_GAIN * before

    def polish(self, seconds: float) -> None:
        """Settle the best draft's odds against all that is known, and search the result at length."""
        if not self.monitor.should_stop():
            start = replace(self._best, plots=np.concatenate([self._best.plots, self.upper.worst(200)]))
            self._best = self._threads.run(
                partial(self._new_attempt().polish, start, self.monitor.within(seconds)), self.monitor
            )
            self.upper = self._upper_bound_of(self._plan_of(self._best))
        work = 2 * self.tuning.checking * self.tuning.annealing_work_for(len(self.game.network))
        monitor = Monitor(max(min(seconds, self.monitor.remaining), GRACE_SECONDS))
        search_thoroughly(self.upper, work, self._random, self._threads, monitor)
        self._report("improving")

    def prove_roughly(self) -> None:
        """A first upper bound, in case no time is left for more."""
        tuning = self.tuning.upper_bound
        self.upper.search(tuning.first_threshold * self.upper.damage, self.monitor, tuning.first_work)
        self._report("proving")

    def find_lower_bound(self, seconds: float) -> None:
        if not self.monitor.should_stop():
            found = lower_bound_alone(
                self.game, self._best.plots, _LOWER_BOUND_GAP, self.monitor.within(seconds), self._threads
            )
            self._lower = max(self._lower, found, key=lambda lower: lower.bound)

    def report_proving(self) -> None:
        self._report("proving")

    def solution(self) -> Solution:
        self.upper.pin_down_if_cheap(self.monitor)
        return self._as_solution()

    def _as_solution(self) -> Solution:
        return solution_from(self.upper, self._lower, self.options, self.monitor.elapsed, "cancelled")

    def _report(self, stage: Stage) -> None:
        if self.monitor.wants_progress:
            now = self._as_solution()
            self.monitor.report(stage, now.lower_bound, now.damage, now.upper_bound, now)

    def _new_attempt(self) -> Attempt:
        return Attempt(self._graph, self._rules, self.tuning, self._random.spawn(1)[0])

    def _plan_of(self, draft: Draft) -> CaseloadPlan:
        return CaseloadPlan(self.game.network.ids, self._rules.names, draft.team, draft.chance)

    def _upper_bound_of(self, plan: CaseloadPlan) -> UpperBound:
        slack = max(0.9 * self.options.gap, ROUNDING)
        upper = UpperBound(
            self.game, CaseloadSearch(self._graph, plan), self._threads, slack, self.tuning.upper_bound
        )
        upper.add_plots(
            np.concatenate([one_bit_each(np.arange(len(plan.ids)), len(plan.ids)), self._best.plots])
        )
        return upper

    def _with_earlier_numbers(self, draft: Draft) -> Draft:
        """Renumber the teams that have no pins, so that as many people as can be stay with theirs."""
        if self._earlier is None:
            return draft
        teams = np.setdiff1d(self._rules.shared_teams, self._rules.pinned_to)
        size = max(len(self._rules.names), len(self._earlier.teams), 1)
        shared, was_listed = np.zeros((size, size)), self._earlier.team_of != NO_TEAM
        np.add.at(shared, (draft.team[was_listed], self._earlier.team_of[was_listed]), 1)
        number = np.arange(size)
        number[teams] = teams[linear_sum_assignment(shared[np.ix_(teams, teams)], maximize=True)[1]]
        return replace(draft, team=number[draft.team])

    def _cost_of(self, draft: Draft) -> float:
        return draft.damage * (1 + self.tuning.cost_of_moving * self._share_moved(draft))

    def _share_moved(self, draft: Draft) -> float:
        """Of those who could have stayed with their earlier team."""
        if self._earlier is None:
            return 0.0
        could_stay = self._rules.movable & np.isin(self._earlier.team_of, self._rules.shared_teams)
        return np.count_nonzero(could_stay & (draft.team != self._earlier.team_of)) / max(1, could_stay.sum())


def _earlier_caseloads(game: Game, options: SolveOptions, warm_start: Solution | None) -> CaseloadPlan | None:
    """The warm start's, if they are of much the same people and teams. Another seed asks for others."""
    if (
        warm_start is None
        or not isinstance(warm_start.plan, CaseloadPlan)
        or warm_start.options.seed != options.seed
    ):
        return None
    shared = len(warm_start.game.network.index.keys() & game.network.index.keys())
    is_near = abs(len(warm_start.plan.teams) - game.list_size) <= max(1, game.list_size // 4)
    return warm_start.plan.on(game.network) if is_near and 2 * shared > len(game.network) else None
