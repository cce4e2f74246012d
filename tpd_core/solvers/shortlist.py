"""Choosing the few people whom a plan may ever watch."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import compress

from tpd_core.model.arrays import Flags
from tpd_core.model.checks import check_kind, checked_amount, checked_count, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.solvers import closed_form
from tpd_core.solvers.monitor import CancelSignal, Monitor

SECONDS = 12.0


def search_shortlist(
    game: Game,
    people: int,
    *,
    kept: Iterable[str] = (),
    barred: Iterable[str] = (),
    time_limit: float = SECONDS,
    seed: int = 0,
    on_gain: Callable[[tuple[str, ...]], None] = lambda shortlist: None,
    cancel: CancelSignal | None = None,
) -> tuple[str, ...]:
    """The ids of at most this many people, within whom a plan does little damage. Better ones may exist.

    If the game has a shortlist already, that is changed by as few people as pays. Those who must be
    watched are kept, and those who cannot be are barred. `on_gain` is given each better list as it is found.
    """
    check_kind(game, Game, "The game")
    network, people = game.network, checked_count(people, "The size of the shortlist", least=1)
    staying = game.flags(checked_items(kept, "Those kept on the shortlist")) | game.forced
    out = game.flags(checked_items(barred, "Those barred from the shortlist")) | game.flags(game.cannot_watch)

    def ids_of(flags: Flags) -> tuple[str, ...]:
        return tuple(compress(network.ids, flags))

    if both := ids_of(staying & out):
        raise InputError(
            f"{network.labels[both[0]]!r} is kept on the shortlist, but is barred or cannot be watched."
        )
    if staying.sum() > people:
        raise InputError(
            f"{staying.sum()} people are kept or must be watched, but the shortlist has room for {people}."
        )
    if staying.sum() == people or (~out).sum() <= people:
        return ids_of(staying if staying.sum() == people else ~out)
    earlier = None if game.shortlist is None else game.flags(game.shortlist) & ~out
    anyone = replace(game, shortlist=None, cannot_watch=ids_of(out))
    closed_form.prepare(None, game.detection_is_certain)
    monitor, seed = (
        Monitor(checked_amount(time_limit, "The time limit"), cancel),
        checked_count(seed, "The seed"),
    )
    return ids_of(
        closed_form.search_for_shortlist(
            anyone, people, staying, earlier, seed, monitor, lambda found: on_gain(ids_of(found))
        )
    )
