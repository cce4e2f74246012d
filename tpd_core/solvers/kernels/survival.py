"""How each plot fares under each watch list: a bit for certain detection, and otherwise a chance."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels.bit_sets import ONE, Indices, Singles, Words, list_bits, unpack, weigh
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import by_kind, kernel, step
from tpd_core.solvers.kernels.simd import (
    LANES,
    add_product,
    add_where,
    load_lanes,
    lowest_bit,
    same_lanes,
    store_lanes,
    sum_lanes,
)


class MissBits(NamedTuple):
    rows: Words  # for each plot, the lists that miss it


class MissChances(NamedTuple):
    rows: Singles  # for each plot, its survival under each list, in lanes


Misses = MissBits | MissChances


def miss_matrix(graph: Graph, plots: Words, watchers: Words) -> Misses:
    """`watchers` has each person's lists. The padding past the last list misses every plot."""
    members = np.empty(len(watchers), dtype=np.uint32)
    if graph.detection_is_certain:
        bits = np.empty((len(plots), watchers.shape[1]), dtype=np.uint64)
        _fill_bits(plots, watchers, members, bits)
        return MissBits(bits)
    return MissChances(_chances(graph, plots, watchers, np.float32))


def exact_misses(graph: Graph, plots: Words, watchers: Words, lists: int) -> np.ndarray:
    """Each plot's survival under each list, as flags or as 64-bit floats."""
    if graph.detection_is_certain:
        return unpack(miss_matrix(graph, plots, watchers).rows.view(np.uint64), lists)
    return _chances(graph, plots, watchers, np.float64)[:, :lists]


def survivals(misses: Misses, weights: Singles) -> Floats:
    """Each plot's chance of going undetected, to 32-bit precision."""
    result = np.empty(len(misses.rows))
    _weigh_rows(misses, weights, result)
    return result


def _chances(graph: Graph, plots: Words, watchers: Words, precision: type) -> np.ndarray:
    chances: np.ndarray = np.empty((len(plots), LANES * watchers.shape[1]), dtype=precision)
    members = np.empty(len(watchers), dtype=np.uint32)
    _fill_chances(plots, watchers, (1 - graph.detection).astype(precision), members, chances)
    return chances


@step
def _weigh_bits(misses: MissBits, plot: int, weights: Singles) -> float:
    return weigh(misses.rows[plot], weights)


@step
def _weigh_chances(misses: MissChances, plot: int, weights: Singles) -> float:
    sums = same_lanes(0)
    for start in range(0, len(weights), LANES):
        sums = add_product(sums, load_lanes(misses.rows[plot], start), load_lanes(weights, start))
    return sum_lanes(sums)


@step
def _add_up_bits(misses: MissBits, plots: Indices, stakes: Singles, missed: Singles) -> None:
    for index in range(misses.rows.shape[1]):
        sums = same_lanes(0)
        for place in range(len(plots)):
            sums = add_where(sums, misses.rows[plots[place], index], same_lanes(stakes[place]))
        store_lanes(missed, LANES * index, sums)


@step
def _add_up_chances(misses: MissChances, plots: Indices, stakes: Singles, missed: Singles) -> None:
    # Row by row, as the matrix is too large for the processor's caches.
    for start in range(0, len(missed), LANES):
        store_lanes(missed, start, same_lanes(0))
    for place in range(len(plots)):
        row, stake = misses.rows[plots[place]], same_lanes(stakes[place])
        for start in range(0, len(missed), LANES):
            store_lanes(missed, start, add_product(load_lanes(missed, start), load_lanes(row, start), stake))


weigh_plot = by_kind({MissBits: _weigh_bits, MissChances: _weigh_chances})
"""One plot's survival, under lists of these weights."""
add_up_missed = by_kind({MissBits: _add_up_bits, MissChances: _add_up_chances})
"""Set `missed` to the stake that each list misses, of these plots."""


@kernel
def _fill_bits(plots: Words, watchers: Words, members: Indices, misses: Words) -> None:
    for number in range(len(plots)):
        row = misses[number]
        for index in range(len(row)):
            row[index] = ~np.uint64(0)
        for person in members[: list_bits(plots[number], members)]:
            for index in range(len(row)):
                row[index] &= ~watchers[person, index]


@kernel
def _fill_chances(plots: Words, watchers: Words, miss: Floats, members: Indices, chances: Floats) -> None:
    for number in range(len(plots)):
        row = chances[number]
        for column in range(len(row)):
            row[column] = 1
        for person in members[: list_bits(plots[number], members)]:
            for index in range(watchers.shape[1]):
                word = watchers[person, index]
                while word:
                    row[np.uint64(LANES * index + lowest_bit(word))] *= miss[person]
                    word &= word - ONE


@kernel
def _weigh_rows(misses: Misses, weights: Singles, result: Floats) -> None:
    for number in range(len(result)):
        result[number] = weigh_plot(misses, number, weights)
