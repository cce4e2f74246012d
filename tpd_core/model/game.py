"""The monitoring game: a network, and the rules that it is played under."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from tpd_core.model.arrays import Flags, Floats, Ints, frozen, set_cells
from tpd_core.model.checks import check_kind, checked_amount, checked_chance, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network

DEFAULT_DELTA = 0.1


def default_resources(network: Network) -> int:
    """A fifth of the people, as in the paper's experiments, and at least one."""
    return max(1, len(network) // 5)


@dataclass(frozen=True, init=False)
class Game:
    """The defender watches `resources` people at a time; the attacker picks a connected plot.

    An undetected plot does its payoff in damage: its members' capabilities, plus, for each tie
    inside it, `delta` × the tie's strength × the capabilities at its two ends (Wang, Yin and An,
    AAAI 2016). People in `must_watch` are on every watch list, and those in `cannot_watch` on none.
    Each watched member reveals a plot with their detection chance, independently of the others.

    Parameters:
        network: At least one person.
        resources: The default is a fifth of the people, and at least one.
        delta: The network effect δ, 0 or more.
        must_watch, cannot_watch: Ids.
        detection: The detection chance of everyone who has none of their own, as 0.6 or "60%".

    >>> from tpd_core import Game, Network, Person, Tie
    >>> pair = Network([Person("a", 2), Person("b", 1)], [Tie("a", "b")])
    >>> Game(pair, resources=1, delta=0.5).payoff(["a", "b"])
    4.5
    """

    network: Network
    resources: int
    delta: float
    must_watch: tuple[str, ...]
    cannot_watch: tuple[str, ...]
    detection: float

    def __init__(
        self,
        network: Network,
        resources: int | None = None,
        delta: float = DEFAULT_DELTA,
        must_watch: Iterable[str] = (),
        cannot_watch: Iterable[str] = (),
        detection: float | str = 1.0,
    ) -> None:
        check_kind(network, Network, "A game's network")
        if not network.people:
            raise InputError("The network has no people yet, so there is nothing to plan.")
        resources = default_resources(network) if resources is None else resources
        object.__setattr__(self, "network", network)
        object.__setattr__(self, "resources", checked_count(resources, "Resources"))
        object.__setattr__(self, "delta", checked_amount(delta, "The network effect δ"))
        object.__setattr__(self, "must_watch", _in_network_order(network, must_watch))
        object.__setattr__(self, "cannot_watch", _in_network_order(network, cannot_watch))
        object.__setattr__(self, "detection", checked_chance(detection, "The detection chance"))
        if both := [person for person in self.must_watch if person in self.cannot_watch]:
            raise InputError(f"{network.labels[both[0]]!r} is marked both must-watch and cannot-watch.")
        if len(self.must_watch) > self.resources:
            raise InputError(
                f"More people must be watched ({len(self.must_watch)}) than there are resources "
                f"({self.resources}): raise the resources or release someone."
            )

    @property
    def list_size(self) -> int:
        """How many people a watch list holds: the resources, unless fewer can be watched."""
        return min(self.resources, len(self.network) - len(self.cannot_watch))

    @cached_property
    def forced(self) -> Flags:
        """Who is on every watch list."""
        return frozen(self.flags(self.must_watch))

    @cached_property
    def optional(self) -> Flags:
        """Who the defender is free to watch or not."""
        return frozen(~self.flags(self.must_watch + self.cannot_watch))

    @cached_property
    def watchable(self) -> Flags:
        """Who may be on a watch list."""
        return frozen(self.forced | self.optional)

    @cached_property
    def detection_chances(self) -> Floats:
        """Each person's own, or else the game's."""
        own = self.network.own_detection
        return frozen(np.where(np.isnan(own), self.detection, own))

    @cached_property
    def detection_is_certain(self) -> bool:
        """Whether watching any member reveals a plot, as in the paper."""
        return bool((self.detection_chances == 1).all())

    @cached_property
    def detectable(self) -> Flags:
        """Who may be watched to some effect. If nobody may, all plans tie, and it is all the watchable."""
        revealing = self.watchable & (self.detection_chances > 0)
        return frozen(revealing) if revealing.any() else self.watchable

    @property
    def free_resources(self) -> int:
        """How many of the optional people a watch list holds."""
        return self.list_size - len(self.must_watch)

    @cached_property
    def tie_payoffs(self) -> Floats:
        """What each tie adds to a plot that holds both of its ends."""
        network = self.network
        return frozen(self.delta * network.strengths * network.capabilities[network.tie_ends].sum(axis=1))

    @property
    def key(self) -> tuple[object, ...]:
        """Equal for games that have the same solutions, whatever their people are called."""
        rules = (self.network.fingerprint, self.resources, self.delta, self.must_watch, self.cannot_watch)
        return rules if self.detection == 1 else (*rules, self.detection)

    @cached_property
    def unwatched_damage(self) -> float:
        """The damage of the worst plot when nobody is watched."""
        return float(self.groups(np.ones(len(self.network), dtype=np.bool_))[1].max())

    def flags(self, ids: Iterable[str]) -> Flags:
        """One flag a person, set for these ids."""
        flags = np.zeros(len(self.network), dtype=np.bool_)
        flags[self.network.positions_of(ids)] = True
        return flags

    def payoff(self, members: Iterable[str]) -> float:
        """The damage that a plot of these people does if nobody detects it."""
        return self.payoff_of_flags(self.flags(members))

    def payoff_of_flags(self, inside: Flags) -> float:
        ends = self.network.tie_ends
        inner_ties = inside[ends[:, 0]] & inside[ends[:, 1]]
        return float(self.network.capabilities[inside].sum() + self.tie_payoffs[inner_ties].sum())

    def payoffs(self, plots: Flags) -> Floats:
        """The payoff of each row of flags."""
        size, (plot, member) = len(self.network), set_cells(plots)
        members = csr_array((np.ones(len(plot)), (plot, member)), shape=plots.shape)
        ties = csr_array((self.tie_payoffs, tuple(self.network.tie_ends.T)), shape=(size, size))
        return members @ self.network.capabilities + (members @ ties).multiply(members).sum(axis=1)

    def groups(self, present: Flags) -> tuple[Ints, Floats]:
        """Split those present into connected groups: each person's group, and each group's payoff.

        An absent person is a group alone, of payoff 0.
        """
        size, ends = len(self.network), self.network.tie_ends
        kept = present[ends[:, 0]] & present[ends[:, 1]]
        sources, targets = ends[kept].T
        graph = coo_array((np.ones(len(sources)), (sources, targets)), shape=(size, size))
        count, group = connected_components(graph, directed=False)
        payoffs = np.bincount(group, self.network.capabilities * present, count)
        return group, (payoffs + np.bincount(group[sources], self.tie_payoffs[kept], count)).astype(
            np.float64
        )


def _in_network_order(network: Network, ids: Iterable[str]) -> tuple[str, ...]:
    positions = network.positions_of([ids] if isinstance(ids, str) else ids)
    return tuple(network.ids[position] for position in np.unique(positions))
