"""The steps of `hitting` for imperfect detection: each person chosen takes a share of what is left."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.sets import Sets, members_of, sets_holding

# Even someone who is sure to hit leaves this share, so that their factor can be divided out.
_LEAST_MISS = 1e-9


class ChanceHits(NamedTuple):
    # One entry a person.
    score: Floats  # the weight that choosing them would hit, or that releasing them would give back
    miss: Floats  # 1 − their detection chance
    rate: Floats  # their score, as a multiple of what is left of their sets
    # One entry a set.
    weight: Floats  # what the scores go by, which a search may change
    left: Floats  # the share that the chosen people miss


def new_hits(sets: Sets, detection: Floats) -> ChanceHits:
    miss = np.maximum(1 - detection, _LEAST_MISS)
    return ChanceHits(np.zeros(len(miss)), miss, 1 - miss, sets.weight.copy(), np.ones(len(sets.weight)))


@step
def missed_share(hits: ChanceHits, number: int) -> float:
    return hits.left[number]


@step
def clear(hits: ChanceHits) -> None:
    for number in range(len(hits.left)):
        hits.left[number] = 1
    for person in range(len(hits.rate)):
        hits.rate[person] = 1 - hits.miss[person]


@step
def count_in(hits: ChanceHits, sets: Sets, person: int) -> None:
    hits.rate[person] /= hits.miss[person]
    for number in sets_holding(sets, person):
        hits.left[number] *= hits.miss[person]


@step
def score_afresh(hits: ChanceHits, sets: Sets) -> float:
    for person in range(len(hits.score)):
        total = 0.0
        for number in sets_holding(sets, person):
            total += hits.weight[number] * hits.left[number]
        hits.score[person] = total * hits.rate[person]
    missed = 0.0
    for number in range(len(hits.left)):
        missed += hits.weight[number] * hits.left[number]
    return missed


@step
def choose(hits: ChanceHits, sets: Sets, person: int) -> float:
    hits.rate[person] = (1 - hits.miss[person]) / hits.miss[person]
    return _scale_sets(hits, sets, person, hits.miss[person])


@step
def release(hits: ChanceHits, sets: Sets, person: int) -> float:
    hits.rate[person] = 1 - hits.miss[person]
    return _scale_sets(hits, sets, person, 1 / hits.miss[person])


@step
def _scale_sets(hits: ChanceHits, sets: Sets, person: int, factor: float) -> float:
    """Scale what is left of this person's sets. Their own score is the change, and stays as it was."""
    own_score = hits.score[person]
    for number in sets_holding(sets, person):
        change = hits.weight[number] * hits.left[number] * (factor - 1)
        hits.left[number] *= factor
        for other in members_of(sets, number):
            hits.score[other] += change * hits.rate[other]
    hits.score[person] = own_score
    return own_score
