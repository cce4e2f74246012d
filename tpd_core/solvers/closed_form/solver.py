"""The caseload method's strategy.

- It **improves** by pairs of attempts, most of them from a blurred copy of the best so far, until
  they stop gaining or their time is gone.
- It takes the **lower bound**, which holds for plans of every kind, from a short run of `fast`.
- It **proves** the plan's own worst case. A plot that refutes the proof goes back in.

It ends once that worst case is proven, although the gap to the best plan of any kind stays open.
"""

from dataclasses import replace

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.closed_form.solve_state import SolveState
from tpd_core.solvers.closed_form.tuning import DEFAULT_TUNING, Tuning
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING as FAST_TUNING
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor


def run(
    game: Game,
    options: SolveOptions,
    monitor: Monitor,
    warm_start: Solution | None,
    tuning: Tuning = DEFAULT_TUNING,
) -> Solution:
    scale, whole = max(1, len(game.network) / 500), monitor
    if monitor.stop_when_settled:
        monitor = monitor.until(scale * FAST_TUNING.strategy.patience)
    with ThreadPool() as threads:
        solve = SolveState(game, options, monitor, warm_start, threads, tuning)
        if not solve.is_resumed:
            seconds = min(tuning.improving_time * monitor.time_limit, tuning.improving_seconds * scale**0.5)
            _improve(solve, monitor.within(seconds))
            solve.polish(tuning.polishing_time * monitor.time_limit)
            solve.prove_roughly()
            solve.find_lower_bound(tuning.lower_bound_time * monitor.time_limit)
        _prove(solve)
        solution = solve.solution()
    if solution.proven:
        return solution
    has_settled = solve.upper.finished or monitor.time_limit < whole.time_limit
    return replace(
        solution, stop_reason="cancelled" if monitor.cancelled else "settled" if has_settled else "time_limit"
    )


def _improve(solve: SolveState, allowed: Monitor) -> None:
    tuning, pairs, fruitless = solve.tuning, 0, 0
    solve.attempt([0.0], allowed.within(allowed.remaining / 3))
    while (
        solve.can_reshape
        and fruitless <= tuning.patience * len(solve.game.network)
        and not allowed.should_stop()
    ):
        fresh = pairs < tuning.fresh_attempts and not solve.is_warm
        gained = solve.attempt([1.0, 3.0] if fresh else solve.random_blurs(2), allowed)
        pairs, fruitless = pairs + 1, 0 if gained else fruitless + 1


def _prove(solve: SolveState) -> None:
    while True:
        tolerated = solve.upper.damage * (1 + solve.options.gap + 1e-3)
        solve.upper.tighten(solve.monitor, tolerated, solve.report_proving)
        if solve.upper.damage <= tolerated or solve.monitor.should_stop():
            return
        solve.polish(solve.tuning.polishing_time * solve.monitor.remaining)
