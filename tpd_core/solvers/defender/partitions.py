"""Plots that share no member. Each person watched detects one at most, so they give a quick bound."""

import numpy as np
from scipy.sparse import block_array
from scipy.sparse.csgraph import connected_components, depth_first_order

from tpd_core.model.game import Game
from tpd_core.solvers.kernels.bit_sets import Words, pack

# Two parts a team is best where parts can be made equal. Networks with hubs need smaller ones.
_PARTS_A_TEAM = (1.5, 2, 3, 6)


def partitions(game: Game) -> Words:
    """The parts of a few partitions, made by cutting subtrees of like capability off a spanning forest."""
    people, ties = len(game.network), game.network.adjacency()
    firsts = np.unique(connected_components(ties, directed=False)[1], return_index=True)[1]
    # One more vertex, tied to the first of each component, lets a single search span them all.
    to_firsts = np.isin(np.arange(people), firsts)[:, None]
    order, parent = depth_first_order(block_array([[ties, to_firsts], [to_firsts.T, None]]), people)
    capabilities, order, rows = game.network.capabilities, order[1:].tolist(), []
    for parts_a_team in _PARTS_A_TEAM:
        parts = int(parts_a_team * game.list_size) + 1
        enough = capabilities.sum() / parts
        weight, part = np.append(capabilities, 0.0), np.arange(people + 1)
        is_head = parent == people
        for person in reversed(order):
            is_head[person] |= weight[person] >= enough
            weight[parent[person]] += weight[person] * (not is_head[person])
        for person in order:
            part[person] = person if is_head[person] else part[parent[person]]
        heads = np.flatnonzero(is_head)
        rows.append(pack(part[:people] == heads[np.argsort(-weight[heads])[: 2 * parts], None]))
    return np.concatenate(rows)
