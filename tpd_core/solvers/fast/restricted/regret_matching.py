"""Approximate equilibria of the restricted game, by alternating predictive regret matching⁺.

See Farina, Kroer and Sandholm, "Faster Game Solving via Predictive Blackwell Approachability",
AAAI 2021. Nothing here is trusted as a bound.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.solvers.kernels.bit_sets import Indices, Singles
from tpd_core.solvers.kernels.jit import kernel, step, summing_step
from tpd_core.solvers.kernels.survival import Misses, add_up_missed, weigh_plot


class Player(NamedTuple):
    """One entry a strategy, padded to whole words."""

    regret: Singles
    step_size: Singles  # 0 for padding
    current: Singles
    utility: Singles
    average: Singles


def play(misses: Misses, payoffs: Singles, defender: Player, attacker: Player, steps: int) -> None:
    """Play on from the players' regrets, and leave their average strategies in `average`."""
    scratch = np.empty(len(misses.rows), dtype=np.uint32), np.empty(len(misses.rows), dtype=np.float32)
    _play(misses, payoffs, defender, attacker, steps, *scratch)


@kernel
def _play(
    misses: Misses,
    payoffs: Singles,
    defender: Player,
    attacker: Player,
    steps: int,
    played: Indices,
    stakes: Singles,
) -> None:
    for turn in range(1, steps + 1):
        for plot in range(len(misses.rows)):
            attacker.utility[plot] = payoffs[plot] * weigh_plot(misses, plot, defender.current)
        _learn(attacker, turn**2)
        count = 0
        for plot in range(len(misses.rows)):
            played[count], stakes[count] = plot, -attacker.current[plot] * payoffs[plot]
            count += attacker.current[plot] > 0
        add_up_missed(misses, played[:count], stakes, defender.utility)
        _learn(defender, turn**2)


@step
def _learn(player: Player, emphasis: int) -> None:
    """Add the last turn's regrets, and play in proportion to them, as if that turn will repeat."""
    regret, current, zero = player.regret, player.current, np.float32(0)
    expected = _dot(current, player.utility)
    for number in range(len(regret)):
        latest = (player.utility[number] - expected) * player.step_size[number]
        regret[number] = max(regret[number] + latest, zero)
        player.utility[number] = max(regret[number] + latest, zero)
    total = _sum(player.utility)
    if total > 1e-30:  # With no regret at all, the current strategy is as good as any.
        for number in range(len(regret)):
            current[number] = player.utility[number] / total
    for number in range(len(regret)):
        player.average[number] += np.float32(emphasis) * current[number]


@summing_step
def _dot(left: Singles, right: Singles) -> np.float32:
    total = np.float32(0)
    for number in range(len(left)):
        total += left[number] * right[number]
    return total


@summing_step
def _sum(values: Singles) -> np.float32:
    total = np.float32(0)
    for number in range(len(values)):
        total += values[number]
    return total
