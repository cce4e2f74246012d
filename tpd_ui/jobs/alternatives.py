"""The plans that the analyst's choices are priced against: the other kind, and caseloads with no pins."""

from dataclasses import replace

from tpd_core.model.solution import Solution
from tpd_ui.frame.screen import Screen
from tpd_ui.frame.sidebar import CASELOADS, MIX
from tpd_ui.jobs import plans


def other_kind(screen: Screen, solution: Solution) -> Solution | None:
    """None until it is solved. Switching to that kind then needs no solve."""
    method, title = (MIX, "the best mix") if solution.plan.has_teams else (CASELOADS, "caseloads")
    options = replace(screen.case.options, method=method)
    other = plans.plan_for(screen, solution.game, "other kind", f"Trying {title}", solution, options).final
    if method == CASELOADS and screen.workspace.last_caseloads is None:
        # These are remembered for the slider, so those for its other positions must grow out of them.
        screen.workspace.last_caseloads = other
    return other


def without_pins(screen: Screen, solution: Solution) -> Solution | None:
    """None until it is solved."""
    options = replace(solution.options, teams=solution.options.teams.among(()))
    return plans.plan_for(screen, solution.game, "unpinned", "Solving without pins", solution, options).final
