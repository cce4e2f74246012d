"""A plan in a case file. Each kind has an entry in `_KINDS`, and nothing else here knows the kinds apart."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tpd_core.formats.case.fields import member, members, named_values, packed, unpacked
from tpd_core.model.arrays import Floats
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.plans.determinantal import DeterminantalPlan
from tpd_core.model.plans.lists import Plan


class _Kind(NamedTuple):
    field: str  # Only this kind's solutions have it.
    write: Callable[[Any], dict[str, Any]]
    read: Callable[[Any, Network], BasePlan]
    digested: Callable[[Any], tuple[Floats, bytes]]  # It never changes once released: see digests.py.


def _write_lists(plan: Plan) -> dict[str, Any]:
    return {"lists": [packed(row) for row in plan.watched], "probabilities": plan.probabilities.tolist()}


def _read_lists(stored: Any, network: Network) -> Plan:
    watched = [unpacked(row, len(network)) for row in member(stored, "lists", list)]
    return Plan(network.ids, watched, members(stored, "probabilities", float))


def _write_caseloads(plan: CaseloadPlan) -> dict[str, Any]:
    return {"caseloads": [{"team": team, "people": people} for team, people in plan.caseloads]}


def _read_caseloads(stored: Any, network: Network) -> CaseloadPlan:
    teams = members(stored, "caseloads", dict)
    caseloads = {member(team, "team", str): named_values(team, "people", float) for team in teams}
    if len(caseloads) < len(teams):
        raise InputError("Two teams have the same name.")
    return CaseloadPlan.from_caseloads(network, caseloads)


def _write_vectors(plan: DeterminantalPlan) -> dict[str, Any]:
    return {"vectors": {person: row for person, row in plan.to_dict()["vectors"].items() if np.any(row)}}


def _read_vectors(stored: Any, network: Network) -> DeterminantalPlan:
    rows = member(stored, "vectors", dict)
    try:
        vectors = {
            person: [complex(real, imaginary) for real, imaginary in row] for person, row in rows.items()
        }
    except (TypeError, ValueError, OverflowError):
        raise InputError("Each vector must be a list of pairs of numbers.") from None
    return DeterminantalPlan.from_vectors(network, vectors)


_KINDS: dict[type[BasePlan], _Kind] = {
    CaseloadPlan: _Kind(
        "caseloads", _write_caseloads, _read_caseloads, lambda p: (p.odds, p.team_of.astype("<i8").tobytes())
    ),
    DeterminantalPlan: _Kind(
        "vectors", _write_vectors, _read_vectors, lambda p: (p.vectors.view(float).ravel(), b"")
    ),
    Plan: _Kind(
        "lists", _write_lists, _read_lists, lambda p: (p.probabilities, np.packbits(p.watched).tobytes())
    ),
}


def stored_plan(plan: BasePlan) -> dict[str, Any]:
    return _KINDS[type(plan)].write(plan)


def plan_from(stored: Any, network: Network) -> BasePlan:
    return next((kind for kind in _KINDS.values() if kind.field in stored), _KINDS[Plan]).read(
        stored, network
    )


def digested_parts(plan: BasePlan) -> tuple[Floats, bytes]:
    """The plan's numbers, and all else that defines it."""
    return _KINDS[type(plan)].digested(plan)
