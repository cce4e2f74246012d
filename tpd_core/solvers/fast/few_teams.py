"""The route for few teams: plots are large, countless ones nearly tie, and a proof is seldom to be had.

So the plan comes first, then an honest estimate of its damage, then each bound as far as it goes.
"""

from functools import partial

import numpy as np

from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.fast import proofs
from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import UNLIMITED, WORK_A_SECOND

_VERY_SHORT_PASS, _FULL_PASS = 2.0, 15.0  # seconds
_PLOTS_REPAIRED = 300


def close_the_gap(solve: SolveState) -> None:
    """Work until the deadline of the solve's monitor, unless the gap is met or too little time is left."""
    monitor, tuning = solve.monitor, solve.tuning.few_teams
    too_little = tuning.worth_another_try * monitor.remaining
    solve.lower.relax_over_partitions(monitor)
    while True:
        seconds = monitor.remaining
        share = np.interp(seconds, (_VERY_SHORT_PASS, _FULL_PASS), tuning.improving_time)
        _improve_and_try_to_prove(solve, monitor.within(share * seconds))
        if solve.meets_aim or solve.is_stuck or monitor.should_stop():
            return
        _bound_both_sides(solve, _best_candidate(solve, tuning.checking_time * seconds))
        if solve.meets_aim or monitor.should_stop() or monitor.remaining < too_little:
            return


def _improve_and_try_to_prove(solve: SolveState, allowed: Monitor) -> None:
    """A small game is proven here. Once one turns out hard, its plan is only made as good as can be."""
    while not solve.meets_aim and not solve.is_stuck:
        is_good = solve.is_very_near_equilibrium if solve.is_hard else solve.is_near_equilibrium
        settled = solve.improve(is_good, allowed.remaining / max(solve.monitor.remaining, 1e-9))
        if solve.is_hard or not settled or solve.monitor.should_stop():
            return
        solve.is_hard = proofs.prove_directly(solve) == "too hard"


def _best_candidate(solve: SolveState, seconds: float) -> UpperBound:
    """Search a plan at length, repair it, and repeat. The best is searched again, as luck favoured it."""
    tuning, checking = solve.tuning.few_teams, solve.monitor.within(seconds)
    work = int(min(seconds, _FULL_PASS) * WORK_A_SECOND / (1.5 * tuning.candidates + 2))
    candidates: list[UpperBound] = []
    for number in range(tuning.candidates):
        if number:
            solve.oracle.restricted.repair(candidates[-1].worst(_PLOTS_REPAIRED), tuning.repair_steps)
        candidates.append(solve.new_upper_bound(trim=False, annealing=work))
        if checking.remaining < seconds / 4 or solve.monitor.should_stop():
            break
    best = min(candidates, key=lambda candidate: candidate.damage)
    solve.search_thoroughly(best, work)
    return best


def _bound_both_sides(solve: SolveState, upper: UpperBound) -> None:
    monitor, restricted = solve.monitor, solve.oracle.restricted
    plots, mix = solve.oracle.mix()

    def raise_lower(stop: StopFlag) -> Words:
        refuting = solve.lower.tighten(plots, mix, restricted.value, solve.work_left(0.2), stop, persist=True)
        if solve.lower.bound < 0.9 * restricted.value:
            solve.relax_at_length()
        return np.concatenate(
            [refuting, solve.lower.tighten(plots, mix, restricted.value, UNLIMITED, stop, persist=True)]
        )

    solve.adopt(upper)
    with solve.threads.running([raise_lower], monitor) as refuting:
        solve.search_thoroughly(upper, solve.work_left(solve.tuning.few_teams.last_check))
        upper.tighten(monitor, report=partial(solve.adopt, upper))
        restricted.add_lists(next(refuting))
    solve.keep_plots(upper.found)
