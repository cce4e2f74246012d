"""Weighted sets of people, and what a changing choice of people hits of them.

Both sides face this: a watch list hits plots, and a plot hits watch lists.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.kernels.bit_sets import Indices, Words, sparse_rows, transposed
from tpd_core.solvers.fast.kernels.jit import step, view


class Sets(NamedTuple):
    """Set a's people are at `first_member[a]:first_member[a + 1]`, and likewise each person's sets."""

    weight: Floats
    first_member: Indices
    member: Indices
    first_set: Indices
    set: Indices


class Hits(NamedTuple):
    # One entry a person.
    score: Floats  # the weight that a chosen person alone hits, or that another would newly hit
    # One entry a set.
    weight: Floats  # what the scores go by, which a search may change
    chosen: Indices  # how many of its people are chosen
    sole: Indices  # the XOR of those people: that person, if there is one only
    changed: Indices  # workspace
    contested: Indices  # workspace


def sets_of(rows: Words, weights: Floats, people: int) -> Sets:
    return Sets(weights.copy(), *sparse_rows(rows), *sparse_rows(transposed(rows, people)))


def by_size(rows: Words) -> Ints:
    """An order for sets in which the loops over members have lengths that the processor can predict."""
    return np.argsort(np.bitwise_count(rows).sum(axis=1), kind="stable")


def new_hits(sets: Sets) -> Hits:
    """With nobody chosen. The scores are not ready until `score_afresh`."""
    counters = np.zeros((4, len(sets.weight) + 1), dtype=np.uint32)
    return Hits(np.zeros(len(sets.first_set) - 1), sets.weight.copy(), *counters)


@view
def sets_holding(sets: Sets, person: int) -> Indices:
    return sets.set[sets.first_set[person] : sets.first_set[person + 1]]


@step
def count_in(sets: Sets, hits: Hits, person: int) -> None:
    """Choose a person, leaving the scores for `score_afresh`."""
    for number in sets_holding(sets, person):
        hits.chosen[number] += 1
        hits.sole[number] ^= person


@step
def score_afresh(sets: Sets, hits: Hits) -> float:
    """Work out every score, and return the weight that is not hit."""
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
def choose(sets: Sets, hits: Hits, person: int) -> float:
    """Add a person, and return the weight newly hit."""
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
def release(sets: Sets, hits: Hits, person: int) -> float:
    """Take a person out, and return the weight no longer hit."""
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
def _add_to_members(sets: Sets, hits: Hits, number: int, amount: float) -> None:
    for entry in range(sets.first_member[number], sets.first_member[number + 1]):
        hits.score[sets.member[entry]] += amount
