"""The strategy for a plan that has a closed form: caseloads, or a determinantal plan.

- It **improves** the plan, until that stops paying or its share of the time is gone.
- It **proves** the plan's own worst case. A plot that refutes the proof goes back in.
- It raises the **lower bound**, which holds for plans of every kind, as `fast` does.

It ends once that worst case is proven, although the gap to the best plan of any kind stays open.
"""

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions, StopReason
from tpd_core.solvers.closed_form.solve_state import SolveState
from tpd_core.solvers.closed_form.tuning import DEFAULT_TUNING, Tuning
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor


def run(
    game: Game,
    options: SolveOptions,
    monitor: Monitor,
    warm_start: Solution | None,
    tuning: Tuning = DEFAULT_TUNING,
) -> Solution:
    with ThreadPool() as threads:
        solve = new_solve(game, options, monitor, warm_start, threads, tuning)
        find_plan(solve)
        return solve.solution(close_the_gap(solve, monitor))


def new_solve(
    game: Game,
    options: SolveOptions,
    monitor: Monitor,
    warm_start: Solution | None,
    threads: ThreadPool,
    tuning: Tuning = DEFAULT_TUNING,
) -> SolveState:
    return SolveState(game, options, monitor.patient(len(game.network)), warm_start, threads, tuning)


def find_plan(solve: SolveState) -> None:
    """A plan, and as much of its proof as comes quickly."""
    monitor, tuning = solve.monitor, solve.tuning
    if not solve.is_resumed:
        seconds = monitor.remaining
        solve.sketch()
        solve.improve()
        solve.polish(tuning.polishing_time * seconds)
    _prove(solve, monitor.within(tuning.first_proving_time * monitor.remaining))


def close_the_gap(solve: SolveState, whole: Monitor) -> StopReason:
    """Work on both bounds, and say why that ended. `whole` has the time limit that was asked for."""
    monitor, tuning = solve.monitor, solve.tuning
    scale = max(1, len(solve.game.network) / 500)
    seconds = scale * tuning.lower_bound_seconds
    if monitor.stop_when_settled:
        seconds = min(
            scale * tuning.settled_lower_bound_seconds, tuning.settled_lower_bound_time * whole.time_limit
        )
    if solve.is_resumed:
        seconds = 0 if monitor.stop_when_settled else monitor.remaining
    if not solve.upper.finished:
        first_turn = min(seconds, tuning.lower_bound_time * monitor.remaining)
        solve.raise_lower_bound(first_turn)
        _prove(solve, monitor)
        seconds -= first_turn
    solve.raise_lower_bound(seconds)
    if monitor.cancelled:
        return "cancelled"
    return "settled" if solve.upper.finished or monitor.time_limit < whole.time_limit else "time_limit"


def _prove(solve: SolveState, allowed: Monitor) -> None:
    for repairs_left in range(solve.tuning.repairs, -1, -1):
        # A repair gives up all that is proven, so it is only for a proof that has come cheaply.
        began, tolerated = allowed.elapsed, solve.upper.damage * (1 + solve.tuning.worth_repairing)
        solve.tighten(allowed)
        if (
            not repairs_left
            or solve.upper.damage <= tolerated
            or allowed.elapsed - began > allowed.remaining / 2
        ):
            break
        solve.polish(allowed.remaining / 4)
    solve.close_the_slack()
    solve.report("proving")
