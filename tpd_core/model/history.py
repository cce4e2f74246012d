"""One entry in a case's dated history."""

import datetime
from dataclasses import dataclass

from tpd_core.model.checks import check_kind


@dataclass(frozen=True)
class HistoryEntry:
    """Something that was done to a case.

    Attributes:
        when: The local time, with its offset.
        kind: "file", "dates", "rule", "merge", "mark", "override", "shortlist", "draw", or one of your own.
        text: What was done, with people under the names that they had then.
        reason: The analyst's own words, if any.

    >>> from tpd_core import add_to_history, open_case
    >>> add_to_history(open_case("krebs19")[0], "review", "Reviewed the plan.").history[-1].kind
    'review'
    """

    when: datetime.datetime
    kind: str
    text: str
    reason: str = ""

    def __post_init__(self) -> None:
        check_kind(self.when, datetime.datetime, "The time of an entry in the history")
        for name in ("kind", "text", "reason"):
            check_kind(getattr(self, name), str, f"The {name} of an entry in the history")
