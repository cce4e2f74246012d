"""Plans in which any team may watch anyone, and people who are alike are seldom watched together."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tpd_core.model.arrays import Complexes, Flags, Floats, frozen
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan

_ROUNDING = 1e-9


@dataclass(frozen=True, init=False, eq=False)
class DeterminantalPlan(BasePlan):
    """Each person has a vector, and a list is drawn with the squared volume that its people's vectors span.

    That is a projection determinantal point process (Kulesza and Taskar, "Determinantal Point
    Processes for Machine Learning", 2012). A person's coverage is their vector's squared length.
    `from_vectors` is the easy way to make one.

    Parameters:
        ids: Everyone in the network, in order.
        vectors: One row a person and one column a resource, real or complex. The columns are
            orthonormal, or would be with the rows of people who have left the network.

    >>> from tpd_core import DeterminantalPlan, Network, Person
    >>> vectors = {"a": [1, 0], "b": [0, 0.5], "c": [0, 0.75**0.5 * 1j]}
    >>> DeterminantalPlan.from_vectors(Network(map(Person, "abc")), vectors).coverage["b"]
    0.25
    """

    ids: tuple[str, ...]
    vectors: Complexes
    has_closed_form = True

    def __init__(self, ids: Iterable[str], vectors: ArrayLike) -> None:
        ids = tuple(ids)
        try:
            rows = np.array(vectors, dtype=np.complex128, order="C") + 0.0  # −0.0 would have another digest.
        except (TypeError, ValueError):
            raise InputError("A plan's vectors must be rows of numbers, all of one length.") from None
        if rows.ndim != 2 or len(rows) != len(ids):
            raise InputError("A determinantal plan needs one vector a person.")
        object.__setattr__(self, "ids", ids)
        object.__setattr__(self, "vectors", frozen(rows))
        if not (abs(rows) <= 1 + _ROUNDING).all() or not (self._axes[0] <= 1 + _ROUNDING).all():
            raise InputError("A plan's vectors are too long: their columns must be orthonormal.")

    @classmethod
    def from_vectors(cls, network: Network, vectors: Mapping[str, ArrayLike]) -> "DeterminantalPlan":
        """Make a plan from some people's vectors, by id. The rest are never watched."""
        check_kind(network, Network, "A plan's network")
        check_kind(vectors, Mapping, "The vectors")
        network.positions_of(vectors)
        rows: Any = list(vectors.values()) or np.zeros((0, 0))
        plan = cls(vectors, rows).on(network)
        if plan.size_range[0] < plan.vectors.shape[1]:
            raise InputError("A plan's vectors are too short: their columns must be orthonormal.")
        return plan

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DeterminantalPlan) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.vectors.tobytes())

    def __repr__(self) -> str:
        return f"<DeterminantalPlan of {self.vectors.shape[1]} resources>"

    @property
    def coverage(self) -> dict[str, float]:
        return dict(zip(self.ids, squared_lengths(self.vectors).clip(max=1).tolist(), strict=True))

    def survival(self, inside: Flags, detection: Floats | None = None) -> float:
        # Summing the misses, rather than subtracting the hits, keeps the digits of a tiny chance.
        missed = 1.0 - inside * (1.0 if detection is None else detection)
        return float(np.linalg.det(self.misses(missed)).real.clip(0, 1))

    def misses(self, shares: Floats) -> Complexes:
        """I − Σ (1 − share) u u*, whose determinant is the survival if each is missed that often."""
        return outer_sum(self._absent) + outer_sum(self.vectors * np.sqrt(shares)[:, None])

    def draw(self, random: Random, count: int) -> tuple[tuple[str, ...], ...]:
        listed = np.flatnonzero(self.vectors.any(axis=1))
        rows = np.concatenate([self.vectors[listed], self._absent])
        draws = (sorted(_drawn_rows(rows, random)) for _ in range(count))
        return tuple(tuple(self.ids[listed[row]] for row in draw if row < len(listed)) for draw in draws)

    def on(self, network: Network) -> "DeterminantalPlan":
        if network.ids == self.ids:
            return self
        stayed = [position for position, person in enumerate(self.ids) if person in network.index]
        vectors = np.zeros((len(network), self.vectors.shape[1]), dtype=np.complex128)
        vectors[network.positions_of(self.ids[position] for position in stayed)] = self.vectors[stayed]
        return DeterminantalPlan(network.ids, vectors)

    @property
    def size_range(self) -> tuple[int, int]:
        filled = self._axes[0]
        return int((filled >= 1 - _ROUNDING).sum()), int((filled > _ROUNDING).sum())

    @property
    def digest(self) -> str:
        return hashlib.sha256(
            json.dumps(self.ids).encode() + self.vectors.astype("<c16").tobytes()
        ).hexdigest()

    @property
    def nbytes(self) -> int:
        return self.vectors.nbytes

    def to_dict(self) -> dict[str, Any]:
        pairs = np.stack([self.vectors.real, self.vectors.imag], axis=-1).tolist()
        return {"vectors": dict(zip(self.ids, pairs, strict=True))}

    @cached_property
    def _axes(self) -> tuple[Floats, Complexes]:
        """The eigenvalues and eigenvectors of Σ u u*, which is I unless people have left."""
        return np.linalg.eigh(outer_sum(self.vectors))

    @cached_property
    def _absent(self) -> Complexes:
        """Rows for those who have left. Any that complete the columns give the rest the same odds."""
        filled, directions = self._axes
        short = filled < 1 - _ROUNDING
        return (directions[:, short] * np.sqrt(1 - filled[short])).T


def squared_lengths(rows: Complexes) -> Floats:
    lengths: Floats = (rows.real**2 + rows.imag**2).sum(axis=1)
    return lengths


def outer_sum(rows: Complexes) -> Complexes:
    """Σ u u* over the rows."""
    total: Complexes = np.einsum("vi,vj->ij", rows, rows.conj())
    return total


def _drawn_rows(rows: Complexes, random: Random) -> list[int]:
    """Pick a row by its squared length, project every row off it, and repeat.

    See Hough, Krishnapur, Peres and Virág, "Determinantal Processes and Independence", 2006.
    """
    drawn: list[int] = []
    for _ in range(rows.shape[1]):
        weights = squared_lengths(rows)
        weights[drawn] = 0  # Rounding leaves them a trace.
        drawn += random.choices(range(len(rows)), weights=weights.tolist())
        direction = rows[drawn[-1]] / np.sqrt(weights[drawn[-1]])
        rows = rows - np.einsum("vi,i->v", rows, direction.conj())[:, None] * direction
    return drawn
