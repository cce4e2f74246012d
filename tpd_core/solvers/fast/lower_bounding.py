"""The lower bound alone, for a method that has a plan of its own."""

from collections.abc import Callable
from functools import partial

from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import QUICK_WORK, UNLIMITED

_CLOSEST_GAP = 0.01  # A plan in closed form costs several times this, so a closer bound would say no more.
_IMPROVING_TIME, _WORTH_ANOTHER_TRY = 0.35, 0.15


def raise_lower_bound(solve: SolveState, allowed: Monitor, meanwhile: Callable[[], None]) -> None:
    """Improve the attacker's mix and search it, in turn, until it is near the game's value or time is up.

    The search takes one thread, so a long one leaves this thread to `meanwhile`.
    """
    too_little, restricted = _WORTH_ANOTHER_TRY * allowed.remaining, solve.oracle.restricted
    solve.aim_at(max(solve.options.gap, _CLOSEST_GAP))
    while allowed.remaining > too_little and not allowed.should_stop():
        solve.monitor = allowed
        settled = solve.improve(solve.is_near_equilibrium, _IMPROVING_TIME)
        search = partial(solve.lower.tighten, *solve.oracle.mix(), solve.likely_lower(), persist=True)
        restricted.add_lists(solve.threads.run(partial(search, QUICK_WORK), allowed))
        if not solve.lower_is_within(1):
            with solve.threads.running([partial(search, UNLIMITED)], allowed) as refuting:
                meanwhile()
                restricted.add_lists(next(refuting))
        if settled and (solve.lower_is_within(1) or solve.oracle.exhausted):
            return
