"""The damage with nobody watched. Under a largest plot that takes a search, which is done only once."""

from collections.abc import Hashable
from typing import NamedTuple

from tpd_core.analysis.steps import Step
from tpd_core.model.game import Game
from tpd_core.solvers import richest_plot

_MOST_REMEMBERED = 1000


class Unwatched(NamedTuple):
    """Unless it is `exact`, the damage is that of the worst plot found."""

    damage: float
    exact: bool = True


# A `Game` remembers only its own, and each drawing of a page makes new ones.
_searched: dict[Hashable, Unwatched] = {}


def find_unwatched(game: Game) -> Unwatched:
    """A page should wait for `unwatched_step` first, as the search can take seconds."""
    if not game.limits_plots:
        return Unwatched(game.richest_group)
    if (known := _searched.get(_key(game))) is None:
        richest = richest_plot(game, game.flags(game.network.ids))
        if len(_searched) >= _MOST_REMEMBERED:
            _searched.clear()
        known = _searched[_key(game)] = Unwatched(richest.damage, richest.exact)
    return known


def unwatched_step(game: Game) -> Step[Unwatched]:
    return Step(_key(game), lambda loop: find_unwatched(game), "Finding the worst plot with nobody watched")


def _key(game: Game) -> Hashable:
    return "unwatched", game.network.fingerprint, game.delta, game.largest_plot
