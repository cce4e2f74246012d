"""Who a view shows."""

import numpy as np

from tpd_core.analysis.columns import Column, Columns
from tpd_core.model.arrays import Flags
from tpd_core.model.network import Network
from tpd_core.model.view import Filter, View


def shown_by(view: View, columns: Columns) -> Flags:
    """Those who pass every filter and, if there is a focus, are that person or in their neighbourhood."""
    network = columns.network
    shown = np.ones(len(network), dtype=np.bool_)
    for condition in view.filters:
        if (column := columns.get(condition.column)) is not None:
            shown &= passing(condition, column)
    if view.focus in network.index:
        shown &= neighbourhood(network, view.focus, view.steps)
        shown[network.index[view.focus]] = True
    return shown


def passing(condition: Filter, column: Column) -> Flags:
    wanted = set(condition.values)
    passes = np.array([not wanted or text in wanted for text in column.texts], dtype=np.bool_)
    if column.numbers is not None and condition.least is not None:
        passes &= column.numbers >= condition.least
    if column.numbers is not None and condition.most is not None:
        passes &= column.numbers <= condition.most
    return passes


def neighbourhood(network: Network, person: str, steps: int) -> Flags:
    """This person, and those within `steps` ties of them."""
    reached = np.arange(len(network)) == network.index[person]
    for _ in range(min(steps, len(network))):
        reached[network.tie_ends[reached[network.tie_ends].any(axis=1)]] = True
    return reached
