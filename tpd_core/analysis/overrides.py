"""What the analyst's own constraints cost: the plan that there would be without them."""

from dataclasses import replace

from tpd_core.analysis.solving import plan_like
from tpd_core.analysis.steps import Step
from tpd_core.model.solution import Solution, SolveOptions


def without_overrides(solution: Solution, options: SolveOptions) -> Step[Solution]:
    game = replace(solution.game, must_watch=(), cannot_watch=())
    return plan_like(solution, game, "Solving without the overrides", options)


def without_pins(solution: Solution) -> Step[Solution]:
    options = replace(solution.options, teams=solution.options.teams.among(()))
    return plan_like(solution, solution.game, "Solving without pins", options)
