"""The methods whose plans have a closed form: caseloads, and determinantal plans."""

from tpd_core.solvers.closed_form.determinantal.planner import MOST_RESOURCES
from tpd_core.solvers.closed_form.plan_search import evaluate_plan, search_against
from tpd_core.solvers.closed_form.shortlisting.search import search_for_shortlist
from tpd_core.solvers.closed_form.solve_state import SolveState
from tpd_core.solvers.closed_form.solver import close_the_gap, find_plan, new_solve, run
from tpd_core.solvers.closed_form.warm_up import prepare

__all__ = [
    "MOST_RESOURCES",
    "SolveState",
    "close_the_gap",
    "evaluate_plan",
    "find_plan",
    "new_solve",
    "prepare",
    "run",
    "search_against",
    "search_for_shortlist",
]
