"""A lower bound that takes no search, for any method to fall back on."""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game


def single_person_mix(game: Game) -> tuple[float, Floats]:
    """The best mix of one-person plots: a lower bound on the game's value, and the mix.

    Taking each of some optional people with probability proportional to 1 / (capability × d), where
    d is their detection chance, makes them equally worth watching. So every watch list leaves at
    least (Σ 1 / d − resources) / Σ (1 / (capability × d)). Like every method, it leaves out those
    who cannot be detected.
    """
    capabilities, chances = game.network.capabilities, game.detection_chances
    mix = np.zeros(len(capabilities))
    bound, mix[np.argmax(game.detectable)] = 0.0, 1

    # Tiny capabilities and chances are left out, as their inverses could overflow.
    strongest = capabilities[game.optional].max(initial=0)
    people = np.flatnonzero(game.optional & (capabilities > 1e-100 * strongest) & (chances > 1e-100))
    people = people[np.argsort(-capabilities[people], kind="stable")]
    inverses = strongest / capabilities[people] / chances[people]
    values = strongest * (np.cumsum(1 / chances[people]) - game.free_resources) / np.cumsum(inverses)
    if values.max(initial=0) > bound:
        count = int(np.argmax(values)) + 1
        mix[:] = 0
        mix[people[:count]] = inverses[:count] / inverses[:count].sum()
        bound = float(values[count - 1])
    return bound, mix
