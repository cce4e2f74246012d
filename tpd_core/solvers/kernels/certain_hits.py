"""The steps of `hitting` for certain detection: a set is gone once one of its people is chosen."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.sets import Sets, sets_holding


class CertainHits(NamedTuple):
    # One entry a person.
    score: Floats  # the weight that a chosen person alone hits, or that another would newly hit
    # One entry a set.
    weight: Floats  # what the scores go by, which a search may change
    chosen: Indices  # how many of its people are chosen
    sole: Indices  # the XOR of those people: that person, if there is one only
    changed: Indices  # workspace
    contested: Indices  # workspace


def new_hits(sets: Sets) -> CertainHits:
    counters = np.zeros((4, len(sets.weight) + 1), dtype=np.uint32)
    return CertainHits(np.zeros(len(sets.first_set) - 1), sets.weight.copy(), *counters)


@step
def missed_share(hits: CertainHits, number: int) -> float:
    return 1.0 if hits.chosen[number] == 0 else 0.0


@step
def clear(hits: CertainHits) -> None:
    for number in range(len(hits.weight)):
        hits.chosen[number] = hits.sole[number] = 0


@step
def count_in(hits: CertainHits, sets: Sets, person: int) -> None:
    for number in sets_holding(sets, person):
        hits.chosen[number] += 1
        hits.sole[number] ^= person


@step
def score_afresh(hits: CertainHits, sets: Sets) -> float:
    for person in range(len(hits.score)):
        hits.score[person] = 0
    missed = 0.0
    for number in range(len(hits.weight)):
        if hits.chosen[number] == 0:
            _add_to_members(sets, hits, number, hits.weight[number])
            missed += hits.weight[number]
        elif hits.chosen[number] == 1:
            hits.score[hits.sole[number]] += hits.weight[number]
    return missed


@step
def choose(hits: CertainHits, sets: Sets, person: int) -> float:
    # The sets that matter are noted first, without branches, which the processor could not predict.
    changed = contested = np.uint64(0)
    for number in sets_holding(sets, person):
        count = hits.chosen[number]
        hits.changed[changed] = hits.contested[contested] = number
        changed += np.uint64(count == 0)
        contested += np.uint64(count == 1)
        hits.chosen[number] = count + 1
        hits.sole[number] ^= person
    gain = hits.score[person]
    for number in hits.changed[:changed]:
        _add_to_members(sets, hits, number, -hits.weight[number])
    for number in hits.contested[:contested]:
        hits.score[np.uint32(hits.sole[number] ^ person)] -= hits.weight[number]
    hits.score[person] = gain
    return gain


@step
def release(hits: CertainHits, sets: Sets, person: int) -> float:
    changed = contested = np.uint64(0)
    for number in sets_holding(sets, person):
        count = hits.chosen[number]
        hits.changed[changed] = hits.contested[contested] = number
        changed += np.uint64(count == 1)
        contested += np.uint64(count == 2)
        hits.chosen[number] = count - 1
        hits.sole[number] ^= person
    loss = hits.score[person]
    for number in hits.changed[:changed]:
        _add_to_members(sets, hits, number, hits.weight[number])
    for number in hits.contested[:contested]:
        hits.score[hits.sole[number]] += hits.weight[number]
    hits.score[person] = loss
    return loss


@step
def _add_to_members(sets: Sets, hits: CertainHits, number: int, amount: float) -> None:
    for entry in range(sets.first_member[number], sets.first_member[number + 1]):
        hits.score[sets.member[entry]] += amount
