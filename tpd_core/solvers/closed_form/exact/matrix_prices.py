"""The prices of `relaxation` against a determinantal plan: N is a positive definite matrix.

The best N is a multiple of M⁻¹. So what is kept is N⁻¹, which stays positive definite as it is
averaged with M. Matrices are flat, as in `kernels/hermitian.py`.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Complexes, Floats
from tpd_core.model.plans.determinantal import DeterminantalPlan
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.closed_form.exact.search_state import IN, Search
from tpd_core.solvers.kernels.hermitian import (
    add_multiple,
    flattened,
    invert,
    outer_rows,
    set_identity,
    trace_of_product,
)
from tpd_core.solvers.kernels.jit import step

# This share of the mean eigenvalue is added to each before inverting. That limits the condition
# number, and so the relative error of N and its determinant, to far less than `_ROUNDING`.
_RIDGE, _ROUNDING = 1e-4, 1e-8
_SINGULAR = 1e-15
_TURNING = 1.3  # N's shape may move this many times as fast as its scale, as people's changes cancel in it.


class MatrixPrices(NamedTuple):
    by_depth: Floats  # N⁻¹
    size: int
    work_a_step: float
    work_a_node: float
    revealing: Floats  # by node: d u u*
    idle: Floats  # M for a plot of everyone
    miss: Floats  # M for those who are in
    price: Floats  # N
    smoothed: Floats  # M at the smoothed choice
    column: Complexes


def new_prices(nodes: Nodes, plan: DeterminantalPlan, detection: Floats, price: float) -> MatrixPrices:
    if not plan.vectors.shape[1]:  # A resource that watches nobody changes nothing.
        plan = DeterminantalPlan(plan.ids, np.zeros((len(plan.ids), 1)))
    size = plan.vectors.shape[1]
    revealing, by_depth = np.zeros((2, len(nodes.odds) + 1, size**2))
    revealing[nodes.node_of] = outer_rows(plan.vectors) * detection[:, None]
    by_depth[0] = np.eye(size).ravel() / price
    miss, prices, smoothed = np.zeros((3, size**2))
    return MatrixPrices(
        by_depth=by_depth,
        size=size,
        work_a_step=size**3 + 30.0 * size,
        work_a_node=size**2 / 8,
        revealing=revealing,
        idle=flattened(plan.misses(1 - detection)),
        miss=miss,
        price=prices,
        smoothed=smoothed,
        column=np.zeros(size, dtype=np.complex128),
    )


@step
def note_members(prices: MatrixPrices, nodes: Nodes, search: Search) -> None:
    set_identity(prices.miss, prices.size)
    for node in search.reached[: search.size.reached[0]]:
        if search.status[node] == IN and nodes.odds[node] > 0:
            add_multiple(prices.miss, prices.revealing[node], -1.0)


@step
def set_costs(prices: MatrixPrices, nodes: Nodes, search: Search, depth: int) -> tuple[float, float]:
    price, size, trace = prices.price, prices.size, 0.0
    for entry in range(len(price)):
        price[entry] = prices.by_depth[depth, entry]
    for row in range(size):
        trace += price[row * size + row]
    for row in range(size):
        price[row * size + row] += _RIDGE * trace / size
    logs = -invert(price, prices.column, 0.0)
    for node in search.open_nodes[: search.size.open[0]]:
        search.cost[node] = trace_of_product(price, prices.revealing[node]) if nodes.odds[node] else 0.0
    # With no determinant to trust, it is taken as 0, which prunes nothing.
    return trace_of_product(price, prices.miss) + _ROUNDING * size / trace, (
        logs - _ROUNDING * size if logs < np.inf else -np.inf
    )


@step
def adjust(
    prices: MatrixPrices,
    nodes: Nodes,
    search: Search,
    depth: int,
    taken: Floats,
    mean: float,
    smoothing: float,
) -> None:
    smoothed, inverse, stiffness = prices.smoothed, prices.by_depth[depth], 0.0
    for entry in range(len(smoothed)):
        smoothed[entry] = prices.miss[entry]
    for node in search.open_nodes[: search.size.open[0]]:
        if taken[node] > 0 and nodes.odds[node] > 0:
            add_multiple(smoothed, prices.revealing[node], -taken[node])
            stiffness += search.cost[node] * (taken[node] < 1)
    term = max(trace_of_product(prices.price, smoothed) / prices.size, 1e-6 * mean)
    damping = stiffness / (prices.size * mean * smoothing)
    scale = 1 + min(max((1 - term / mean) / (1 + damping), -smoothing), smoothing)
    turn = min(1 / (1 + damping / _TURNING), 3 * _TURNING * smoothing, 0.9)
    for entry in range(len(inverse)):
        inverse[entry] = ((1 - turn) * inverse[entry] + turn * smoothed[entry] / term) / scale


@step
def survival(prices: MatrixPrices, nodes: Nodes, search: Search) -> float:
    for entry in range(len(prices.miss)):
        prices.miss[entry] = prices.idle[entry]
    for node in range(len(nodes.odds)):
        if search.status[node] != IN and nodes.odds[node] > 0:
            add_multiple(prices.miss, prices.revealing[node], 1.0)
    return np.exp(invert(prices.miss, prices.column, _SINGULAR))
