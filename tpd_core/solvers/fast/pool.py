"""The strategies that one side has found so far."""

import numpy as np

from tpd_core.arrays import Flags, Floats
from tpd_core.solvers.fast.bits import Words, word_count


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
        self.mix, self.regret, self.idle_rounds = (
            np.concatenate([values, np.zeros(len(fresh), dtype=values.dtype)])
            for values in (self.mix, self.regret, self.idle_rounds)
        )
        return rows[fresh]

    def keep(self, kept: Flags) -> None:
        self._known.difference_update(_keys(self.rows[~kept]))
        self.rows, self.regret, self.idle_rounds = self.rows[kept], self.regret[kept], self.idle_rounds[kept]
        self.mix = self.mix[kept] / (self.mix[kept].sum() or 1)

    def draw(self, count: int, random: np.random.Generator) -> Words:
        """Rows drawn from the mix."""
        ladder = np.cumsum(self.mix)
        return self.rows[np.searchsorted(ladder, random.random(count) * ladder[-1])]


def _keys(rows: Words) -> list[bytes]:
    keys: list[bytes] = np.ascontiguousarray(rows).view(f"V{8 * rows.shape[1]}").ravel().tolist()
    return keys
