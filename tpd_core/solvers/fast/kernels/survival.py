"""Which watch lists miss which plots."""

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.solvers.fast.kernels.bit_sets import Indices, Singles, Words, list_bits, weigh
from tpd_core.solvers.fast.kernels.jit import kernel


def miss_matrix(plots: Words, watchers: Words) -> Words:
    """For each plot, the lists that miss it. Bits past the last list are set too."""
    misses = np.empty((len(plots), watchers.shape[1]), dtype=np.uint64)
    _fill_misses(plots, watchers, np.empty(len(watchers), dtype=np.uint32), misses)
    return misses


def survivals(misses: Words, weights: Singles) -> Floats:
    """Each plot's chance of going undetected, to 32-bit precision."""
    result = np.empty(len(misses))
    _weigh_rows(misses, weights, result)
    return result


@kernel
def _fill_misses(plots: Words, watchers: Words, members: Indices, misses: Words) -> None:
    for number in range(len(plots)):
        row = misses[number]
        for index in range(len(row)):
            row[index] = ~np.uint64(0)
        for person in members[: list_bits(plots[number], members)]:
            for index in range(len(row)):
                row[index] &= ~watchers[person, index]


@kernel
def _weigh_rows(rows: Words, weights: Singles, result: Floats) -> None:
    for number in range(len(rows)):
        result[number] = weigh(rows[number], weights)
