"""The safety margin by which heuristics pad the payoffs of large plots."""

from typing import TypeVar

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels.jit import step

Amounts = TypeVar("Amounts", float, Floats)


def with_margin(payoff: Amounts, margin: float) -> Amounts:
    """A payoff with a safety margin that grows with it.

    Large plots are countless, and a plan that only just holds down those that it has met is beaten
    by others. Holding them well down costs little, as the attacker seldom plays them.
    """
    return payoff * (1 + np.minimum(margin * payoff * payoff, 0.5))


with_margin_step = step(with_margin)
