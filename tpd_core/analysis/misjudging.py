"""Errors in the capabilities, for the what-if and for the paper's experiment alike."""

from dataclasses import replace

import numpy as np

from tpd_core.model.network import Network


def misjudged(network: Network, error: float, seed: int, draw: int = 0) -> Network:
    """The network with each capability multiplied by a factor uniform in [1 − error, 1 + error]."""
    # A stream apart from the generator's, or the errors would follow the capabilities.
    factors = np.random.default_rng([seed, 1 + draw]).uniform(1 - error, 1 + error, len(network))
    people = [
        replace(person, capability=person.capability * factor)
        for person, factor in zip(network.people, factors.tolist(), strict=True)
    ]
    return replace(network, people=tuple(people))
