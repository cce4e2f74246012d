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
        largest_plot: The most people that a plot may have. None is no limit, as in the paper.
        shortlist: The ids of the only people who may be watched. None is everyone.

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
    largest_plot: int | None
    shortlist: tuple[str, ...] | None

    def __init__(
        self,
        network: Network,
        resources: int | None = None,
        delta: float = DEFAULT_DELTA,
        must_watch: Iterable[str] = (),
        cannot_watch: Iterable[str] = (),
        detection: float | str = 1.0,
        largest_plot: int | None = None,
        shortlist: Iterable[str] | None = None,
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
        limit = None if largest_plot is None else checked_count(largest_plot, "The largest plot", least=1)
        object.__setattr__(self, "largest_plot", limit)
        object.__setattr__(
            self, "shortlist", None if shortlist is None else _in_network_order(network, shortlist)
        )
        if both := [person for person in self.must_watch if person in self.cannot_watch]:
            raise InputError(f"{network.labels[both[0]]!r} is marked both must-watch and cannot-watch.")
        if left_off := [person for person in self.must_watch if not self.watchable[network.index[person]]]:
            raise InputError(
                f"{network.labels[left_off[0]]!r} must be watched, but is not on the shortlist: "
                "add them to it, or release them."
            )
        if len(self.must_watch) > self.resources:
            raise InputError(
                f"More people must be watched ({len(self.must_watch)}) than there are resources "
                f"({self.resources}): raise the resources or release someone."
            )

    @property
    def list_size(self) -> int:
        """How many people a watch list holds: the resources, unless fewer can be watched."""
        return min(self.resources, int(self.watchable.sum()))

    @cached_property
    def forced(self) -> Flags:
        """Who is on every watch list."""
        return frozen(self.flags(self.must_watch))

    @cached_property
    def optional(self) -> Flags:
        """Who the defender is free to watch or not."""
        return frozen(self.watchable & ~self.forced)

    @cached_property
    def watchable(self) -> Flags:
        """Who may be on a watch list."""
        listed = self.network.ids if self.shortlist is None else self.shortlist
        return frozen(self.flags(listed) & ~self.flags(self.cannot_watch))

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
        later = (self.detection, self.largest_plot, self.shortlist)
        return rules if later == (1, None, None) else (*rules, *later)

    @cached_property
    def limits_plots(self) -> bool:
        """Whether some connected group is too large to be a plot."""
        everyone = np.ones(len(self.network), dtype=np.bool_)
        return bool(self.largest_plot and np.bincount(self.groups(everyone)[0]).max() > self.largest_plot)

    @cached_property
    def richest_group(self) -> float:
        """The highest payoff of a connected group of any size, which no plot's exceeds."""
        return float(self.groups(np.ones(len(self.network), dtype=np.bool_))[1].max())

    @cached_property
    def unwatched_damage(self) -> float:
        """The damage of the worst plot when nobody is watched.

        With a largest plot this takes a search, and in a large game it is the worst that was found.
        """
        if not self.limits_plots:
            return self.richest_group
        from tpd_core.solvers import richest_plot

        return richest_plot(self, np.ones(len(self.network), dtype=np.bool_)).damage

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
