"""The default method: a double oracle with compiled oracles, and exact searches for both players."""

from tpd_core.solvers.fast.evaluation import evaluate_plan, search_against
from tpd_core.solvers.fast.lower_bounding import raise_lower_bound
from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.fast.solver import finish, new_solve, run, work
from tpd_core.solvers.fast.warm_up import prepare

__all__ = [
    "SolveState",
    "evaluate_plan",
    "finish",
    "new_solve",
    "prepare",
    "raise_lower_bound",
    "run",
    "search_against",
    "work",
]
