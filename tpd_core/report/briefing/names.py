"""How a document that leaves the unit shows a case's names: as they are, or in code."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from tpd_core.model.case import Case
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution
from tpd_core.model.teams import NO_TEAMS
from tpd_core.report.briefing.anonymity import Redactor, person_codes, redacted_marking
from tpd_core.report.briefing.withheld import withheld_names, withheld_values


@dataclass(frozen=True)
class Names:
    """`redactor` spares making one again for the same case."""

    case: Case
    solution: Solution
    provisional: bool = False
    redactor: Redactor | None = None

    @property
    def are_coded(self) -> bool:
        return self.case.briefing.anonymise

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """How each id is shown, including any who left the network but are still on the schedule."""
        network, lists = self.case.network, self.case.schedule.lists if self.case.schedule else ()
        departed = dict.fromkeys(p for watch in lists for p in watch if p not in network.index)
        if not self.are_coded:
            return {**network.labels, **{person: person for person in departed}}
        codes = person_codes(network, None if self.provisional else self.solution.plan)
        return codes | {person: f"Removed {number}" for number, person in enumerate(departed, start=1)}

    @cached_property
    def plan(self) -> BasePlan:
        """With its teams' names as they are shown."""
        plan = self.solution.plan
        return (
            plan.named(NO_TEAMS.names_for(len(plan.caseloads))) if self.are_coded and plan.has_teams else plan
        )

    @cached_property
    def marking(self) -> str:
        return redacted_marking(self.case.briefing.marking, self.own_words)

    def own_words(self, text: str) -> str:
        return self._redactor.redact(text, self.labels) if self.are_coded and text.strip() else text

    @cached_property
    def _redactor(self) -> Redactor:
        return self.redactor or make_redactor(self.case, self.solution)


def make_redactor(case: Case, solution: Solution) -> Redactor:
    """It takes about a second for thousands of people, and serves any plan of the case."""
    return Redactor(case.network, withheld_names(case, solution), withheld_values(case))
