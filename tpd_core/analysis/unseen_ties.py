"""Ties that a network may have and its chart lacks, drawn at random."""

from dataclasses import replace

import numpy as np

from tpd_core.model.arrays import Ints
from tpd_core.model.network import Network, Tie

# The rest are drawn in proportion to the contacts that two people share.
AMONG_STRANGERS = 0.2
_ROUNDS = 30


def with_unseen_ties(network: Network, share: float, seed: int, draw: int = 0) -> Network:
    """The network with this share more ties, and at least one more if the share is above 0."""
    if not share:
        return network
    count = max(1, round(share * len(network.ties)))
    return with_ties_between(network, untied_pairs(network, count, np.random.default_rng([seed, draw, 2])))


def with_ties_between(network: Network, pairs: Ints) -> Network:
    ids, strength = network.ids, typical_strength(network)
    added = (Tie(ids[one], ids[other], strength) for one, other in pairs.tolist())
    return replace(network, ties=(*network.ties, *added))


def typical_strength(network: Network) -> float:
    return float(np.median(network.strengths)) if network.ties else 1.0


def untied_pairs(
    network: Network, count: int, random: np.random.Generator, among_strangers: float = AMONG_STRANGERS
) -> Ints:
    """Distinct pairs of positions that have no tie: `count` of them, or all that there are."""
    people = len(network)
    tied = np.sort(network.tie_ends, axis=1) @ [people, 1]
    count, chosen = min(count, people * (people - 1) // 2 - len(tied)), tied[:0]
    for _ in range(_ROUNDS):
        if len(chosen) >= count:
            break
        pairs = np.sort(_proposals(network, 2 * count + 10, random, among_strangers), axis=1)
        chosen = np.concatenate([chosen, pairs[pairs[:, 0] < pairs[:, 1]] @ [people, 1]])
        chosen = chosen[np.sort(np.unique(chosen, return_index=True)[1])]
        chosen = chosen[~np.isin(chosen, tied)]
    if len(chosen) < count:  # Nearly everyone is tied, so the few pairs left are listed.
        every = np.transpose(np.triu_indices(people, 1)) @ [people, 1]
        chosen = np.concatenate([chosen, random.permutation(np.setdiff1d(every, np.append(tied, chosen)))])
    return np.transpose(np.divmod(chosen[:count], people))


def _proposals(network: Network, count: int, random: np.random.Generator, among_strangers: float) -> Ints:
    """Two contacts of one person are met once for each contact that they share."""
    pairs, weights = random.integers(len(network), size=(count, 2)), network.degrees**2
    if weights.any():
        ties, sharing = network.adjacency(), random.random(count) >= among_strangers
        middle = random.choice(len(network), (int(sharing.sum()), 1), p=weights / weights.sum())
        places = random.integers(network.degrees[middle], size=(len(middle), 2))
        pairs[sharing] = ties.indices[ties.indptr[middle] + places]
    return pairs
