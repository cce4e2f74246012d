"""The steps of the descent for a determinantal plan.

A plot survives with det M, where M = I − Σ d u u* over its members, and the slope of log det M in a
member's u is −2 d M⁻¹ u. Each step follows the part of the slope that keeps Σ u u* = I.

Matrices are flat, as in `kernels/hermitian.py`, in 32 bits, and padded to whole lanes. The plots'
matrices are inverted 64 at a time, one in each lane.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Complexes, Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.determinantal import outer_sum
from tpd_core.solvers.closed_form.descending.adam import MEMORY, MOMENTUM, Stage
from tpd_core.solvers.kernels.bit_sets import Singles, word_count
from tpd_core.solvers.kernels.hermitian import add_outer, multiply, set_identity
from tpd_core.solvers.kernels.jit import step
from tpd_core.solvers.kernels.sets import Sets, members_of
from tpd_core.solvers.kernels.simd import (
    LANES,
    add_product,
    divide_lanes,
    larger_lanes,
    load_lanes,
    multiply_lanes,
    same_lanes,
    store_lanes,
)

_LEAST_PIVOT = 1e-4  # A plot that is sure to be seen still has an inverse.


class Vectors(NamedTuple):
    # One row a person.
    vector: Complexes
    detection: Floats
    movable: Flags
    revealing: Singles  # d u u*
    pull: Singles  # Σ weight × M⁻¹ over their plots
    gradient: Complexes
    momentum: Complexes
    variance: Floats
    # Workspace.
    matrix: Floats
    product: Complexes
    lanes: Singles  # entry by entry, for 64 plots
    cross: Singles  # a row and a column of those
    survival: Singles


def orthonormal(vectors: Complexes) -> Complexes:
    """The nearest matrix with orthonormal columns: U (U*U)^(−1/2). A row of zeros stays one."""
    result = vectors.copy()
    # Those who must be watched have an axis each, which nobody else has a part in.
    shared = ~((np.count_nonzero(vectors, axis=0) == 1) & (vectors == 1).any(axis=0))
    for _ in range(2):  # The second removes the rounding of the first.
        lengths, axes = np.linalg.eigh(outer_sum(result[:, shared]))
        result[:, shared] = np.einsum(
            "ij,vj->vi", (axes / np.sqrt(lengths)) @ axes.conj().T, result[:, shared]
        )
    return result


def new_vectors(vectors: Complexes, game: Game) -> Vectors:
    """The columns must be orthonormal. Those with no vector get none."""
    people, size = vectors.shape
    revealing, pull = np.zeros((2, people, LANES * word_count(size**2)), dtype=np.float32)
    return Vectors(
        vector=vectors.copy(),
        detection=game.detection_chances.copy(),
        movable=game.optional & vectors.any(axis=1),
        revealing=revealing,
        pull=pull,
        gradient=np.zeros_like(vectors),
        momentum=np.zeros_like(vectors),
        variance=np.zeros(people),
        matrix=np.zeros(size**2),
        product=np.zeros(size, dtype=np.complex128),
        lanes=np.zeros(LANES * size**2, dtype=np.float32),
        cross=np.zeros(2 * LANES * size, dtype=np.float32),
        survival=np.zeros(LANES, dtype=np.float32),
    )


@step
def normalise(plan: Vectors) -> None:
    """Restore Σ u u* = I by a step of Newton and Schulz, which squares the error, and set `revealing`."""
    set_identity(plan.matrix, len(plan.product))
    for person in range(len(plan.vector)):
        if plan.movable[person]:
            add_outer(plan.matrix, plan.vector[person], plan.vector[person], -1.0)
    for person in range(len(plan.vector)):
        vector, revealing = plan.vector[person], plan.revealing[person]
        if plan.movable[person]:
            multiply(plan.matrix, vector, plan.product)
            for axis in range(len(vector)):
                vector[axis] += plan.product[axis] / 2
        for start in range(0, len(revealing), LANES):
            store_lanes(revealing, start, same_lanes(0))
        add_outer(revealing, vector, vector, plan.detection[person])


@step
def judge(plan: Vectors, plots: Sets, inverses: Singles, damages: Floats) -> None:
    """Set each plot's damage, and its row of `inverses` to −M⁻¹."""
    size = len(plan.product)
    for first in range(0, len(damages), LANES):
        count = min(LANES, len(damages) - first)
        for lane in range(count):
            _set_misses(plan, members_of(plots, first + lane), inverses[first + lane])
            for entry in range(size * size):
                plan.lanes[entry * LANES + lane] = inverses[first + lane, entry]
        store_lanes(plan.survival, 0, same_lanes(1))
        for swept in range(size):
            _sweep(plan, size, swept)
        for lane in range(count):
            damages[first + lane] = plots.weight[first + lane] * plan.survival[lane]
            for entry in range(size * size):
                inverses[first + lane, entry] = plan.lanes[entry * LANES + lane]


