"""The scores by which analysts rank people."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from tpd_core.arrays import Floats, Ints
from tpd_core.baselines.shapley import shapley_values
from tpd_core.game import Game
from tpd_core.network import Network

# Visits to a person or a tie that a score may take before it is estimated instead.
_PATH_WORK = 1_500_000


class Scores(NamedTuple):
    """One score a person, and a note if they are only estimates."""

    values: Floats
    note: str = ""


def degree(game: Game, seed: int) -> Scores:
    return Scores(game.network.degrees.astype(np.float64))


def capability(game: Game, seed: int) -> Scores:
    return Scores(game.network.capabilities)


def shapley(game: Game, seed: int) -> Scores:
    found = shapley_values(game, seed)
    if not found.samples:
        return Scores(found.values)
    return Scores(
        found.values,
        f"Shapley values are estimated from {found.samples:,} random orders, with a standard error of up to "
        f"{found.standard_errors.max():.2g} (the highest value is {found.values.max():.3g}).",
    )


def betweenness(game: Game, seed: int) -> Scores:
    """How many of the shortest paths between other people pass through each person."""
    sources, note = _sources(game.network, seed, "Betweenness")
    graph = nx.empty_graph(len(game.network))
    graph.add_edges_from(game.network.tie_ends.tolist())
    values = nx.betweenness_centrality(graph, k=len(sources) if note else None, seed=seed)
    return Scores(np.array([values[person] for person in range(len(game.network))]), note)


def closeness(game: Game, seed: int) -> Scores:
    """The share of others whom a person can reach, over the mean distance to them."""
    sources, note = _sources(game.network, seed, "Closeness")
    distances = shortest_path(game.network.adjacency(), directed=False, unweighted=True, indices=sources)
    reachable = np.isfinite(distances) & (distances > 0)
    total = np.where(reachable, distances, 0).sum(axis=0)
    return Scores(reachable.sum(axis=0) ** 2 / np.maximum(total, 1) / max(1, len(sources) - 1), note)


def _sources(network: Network, seed: int, score: str) -> tuple[Ints, str]:
    count = max(8, _PATH_WORK // (len(network) + 2 * len(network.ties)))
    if count >= len(network):
        return np.arange(len(network)), ""
    sources = np.random.default_rng(seed).choice(len(network), count, replace=False)
    return sources, f"{score} is estimated from the paths that start at {count:,} people drawn at random."
