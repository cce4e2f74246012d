"""What is left of a plan's lists against one plot, under either rule of detection, for the tabu search."""

from typing import NamedTuple

import numpy as np

from tpd_core.solvers.kernels.bit_sets import Indices, Singles, Words, weigh
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import by_kind, step
from tpd_core.solvers.kernels.simd import (
    LANES,
    add_where,
    load_lanes,
    same_lanes,
    scale_where,
    store_lanes,
    sum_lanes,
)

# Even someone who is sure to reveal a plot leaves this share, so that their factor can be divided out.
_LEAST_MISS = 1e-9


class LiveBits(NamedTuple):
    watchers: Words  # for each person, the lists that hold them
    weight: Singles  # each list's probability
    live: Words  # the lists that miss the plot
    hit_once: Words  # the lists that hold exactly one member


class LiveChances(NamedTuple):
    watchers: Words
    weight: Singles
    left: Singles  # each list's probability × the plot's survival under it
    miss: Singles  # by person


LiveLists = LiveBits | LiveChances


def live_lists(graph: Graph, watchers: Words, weights: Singles) -> LiveLists:
    if graph.detection_is_certain:
        return LiveBits(watchers, weights, *np.zeros((2, watchers.shape[1]), dtype=np.uint64))
    miss = np.maximum(1 - graph.detection, _LEAST_MISS).astype(np.float32)
    return LiveChances(watchers, weights, np.zeros_like(weights), miss)


@step
def _follow_bits(lists: LiveBits, members: Indices) -> float:
    for index in range(len(lists.live)):
        hit = hit_twice = np.uint64(0)
        for person in members:
            hit_twice |= hit & lists.watchers[person, index]
            hit |= lists.watchers[person, index]
        lists.live[index], lists.hit_once[index] = ~hit, hit & ~hit_twice
    return weigh(lists.live, lists.weight)


@step
def _follow_chances(lists: LiveChances, members: Indices) -> float:
    survival = 0.0
    for index in range(lists.watchers.shape[1]):
        left = load_lanes(lists.weight, LANES * index)
        for person in members:
            left = scale_where(left, lists.watchers[person, index], same_lanes(lists.miss[person]))
        store_lanes(lists.left, LANES * index, left)
        survival += sum_lanes(left)
    return survival


@step
def _weigh_among(lists: LiveBits, person: int, among: Words) -> float:
    sums = same_lanes(0)
    for index in range(len(among)):
        holding = lists.watchers[person, index] & among[index]
        sums = add_where(sums, holding, load_lanes(lists.weight, LANES * index))
    return sum_lanes(sums)


@step
def _bits_lost(lists: LiveBits, person: int) -> float:
    return _weigh_among(lists, person, lists.live)


@step
def _chances_lost(lists: LiveChances, person: int) -> float:
    return weigh(lists.watchers[person], lists.left) * (1 - lists.miss[person])


@step
def _bits_regained(lists: LiveBits, person: int) -> float:
    return _weigh_among(lists, person, lists.hit_once)


@step
def _chances_regained(lists: LiveChances, person: int) -> float:
    return _chances_lost(lists, person) / lists.miss[person]


follow = by_kind({LiveBits: _follow_bits, LiveChances: _follow_chances})
"""Bring the lists up to date with a plot of these members, and return its survival."""
lost_by_adding = by_kind({LiveBits: _bits_lost, LiveChances: _chances_lost})
"""The survival that this newcomer would cost."""
regained_by_dropping = by_kind({LiveBits: _bits_regained, LiveChances: _chances_regained})
"""The survival that the plot would gain without this member."""
