"""How a plot's survival follows its members, under each kind of plan. Annealing asks for no more."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Complexes, Floats
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.hermitian import add_outer, multiply, outer_rows, trace_of_product
from tpd_core.solvers.kernels.hitting import Hits, choose, new_hits, release, score_afresh
from tpd_core.solvers.kernels.jit import by_kind, step
from tpd_core.solvers.kernels.sets import Sets, sets_holding

# A team that is sure to hit still counts as missing this often, so that its factor can be divided out.
_LEAST_MISS = 1e-9
_LEAST_EIGENVALUE = 1e-4  # The same for a matrix, whose inverse would otherwise lose all its digits.


class UnderLists(NamedTuple):
    lists: Sets
    hits: Hits


class UnderTeams(NamedTuple):
    """While caseloads are being sought they may overlap, so a person's row has several teams."""

    team: Indices
    odds: Floats  # of being drawn, and then revealing a plot
    miss: Floats  # each team's chance of missing the plot


class UnderVectors(NamedTuple):
    """A plot survives with det M, where M = I − Σ d u u* over its members. Matrices are flat."""

    vector: Complexes  # √d u
    revealing: Floats  # d u u*
    inverse: Floats  # M⁻¹
    product: Complexes


Exposure = UnderLists | UnderTeams | UnderVectors


def under_lists(lists: Sets, detection: Floats) -> UnderLists:
    return UnderLists(lists, new_hits(lists, detection))


def under_teams(team: Indices, odds: Floats, detection: Floats) -> UnderTeams:
    return UnderTeams(team, odds * detection[:, None], np.ones(int(team.max()) + 1))


def under_vectors(vectors: Complexes, detection: Floats) -> UnderVectors:
    size, scaled = vectors.shape[1], vectors * np.sqrt(detection * (1 - _LEAST_EIGENVALUE))[:, None]
    return UnderVectors(scaled, outer_rows(scaled), np.eye(size).ravel(), np.zeros(size, dtype=np.complex128))


@step
def _begin_under_lists(plan: UnderLists) -> float:
    return score_afresh(plan.hits, plan.lists)


@step
def _begin_in_closed_form(plan: UnderTeams | UnderVectors) -> float:
    return 1.0


@step
def _effect_under_lists(plan: UnderLists, person: int, survival: float) -> float:
    return plan.hits.score[person]


@step
def _effect_under_teams(plan: UnderTeams, person: int, survival: float) -> float:
    share = 0.0
    for place in range(plan.team.shape[1]):
        share += plan.odds[person, place] / max(plan.miss[plan.team[person, place]], _LEAST_MISS)
    return survival * share


@step
def _effect_under_vectors(plan: UnderVectors, person: int, survival: float) -> float:
    return survival * trace_of_product(plan.inverse, plan.revealing[person])


@step
def _move_under_lists(plan: UnderLists, person: int, sign: int, survival: float) -> tuple[float, int]:
    change = -choose(plan.hits, plan.lists, person) if sign > 0 else release(plan.hits, plan.lists, person)
    work_a_list = 3 + len(plan.lists.member) // (2 * len(plan.lists.weight))
    return survival + change, len(sets_holding(plan.lists, person)) * work_a_list


@step
def _move_under_teams(plan: UnderTeams, person: int, sign: int, survival: float) -> tuple[float, int]:
    for place in range(plan.team.shape[1]):
        team = plan.team[person, place]
        before = max(plan.miss[team], _LEAST_MISS)
        plan.miss[team] -= sign * plan.odds[person, place]
        survival *= max(plan.miss[team], _LEAST_MISS) / before
    return survival, 5 * plan.team.shape[1]


@step
def _move_under_vectors(plan: UnderVectors, person: int, sign: int, survival: float) -> tuple[float, int]:
    """The matrix determinant lemma, and the update of Sherman and Morrison."""
    factor = 1 - sign * trace_of_product(plan.inverse, plan.revealing[person])
    if factor != 1:
        multiply(plan.inverse, plan.vector[person], plan.product)
        add_outer(plan.inverse, plan.product, plan.product, sign / factor)
    return survival * factor, 2 * len(plan.inverse)


begin = by_kind(
    {UnderLists: _begin_under_lists, UnderTeams: _begin_in_closed_form, UnderVectors: _begin_in_closed_form}
)
"""The survival of the empty plot."""
effect_of = by_kind(
    {UnderLists: _effect_under_lists, UnderTeams: _effect_under_teams, UnderVectors: _effect_under_vectors}
)
"""By how much the survival would change if this person came or went."""
move = by_kind(
    {UnderLists: _move_under_lists, UnderTeams: _move_under_teams, UnderVectors: _move_under_vectors}
)
"""Add a person (sign 1) or drop them (−1). Returns the new survival, and the work done."""
