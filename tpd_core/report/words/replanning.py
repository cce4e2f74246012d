"""Whether a new plan pays."""

from collections.abc import Iterator

from tpd_core.analysis.replanning import Replanning, change_of_plan, in_brief
from tpd_core.model.recent_changes import OldPlan
from tpd_core.model.solution import Bounds, Solution
from tpd_core.model.text import listed
from tpd_core.report.words import numbers, proofs, what_ifs

OLD_PLAN, NEW_PLAN = "Keeping the old plan", "With a new plan"


def replanning_sentences(replanning: Replanning) -> Iterator[str]:
    return old_plan_sentences(in_brief(replanning), replanning.new_plan)


def old_plan_sentences(old: OldPlan, new: Solution) -> Iterator[str]:
    yield what_ifs.change_sentence("A new plan", change_of_plan(old, new))
    if old.note:
        yield f"The old plan no longer fits. {old.note}"
    if new.plan.has_teams:
        moved = [new.game.network.labels.get(person, person) for person in old.changed_team]
        yield f"Changed team: {listed(moved, 6) or 'nobody'}."
    if new.game.shortlist is not None:
        yield "It keeps to the shortlist, which changes only when you ask."


def figure_text(figures: OldPlan | Bounds | Solution) -> str:
    """A plan's worst case, from its figures alone."""
    bounds = Bounds(figures.damage, figures.damage, figures.upper_bound)
    return ("" if proofs.is_pinned_down(bounds) else "at least ") + numbers.worst_case(bounds)
