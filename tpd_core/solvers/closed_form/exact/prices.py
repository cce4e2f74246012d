"""All that the exact search asks of a plan, for either kind that has a closed form.

Prices have a row `by_depth`, a `size` R, and the work that they add to a step and to each node in it.
"""

from collections.abc import Callable
from typing import Any

from tpd_core.solvers.closed_form.exact import matrix_prices, team_prices
from tpd_core.solvers.kernels.jit import by_kind

Prices = team_prices.TeamPrices | matrix_prices.MatrixPrices


def _by_plan(for_teams: Callable[..., Any], for_vectors: Callable[..., Any]) -> Callable[..., Any]:
    return by_kind({team_prices.TeamPrices: for_teams, matrix_prices.MatrixPrices: for_vectors})


note_members = _by_plan(team_prices.note_members, matrix_prices.note_members)
"""Work out M for those who are in."""
set_costs = _by_plan(team_prices.set_costs, matrix_prices.set_costs)
"""Set each open node's cost. Returns tr NM and log det N."""
adjust = _by_plan(team_prices.adjust, matrix_prices.adjust)
"""Move the prices towards those at which each term is the mean, for the smoothed choice."""
survival = _by_plan(team_prices.survival, matrix_prices.survival)
"""Of those who are in. It sums those outside, which keeps the digits of a tiny chance."""
