import math

import networkx as nx
import pytest

from tests import brute_force
from tpd_core import InputError
from tpd_core.generators import FAMILIES, random_network


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 40, 5000])
@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_has_its_number_of_ties(family, size):
    network = random_network(family, size, seed=3)
    wanted = {"rt": size - 1, "ba1": size - 1, "ba2": max(0, 2 * size - 3), "er1": size, "er2": 2 * size}
    assert len(network) == size
    assert len(network.ties) == min(wanted[family], math.comb(size, 2))
    assert 1 <= network.capabilities.min() <= network.capabilities.max() <= 5
    assert family.startswith("er") or nx.is_connected(brute_force.graph_of(network))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_network(family):
    assert random_network(family, 30, 1) == random_network(family, 30, 1)
    assert random_network(family, 30, 1).ties != random_network(family, 30, 2).ties


def test_preferential_attachment_grows_hubs():
    assert random_network("ba1", 2000, 0).degrees.max() > 2 * random_network("rt", 2000, 0).degrees.max()


@pytest.mark.parametrize("arguments", [("ring", 5, 0), ("rt", 0, 0), ("rt", 2.5, 0), ("rt", 5, -1)])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError):
        random_network(*arguments)
