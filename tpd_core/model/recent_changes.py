"""What a case remembers of its latest records, and of who was marked since, in order to say what changed."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from tpd_core.model.read_only import ReadOnlyDict
from tpd_core.model.solution import Bounds, Solution

ChangeKind = Literal["files", "counting", "marking"]


@dataclass(frozen=True)
class OldPlan:
    """How the plan from before a change fares after it, beside a new plan.

    Attributes:
        damage, upper_bound: As in an `Evaluation`.
        note: The rules that it now breaks, if any.
        changed_team: The ids of those whom the new plan gives to another team.
        beside: A digest of the game and the new plan, as these figures hold for no other.

    >>> from tpd_core import OldPlan
    >>> OldPlan(9.0, 9.0).changed_team
    ()
    """

    damage: float
    upper_bound: float
    note: str = ""
    changed_team: tuple[str, ...] = ()
    beside: str = ""


@dataclass(frozen=True, repr=False)
class RecentChange:
    """One change to a case's records. What is worked out or read later does not count when two are compared.

    Attributes:
        kind: "files" were added, the "counting" of contacts changed, or there was a "marking" or unmarking.
        title: What was done, in a few words.
        date: When it was done.
        new_people, gone_quiet, active_again: Ids, as in an `Update`.
        lost_people: The names of those who left the network, by id.
        new_ties, lost_ties, new_contacts, repeated_contacts, disagreement_count: How many.
        joined_groups: The sizes of two newly joined groups, and the ids of those who join them.
        disagreements, warnings, notes: As in an `Update`, but only the first hundred disagreements.
        shortlist_before: None if there was none.
        rules_before: A digest of the resources and the assumptions, to tell whether `before` still compares.
        game_after: A digest of the game that it led to.
        before: The figures of the plan before it, if there was one.
        old_plan: That plan's figures since, once they have been worked out.
        plan_before: That plan itself. It is not saved.
        is_read: Whether the analyst has dismissed it from the Network page.

    >>> from tpd_core import Upload, add_records, open_case
    >>> case = open_case(Upload("May", b"from,to\\nAna,Bo"))[0]
    >>> add_records(case, Upload("June", b"from,to\\nBo,Cy")).case.recent_changes[0].new_people
    ('Cy',)
    """

    kind: ChangeKind
    title: str
    date: datetime.date
    new_people: tuple[str, ...] = ()
    gone_quiet: tuple[str, ...] = ()
    active_again: tuple[str, ...] = ()
    lost_people: Mapping[str, str] = field(default_factory=dict, hash=False)
    new_ties: int = 0
    lost_ties: int = 0
    new_contacts: int = 0
    repeated_contacts: int = 0
    disagreement_count: int = 0
    joined_groups: tuple[tuple[int, int, tuple[str, ...]], ...] = ()
    disagreements: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    shortlist_before: tuple[str, ...] | None = None
    rules_before: str = ""
    game_after: str = ""
    before: Bounds | None = field(default=None, compare=False)
    old_plan: OldPlan | None = field(default=None, compare=False)
    plan_before: Solution | None = field(default=None, compare=False)
    is_read: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "lost_people", ReadOnlyDict(self.lost_people))

    def __repr__(self) -> str:
        # Names are sensitive, and a repr can end up in a log.
        return f"<RecentChange: {self.kind}, {self.date}>"

    @property
    def joining(self) -> tuple[str, ...]:
        """The ids of those who join two groups."""
        return tuple(dict.fromkeys(person for *_, through in self.joined_groups for person in through))
