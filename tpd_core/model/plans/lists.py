"""Plans that are written out as watch lists, each with its probability."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tpd_core.model.arrays import Flags, Floats, frozen
from tpd_core.model.checks import check_kind, checked_amount
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan, WatchList


@dataclass(frozen=True, init=False, eq=False)
class Plan(BasePlan):
    """A probability distribution over watch lists, likeliest first, with repeats merged.

    `from_lists` is the easy way to make one.

    Parameters:
        ids: Everyone in the network, in order.
        watched: `watched[k, i]` says whether list k holds the person `ids[i]`.
        probabilities: One a list, which sum to 1.

    >>> from tpd_core import Network, Person, Plan
    >>> network = Network([Person("a"), Person("b"), Person("c")])
    >>> Plan.from_lists(network, [(["a", "b"], 0.75), (["a", "c"], 0.25)]).coverage
    {'a': 1.0, 'b': 0.75, 'c': 0.25}
    """

    ids: tuple[str, ...]
    watched: Flags
    probabilities: Floats

    def __init__(self, ids: Iterable[str], watched: ArrayLike, probabilities: ArrayLike) -> None:
        ids = tuple(ids)
        rows, weights = np.asarray(watched, dtype=np.bool_), np.asarray(probabilities, dtype=np.float64)
        if weights.ndim != 1 or rows.shape != (len(weights), len(ids)):
            raise InputError("A plan needs one probability a watch list, and one column a person.")
        if not (weights >= 0).all() or not abs(weights.sum() - 1) <= 1e-6:
            raise InputError("The probabilities of a plan must be 0 or more, and sum to 1.")
        first_seen: dict[bytes, int] = {}
        packed = (
            np.ascontiguousarray(np.packbits(rows, axis=1)) if ids else np.zeros((len(rows), 1), np.uint8)
        )
        keys = packed.view(f"V{packed.shape[1]}").ravel().tolist()
        firsts = list(map(first_seen.setdefault, keys, range(len(keys))))
        merged = np.bincount(firsts, weights, len(weights)).astype(np.float64)
        # Rescaling only when it matters lets a saved plan reopen bit for bit.
        if abs(merged.sum() - 1) > 1e-12:
            merged /= merged.sum()
        order = np.argsort(-merged, kind="stable")[: np.count_nonzero(merged)]
        object.__setattr__(self, "ids", ids)
        object.__setattr__(self, "watched", frozen(rows[order]))
        object.__setattr__(self, "probabilities", frozen(merged[order]))

    @classmethod
    def from_lists(cls, network: Network, lists: Iterable[tuple[Iterable[str], float]]) -> "Plan":
        """Make a plan from pairs of (ids to watch, probability)."""
        check_kind(network, Network, "A plan's network")
        try:
            lists = [(ids, probability) for ids, probability in lists]
        except (TypeError, ValueError):
            raise InputError("Each watch list must be a pair: the ids to watch, and a probability.") from None
        watched = np.zeros((len(lists), len(network)), dtype=np.bool_)
        for row, (ids, _) in zip(watched, lists, strict=True):
            row[network.positions_of(ids)] = True
        return cls(network.ids, watched, [checked_amount(chance, "A probability") for _, chance in lists])

    def __len__(self) -> int:
        return len(self.probabilities)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Plan)
            and self.ids == other.ids
            and np.array_equal(self.watched, other.watched)
            and np.array_equal(self.probabilities, other.probabilities)
        )

    def __hash__(self) -> int:
        return hash((self.ids, self.probabilities.tobytes()))

    def __repr__(self) -> str:
        return f"<Plan of {len(self)} watch lists>"

    @property
    def lists(self) -> tuple[WatchList, ...]:
        return self.likeliest_lists(len(self))

    @property
    def list_count(self) -> int:
        return len(self)

    def likeliest_lists(self, most: int) -> tuple[WatchList, ...]:
        return tuple(self.watch_list(rank) for rank in range(min(most, len(self))))

    def watch_list(self, rank: int) -> WatchList:
        """The list at this rank, 0 being the likeliest."""
        watch = tuple(self.ids[position] for position in np.flatnonzero(self.watched[rank]).tolist())
        return WatchList(watch, float(self.probabilities[rank]))

    @property
    def coverage(self) -> dict[str, float]:
        return self._coverage.copy()

    @cached_property
    def _coverage(self) -> dict[str, float]:
        shares = np.einsum("k,ki->i", self.probabilities, self.watched).clip(max=1)
        shares[self.watched.all(axis=0)] = 1
        return dict(zip(self.ids, shares.tolist(), strict=True))

    def survival(self, inside: Flags, detection: Floats | None = None) -> float:
        watched = self.watched[:, inside]
        if detection is None or (detection[inside] == 1).all():
            return min(1.0, float(self.probabilities[~watched.any(axis=1)].sum()))
        missed = np.where(watched, 1 - detection[inside], 1.0).prod(axis=1)
        return min(1.0, float((self.probabilities * missed).sum()))

    def draw(self, random: Random, count: int) -> tuple[tuple[str, ...], ...]:
        ranks = random.choices(range(len(self)), weights=self.probabilities.tolist(), k=count)
        return tuple(self.watch_list(rank).watch for rank in ranks)

    def on(self, network: Network) -> "Plan":
        if network.ids == self.ids:
            return self
        stayed = [position for position, person in enumerate(self.ids) if person in network.index]
        watched = np.zeros((len(self), len(network)), dtype=np.bool_)
        watched[:, network.positions_of(self.ids[position] for position in stayed)] = self.watched[:, stayed]
        return Plan(network.ids, watched, self.probabilities)

    @property
    def size_range(self) -> tuple[int, int]:
        sizes = self.watched.sum(axis=1)
        return int(sizes.min()), int(sizes.max())

    @cached_property
    def digest(self) -> str:
        contents = json.dumps(self.ids).encode() + self.watched.tobytes()
        return hashlib.sha256(contents + self.probabilities.astype("<f8").tobytes()).hexdigest()

    @property
    def nbytes(self) -> int:
        return self.watched.nbytes + self.probabilities.nbytes

    def to_dict(self) -> dict[str, Any]:
        return {"plan": [{"watch": list(watch), "probability": chance} for watch, chance in self.lists]}
