"""A plan of either kind in a case file."""

from typing import Any

from tpd_core.formats.case.fields import member, members, named_values, packed, unpacked
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.plans.lists import Plan


def stored_plan(plan: BasePlan) -> dict[str, Any]:
    if isinstance(plan, CaseloadPlan):
        return {"caseloads": [{"team": team, "people": people} for team, people in plan.caseloads]}
    assert isinstance(plan, Plan)
    return {"lists": [packed(row) for row in plan.watched], "probabilities": plan.probabilities.tolist()}


def plan_from(stored: Any, network: Network) -> BasePlan:
    if "caseloads" not in stored:
        watched = [unpacked(row, len(network)) for row in member(stored, "lists", list)]
        return Plan(network.ids, watched, members(stored, "probabilities", float))
    teams = members(stored, "caseloads", dict)
    caseloads = {member(team, "team", str): named_values(team, "people", float) for team in teams}
    if len(caseloads) < len(teams):
        raise InputError("Two teams have the same name.")
    return CaseloadPlan.from_caseloads(network, caseloads)
