"""How a plot's survival follows its members, under either kind of plan. Annealing asks for no more."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.hitting import Hits, choose, new_hits, release, score_afresh
from tpd_core.solvers.kernels.jit import by_kind, step
from tpd_core.solvers.kernels.sets import Sets, sets_holding

# A team that is sure to hit still counts as missing this often, so that its factor can be divided out.
_LEAST_MISS = 1e-9


class UnderLists(NamedTuple):
    lists: Sets
    hits: Hits


class UnderTeams(NamedTuple):
    """While caseloads are being sought they may overlap, so a person's row has several teams."""

    team: Indices
    odds: Floats  # of being drawn, and then revealing a plot
    miss: Floats  # each team's chance of missing the plot


Exposure = UnderLists | UnderTeams


def under_lists(lists: Sets, detection: Floats) -> UnderLists:
    return UnderLists(lists, new_hits(lists, detection))


def under_teams(team: Indices, odds: Floats, detection: Floats) -> UnderTeams:
    return UnderTeams(team, odds * detection[:, None], np.ones(int(team.max()) + 1))


@step
def _begin_under_lists(plan: UnderLists) -> float:
    return score_afresh(plan.hits, plan.lists)


@step
def _begin_under_teams(plan: UnderTeams) -> float:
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


begin = by_kind({UnderLists: _begin_under_lists, UnderTeams: _begin_under_teams})
"""The survival of the empty plot."""
effect_of = by_kind({UnderLists: _effect_under_lists, UnderTeams: _effect_under_teams})
"""By how much the survival would change if this person came or went."""
move = by_kind({UnderLists: _move_under_lists, UnderTeams: _move_under_teams})
"""Add a person (sign 1) or drop them (−1). Returns the new survival, and the work done."""
