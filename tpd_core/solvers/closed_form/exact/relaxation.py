"""The bound on every plot that a node of the exact search could still become.

A plot does P × det M, where M is an R × R matrix that each member takes something from. For caseloads
it is diagonal, and holds each team's chance of missing. Let N be any positive definite matrix of
*prices*. By the inequality of arithmetic and geometric means, over P and the eigenvalues of NM,

    damage ≤ (T / (R + 1)) ** (R + 1) / det N,   where the total T = P + tr NM.

T is a sum over the people added, each with their gain less their cost in tr NM, plus their ties. Three
relaxations make its maximum easy, and each can only raise it:

- a tie between two open people is split between them, and each gets their share even if alone;
- a free node may pass part of its payoff to *each* of its neighbours, one of whom it needs;
- of being connected, all that is asked is that whoever is taken brings their gate.

Under a limit on a plot's size, each place that is left adds a *rent* λ ≥ 0 to T, and whoever takes one
pays it. A plot within the limit loses nothing by that.

One pass over the tree of gates then gives the best T. Any prices, splits, parts and rent are valid. They
are moved by Newton steps on a smoothed copy of the problem, which only makes the bound lower.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.closed_form.exact.prices import Prices, adjust
from tpd_core.solvers.closed_form.exact.search_state import IN, Search
from tpd_core.solvers.kernels.jit import step

_ROUNDING = 1e-11  # more than the relative error of any sum here


class Multipliers(NamedTuple):
    rent: Floats  # by depth
    share: Floats  # by link: the part of a tie's payoff that goes to its later end
    passed_on: Floats  # by free node: the part of its payoff that goes to each neighbour
    # One entry a node.
    worth: Floats  # what taking them adds to T, with the best of those behind them
    smooth_worth: Floats
    width: Floats  # the range of worth over which the smoothed choice goes from no to yes
    taken: Floats  # that choice


def new_multipliers(nodes: Nodes) -> Multipliers:
    return Multipliers(np.zeros(len(nodes.odds) + 1), nodes.tie_payoff / 2, *np.zeros((5, len(nodes.odds))))


@step
def best_total(nodes: Nodes, search: Search, dual: Multipliers, rent: float, smoothing: float) -> float:
    """Set `worth`, and return the most that open people can add to T."""
    worth, opened = dual.worth, search.open_nodes[: search.size.open[0]]
    for node in opened:
        worth[node] = search.gain[node] - search.cost[node] - rent - dual.passed_on[node]
    for number in range(search.size.ties[0]):
        node, link = search.ties[number, 0], search.ties[number, 1]
        worth[node] += dual.share[link]
        worth[nodes.neighbour[link]] += nodes.tie_payoff[link] - dual.share[link]
    for number in range(search.size.supports[0]):
        worth[nodes.neighbour[search.supports[number, 1]]] += dual.passed_on[search.supports[number, 0]]
    for node in opened:
        dual.smooth_worth[node] = worth[node]
        dual.width[node] = smoothing * (search.cost[node] + rent) + 1e-300
    total = rent * (nodes.limit - search.size.members[0])
    for place in range(len(opened) - 1, -1, -1):
        node = opened[place]
        gate, width, smooth = search.gate[node], dual.width[node], dual.smooth_worth[node]
        taken = dual.taken[node] = min(max(0.5 + smooth / width, 0.0), 1.0) if not nodes.free[node] else 1.0
        if search.status[gate] == IN:
            total += max(worth[node], 0.0)
        else:
            worth[gate] += max(worth[node], 0.0)
            dual.smooth_worth[gate] += taken * (smooth + width * (1 - taken) / 2)
    return total


@step
def slack_of(total: float, terms: int, log_price: float, threshold: float) -> float:
    """By how much T exceeds what the threshold allows."""
    return total * (1 + _ROUNDING) - terms * np.exp((np.log(max(threshold, 1e-300)) + log_price) / terms)


@step
def improve(
    nodes: Nodes, search: Search, dual: Multipliers, prices: Prices, depth: int, mean: float, smoothing: float
) -> None:
    """Move every multiplier against its slope at the smoothed choice. `mean` is that of T's terms."""
    taken = dual.taken
    for node in search.open_nodes[: search.size.open[0]]:
        taken[node] *= 1.0 if search.status[search.gate[node]] == IN else taken[search.gate[node]]
    adjust(prices, nodes, search, depth, taken, mean, smoothing)
    if nodes.limit:
        dual.rent[depth] = _better_rent(nodes, search, dual, dual.rent[depth], mean, smoothing)
    for number in range(search.size.ties[0]):
        node, link = search.ties[number, 0], search.ties[number, 1]
        other, payoff = nodes.neighbour[link], nodes.tie_payoff[link]
        share = dual.share[link] - 1.5 * smoothing * payoff * (taken[node] - taken[other])
        dual.share[link] = min(max(share, 0.0), payoff)
    for number in range(search.size.supports[0]):
        taken[search.supports[number, 0]] -= taken[nodes.neighbour[search.supports[number, 1]]]
    for node in search.open_nodes[: search.size.open[0]]:
        if nodes.free[node]:
            part = dual.passed_on[node] + smoothing * nodes.payoff[node] * max(taken[node], -2.0)
            dual.passed_on[node] = min(max(part, 0.0), nodes.payoff[node])


@step
def _better_rent(
    nodes: Nodes, search: Search, dual: Multipliers, rent: float, mean: float, smoothing: float
) -> float:
    excess, most = float(search.size.members[0] - nodes.limit), smoothing * (rent + 0.3 * mean / nodes.limit)
    stiffness = 1 / most
    for node in search.open_nodes[: search.size.open[0]]:
        excess += dual.taken[node]
        stiffness += (0 < dual.taken[node] < 1) / max(dual.width[node], most)
    return max(rent + min(max(excess / stiffness, -most), most), 0.0)
