"""The default method: a double oracle with compiled oracles, and exact searches for both players."""

from tpd_core.solvers.fast.evaluation import evaluate_plan
from tpd_core.solvers.fast.solver import lower_bound_alone, run
from tpd_core.solvers.fast.warm_up import prepare

__all__ = ["evaluate_plan", "lower_bound_alone", "prepare", "run"]
