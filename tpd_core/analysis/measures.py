"""What the ties say about each person: degree, betweenness, closeness and community."""

from functools import lru_cache

import networkx as nx
import numpy as np

from tpd_core.baselines import scores
from tpd_core.model.attributes import COMMUNITY
from tpd_core.model.game import Game
from tpd_core.model.network import Network, Person, Tie

_SEED = 0


def measured(network: Network, measure: str) -> tuple[tuple[float, ...], str]:
    """One value a person, and a note if they are estimates."""
    if measure == "degree" or not network.people:
        return tuple(network.degrees.tolist()), ""
    strengths = network.strengths if measure == COMMUNITY else np.ones(len(network.ties))
    return _measured(measure, len(network), network.tie_ends.tobytes(), strengths.tobytes())


@lru_cache(maxsize=12)
def _measured(measure: str, size: int, ends: bytes, strengths: bytes) -> tuple[tuple[float, ...], str]:
    """It is given the ties alone, so that its answer outlasts any other edit, and the cache holds no name."""
    pairs = np.frombuffer(ends, dtype=np.int64).reshape(-1, 2).tolist()
    ties = zip(pairs, np.frombuffer(strengths).tolist(), strict=True)
    people = (Person(str(person)) for person in range(size))
    network = Network(people, (Tie(str(one), str(other), strength) for (one, other), strength in ties))
    if measure == COMMUNITY:
        return _communities(network), ""
    # The baselines' own scores, so that a table ranks people as "the top go-betweens" does.
    score = {"betweenness": scores.betweenness, "closeness": scores.closeness}[measure]
    found = score(Game(network), _SEED)
    return tuple(found.values.tolist()), "" if isinstance(found, scores.BlindScores) else found.note


def _communities(network: Network) -> tuple[int, ...]:
    """Louvain's communities, with ties weighted by strength, numbered from 1 for the largest."""
    graph = nx.empty_graph(len(network))
    ties = zip(network.tie_ends.tolist(), network.strengths.tolist(), strict=True)
    strongest = float(network.strengths.max(initial=0))
    graph.add_weighted_edges_from((*ends, strength / strongest) for ends, strength in ties if strength)
    found = sorted(nx.community.louvain_communities(graph, seed=_SEED), key=lambda c: (-len(c), min(c)))
    number_of = {person: number for number, members in enumerate(found, start=1) for person in members}
    return tuple(number_of[person] for person in range(len(network)))
