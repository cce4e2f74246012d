"""People, ties, and the undirected network that they form."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Floats, Ints, frozen
from tpd_core.model.checks import check_kind, checked_amount, checked_chance, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.read_only import ReadOnlyDict

Attribute = str | int | float | bool
Positions = Mapping[str, tuple[float, float]]
"""Where each person is drawn, by id. The scale is arbitrary, and y grows downwards."""


@dataclass(frozen=True)
class Person:
    """One person.

    Parameters:
        id: Text that nobody else in the network has.
        capability: What they add to a plot's payoff, 0 or more.
        name: What screens show. The default is the id.
        attributes: Anything else, which is kept and exported but plays no part in the game.
        detection: The chance that watching them reveals their plot, as 0.6 or "60%". None leaves it
            to the game.
        aliases: Their other names and numbers, such as those of a record that was merged into them.

    >>> from tpd_core import Person
    >>> Person("007", capability=3).name
    '007'
    """

    id: str
    capability: float = 1.0
    name: str = ""
    attributes: Mapping[str, Attribute] = field(default_factory=dict, hash=False)
    detection: float | None = None
    aliases: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"A person's id must be text that is not empty, not {self.id!r}.")
        if not isinstance(self.name, str):
            raise InputError(f"The name of {self.id!r} must be text, not {self.name!r}.")
        name = self.name or self.id
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "capability", checked_amount(self.capability, f"The capability of {name!r}"))
        object.__setattr__(self, "attributes", dict(self.attributes))
        if self.aliases != ():
            object.__setattr__(self, "aliases", checked_items(self.aliases, f"The aliases of {name!r}"))
            for alias in self.aliases:
                check_kind(alias, str, f"Each alias of {name!r}")
        if self.detection is not None:
            chance = checked_chance(self.detection, f"The detection chance of {name!r}")
            object.__setattr__(self, "detection", chance)


@dataclass(frozen=True)
class Tie:
    """An undirected tie between two people.

    Parameters:
        source, target: Their ids, in either order.
        strength: Multiplies what the tie adds to a plot.
        attributes: Anything else, as for a person.

    >>> from tpd_core import Tie
    >>> Tie("a", "b").ends == Tie("b", "a").ends
    True
    """

    source: str
    target: str
    strength: float = 1.0
    attributes: Mapping[str, Attribute] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if self.source == self.target:
            raise InputError(f"{self.source!r} cannot have a tie to themselves.")
        object.__setattr__(self, "strength", checked_amount(self.strength, f"The strength of {self}"))
        object.__setattr__(self, "attributes", dict(self.attributes))

    def __str__(self) -> str:
        return f"the tie between {self.source!r} and {self.target!r}"

    @property
    def ends(self) -> frozenset[str]:
        return frozenset((self.source, self.target))


@dataclass(frozen=True, init=False)
class Network:
    """A simple undirected network. Every array in the package follows the order of `people`.

    Parameters:
        people: Each with an id of their own.
        ties: At most one between any two of the people.
        name, description: Shown on screens, and kept in files.

    >>> from tpd_core import Network, Person, Tie
    >>> network = Network([Person("a", 2), Person("b")], [Tie("a", "b")])
    >>> network.ids, network.capabilities.tolist()
    (('a', 'b'), [2.0, 1.0])
    """

    people: tuple[Person, ...]
    ties: tuple[Tie, ...]
    name: str
    description: str

    def __init__(
        self, people: Iterable[Person] = (), ties: Iterable[Tie] = (), name: str = "", description: str = ""
    ) -> None:
        object.__setattr__(self, "people", tuple(people))
        object.__setattr__(self, "ties", tuple(ties))
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "description", description)
        for person in self.people:
            check_kind(person, Person, "Each of a network's people")
        if len(self.index) < len(self.people):
            raise InputError(f"Two people have the id {Counter(self.ids).most_common(1)[0][0]!r}.")
        seen: set[frozenset[str]] = set()
        for tie in self.ties:
            check_kind(tie, Tie, "Each of a network's ties")
            for end in (tie.source, tie.target):
                if end not in self.index:
                    raise InputError(f"{end!r} is in {tie}, but is not a person in the network.")
            if tie.ends in seen:
                raise InputError(f"The network has {tie} twice.")
            seen.add(tie.ends)

    def __len__(self) -> int:
        return len(self.people)

    def __repr__(self) -> str:
        # Names are sensitive, and a repr can end up in a log.
        return f"<Network of {len(self.people)} people and {len(self.ties)} ties>"

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(person.id for person in self.people)

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Each id's position in `people`."""
        return ReadOnlyDict((person_id, position) for position, person_id in enumerate(self.ids))

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """What to show for each id: the name, and the id too where a name is shared."""
        uses = Counter(person.name for person in self.people)
        return ReadOnlyDict(
            (p.id, p.name if uses[p.name] == 1 else f"{p.name} ({p.id})") for p in self.people
        )

    @cached_property
    def capabilities(self) -> Floats:
        return frozen(np.array([person.capability for person in self.people], dtype=np.float64))

    @cached_property
    def own_detection(self) -> Floats:
        """Each person's own detection chance, or NaN for those who have none."""
        return frozen(np.array([person.detection for person in self.people], dtype=np.float64))

    @cached_property
    def tie_ends(self) -> Ints:
        """The positions of each tie's two people, one tie a row."""
        pairs = [(self.index[tie.source], self.index[tie.target]) for tie in self.ties]
        return frozen(np.array(pairs, dtype=np.int64).reshape(-1, 2))

    @cached_property
    def strengths(self) -> Floats:
        return frozen(np.array([tie.strength for tie in self.ties], dtype=np.float64))

    @cached_property
    def degrees(self) -> Ints:
        return frozen(np.bincount(self.tie_ends.ravel(), minlength=len(self)))

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that the game depends on, which leaves out names and attributes."""
        digest = hashlib.sha256(json.dumps(self.ids).encode())
        for array in (self.capabilities, self.tie_ends, self.strengths):
            digest.update(array.tobytes())
        if not np.isnan(self.own_detection).all():
            digest.update(self.own_detection.tobytes())
        return digest.hexdigest()

    def adjacency(self) -> csr_array:
        """The ties as a symmetric sparse matrix of ones."""
        sources, targets = np.concatenate([self.tie_ends, self.tie_ends[:, ::-1]]).astype(np.int32).T
        return csr_array((np.ones(len(sources)), (sources, targets)), shape=(len(self), len(self)))

    @cached_property
    def neighbours(self) -> tuple[frozenset[int], ...]:
        """The positions of those whom each person has a tie to."""
        adjacency = self.adjacency()
        return tuple(frozenset(row.tolist()) for row in np.split(adjacency.indices, adjacency.indptr[1:-1]))

    def is_connected(self, ids: Iterable[str]) -> bool:
        """Whether these people could form a plot: there are some, and ties among them join them all."""
        return self.is_connected_at(self.positions_of(ids).tolist())

    def is_connected_at(self, positions: Iterable[int]) -> bool:
        """`is_connected`, for people given by their positions."""
        unreached, neighbours = set(positions), self.neighbours
        if not unreached:
            return False
        frontier = [unreached.pop()]
        while frontier and unreached:
            reached = neighbours[frontier.pop()] & unreached
            unreached -= reached
            frontier += reached
        return not unreached

    def find(self, id_or_name: str) -> Person:
        """The person with this id or, failing that, the only one with this name, or else this alias."""
        if id_or_name in self.index:
            return self.people[self.index[id_or_name]]
        named = [person for person in self.people if person.name == id_or_name]
        named = named or [person for person in self.people if id_or_name in person.aliases]
        if not named:
            raise InputError(f"Nobody in the network has the id or name {id_or_name!r}.")
        if len(named) > 1:
            ids = ", ".join(repr(person.id) for person in named)
            raise InputError(f"Several people are named {id_or_name!r}: give one of their ids ({ids}).")
        return named[0]

    def positions_of(self, ids: Iterable[str]) -> Ints:
        """The positions of these ids in `people`."""
        if isinstance(ids, str) and len(ids) > 1:  # It would be read as one id a letter.
            raise InputError(f"A group of people must be a list of ids, such as [{ids!r}], not text.")
        try:
            return np.array([self.index[person_id] for person_id in ids], dtype=np.int64)
        except KeyError as unknown:
            raise InputError(f"Nobody in the network has the id {unknown.args[0]!r}.") from None
