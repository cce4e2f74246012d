"""The random networks of the paper's experiments."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from tpd_core.model.checks import checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network, Person, Tie

Pairs = list[tuple[int, int]]

FAMILIES = {
    "rt": "Random tree",
    "er1": "Random ties, one a person",
    "er2": "Random ties, two a person",
    "ba1": "Hubs, one tie a person",
    "ba2": "Hubs, two ties a person",
}


def random_network(family: str, size: int, seed: int = 0) -> Network:
    """A random network, as in the paper's experiments.

    Parameters:
        family: "rt" is a tree. "er1" and "er2" have one and two random ties a person, and "ba1" and
            "ba2" as many around hubs. A network too small for that gets all that it can hold.
        size: The number of people.
        seed: One seed gives one network.

    Returns:
        People with the ids "P1", "P2" and so on, and capabilities uniform in [1, 5].

    >>> from tpd_core import random_network
    >>> random_network("er2", 30, seed=1)
    <Network of 30 people and 60 ties>
    """
    if family not in FAMILIES:
        raise InputError(f"There is no network family {family!r}. Choose from: {', '.join(FAMILIES)}.")
    size = checked_count(size, "The number of people", least=1)
    random = np.random.default_rng(checked_count(seed, "The seed"))
    people = [Person(f"P{n}", capability) for n, capability in enumerate(random.uniform(1, 5, size), 1)]
    ties = [Tie(people[earlier].id, people[later].id) for earlier, later in _TIES[family](size, random)]
    description = f"A random network from seed {seed}, with capabilities between 1 and 5."
    return Network(people, ties, f"{FAMILIES[family]} ({size:,})", description)


def _tree(size: int, random: np.random.Generator) -> Pairs:
    """Each newcomer joins someone earlier, chosen uniformly."""
    return [(int(random.integers(newcomer)), newcomer) for newcomer in range(1, size)]


def _uniform(size: int, random: np.random.Generator, ties_each: int) -> Pairs:
    """Erdős–Rényi: a fixed number of pairs, drawn by their rank so that none is drawn twice."""
    possible = math.comb(size, 2)
    pairs = []
    for rank in sorted(random.choice(possible, min(possible, ties_each * size), replace=False).tolist()):
        later = (1 + math.isqrt(1 + 8 * rank)) // 2
        pairs.append((rank - math.comb(later, 2), later))
    return pairs


def _preferential(size: int, random: np.random.Generator, ties_each: int) -> Pairs:
    """Barabási–Albert: each newcomer joins earlier people, chosen in proportion to their ties."""
    pairs: Pairs = []
    for newcomer in range(1, size):
        chosen = set(range(newcomer)) if newcomer <= ties_each else set()
        while len(chosen) < min(ties_each, newcomer):
            tie, end = divmod(int(random.integers(2 * len(pairs))), 2)
            chosen.add(pairs[tie][end])
        pairs += [(earlier, newcomer) for earlier in sorted(chosen)]
    return pairs


_TIES: dict[str, Callable[[int, np.random.Generator], Pairs]] = {
    "rt": _tree,
    "er1": partial(_uniform, ties_each=1),
    "er2": partial(_uniform, ties_each=2),
    "ba1": partial(_preferential, ties_each=1),
    "ba2": partial(_preferential, ties_each=2),
}
