"""The prices of `relaxation` against caseloads: M and N are diagonal, with one entry a team."""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.solvers.closed_form.exact.contraction import Nodes
from tpd_core.solvers.closed_form.exact.search_state import IN, Search
from tpd_core.solvers.kernels.bit_sets import Indices
from tpd_core.solvers.kernels.jit import step


class TeamPrices(NamedTuple):
    by_depth: Floats  # one column a team
    size: int
    work_a_step: float
    work_a_node: float
    team: Indices  # by node
    # One entry a team.
    idle: Floats  # its chance of revealing nothing, even of a plot of everyone
    miss: Floats  # its chance of revealing none of those who are in
    drawn: Floats
    stiffness: Floats


def new_prices(nodes: Nodes, plan: CaseloadPlan, detection: Floats, price: float) -> TeamPrices:
    plan = plan if plan.teams else plan.named([""])  # A team with nobody in it changes nothing.
    size, team = len(plan.teams), np.zeros(len(nodes.odds), dtype=np.uint32)
    team[nodes.node_of] = plan.team_of.clip(0)
    idle = plan.idle + plan.by_team(plan.odds * (1 - detection))
    return TeamPrices(np.full((len(team) + 1, size), price), size, 0.0, 0.0, team, idle, *np.zeros((3, size)))


@step
def note_members(prices: TeamPrices, nodes: Nodes, search: Search) -> None:
    for team in range(prices.size):
        prices.miss[team] = 1
    for node in search.reached[: search.size.reached[0]]:
        prices.miss[prices.team[node]] -= nodes.odds[node] * (search.status[node] == IN)


@step
def set_costs(prices: TeamPrices, nodes: Nodes, search: Search, depth: int) -> tuple[float, float]:
    price = prices.by_depth[depth]
    for node in search.open_nodes[: search.size.open[0]]:
        search.cost[node] = price[prices.team[node]] * nodes.odds[node]
    total, logs, product = 0.0, 0.0, 1.0
    for team in range(prices.size):
        total += price[team] * max(prices.miss[team], 0.0)
        product *= price[team]
        if not 1e-100 < product < 1e100:
            logs, product = logs + np.log(product), 1.0
    return total, logs + np.log(product)


@step
def adjust(
    prices: TeamPrices, nodes: Nodes, search: Search, depth: int, taken: Floats, mean: float, smoothing: float
) -> None:
    price = prices.by_depth[depth]
    for team in range(prices.size):
        prices.drawn[team] = prices.stiffness[team] = 0
    for node in search.open_nodes[: search.size.open[0]]:
        prices.stiffness[prices.team[node]] += nodes.odds[node] * (0 < taken[node] < 1)
        prices.drawn[prices.team[node]] += nodes.odds[node] * taken[node]
    for team in range(prices.size):
        balanced = mean / price[team]
        excess = balanced - (prices.miss[team] - prices.drawn[team])
        change = excess / (balanced + prices.stiffness[team] / smoothing)
        price[team] *= 1 + min(max(change, -smoothing), smoothing)


@step
def survival(prices: TeamPrices, nodes: Nodes, search: Search) -> float:
    for team in range(prices.size):
        prices.miss[team] = prices.idle[team]
    for node in range(len(nodes.odds)):
        prices.miss[prices.team[node]] += nodes.odds[node] * (search.status[node] != IN)
    product = 1.0
    for miss in prices.miss:
        product *= miss
    return product
