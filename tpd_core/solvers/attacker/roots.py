"""How an exact search for plots is split: people are put in an order, and a plot belongs to its earliest."""

from typing import NamedTuple

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import Words


class Roots(NamedTuple):
    """The roots for one call to search, and space for what it finds: one row a root."""

    rank: Ints  # each person's place in the order
    people: Ints
    threshold: Floats  # only plots that do more are sought; raised as they are found
    bound: Floats  # on return, no plot of that root does more; untouched unless the root was finished
    worst_plot: Words  # stays empty if none was found
