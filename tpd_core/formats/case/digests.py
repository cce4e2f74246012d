"""The digests in a case file, which catch a slip made in editing it by hand.

They are part of the format: a change to what any of them gives for a saved case would lose its
plan. So they spell out what they cover, and share nothing with the keys that are used in memory.
A new rule of the game may join a digest only where it differs from its default.
"""

import hashlib
import json
from typing import Any

import numpy as np

from tpd_core.formats.case.fields import member, members
from tpd_core.formats.case.plans import digested_parts
from tpd_core.model.game import Game
from tpd_core.model.solution import Bounds, Solution


def game_digest(game: Game) -> str:
    network = game.network
    numbers = (
        network.capabilities.astype("<f8"),
        network.tie_ends.astype("<i8"),
        network.strengths.astype("<f8"),
    )
    network_digest = _digest(json.dumps(network.ids).encode(), *(array.tobytes() for array in numbers))
    rules = [network_digest, game.resources, game.delta, game.must_watch, game.cannot_watch]
    if not game.detection_is_certain:
        rules.append(_digest(game.detection_chances.astype("<f8").tobytes()))
    if game.largest_plot is not None or game.shortlist is not None:
        rules.append({"largest_plot": game.largest_plot, "shortlist": game.shortlist})
    return _digest(json.dumps(rules).encode())


def proof_digest(solution: Solution) -> str:
    """Of the plan and its bounds, which cannot be proven again without a solve."""
    chances, groups = digested_parts(solution.plan)
    numbers = [solution.lower_bound, solution.upper_bound, *chances]
    return _digest(np.array(numbers, dtype="<f8").tobytes(), groups)


def attack_digest(stored: Any) -> str:
    """Of a stored solution's attacker's mix, and its figures for the plots that a plan can touch."""
    mix = [
        [plot.get("members"), member(plot, "probability", float)]
        for plot in members(stored, "attacker_mix", dict)
    ]
    others = member(stored, "other_plots", dict, optional=True)
    figures = others and [member(others, figure, float) for figure in Bounds._fields]
    return _digest(json.dumps([mix, figures]).encode())


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(parts)).hexdigest()
