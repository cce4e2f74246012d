"""Plans in which each team has its own few people, and draws among them for itself."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tpd_core.model.arrays import Flags, Floats, Ints, frozen
from tpd_core.model.checks import check_kind, checked_amount
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan, Caseload

NO_TEAM = -1


@dataclass(frozen=True, init=False, eq=False)
class CaseloadPlan(BasePlan):
    """In each period every team watches one of its own people, drawn independently of the other teams.

    Nobody is in two caseloads, and some may be in none. `from_caseloads` is the easy way to make one.

    Parameters:
        ids: Everyone in the network, in order.
        teams: The teams' names.
        team_of: Each person's team, as a position in `teams`, or −1.
        odds: Each person's chance of being drawn. A team's odds sum to 1, or to less if some of its
            people have left the network: it is then idle when they would have been drawn.

    >>> from tpd_core import CaseloadPlan, Network, Person
    >>> network = Network(map(Person, "abc"))
    >>> CaseloadPlan.from_caseloads(network, {"North": {"a": 1}, "South": {"b": 0.5, "c": 0.5}}).coverage
    {'a': 1.0, 'b': 0.5, 'c': 0.5}
    """

    ids: tuple[str, ...]
    teams: tuple[str, ...]
    team_of: Ints
    odds: Floats
    has_teams = has_closed_form = True

    def __init__(self, ids: Iterable[str], teams: Iterable[str], team_of: ArrayLike, odds: ArrayLike) -> None:
        ids, teams = tuple(ids), tuple(teams)
        team, chances = np.array(team_of, dtype=np.int64), np.array(odds, dtype=np.float64)
        if not team.shape == chances.shape == (len(ids),):
            raise InputError("A caseload plan needs one team and one chance a person.")
        if len(set(teams)) < len(teams):
            raise InputError("Two teams have the same name.")
        if not ((chances == 0) | ((chances > 0) & (team >= 0) & (team < len(teams)))).all():
            raise InputError("Each chance in a caseload plan must be 0, or more for someone in a team.")
        team[chances == 0] = NO_TEAM
        for name, value in (
            ("ids", ids),
            ("teams", teams),
            ("team_of", frozen(team)),
            ("odds", frozen(chances)),
        ):
            object.__setattr__(self, name, value)
        if not (self.by_team(chances) <= 1 + 1e-9).all():
            raise InputError("A team's chances must not sum to more than 1.")

    @classmethod
    def from_caseloads(cls, network: Network, caseloads: Mapping[str, Mapping[str, float]]) -> "CaseloadPlan":
        """Make a plan from each team's name, and its people's chances by id."""
        check_kind(network, Network, "A plan's network")
        check_kind(caseloads, Mapping, "The caseloads")
        team_of, odds = np.full(len(network), NO_TEAM), np.zeros(len(network))
        for number, (team, people) in enumerate(caseloads.items()):
            check_kind(people, Mapping, f"The caseload of {team!r}")
            positions = network.positions_of(people)
            if shared := [person for person in people if team_of[network.index[person]] != NO_TEAM]:
                raise InputError(f"{network.labels[shared[0]]!r} is in two caseloads.")
            team_of[positions], odds[positions] = (
                number,
                [checked_amount(p, "A chance") for p in people.values()],
            )
            if abs(odds[positions].sum() - 1) > 1e-9:
                raise InputError(f"The chances in the caseload of {team!r} must sum to 1.")
        return cls(network.ids, caseloads, team_of, odds)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CaseloadPlan) and (self.teams, self.digest) == (other.teams, other.digest)

    def __hash__(self) -> int:
        return hash((self.teams, self.odds.tobytes()))

    def __repr__(self) -> str:
        return f"<CaseloadPlan of {len(self.teams)} teams>"

    @property
    def caseloads(self) -> tuple[Caseload, ...]:
        people: list[dict[str, float]] = [{} for _ in self.teams]
        for person in np.argsort(-self.odds, kind="stable")[: np.count_nonzero(self.odds)].tolist():
            people[self.team_of[person]][self.ids[person]] = float(self.odds[person])
        return tuple(map(Caseload, self.teams, people))

    def named(self, teams: Iterable[str]) -> "CaseloadPlan":
        return CaseloadPlan(self.ids, teams, self.team_of, self.odds)

    @property
    def coverage(self) -> dict[str, float]:
        return dict(zip(self.ids, self.odds.tolist(), strict=True))

    def survival(self, inside: Flags, detection: Floats | None = None) -> float:
        # Summing the misses, rather than subtracting the hits, keeps the digits of a tiny chance.
        missed = 1.0 - inside * (1.0 if detection is None else detection)
        return float(np.prod(self.idle + self.by_team(self.odds * missed)).clip(max=1))

    @property
    def idle(self) -> Floats:
        """Each team's chance of watching nobody."""
        spare = 1 - self.by_team(self.odds)
        return np.where(spare > 1e-9, spare, 0.0)

    def draw(self, random: Random, count: int) -> tuple[tuple[str, ...], ...]:
        """Each list is in the order of the teams."""
        draws = [
            random.choices([*people, None], weights=[*people.values(), idle], k=count)
            for (_, people), idle in zip(self.caseloads, self.idle.tolist(), strict=True)
        ]
        return tuple(tuple(filter(None, (drawn[period] for drawn in draws))) for period in range(count))

    def on(self, network: Network) -> "CaseloadPlan":
        if network.ids == self.ids:
            return self
        stayed = [position for position, person in enumerate(self.ids) if person in network.index]
        places = network.positions_of(self.ids[position] for position in stayed)
        team_of, odds = np.full(len(network), NO_TEAM), np.zeros(len(network))
        team_of[places], odds[places] = self.team_of[stayed], self.odds[stayed]
        return CaseloadPlan(network.ids, self.teams, team_of, odds)

    @property
    def size_range(self) -> tuple[int, int]:
        return int((self.idle == 0).sum()), int((self.idle < 1).sum())

    @property
    def digest(self) -> str:
        """The teams' names are no part of it, so a schedule outlives a renaming."""
        contents = json.dumps(self.ids).encode() + self.team_of.astype("<i8").tobytes()
        return hashlib.sha256(contents + self.odds.astype("<f8").tobytes()).hexdigest()

    @property
    def nbytes(self) -> int:
        return self.team_of.nbytes + self.odds.nbytes

    def to_dict(self) -> dict[str, Any]:
        return {"caseloads": [caseload._asdict() for caseload in self.caseloads]}

    def by_team(self, amounts: Floats) -> Floats:
        """Each team's total, of one amount a person."""
        listed = self.odds > 0
        return np.bincount(self.team_of[listed], amounts[listed], len(self.teams)).astype(np.float64)
