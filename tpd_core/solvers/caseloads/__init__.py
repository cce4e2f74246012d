"""The method that gives each team a caseload. docs/model.md explains its bound."""

from tpd_core.solvers.caseloads.plan_search import evaluate_plan
from tpd_core.solvers.caseloads.solver import run
from tpd_core.solvers.caseloads.warm_up import prepare

__all__ = ["evaluate_plan", "prepare", "run"]
