"""The plan with the lowest proven worst case: lists where they can be proven, or else a determinantal one.

Lists do a few percent less damage, so they come first, and a game that `fast` proves loses next to
nothing. With few teams it soon shows when their proof is hopeless. With many it never does, so they
keep all the time but what the other plan needs. Where lists will be slow at best, the other plan is
sketched before them, so that there is soon a guarantee.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions, StopReason
from tpd_core.solvers import closed_form, fast
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import CancelSignal, Monitor
from tpd_core.solvers.work import QUICK_WORK

prepare = closed_form.prepare

# Rounds of `fast` before a first look at its plan: this over the number of people, within a range.
_FIRST_LOOK, _FIRST_LOOK_RANGE = 4000, (5, 30)
# A plan of lists is hopeless if even this multiple of its damage takes more work to prove.
_HOPELESS_MULTIPLE, _HOPELESS_WORK = 1.5, QUICK_WORK
_KEPT_BACK, _MOST_SECONDS_KEPT_BACK = 0.6, 12.0  # of the time limit, for the determinantal plan
_CANNOT_BE_BEATEN = 1.03  # Lists that are proven this near the lower bound leave the other plan no chance.
# With few teams, lists take seconds at best past this many teams, people, and ties for each person that
# are left without the best connected.
_QUICK_TEAMS, _QUICK_PEOPLE, _QUICK_TIES = 2, 45, 0.85


def run(game: Game, options: SolveOptions, monitor: Monitor, warm_start: Solution | None) -> Solution:
    if game.list_size > closed_form.MOST_RESOURCES:
        return fast.run(game, options, monitor, warm_start)
    with ThreadPool() as threads:
        lists = fast.new_solve(game, options, monitor, warm_start, threads)

        @cache
        def other() -> closed_form.SolveState:
            solve = closed_form.new_solve(game, options, monitor, warm_start, threads)
            solve.share_lower_bound_with(lists)
            solve.sketch()
            return solve

        showing_other = monitor.reporting_to(lambda: other().report("proving"))
        if is_sketched := _will_be_slow(lists, warm_start):
            other()
        first_turn = showing_other if is_sketched else monitor
        is_hopeless = _is_hopeless(lists, first_turn)
        reason = None if is_hopeless else _try_lists(lists, first_turn)
        if reason is None:
            other().monitor = monitor.patient(len(game.network))
            closed_form.find_plan(other())
            if is_hopeless or monitor.stop_when_settled or not other().upper.finished:
                reason = closed_form.close_the_gap(other(), monitor)
            else:
                reason = "gap_met" if other().met else fast.work(lists, showing_other)
        elif not is_sketched or lists.met:
            return fast.finish(lists, reason)
        if lists.best is not None and lists.upper_bound < other().upper.upper_bound:
            return lists.solution(lists.best, reason)
        return other().solution("settled" if other().upper.finished and not monitor.cancelled else reason)


def _will_be_slow(lists: fast.SolveState, warm_start: Solution | None) -> bool:
    """Lists will be if they were of no use in a similar game, or if few teams cannot split the network."""
    if warm_start is not None and warm_start.options.method == "auto":
        return warm_start.plan.has_closed_form
    game, network = lists.game, lists.game.network
    hubs = np.argsort(-network.degrees, kind="stable")[: game.list_size]
    ties_left = len(network.ties) - np.isin(network.tie_ends, hubs).any(axis=1).sum()
    is_tangled = bool(game.watchable.sum() > _QUICK_PEOPLE and ties_left > _QUICK_TIES * len(network))
    return lists.tuning.few_teams.enabled and game.free_resources > _QUICK_TEAMS and is_tangled


def _is_hopeless(lists: fast.SolveState, monitor: Monitor) -> bool:
    """Whether a rough plan of lists is already far from any proof. Most small games settle before that."""
    if not lists.tuning.few_teams.enabled or lists.met:
        return False
    lists.monitor, oracle = monitor, lists.oracle
    rounds = np.clip(_FIRST_LOOK // len(lists.game.network), *_FIRST_LOOK_RANGE)
    while not oracle.rounds or (oracle.rounds < rounds and not monitor.should_stop()):
        oracle.play_round(monitor)
        lists.report("improving", oracle.worst_found)
        if lists.is_near_equilibrium():
            return False
    upper = lists.new_upper_bound(trim=False)
    upper.search(threshold := _HOPELESS_MULTIPLE * upper.damage, monitor, _HOPELESS_WORK)
    return upper.upper_bound > max(threshold, upper.damage) and not monitor.should_stop()


def _try_lists(lists: fast.SolveState, monitor: Monitor) -> StopReason | None:
    """Why the solve ends with them, or None if the other plan should have its turn."""
    limit = monitor.patient(len(lists.game.network)).time_limit
    allowed = monitor.until(limit - min(_KEPT_BACK * limit, _MOST_SECONDS_KEPT_BACK))
    allowed.cancel = _Either(monitor.cancel, lambda: lists.is_hard)
    reason = fast.work(lists, allowed)
    if lists.met or monitor.should_stop():
        return monitor.stop_reason(lists.met)
    if lists.upper_bound <= _CANNOT_BE_BEATEN * lists.lower.bound:
        return reason if reason == "stalled" else fast.work(lists, monitor)
    return None


@dataclass(frozen=True)
class _Either:
    cancel: CancelSignal | None
    has_given_up: Callable[[], bool]

    def is_set(self) -> bool:
        return self.has_given_up() or (self.cancel is not None and self.cancel.is_set())
