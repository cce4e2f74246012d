"""Before and after: what a change does, as far as the bounds can tell."""

from dataclasses import dataclass, field
from typing import Protocol, runtime_checkable

from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.solution import ROUNDING, Bounds, Evaluation, Solution, relative_gap
from tpd_core.model.text import counted, listed


@runtime_checkable
class Bounded(Protocol):
    """Anything with a solution's three figures: a `Solution`, a `SweepPoint` or `Bounds`.

    Attributes:
        lower_bound, damage, upper_bound: As in a `Solution`.

    >>> from tpd_core import Bounded, Bounds
    >>> isinstance(Bounds(1.0, 1.5, 2.0), Bounded)
    True
    """

    @property
    def lower_bound(self) -> float: ...
    @property
    def damage(self) -> float: ...
    @property
    def upper_bound(self) -> float: ...


Judged = Bounded | Evaluation
"""Anything with a damage and an upper bound."""


def is_pinned_down(figures: Judged) -> bool:
    """Whether the worst plot found is proven to be within 1% of the very worst."""
    return figures.upper_bound <= 1.0102 * figures.damage


def is_exact(figures: Bounded) -> bool:
    """Whether it is proven that no plot does more than the worst found."""
    return relative_gap(figures.damage, figures.upper_bound) <= ROUNDING


@dataclass(frozen=True)
class Change:
    """From one game's damage to another's. Make one with `Change.between(before, after)`.

    Attributes:
        before, after: The two damages.
        least, most: It is proven that the true change in value lies between these.
        exact: For before and for after, whether no plot does more than that figure.
        bounds: For before and for after, all three figures.

    >>> from dataclasses import replace
    >>> from tpd_core import Change, Game, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> change = Change.between(solution, solve(replace(solution.game, resources=4)))
    >>> change.real, change.most < 0
    (True, True)
    """

    before: float
    after: float
    least: float
    most: float
    exact: tuple[bool, bool] = (True, True)
    bounds: tuple[Bounds, ...] = field(default=(), repr=False, compare=False)

    @classmethod
    def between(cls, before: Bounded, after: Bounded) -> "Change":
        if not isinstance(before, Bounded) or not isinstance(after, Bounded):
            raise InputError("A change is between two solutions, or two points of a sweep.")
        least, most = after.lower_bound - before.upper_bound, after.upper_bound - before.lower_bound
        bounds = tuple(Bounds(side.lower_bound, side.damage, side.upper_bound) for side in (before, after))
        return cls(before.damage, after.damage, least, most, (is_exact(before), is_exact(after)), bounds)

    @property
    def real(self) -> bool:
        """Whether the bounds prove that there is a change."""
        noise = ROUNDING * max(self.before, self.after)
        return self.least > noise or self.most < -noise

    def to_dict(self) -> dict[str, float | bool]:
        return {name: getattr(self, name) for name in ("before", "after", "least", "most", "real")}


def changed_team(before: Solution, after: Solution) -> dict[str, str]:
    """The new team of each who moved. Teams are matched by number, so that a new name moves nobody."""
    was = {person: number for number, (_, people) in enumerate(before.plan.caseloads) for person in people}
    return {
        person: team
        for number, (team, people) in enumerate(after.plan.caseloads)
        for person in people
        if was.get(person, number) != number
    }


def plan_differences(before: Solution, after: Solution) -> list[str]:
    """How two solutions differ in their kind of plan, or in who is with which team."""
    old, new = before.plan, after.plan
    if old.has_teams != new.has_teams:
        kinds = ("caseloads" if plan.has_teams else "watch lists" for plan in (old, new))
        return [f"Kind of plan: {' → '.join(kinds)}"]
    labels = after.game.network.labels
    moved = [f"{labels[person]} to {team}" for person, team in changed_team(before, after).items()]
    return [f"Changed team: {listed(moved, 4)}"] if moved else []


def differences(before: Game, after: Game) -> list[str]:
    """What differs between two games, in a few words each."""
    old, new = before.network, after.network
    labels = {**old.labels, **new.labels}
    old_ties, new_ties = ({tie.ends: tie for tie in network.ties} for network in (old, new))
    stayed = [person for person in new.ids if person in old.index]

    def tie_name(ends: frozenset[str]) -> str:
        return " – ".join(sorted(labels[end] for end in ends))

    def step(first: float, second: float) -> list[str]:
        return [] if first == second else [f"{first:g} → {second:g}"]

    def chance_step(first: float | None, second: float | None) -> list[str]:
        texts = ("as for everyone" if chance is None else f"{100 * chance:g}%" for chance in (first, second))
        return [] if first == second else [" → ".join(texts)]

    def limit_step(first: int | None, second: int | None) -> list[str]:
        texts = (
            "no limit" if most is None else counted(most, "person", "people") for most in (first, second)
        )
        return [] if first == second else [" → ".join(texts)]

    was_listed, is_listed = before.shortlist, after.shortlist
    joined, left = [], []
    if was_listed is not None and is_listed is not None:
        joined = [labels[person] for person in is_listed if person not in was_listed]
        left = [labels[person] for person in was_listed if person not in is_listed]
    found = {
        "Resources": step(before.resources, after.resources),
        "Network effect δ": step(before.delta, after.delta),
        "Detection chance": chance_step(before.detection, after.detection)
        + [
            f"{labels[person]} {text}"
            for person in stayed
            for text in chance_step(old.find(person).detection, new.find(person).detection)
        ],
        "Largest plot": limit_step(before.largest_plot, after.largest_plot),
        "Shortlist": limit_step(*(None if ids is None else len(ids) for ids in (was_listed, is_listed))),
        "Added to the shortlist": joined,
        "Taken off the shortlist": left,
        "People added": [labels[person] for person in new.ids if person not in old.index],
        "People removed": [labels[person] for person in old.ids if person not in new.index],
        "Capability": [
            f"{labels[person]} {text}"
            for person in stayed
            for text in step(old.find(person).capability, new.find(person).capability)
        ],
        "Ties added": [tie_name(ends) for ends in new_ties if ends not in old_ties],
        "Ties removed": [
            tie_name(ends) for ends in old_ties if ends not in new_ties and ends <= new.index.keys()
        ],
        "Strength": [
            f"{tie_name(ends)} {text}"
            for ends, tie in new_ties.items()
            for text in step(old_ties.get(ends, tie).strength, tie.strength)
        ],
        "Now must be watched": [labels[p] for p in after.must_watch if p not in before.must_watch],
        "Now cannot be watched": [labels[p] for p in after.cannot_watch if p not in before.cannot_watch],
        "Override lifted": [
            labels[person]
            for person in before.must_watch + before.cannot_watch
            if person in new.index and person not in after.must_watch + after.cannot_watch
        ],
    }
    return [f"{kind}: {listed(items, 4)}" for kind, items in found.items() if items]
