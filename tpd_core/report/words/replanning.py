"""Whether a new plan pays."""

from collections.abc import Iterator

from tpd_core.analysis.replanning import Replanning
from tpd_core.model.text import listed
from tpd_core.report.words import what_ifs

OLD_PLAN, NEW_PLAN = "Keeping the old plan", "With a new plan"


def replanning_sentences(replanning: Replanning) -> Iterator[str]:
    new = replanning.new_plan
    yield what_ifs.change_sentence("A new plan", replanning.change)
    if note := replanning.old_plan.note:
        yield f"The old plan no longer fits. {note}"
    if new.plan.has_teams:
        moved = [new.game.network.labels[person] for person in replanning.changed_team]
        yield f"Changed team: {listed(moved, 6) or 'nobody'}."
    if new.game.shortlist is not None:
        yield "It keeps to the shortlist, which changes only when you ask."
