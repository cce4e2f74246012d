"""Where the quick searches start from, and how long they go on.

The numbers were tuned on the paper's families and on real networks. They affect speed only.
"""

import math

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.game import Game
from tpd_core.solvers.fast.attacker.archive import Archive
from tpd_core.solvers.fast.attacker.tabu_search import find_plots
from tpd_core.solvers.fast.defender.list_state import ListWalk, new_walk
from tpd_core.solvers.fast.defender.splitting import find_splitting_lists
from tpd_core.solvers.fast.defender.tabu_search import find_lists
from tpd_core.solvers.fast.kernels.bit_sets import StopFlag, Words, in_lanes, one_bit_each, pack
from tpd_core.solvers.fast.kernels.graph import Graph, Targets, by_size, targets_of
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame

_MOST_EFFORT = 100.0


class Oracles:
    """Each side has random numbers of its own, so the two can search at once and still repeat."""

    def __init__(self, game: Game, graph: Graph, random: np.random.Generator) -> None:
        self._game = game
        self._plot_random, self._list_random = random.spawn(2)
        self.archive = Archive(graph)
        self.effort = 1.0

    def try_harder(self, effort: float) -> None:
        self.effort = min(_MOST_EFFORT, max(self.effort, effort))

    def better_plots(self, restricted: RestrictedGame, stop: StopFlag) -> tuple[Words, Floats]:
        """Plots that beat the restricted game's value, from the archive and by search, with their damages."""
        people, plots, value = restricted.people, restricted.plots, restricted.value
        random = self._plot_random
        each = int(18 * max(1, people / 100) * self.effort**0.5)
        known = [plots.draw(each, random), plots.rows[random.integers(len(plots), size=each)]]
        singles = one_bit_each(random.integers(people, size=each), people)
        to_carve = np.zeros((int(6 * self.effort**0.5), plots.rows.shape[1]), dtype=np.uint64)
        starts, moves = np.concatenate([*known, singles, to_carve]), int(5 * self.effort**0.5)
        plan = restricted.watchers, in_lanes(restricted.lists.mix)
        found, damages = find_plots(
            restricted.graph, *plan, restricted.caution, starts, moves, _seed(random), stop
        )
        old, old_damages = self.archive.check(restricted, capacity=int(3000 * max(1, self.effort / 4) ** 0.5))
        self.archive.add(found[damages > 0.95 * value])
        rows, damages = np.concatenate([found, old]), np.concatenate([damages, old_damages])
        beating = damages > value * (1 + 3e-7)  # Damages are 32-bit sums.
        return rows[beating], damages[beating]

    def better_lists(self, restricted: RestrictedGame, varied: bool, stop: StopFlag) -> tuple[Words, Floats]:
        """Lists against the attacker's mix, with the damage that each leaves: a few deep, many quick."""
        targets, due = _targets(restricted)
        deep = restricted.lists.draw(int(2 * self.effort**0.7), self._list_random)
        quick = restricted.lists.draw(_batch_size(restricted), self._list_random)
        deep, deep_missed = self._search_lists(targets, due, deep, False, int(25 * self.effort**0.3), stop)
        quick, quick_missed = self._search_lists(targets, due, quick, varied, 1, stop)
        return np.concatenate([deep, quick]), np.concatenate([deep_missed, quick_missed])

    def splitting_lists(
        self, restricted: RestrictedGame, limit: float, stop: StopFlag
    ) -> tuple[Words, Floats, Floats]:
        """`better_lists` that try to leave no part richer than `limit`, with the richest of each."""
        targets, due = _targets(restricted)
        walk = self._walk(targets, due, learns=True)
        starts = restricted.lists.draw(_batch_size(restricted), self._list_random)
        turns, seed = max(4, 100 // math.isqrt(restricted.people)), _seed(self._list_random)
        lists, missed, richest = find_splitting_lists(
            self._game, restricted.graph, targets, walk, starts, limit, restricted.value, turns, seed, stop
        )
        return lists | pack(self._game.forced[None]), missed, richest

    def _search_lists(
        self, targets: Targets, due: Floats, starts: Words, learns: bool, moves: int, stop: StopFlag
    ) -> tuple[Words, Floats]:
        walk, seed = self._walk(targets, due, learns), _seed(self._list_random)
        lists, missed = find_lists(targets, walk, self._game.free_resources, starts, moves, seed, stop)
        return lists | pack(self._game.forced[None]), missed

    def _walk(self, targets: Targets, due: Floats, learns: bool) -> ListWalk:
        optional = np.flatnonzero(self._game.optional).astype(np.uint32)
        return new_walk(targets, optional, due, learns * 0.05 / np.sqrt(due * (1 - due)))


def _targets(restricted: RestrictedGame) -> tuple[Targets, Floats]:
    """The plots in play, and the survival at which each does just the game's value, as at an equilibrium."""
    plots, payoffs = restricted.plots, restricted.cautious_payoffs
    stakes = plots.mix * payoffs
    played = np.flatnonzero(stakes > 1e-3 * stakes.mean())
    played = played[by_size(plots.rows[played])]
    targets = targets_of(plots.rows[played], stakes[played], restricted.people)
    return targets, (restricted.value / np.maximum(payoffs[played], 1e-30)).clip(0.02, 0.98)


def _batch_size(restricted: RestrictedGame) -> int:
    return int(50 * max(1, restricted.people / 100) ** 0.5)


def _seed(random: np.random.Generator) -> int:
    return int(random.integers(2**31))
