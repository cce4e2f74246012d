"""The attacker's mix, laid out for the searches for watch lists."""

from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.kernels.bit_sets import Indices, Words, sparse_rows, transposed


class Targets(NamedTuple):
    """What the defender aims at: plots, each with a stake of probability × payoff.

    Plot a's members are at `first_member[a]:first_member[a + 1]`, and the plots that hold person v
    at `first_plot[v]:first_plot[v + 1]`.
    """

    stake: Floats
    first_member: Indices
    member: Indices
    first_plot: Indices
    plot: Indices


def targets_of(plots: Words, stakes: Floats, people: int) -> Targets:
    return Targets(stakes, *sparse_rows(plots), *sparse_rows(transposed(plots, people)))


def by_size(plots: Words) -> Ints:
    """An order for targets in which the loops over members have lengths that the processor can predict."""
    return np.argsort(np.bitwise_count(plots).sum(axis=1), kind="stable")
