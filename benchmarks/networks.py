"""The networks that benchmarks name: files, samples, the paper's families, and cells with hubs."""

import re
from itertools import combinations

import numpy as np

from tpd_core import Network, Person, Tie, random_network, read_network
from tpd_core.generators import FAMILIES


def named_network(name: str, seed: int) -> Network:
    """A name such as er2-60 or cells-200 is generated; anything else is read."""
    generated = re.fullmatch(rf"({'|'.join(FAMILIES)}|cells)-(\d+)", name)
    if generated is None:
        return read_network(name).network
    family, size = generated[1], int(generated[2])
    return cells_and_hubs(size, seed) if family == "cells" else random_network(family, size, seed)


def cells_and_hubs(size: int, seed: int) -> Network:
    """Like a published covert network: close cells, whose leaders know a few hubs, and many hangers-on."""
    random = np.random.default_rng(seed)
    hubs, in_cells = max(2, size // 25), 2 * size // 3
    capabilities, pairs = np.ones(size), {(hub, hub + 1) for hub in range(hubs - 1)}
    capabilities[:hubs], leader = 4, hubs
    while leader < in_cells:
        cell = range(leader, min(leader + int(random.integers(3, 10)), in_cells))
        capabilities[leader] = 2
        pairs |= {pair for pair in combinations(cell, 2) if pair[0] == leader or random.random() < 0.6}
        pairs |= {(int(hub), leader) for hub in random.integers(hubs, size=2)}
        pairs.add((int(random.integers(leader)), int(random.choice(cell))))
        leader = cell.stop
    # Hangers-on are known through someone who is well known already.
    ends = [person for pair in sorted(pairs) for person in pair]
    pairs |= {(int(random.choice(ends)), person) for person in range(in_cells, size)}
    people = [Person(f"P{number}", capability) for number, capability in enumerate(capabilities.tolist())]
    return Network(people, [Tie(f"P{one}", f"P{other}") for one, other in sorted(pairs)])