@step
def _set_misses(plan: Vectors, members: np.ndarray, misses: Singles) -> None:
    minus_one = same_lanes(-1)
    for start in range(0, len(misses), LANES):
        sums = same_lanes(0)
        for person in members:
            sums = add_product(sums, minus_one, load_lanes(plan.revealing[person], start))
        store_lanes(misses, start, sums)
    for row in range(len(plan.product)):
        misses[row * len(plan.product) + row] += 1 + _LEAST_PIVOT


@step
def _sweep(plan: Vectors, size: int, swept: int) -> None:
    """One sweep of `hermitian.invert`, in every lane. The survival is the product of the pivots."""
    lanes, cross = plan.lanes, plan.cross
    pivot = larger_lanes(load_lanes(lanes, (swept * size + swept) * LANES), same_lanes(_LEAST_PIVOT))
    store_lanes(plan.survival, 0, multiply_lanes(load_lanes(plan.survival, 0), pivot))
    inverse = divide_lanes(same_lanes(1), pivot)
    minus_half = multiply_lanes(same_lanes(-0.5), inverse)
    for row in range(size):
        store_lanes(cross, 2 * row * LANES, load_lanes(lanes, (row * size + swept) * LANES))
        store_lanes(cross, (2 * row + 1) * LANES, load_lanes(lanes, (swept * size + row) * LANES))
    for row in range(size):
        across = multiply_lanes(minus_half, load_lanes(cross, 2 * row * LANES))
        down = multiply_lanes(minus_half, load_lanes(cross, (2 * row + 1) * LANES))
        real, imag = add_product(across, down, same_lanes(1)), add_product(across, down, same_lanes(-1))
        for column in range(size):
            entry = load_lanes(lanes, (row * size + column) * LANES)
            entry = add_product(entry, real, load_lanes(cross, (2 * column + 1) * LANES))
            entry = add_product(entry, imag, load_lanes(cross, 2 * column * LANES))
            store_lanes(lanes, (row * size + column) * LANES, entry)
    for row in range(size):
        across, down = load_lanes(cross, 2 * row * LANES), load_lanes(cross, (2 * row + 1) * LANES)
        store_lanes(lanes, (row * size + swept) * LANES, multiply_lanes(across, inverse))
        store_lanes(lanes, (swept * size + row) * LANES, multiply_lanes(down, inverse))
    store_lanes(lanes, (swept * size + swept) * LANES, multiply_lanes(same_lanes(-1), inverse))


@step
def find_gradient(plan: Vectors, plots: Sets, inverses: Singles, weights: Floats, total: float) -> None:
    for person in range(len(plan.pull)):
        for start in range(0, plan.pull.shape[1], LANES):
            store_lanes(plan.pull[person], start, same_lanes(0))
    for plot in range(len(weights)):
        for start in range(0, inverses.shape[1] if weights[plot] > 0 else 0, LANES):
            inverse, weight = load_lanes(inverses[plot], start), same_lanes(-weights[plot] / total)
            for person in members_of(plots, plot):
                pull = plan.pull[person]
                store_lanes(pull, start, add_product(load_lanes(pull, start), inverse, weight))
    for entry in range(len(plan.matrix)):
        plan.matrix[entry] = 0
    for person in range(len(plan.vector)):
        if plan.movable[person]:
            vector, gradient = plan.vector[person], plan.gradient[person]
            multiply(plan.pull[person], vector, gradient)
            add_outer(plan.matrix, vector, gradient, plan.detection[person] / 2)
            add_outer(plan.matrix, gradient, vector, plan.detection[person] / 2)


@step
def take_step(plan: Vectors, stage: Stage) -> None:
    """Adam, with one variance a person, and a step in proportion to the length of their vector."""
    for person in range(len(plan.vector)):
        if plan.movable[person]:
            vector, momentum = plan.vector[person], plan.momentum[person]
            multiply(plan.matrix, vector, plan.product)  # The part that only the constraint resists.
            length = slopes = momenta = 0.0
            for axis in range(len(vector)):
                slope = plan.detection[person] * plan.gradient[person, axis] - plan.product[axis]
                momentum[axis] = MOMENTUM * momentum[axis] + (1 - MOMENTUM) * slope
                length += _squared(vector[axis])
                slopes += _squared(slope)
                momenta += _squared(momentum[axis])
            variance = plan.variance[person] = max(
                MEMORY * plan.variance[person] + (1 - MEMORY) * slopes, momenta
            )
            # Someone who is all but dropped must not be lost for good.
            scale = stage.rate * np.sqrt(max(length, 1e-6) / (variance + 1e-30))
            for axis in range(len(vector)):
                vector[axis] += scale * momentum[axis]


@step
def _squared(number: complex) -> float:
    return number.real**2 + number.imag**2
