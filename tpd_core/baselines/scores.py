"""The scores by which analysts rank people."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from tpd_core.baselines.shapley import shapley_values
from tpd_core.model.arrays import Floats, Ints
from tpd_core.model.game import Game
from tpd_core.model.network import Network

# Visits to a person or a tie that a score may take before it is estimated instead.
_PATH_WORK = 1_500_000


class Scores(NamedTuple):
    """One score a person, and a note if they are only estimates."""

    values: Floats
    note: str = ""


class BlindScores(Scores):
    """Scores that cannot tell people apart, so that ranking by them follows input order or chance."""


def degree(game: Game, seed: int) -> Scores:
    return _unless_alike(game, game.network.degrees.astype(np.float64), "number of ties")


def capability(game: Game, seed: int) -> Scores:
    return _unless_alike(game, game.network.capabilities, "capability")


def shapley(game: Game, seed: int) -> Scores:
    found = shapley_values(game, seed)
    if not found.samples:
        return _unless_alike(game, found.values, "Shapley value")
    note = (
        f"Shapley values are estimated from {found.samples:,} random orders, with a standard error of up to "
        f"{found.standard_errors.max():.2g} (the highest value is {found.values.max():.3g})."
    )
    if found.is_noise:
        return BlindScores(found.values, f"{note} That is too rough to tell who is most pivotal.")
    return Scores(found.values, note)


def betweenness(game: Game, seed: int) -> Scores:
    """How many of the shortest paths between other people pass through each person."""
    sources, note = _sources(game.network, seed, "Betweenness")
    graph = nx.empty_graph(len(game.network))
    graph.add_edges_from(game.network.tie_ends.tolist())
    values = nx.betweenness_centrality(graph, k=len(sources) if note else None, seed=seed)
    in_order = np.array([values[person] for person in range(len(game.network))])
    return _unless_alike(game, in_order, "standing as a go-between", note)


def closeness(game: Game, seed: int) -> Scores:
    """The share of others whom a person can reach, over the mean distance to them."""
    sources, note = _sources(game.network, seed, "Closeness")
    distances = shortest_path(game.network.adjacency(), directed=False, unweighted=True, indices=sources)
    reachable = np.isfinite(distances) & (distances > 0)
    total = np.where(reachable, distances, 0).sum(axis=0)
    values = reachable.sum(axis=0) ** 2 / np.maximum(total, 1) / max(1, len(sources) - 1)
    return _unless_alike(game, values, "closeness", note)


def _unless_alike(game: Game, values: Floats, score: str, note: str = "") -> Scores:
    """The scores, marked as blind if there is a choice to make and they are the same for every candidate."""
    candidates = values[game.optional]
    if len(candidates) > 1 and np.ptp(candidates) <= 1e-10 * np.abs(candidates).max():
        alike = f"Everyone to choose from has the same {score}, so it favours nobody."
        return BlindScores(values, f"{note} {alike}".strip())
    return Scores(values, note)


def _sources(network: Network, seed: int, score: str) -> tuple[Ints, str]:
    count = max(8, _PATH_WORK // (len(network) + 2 * len(network.ties)))
    if count >= len(network):
        return np.arange(len(network)), ""
    sources = np.random.default_rng(seed).choice(len(network), count, replace=False)
    return sources, f"{score} is estimated from the paths that start at {count:,} people drawn at random."
