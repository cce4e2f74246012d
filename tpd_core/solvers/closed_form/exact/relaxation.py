"""The bound on every plot that a node of the exact search could still become.

A plot does P × Π miss over the R teams. Give each team a *price* ν > 0 for its chance of missing.
By the inequality of arithmetic and geometric means, over the R + 1 numbers P and ν × miss,

    damage ≤ (N / (R + 1)) ** (R + 1) / Π ν,   where N = P + Σ ν × miss.

N is a sum over the people added, each with their gain less ν × their odds, plus their ties. Three
relaxations make its maximum easy, and each can only raise it:

- a tie between two open people is split between them, and each gets their share even if alone;
- a free node may pass part of its payoff to *each* of its neighbours, one of whom it needs;
- of being connected, all that is asked is that whoever is taken brings their gate.

One pass over the tree of gates then gives the best N. Any prices, splits and parts are valid. They
are moved by Newton steps on a smoothed copy of the problem, which only makes the bound lower.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.closed_form.exact.search_state import IN, Search
from tpd_core.solvers.kernels.jit import step

_ROUNDING = 1e-11  # more than the relative error of any sum here


class Multipliers(NamedTuple):
    price: Floats  # one row a depth, one column a team
    share: Floats  # by link: the part of a tie's payoff that goes to its later end
    passed_on: Floats  # by free node: the part of its payoff that goes to each neighbour
    # One entry a node.
    worth: Floats  # what taking them adds to N, with the best of those behind them
    smooth_worth: Floats
    width: Floats  # the range of worth over which the smoothed choice goes from no to yes
    taken: Floats  # that choice
    # One entry a team.
    drawn: Floats
    stiffness: Floats


def new_multipliers(nodes: Nodes) -> Multipliers:
    count, teams = len(nodes.odds), len(nodes.idle)
    return Multipliers(
        np.ones((count + 1, teams)), nodes.tie_payoff / 2, *np.zeros((5, count)), *np.zeros((2, teams))
    )


@step
def best_total(nodes: Nodes, search: Search, dual: Multipliers, price: Floats, smoothing: float) -> float:
    """Set `worth`, and return the most that open people can add to N."""
    worth, opened = dual.worth, search.open_nodes[: search.size.open[0]]
    for node in opened:
        worth[node] = search.gain[node] - price[nodes.team[node]] * nodes.odds[node] - dual.passed_on[node]
    for number in range(search.size.ties[0]):
        node, link = search.ties[number, 0], search.ties[number, 1]
        worth[node] += dual.share[link]
        worth[nodes.neighbour[link]] += nodes.tie_payoff[link] - dual.share[link]
    for number in range(search.size.supports[0]):
        worth[nodes.neighbour[search.supports[number, 1]]] += dual.passed_on[search.supports[number, 0]]
    for node in opened:
        dual.smooth_worth[node] = worth[node]
        dual.width[node] = smoothing * price[nodes.team[node]] * nodes.odds[node] + 1e-300
    total = 0.0
    for place in range(len(opened) - 1, -1, -1):
        node = opened[place]
        gate, width, smooth = search.gate[node], dual.width[node], dual.smooth_worth[node]
        taken = dual.taken[node] = min(max(0.5 + smooth / width, 0.0), 1.0) if nodes.odds[node] else 1.0
        if search.status[gate] == IN:
            total += max(worth[node], 0.0)
        else:
            worth[gate] += max(worth[node], 0.0)
            dual.smooth_worth[gate] += taken * (smooth + width * (1 - taken) / 2)
    return total


@step
def slack_of(search: Search, price: Floats, added: float, threshold: float) -> tuple[float, float]:
    """By how much N exceeds what the threshold allows, and the mean of its R + 1 terms."""
    total, logs, product = added, np.log(max(threshold, 1e-300)), 1.0
    for team in range(len(price)):
        total += price[team] * max(search.miss[team], 0.0)
        product *= price[team]
        if not 1e-100 < product < 1e100:
            logs, product = logs + np.log(product), 1.0
    terms = len(price) + 1
    return total * (1 + _ROUNDING) - terms * np.exp((logs + np.log(product)) / terms), total / terms


@step
def improve(
    nodes: Nodes, search: Search, dual: Multipliers, price: Floats, mean: float, smoothing: float
) -> None:
    """Move every multiplier against its slope at the smoothed choice."""
    taken = dual.taken
    for team in range(len(price)):
        dual.drawn[team] = dual.stiffness[team] = 0
    for node in search.open_nodes[: search.size.open[0]]:
        gate, team = search.gate[node], nodes.team[node]
        at_gate = 1.0 if search.status[gate] == IN else taken[gate]
        dual.stiffness[team] += nodes.odds[node] * (0 < taken[node] * at_gate < 1)
        taken[node] *= at_gate
        dual.drawn[team] += nodes.odds[node] * taken[node]
    for team in range(len(price)):
        balanced = mean / price[team]
        excess = balanced - (search.miss[team] - dual.drawn[team])
        change = excess / (balanced + dual.stiffness[team] / smoothing)
        price[team] *= 1 + min(max(change, -smoothing), smoothing)
    for number in range(search.size.ties[0]):
        node, link = search.ties[number, 0], search.ties[number, 1]
        other, payoff = nodes.neighbour[link], nodes.tie_payoff[link]
        share = dual.share[link] - 1.5 * smoothing * payoff * (taken[node] - taken[other])
        dual.share[link] = min(max(share, 0.0), payoff)
    for number in range(search.size.supports[0]):
        taken[search.supports[number, 0]] -= taken[nodes.neighbour[search.supports[number, 1]]]
    for node in search.open_nodes[: search.size.open[0]]:
        if nodes.odds[node] == 0:
            part = dual.passed_on[node] + smoothing * nodes.payoff[node] * max(taken[node], -2.0)
            dual.passed_on[node] = min(max(part, 0.0), nodes.payoff[node])
