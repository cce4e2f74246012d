"""The plan with the lowest proven worst case: lists where they can be proven, or else a determinantal one.

Lists do a few percent less damage, so they come first, and a game that `fast` proves loses next to
nothing. With few teams it soon shows when their proof is hopeless. With many it never does, so they
keep all the time but what the other plan needs.
"""

from collections.abc import Callable
from dataclasses import dataclass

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
_KEPT_BACK, _MOST_SECONDS_KEPT_BACK = 0.45, 10.0  # of the time limit, for the determinantal plan
_CANNOT_BE_BEATEN = 1.02  # Lists that are proven this near their damage leave the other plan no chance.


def run(game: Game, options: SolveOptions, monitor: Monitor, warm_start: Solution | None) -> Solution:
    if game.list_size > closed_form.MOST_RESOURCES:
        return fast.run(game, options, monitor, warm_start)
    with ThreadPool() as threads:
        lists = fast.new_solve(game, options, monitor, warm_start, threads)
        # If lists were of no use in a similar game, they are not kept waiting for.
        is_put_off = (
            warm_start is not None and warm_start.options.method == "auto" and warm_start.plan.has_closed_form
        )
        is_hopeless = not is_put_off and _is_hopeless(lists, monitor)
        if not is_put_off and not is_hopeless:
            reason = _try_lists(lists, monitor)
            if reason is not None:
                return fast.finish(lists, reason)
        other = closed_form.new_solve(game, options, monitor, warm_start, threads)
        other.share_lower_bound_with(lists)
        closed_form.find_plan(other)
        watching = monitor.reporting_to(lambda: other.report("proving"))
        is_hopeless = is_hopeless or (is_put_off and _is_hopeless(lists, watching))
        if is_put_off and not is_hopeless:
            _try_lists(lists, watching)
        reason = "gap_met" if lists.met else closed_form.close_the_gap(other, monitor)
        if not (is_hopeless or lists.met or other.met or monitor.stop_when_settled or monitor.should_stop()):
            reason = fast.work(lists, watching)
        if lists.best is not None and lists.upper_bound < other.upper.upper_bound:
            return lists.solution(lists.best, reason)
        return other.solution("settled" if other.upper.finished and not monitor.cancelled else reason)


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
    if lists.best is not None and lists.upper_bound <= _CANNOT_BE_BEATEN * lists.best.damage:
        return reason if reason == "stalled" else fast.work(lists, monitor)
    return None


@dataclass(frozen=True)
class _Either:
    cancel: CancelSignal | None
    has_given_up: Callable[[], bool]

    def is_set(self) -> bool:
        return self.has_given_up() or (self.cancel is not None and self.cancel.is_set())
