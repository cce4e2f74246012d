"""The first vectors of a solve."""

import numpy as np

from tpd_core.model.arrays import Complexes
from tpd_core.model.game import Game
from tpd_core.model.plans.determinantal import DeterminantalPlan, squared_lengths
from tpd_core.solvers.closed_form.descending.vectors import orthonormal
from tpd_core.solvers.comb import scaled_coverage

_BLUR = 0.01  # of a fresh start's coverage, so that someone whom the earlier plan dropped can come back


def first_vectors(game: Game, earlier: DeterminantalPlan | None, random: np.random.Generator) -> Complexes:
    """The earlier plan where it still fits, and otherwise random directions that favour the well connected.

    Those who must be watched take the last axes, one each.
    """
    people, free, network = len(game.network), game.free_resources, game.network
    vectors = np.zeros((people, game.list_size), dtype=np.complex128)
    always = game.forced.copy()
    if is_plain(game):
        ranked = np.argsort(-network.capabilities, kind="stable")
        always[ranked[game.optional[ranked]][:free]], free = True, 0
    vectors[np.flatnonzero(always), np.arange(free, game.list_size)] = 1
    if free:
        appeal = network.degrees + network.capabilities / network.capabilities.mean()
        coverage = (
            scaled_coverage(game, (appeal + 1e-3) * np.maximum(game.detection_chances, 1e-3)) * game.optional
        )
        directions = random.normal(size=(people, free)) + 1j * random.normal(size=(people, free))
        vectors[:, :free] = directions * np.sqrt(coverage / squared_lengths(directions))[:, None]
        if earlier is not None:
            kept = _main_axes(earlier.vectors * game.optional[:, None], free)
            vectors[:, : kept.shape[1]] = kept + np.sqrt(_BLUR) * vectors[:, : kept.shape[1]]
    return orthonormal(vectors)


def is_plain(game: Game) -> bool:
    """Whether one list is plainly best: there is no choice, or it can stop all who can do harm."""
    harmful = game.optional & (game.network.capabilities > 0)
    return game.free_resources in (0, game.optional.sum()) or (
        harmful.sum() <= game.free_resources and (game.detection_is_certain or not harmful.any())
    )


def _main_axes(vectors: Complexes, most: int) -> Complexes:
    """Up to this many columns, without those that belonged to people who are no longer a choice."""
    columns, lengths, _ = np.linalg.svd(vectors, full_matrices=False)
    kept: Complexes = columns[:, lengths > 0.5][:, :most] * vectors.any(axis=1, keepdims=True)
    return kept
