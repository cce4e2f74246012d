"""How a plan's effort is shared among roles, cells or communities."""

from collections import defaultdict
from dataclasses import dataclass

from tpd_core.analysis.columns import Columns
from tpd_core.model.checks import check_kind
from tpd_core.model.solution import Solution


@dataclass(frozen=True)
class GroupCoverage:
    """The effort that goes to those who have one value in a column.

    Attributes:
        value: As text, which is empty for those who have none.
        people: How many have it.
        watched: How many of them are watched in a period, on average: the sum of their coverages.
        share: That, as a fraction of all who are watched.

    >>> from tpd_core import GroupCoverage
    >>> GroupCoverage("leader", people=4, watched=1.0, share=0.5).mean_coverage
    0.25
    """

    value: str
    people: int
    watched: float
    share: float

    @property
    def mean_coverage(self) -> float:
        return self.watched / self.people


def coverage_by_group(solution: Solution, column: str) -> tuple[GroupCoverage, ...]:
    """Add up a plan's coverage for each value of a column.

    Parameters:
        solution: Its network holds the attributes.
        column: An attribute's name, or a computed column such as "community".

    Returns:
        One entry a value, most effort first.

    >>> from tpd_core import Game, Network, Person, coverage_by_group, solve
    >>> people = [Person("a", 3, attributes={"Role": "leader"}), Person("b", attributes={"Role": "courier"})]
    >>> groups = coverage_by_group(solve(Game(Network(people), resources=1), gap=1e-6), "Role")
    >>> [(group.value, round(group.share, 2)) for group in groups]
    [('leader', 0.75), ('courier', 0.25)]
    """
    check_kind(solution, Solution, "What is grouped")
    check_kind(column, str, "The column to group by")
    network, coverage = solution.game.network, solution.plan.coverage
    shares: defaultdict[str, list[float]] = defaultdict(list)
    for person, value in zip(network.ids, Columns(network, coverage).named(column).texts, strict=True):
        shares[value].append(coverage[person])
    effort = sum(coverage.values()) or 1
    groups = (GroupCoverage(value, len(of), sum(of), sum(of) / effort) for value, of in shares.items())
    return tuple(sorted(groups, key=lambda group: -group.watched))
