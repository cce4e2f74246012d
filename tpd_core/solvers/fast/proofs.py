"""The ways of turning the heuristics' plan and mix into bounds.

The gap is a budget. Some goes to the heuristics' imprecision, some is held in reserve so that the
exact searches can prune, and the slack that is left buys a plan that is smaller or easier to prove.
The *ceiling* is the highest upper bound that would still meet the gap.
"""

import math
from functools import partial
from typing import Literal

from tpd_core.solvers.attacker.tuning import FIRST_CHECK, GRACE_SECONDS
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.fast.solve_state import SolveState, merit
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import QUICK_WORK, UNLIMITED, WORK_A_SECOND


def prove_directly(solve: SolveState) -> Literal["tried", "too hard"]:
    """Try to prove both bounds. A plan that is hard to prove is left before much work is lost."""
    oracle, monitor, known_before = solve.oracle, solve.monitor, solve.what_is_known()
    raise_lower = partial(solve.lower.tighten, *oracle.mix())
    # A lower bound that comes cheaply leaves the plan's proof all the slack that there is.
    cheaply = partial(raise_lower, solve.likely_lower(), QUICK_WORK // 7)
    oracle.restricted.add_lists(solve.threads.run(cheaply, monitor))
    if solve.meets_aim:
        return "tried"
    ceiling = solve.ceiling_for(solve.likely_lower())
    upper = _plan_to_prove(solve, ceiling)
    if upper.aim <= ceiling and _is_hard(solve, upper):
        solve.offer(upper)
        return "too hard"
    if upper.aim <= ceiling:
        goal = min(solve.likely_lower(), solve.floor_for(upper.aim))
        with solve.threads.running([partial(raise_lower, goal, solve.work(0.3))], monitor) as refuting:
            upper.tighten(monitor, ceiling, partial(solve.offer, upper))
            if _is_worth_finishing(solve, upper):
                upper.tighten(monitor, report=partial(solve.offer, upper))
            oracle.restricted.add_lists(next(refuting))
        if solve.lower.bound < goal * (1 - 1e-12):
            solve.reserve += (solve.tuning.shares.most_reserve - solve.reserve) / 4
            oracle.try_harder(1.5 * oracle.effort)
    solve.learn_from(upper, ceiling)
    solve.is_stuck = oracle.exhausted and solve.what_is_known() == known_before
    return "tried"


def _plan_to_prove(solve: SolveState, ceiling: float) -> UpperBound:
    """A plan that is proven already will do, unless a new one would ask much less of the lower bound."""
    share = solve.tuning.shares.worth_a_new_plan
    best, worst = solve.best, solve.oracle.worst_found
    if best is not None and best.upper_bound <= ceiling and solve.less(share, best.upper_bound) <= worst:
        return best
    # A short search spares a long one for a plan that is easily refuted.
    if solve.tuning.few_teams.enabled:
        return solve.new_upper_bound(trim=True, annealing=FIRST_CHECK)
    upper = solve.new_upper_bound(trim=True)
    upper.search(upper.aim, solve.monitor, QUICK_WORK, ceiling)
    return upper


def _is_hard(solve: SolveState, upper: UpperBound) -> bool:
    """Not if a plan that is about as good has been proven already."""
    if upper.finished or solve.has_close_bound(upper.damage):
        return False
    threshold = max(solve.tuning.strategy.hard_multiple * upper.damage, upper.aim)
    upper.search(threshold, solve.monitor, solve.tuning.strategy.hard_work)
    return upper.upper_bound > max(threshold, upper.aim)


def _is_worth_finishing(solve: SolveState, refuted: UpperBound) -> bool:
    """A plan that just misses the gap is proven all the same, once there may be no time for a better one."""
    is_late = solve.monitor.elapsed > solve.tuning.strategy.late * solve.monitor.time_limit
    return (
        is_late
        and refuted.aim > solve.ceiling_for(solve.lower.bound)
        and not solve.has_close_bound(refuted.damage)
    )


def prove_by_splitting(solve: SolveState) -> None:
    """Settle on the attacker's mix, then look within its gap for a plan whose lists split the network."""
    oracle, restricted, monitor, shares = (
        solve.oracle,
        solve.oracle.restricted,
        solve.monitor,
        solve.tuning.shares,
    )

    def mix_is_settled() -> bool:
        return max(solve.lower.bound, oracle.least_found) >= solve.less(shares.settled_mix, restricted.value)

    def improve_plan() -> None:
        if not monitor.should_stop():
            solve.improve(lambda: oracle.worst_found <= solve.less(shares.ties, ceiling), share_of_time=0.2)

    solve.improve(mix_is_settled, share_of_time=0.1)
    solve.relax(solve.known_plots())
    goal = solve.likely_lower(shares.in_hand_for_hard_plans)
    ceiling, raise_lower = solve.ceiling_for(goal), partial(solve.lower.tighten, *oracle.mix(), persist=True)
    with solve.threads.running([partial(raise_lower, goal, solve.work(0.1))], monitor) as refuting:
        oracle.split_from_now_on((restricted.value + ceiling) / 2, monitor)
        improve_plan()
        next(refuting)
    # If the lower bound is out of reach, so is the gap, and a plot just over the ceiling loses nothing.
    tolerated = ceiling if solve.lower.bound >= goal else ceiling * (1 + solve.gap / 2)
    while not monitor.should_stop():
        upper = solve.new_upper_bound(trim=True)
        give_up_above = max(tolerated, upper.aim * (1 + solve.gap / 10))
        upper.tighten(monitor, give_up_above, partial(solve.offer, upper))
        solve.learn_from(upper, give_up_above)
        if solve.meets_aim:  # A lower bound past its goal can meet a plan that is over the ceiling.
            return
        out_of_time = upper.aim <= give_up_above and not upper.finished
        if upper.aim <= tolerated or out_of_time:
            needed = min(goal, solve.floor_for(solve.upper_bound))
            solve.threads.run(partial(raise_lower, needed, UNLIMITED), monitor)
            if solve.meets_aim or out_of_time:
                return
            tolerated = ceiling = solve.ceiling_for(solve.lower.bound)
        improve_plan()


def bound_an_unsettled_plan(solve: SolveState) -> Literal["tried", "too hard"]:
    """Time is running short, so get what bounds there are to be had before improving further."""
    upper, monitor = solve.new_upper_bound(trim=False), solve.monitor
    # With the lower bound in hand, the time left is better spent on a plan that can be proven.
    if solve.lower_is_within(solve.tuning.shares.lower_bound_in_hand) and _is_hard(solve, upper):
        solve.offer(upper)
        return "too hard"
    raise_lower = partial(solve.lower.tighten, *solve.oracle.mix(), solve.likely_lower(), solve.work(0.02))
    with solve.threads.running([raise_lower], monitor) as refuting:
        upper.tighten(monitor.within(0.7 * monitor.remaining), report=partial(solve.offer, upper))
        solve.oracle.restricted.add_lists(next(refuting))
    solve.learn_from(upper, math.inf)
    return "tried"


def final_upper_bound(solve: SolveState) -> UpperBound:
    """The best so far or, if the latest plan looks much better, a quick one for that."""
    best, worst, few_teams = solve.best, solve.oracle.worst_found, solve.tuning.few_teams.enabled
    if best is not None:
        is_good = best.damage <= 1.1 * worst and (few_teams or best.upper_bound <= 3 * worst)
        if solve.met or is_good:
            return best
    latest, grace = solve.new_upper_bound(trim=False), GRACE_SECONDS
    if few_teams:
        solve.search_thoroughly(latest, int(grace * WORK_A_SECOND), Monitor(grace / 2))
    latest.tighten(Monitor(grace))
    rank = merit if few_teams else lambda upper: upper.upper_bound
    return latest if best is None or rank(latest) <= rank(best) else best
