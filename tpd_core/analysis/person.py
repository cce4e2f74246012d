"""Why someone is watched: the plots that they could join, and the plan that never watches them."""

from dataclasses import replace

from tpd_core.analysis.comparison import SECONDS_ALONE
from tpd_core.analysis.solving import plan_key, plan_like
from tpd_core.analysis.steps import Step
from tpd_core.model.solution import Evaluation, Solution, SolveOptions
from tpd_core.solvers import evaluate_repeatably


def plots_with(solution: Solution, person: str) -> Step[Evaluation]:
    return Step(
        ("plots with", person, plan_key(solution)),
        lambda loop: evaluate_repeatably(solution.game, solution.plan, SECONDS_ALONE, loop.cancel, person),
        "Finding their plots",
    )


def without_watching(solution: Solution, person: str, options: SolveOptions) -> Step[Solution]:
    game = solution.game
    must_watch = tuple(other for other in game.must_watch if other != person)
    game = replace(game, must_watch=must_watch, cannot_watch=(*game.cannot_watch, person))
    return plan_like(solution, game, "Solving without watching them", options)
