"""A plan under imperfect detection, as a plan under certain detection, for the exact search for plots.

Suppose that it is settled beforehand, for each person on the drawn list, whether they would reveal a
plot. Those who would are the list's *outcome*, and a plot is detected exactly if it holds one of them.
So the outcomes, at their probabilities, are a plan with certain detection that gives every plot the
same survival, and each pruning rule is valid for it.

A list has 2^R outcomes. Where that is too many, its people are put in fewer groups, each of which
reveals as one, with the lowest chance among its members. Any of a group then miss a plot with 1 − that
chance, which is at least the product of their own misses. No survival falls, so a bound still holds.
"""

import numpy as np

from tpd_core.model.arrays import Floats, set_cells
from tpd_core.model.plans.lists import Plan
from tpd_core.solvers.kernels.bit_sets import Words, pack

_MOST_BITS = 16_000_000  # outcomes × people, counting at least 128 people
_MOST_MERGED = 8  # Outcomes that are alike merge. This many times the limit are tried, in that hope.


def outcomes_of(plan: Plan, detection: Floats) -> tuple[Words, Floats]:
    """Each distinct outcome, and its probability."""
    most = _MOST_BITS // max(128, len(detection))
    in_doubt = (plan.watched & (detection > 0) & (detection < 1)).sum(axis=1)
    groups = int(min(in_doubt.max(), 20))
    while groups and np.sum(2 ** np.minimum(in_doubt, groups)) > _MOST_MERGED * most:
        groups -= 1
    while True:
        lists, probabilities = grouped_outcomes(plan, detection, groups)
        if len(lists) <= most or not groups:
            return lists, probabilities
        groups = max(0, groups - int(np.ceil(np.log2(len(lists) / most))))


def grouped_outcomes(plan: Plan, detection: Floats, groups: int) -> tuple[Words, Floats]:
    """With no groups at all, only those who are sure to reveal a plot count."""
    in_doubt = np.flatnonzero((detection > 0) & (detection < 1))
    in_doubt = in_doubt[np.argsort(detection[in_doubt], kind="stable")]  # Like chances share a group.
    number, column = set_cells(plan.watched[:, in_doubt])
    sizes, person = np.bincount(number, minlength=len(plan)), in_doubt[column]
    place = np.arange(len(number)) - (np.cumsum(sizes) - sizes)[number]
    group = place * groups // sizes[number]

    lists, probabilities = pack(plan.watched & (detection == 1)), plan.probabilities
    source = np.arange(len(plan))
    for this in range(groups):
        members, chance = np.zeros_like(plan.watched), np.ones(len(plan))
        members[number[group == this], person[group == this]] = True
        np.minimum.at(chance, number[group == this], detection[person[group == this]])
        splits, hit = (chance < 1)[source], chance[source]
        lists = np.concatenate([lists | pack(members)[source], lists[splits]])
        probabilities = np.concatenate([probabilities * hit, (probabilities * (1 - hit))[splits]])
        source = np.concatenate([source, source[splits]])
    return _merged(lists, probabilities)


def _merged(lists: Words, probabilities: Floats) -> tuple[Words, Floats]:
    order = np.lexsort(lists.T)
    lists, probabilities = lists[order], probabilities[order]
    firsts = np.flatnonzero(np.append(True, (lists[1:] != lists[:-1]).any(axis=1)))
    return lists[firsts], np.add.reduceat(probabilities, firsts)
