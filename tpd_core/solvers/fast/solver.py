"""The fast method's strategy: improve both sides by heuristics, then prove by exact search, in turn.

- It **improves** until the heuristics agree to well within the gap, or most of the time is gone.
- It then **proves**. Whatever refutes a proof goes back in, and it improves again. A plan that
  turns out hard to prove is exchanged for one that is easier, and nearly as good.
- It **gives up** when it is told to stop, when time runs out, or when the restricted game is solved
  exactly and neither the heuristics nor the proofs have anything to add.

With few teams a proof is seldom to be had, so `few_teams.py` shares the time out between the plan
and the two bounds instead.

However it ends, it returns the best bounds that it has proven. docs/solver.md has a picture.
"""

from collections.abc import Iterator

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions, StopReason
from tpd_core.solvers.fast import few_teams, proofs
from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.fast.tuning import Tuning, tuning_for
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor


def run(
    game: Game,
    options: SolveOptions,
    monitor: Monitor,
    warm_start: Solution | None,
    tuning: Tuning | None = None,
) -> Solution:
    with ThreadPool() as threads:
        solve = new_solve(game, options, monitor, warm_start, threads, tuning)
        return finish(solve, work(solve, monitor))


def new_solve(
    game: Game,
    options: SolveOptions,
    monitor: Monitor,
    warm_start: Solution | None,
    threads: ThreadPool,
    tuning: Tuning | None = None,
) -> SolveState:
    return SolveState(game, options, monitor, warm_start, threads, tuning or tuning_for(game))


def work(solve: SolveState, monitor: Monitor) -> StopReason:
    """Go on until there is a reason to stop, and return it."""
    for deadline in _deadlines(solve, monitor):
        solve.monitor = monitor.until(deadline)
        _work_until_the_deadline(solve)
        if solve.met or monitor.cancelled or solve.is_stuck:
            return monitor.stop_reason(solve.met)
        if monitor.stop_when_settled and deadline < monitor.time_limit and solve.is_out_of_reach:
            return "settled"
    return "time_limit"


def finish(solve: SolveState, reason: StopReason) -> Solution:
    return solve.solution(proofs.final_upper_bound(solve), reason)


def _deadlines(solve: SolveState, monitor: Monitor) -> Iterator[float]:
    """The times by which there should be a plan with bounds. The last is the time limit."""
    tuning, scale = solve.tuning, max(1, len(solve.game.network) / 500)
    deadline = monitor.time_limit
    if monitor.stop_when_settled:
        deadline = monitor.patient(len(solve.game.network)).time_limit
    elif tuning.few_teams.enabled and not solve.is_resumed:
        deadline = monitor.elapsed + scale * tuning.few_teams.first_pass
    # A further pass is worth starting only if it can be about as long as the last.
    while 1.8 * deadline < monitor.time_limit:
        yield deadline
        deadline = deadline * tuning.few_teams.pass_growth if tuning.few_teams.enabled else monitor.time_limit
    yield monitor.time_limit


def _work_until_the_deadline(solve: SolveState) -> None:
    """A tight gap may be out of reach, so the looser ones are proven first, and their bounds kept."""
    wanted = solve.options.gap
    for gap in [*(gap for gap in solve.tuning.strategy.looser_gaps if gap > wanted), wanted]:
        solve.aim_at(gap)
        (few_teams.close_the_gap if solve.tuning.few_teams.enabled else _close_the_gap)(solve)
        if not solve.meets_aim or solve.monitor.should_stop():
            return


def _close_the_gap(solve: SolveState) -> None:
    while not solve.meets_aim and not solve.is_stuck:
        settled = solve.improve(solve.is_near_equilibrium, solve.tuning.strategy.improving_time)
        if solve.monitor.should_stop():
            return
        prove = proofs.prove_directly if settled else proofs.bound_an_unsettled_plan
        if prove(solve) == "too hard":
            proofs.prove_by_splitting(solve)
            return
