"""The method that gives each team a caseload. docs/model.md explains its bound."""

from tpd_core.solvers.closed_form.plan_search import evaluate_plan
from tpd_core.solvers.closed_form.solver import run
from tpd_core.solvers.closed_form.warm_up import prepare

__all__ = ["evaluate_plan", "prepare", "run"]
