"""Whether to replan: an earlier plan on the network as it is now, beside a new plan."""

from dataclasses import dataclass, replace
from typing import Any

from tpd_core.analysis.comparison import Strategy, old_plan_now
from tpd_core.analysis.recent_changes import amended, latest_records
from tpd_core.analysis.scenario import Change, changed_team
from tpd_core.analysis.solving import solve_or_reuse, with_fitting_pins
from tpd_core.analysis.steps import Loop, Step
from tpd_core.formats.case.digests import game_digest
from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.recent_changes import OldPlan, RecentChange
from tpd_core.model.solution import Bounds, Solution
from tpd_core.solvers.monitor import CancelSignal

_FIGURES = ("damage", "upper_bound")


@dataclass(frozen=True)
class Replanning:
    """Two plans for one game.

    Attributes:
        old_plan: The earlier plan, unchanged: it watches no newcomer. Its `note` says what rules it breaks.
        new_plan: Within the same shortlist. Its caseloads start from the earlier ones.
        changed_team: The ids of those who are in a caseload of both plans, and not with the same team.

    >>> from tpd_core import Case, Game, mark_people, read_network, replan, solve
    >>> case = Case.of(solve(Game(read_network("krebs19").network, resources=3)))
    >>> len(replan(mark_people(case, case.network.ids[:1], "gone")).new_plan.game.network)
    18
    """

    old_plan: Strategy
    new_plan: Solution
    changed_team: tuple[str, ...]

    @property
    def change(self) -> Change:
        """From the old plan's own worst case to the new plan's."""
        return change_of_plan(in_brief(self), self.new_plan)

    def to_dict(self) -> dict[str, Any]:
        old = {name: getattr(self.old_plan.evaluation, name) for name in _FIGURES}
        return {
            "old_plan": old | {"note": self.old_plan.note},
            "new_plan": {name: getattr(self.new_plan, name) for name in ("lower_bound", *_FIGURES)},
            "changed_team": list(self.changed_team),
        }


def replan(case: Case, cancel: CancelSignal | None = None) -> Replanning:
    """Judge a case's plan on its network as that is now, and make a new plan to compare.

    Parameters:
        case: One that had a plan before it changed, such as an `Update`'s. It is left as it is.
        cancel: As for `solve`.

    Returns:
        Both plans. `case.with_solution(result.new_plan)` takes up the new one.

    >>> from tpd_core import Case, Game, Upload, add_records, open_case, solve
    >>> case = open_case(Upload("May", b"from,to\\nAna,Bo"))[0]
    >>> case = case.with_solution(solve(Game(case.network, resources=1)))
    >>> replan(add_records(case, Upload("June", b"from,to\\nCy,Di")).case).change.real
    True
    """
    check_kind(case, Case, "What is replanned")
    return replan_in(Loop(cancel), case)


def replan_in(loop: Loop, case: Case) -> Replanning:
    if case.solution is None:
        raise InputError("This case has no plan to compare a new one with: solve it first.")
    return loop.do(weigh_replanning(case.solution, solve_or_reuse(loop, with_fitting_pins(case))))


def weigh_replanning(before: Solution, after: Solution) -> Step[Replanning]:
    old = old_plan_now(before, after.game, "old plan")

    def work(loop: Loop) -> Replanning:
        return Replanning(loop.work_or_recall(old), after, tuple(changed_team(before, after)))

    return Step(("replanning", old.key, after.plan.digest, after.upper_bound), work, old.title)


def weigh_old_plan(before: Solution, after: Solution) -> Step[OldPlan]:
    """`weigh_replanning`, for the figures that a case keeps."""
    step = weigh_replanning(before, after)
    return Step(("in brief", step.key), lambda loop: in_brief(step.work(loop)), step.title)


def in_brief(found: Replanning) -> OldPlan:
    old = found.old_plan
    figures = old.evaluation.damage, old.evaluation.upper_bound
    return OldPlan(*figures, old.note, found.changed_team, _digest(found.new_plan))


def known_old_plan(change: RecentChange, solution: Solution) -> OldPlan | None:
    """The figures that the change has kept, if they were worked out beside this very plan."""
    return change.old_plan if change.old_plan and change.old_plan.beside == _digest(solution) else None


def with_new_plan(case: Case, found: Replanning) -> Case:
    """The case with the new plan, and with the old one's figures for its briefing."""
    change = latest_records(case)
    changes = amended(case, change, old_plan=in_brief(found)) if change else case.recent_changes
    return replace(case, solution=found.new_plan, recent_changes=changes)


def change_of_plan(old: OldPlan, new: Solution) -> Change:
    """From the old plan's own worst case to the new plan's."""
    return Change.between(*(Bounds(plan.damage, plan.damage, plan.upper_bound) for plan in (old, new)))


def _digest(solution: Solution) -> str:
    return f"{game_digest(solution.game)} {solution.plan.digest}"
