"""Weighted sets of people: the plots of a mix, or the watch lists of a plan."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Indices, Words, sparse_rows, transposed
from tpd_core.solvers.kernels.jit import view


class Sets(NamedTuple):
    """Set a's people are at `first_member[a]:first_member[a + 1]`, and likewise each person's sets."""

    weight: Floats
    first_member: Indices
    member: Indices
    first_set: Indices
    set: Indices


def sets_of(rows: Words, weights: Floats, people: int) -> Sets:
    return Sets(weights.copy(), *sparse_rows(rows), *sparse_rows(transposed(rows, people)))


def by_size(rows: Words) -> Ints:
    """An order for sets in which the loops over members have lengths that the processor can predict."""
    return np.argsort(np.bitwise_count(rows).sum(axis=1), kind="stable")


@view
def sets_holding(sets: Sets, person: int) -> Indices:
    return sets.set[sets.first_set[person] : sets.first_set[person + 1]]


@view
def members_of(sets: Sets, number: int) -> Indices:
    return sets.member[sets.first_member[number] : sets.first_member[number + 1]]
