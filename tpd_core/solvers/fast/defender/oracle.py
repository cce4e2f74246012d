"""The defender's heuristic oracle: where its searches start from, and how long they go on."""

import math

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.model.game import Game
from tpd_core.solvers.fast.defender.list_state import ListState, new_list_state
from tpd_core.solvers.fast.defender.splitting import find_splitting_lists
from tpd_core.solvers.fast.defender.tabu_search import find_lists
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.fast.tuning import DefenderTuning
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, pack
from tpd_core.solvers.kernels.seeds import kernel_seed
from tpd_core.solvers.kernels.sets import Sets, by_size, sets_of


class ListOracle:
    def __init__(self, game: Game, random: np.random.Generator, tuning: DefenderTuning) -> None:
        self._game, self._random, self._tuning = game, random, tuning
        self._batch_size = int(tuning.quick_lists * max(1, len(game.network) / 100) ** 0.5)

    def better_lists(
        self, restricted: RestrictedGame, effort: float, varied: bool, stop: StopFlag
    ) -> tuple[Words, Floats]:
        """Lists against the attacker's mix, with the damage that each leaves: a few deep, many quick."""
        targets, due = self._targets(restricted)
        deep = restricted.lists.draw(int(self._tuning.deep_lists * effort**0.7), self._random)
        quick = restricted.lists.draw(self._batch_size, self._random)
        moves = int(self._tuning.deep_moves * effort**0.3)
        deep, deep_missed = self._tabu_search(targets, due, deep, False, moves, stop)
        quick, quick_missed = self._tabu_search(targets, due, quick, varied, 1, stop)
        return np.concatenate([deep, quick]), np.concatenate([deep_missed, quick_missed])

    def splitting_lists(
        self, restricted: RestrictedGame, limit: float, stop: StopFlag
    ) -> tuple[Words, Floats, Floats]:
        """`better_lists` that try to leave no part richer than `limit`, with the richest of each."""
        targets, due = self._targets(restricted)
        state = self._new_state(targets, due, learns=True)
        starts = restricted.lists.draw(self._batch_size, self._random)
        turns, seed = max(4, 100 // math.isqrt(restricted.people)), kernel_seed(self._random)
        lists, missed, richest = find_splitting_lists(
            self._game, restricted.graph, targets, state, starts, limit, restricted.value, turns, seed, stop
        )
        return lists | pack(self._game.forced[None]), missed, richest

    def _tabu_search(
        self, targets: Sets, due: Floats, starts: Words, learns: bool, moves: int, stop: StopFlag
    ) -> tuple[Words, Floats]:
        state, seed = self._new_state(targets, due, learns), kernel_seed(self._random)
        lists, missed = find_lists(targets, state, self._game.free_resources, starts, moves, seed, stop)
        return lists | pack(self._game.forced[None]), missed

    def _new_state(self, targets: Sets, due: Floats, learns: bool) -> ListState:
        optional = np.flatnonzero(self._game.optional).astype(np.uint32)
        learning = learns * self._tuning.learning_rate / np.sqrt(due * (1 - due))
        return new_list_state(targets, optional, self._game.detection_chances, due, learning)

    def _targets(self, restricted: RestrictedGame) -> tuple[Sets, Floats]:
        """The plots in play, and the survival due to each: that at which it does just the game's value."""
        plots, payoffs = restricted.plots, restricted.padded_payoffs
        stakes = plots.mix * payoffs
        played = np.flatnonzero(stakes > self._tuning.negligible_stake * stakes.mean())
        played = played[by_size(plots.rows[played])]
        targets = sets_of(plots.rows[played], stakes[played], restricted.people)
        return targets, (restricted.value / np.maximum(payoffs[played], 1e-30)).clip(0.02, 0.98)
