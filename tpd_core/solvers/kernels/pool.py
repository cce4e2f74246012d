"""The strategies that one side has found so far."""

import copy

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.solvers.kernels.bit_sets import Words, word_count


class Pool:
    """Distinct sets of people, each with its probability in the latest mix and its regret."""

    def __init__(self, people: int) -> None:
        self.rows: Words = np.zeros((0, word_count(people)), dtype=np.uint64)
        self.mix: Floats = np.zeros(0)
        self.regret: Floats = np.zeros(0)
        self.idle_rounds = np.zeros(0, dtype=np.int64)
        self._known: set[bytes] = set()

    def __len__(self) -> int:
        return len(self.rows)

    def add(self, rows: Words) -> Words:
        """Append the rows that are new, and return them."""
        fresh = []
        for number, key in enumerate(_keys(rows)):
            if key not in self._known:
                self._known.add(key)
                fresh.append(number)
        self.rows = np.concatenate([self.rows, rows[fresh]])
        zeros = np.zeros(len(fresh), dtype=np.int64)
        self.mix, self.regret = np.concatenate([self.mix, zeros]), np.concatenate([self.regret, zeros])
        self.idle_rounds = np.concatenate([self.idle_rounds, zeros])
        return rows[fresh]

    def keep(self, kept: Flags) -> None:
        self._known.difference_update(_keys(self.rows[~kept]))
        self.rows, self.regret, self.idle_rounds = self.rows[kept], self.regret[kept], self.idle_rounds[kept]
        self.mix = self.mix[kept] / (self.mix[kept].sum() or 1)

    def settle(self, weights: Floats, negligible: float) -> None:
        """Take a new mix. A row with less than `negligible` times an even share counts as idle."""
        self.mix = weights / weights.sum()
        self.idle_rounds = np.where(self.mix > negligible / len(self), 0, self.idle_rounds + 1)

    def resume(self, rows: Words, weights: Floats, regret: float) -> None:
        """Start from these weights for rows in the pool, with this much regret in all behind them."""
        if weights.any():
            places = {key: place for place, key in enumerate(_keys(self.rows))}
            self.mix = np.zeros(len(self))
            np.add.at(self.mix, [places[key] for key in _keys(rows)], weights / weights.sum())
            self.regret = regret * self.mix

    def copy(self) -> "Pool":
        twin = copy.copy(self)
        twin._known = set(self._known)
        return twin

    def draw(self, count: int, random: np.random.Generator) -> Words:
        """Rows drawn from the mix."""
        ladder = np.cumsum(self.mix)
        return self.rows[np.searchsorted(ladder, random.random(count) * ladder[-1])]


def _keys(rows: Words) -> list[bytes]:
    keys: list[bytes] = np.ascontiguousarray(rows).view(f"V{8 * rows.shape[1]}").ravel().tolist()
    return keys
