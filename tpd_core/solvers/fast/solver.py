"""The fast method's strategy: improve both sides by heuristics, then prove by exact search, in turn.

- It **improves** until the heuristics agree to well within the gap, or most of the time is gone.
- It then **proves**. Whatever refutes a proof goes back in, and it improves again. A plan that
  turns out hard to prove is exchanged for one that is easier, and nearly as good.
- It **gives up** when it is told to stop, when time runs out, or when the restricted game is solved
  exactly and neither the heuristics nor the proofs have anything to add.

However it ends, it returns the best bounds that it has proven. docs/solver.md has a picture.
"""

from tpd_core.game import Game
from tpd_core.solution import Solution, SolveOptions
from tpd_core.solvers.fast import proofs
from tpd_core.solvers.fast.kernels.thread_pool import ThreadPool
from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING, Tuning
from tpd_core.solvers.monitor import Monitor


def run(
    game: Game,
    options: SolveOptions,
    monitor: Monitor,
    warm_start: Solution | None,
    tuning: Tuning = DEFAULT_TUNING,
) -> Solution:
    with ThreadPool() as threads:
        solve = SolveState(game, options, monitor, warm_start, threads, tuning)
        # A tight gap may be out of reach, so the looser ones are proven first, and their bounds kept.
        for gap in [*(gap for gap in tuning.strategy.looser_gaps if gap > options.gap), options.gap]:
            solve.aim_at(gap)
            _close_the_gap(solve)
            if not solve.met or monitor.should_stop():
                break
        return solve.solution(proofs.final_upper_bound(solve))


def _close_the_gap(solve: SolveState) -> None:
    while not solve.met:
        settled = solve.improve(solve.is_near_equilibrium, solve.tuning.strategy.improving_time)
        if solve.monitor.should_stop():
            return
        known_before = solve.what_is_known()
        if not settled:
            proofs.bound_an_unsettled_plan(solve)
        elif proofs.prove_directly(solve) == "too hard":
            proofs.prove_by_splitting(solve)
            return
        if solve.oracle.exhausted and solve.what_is_known() == known_before:
            return
