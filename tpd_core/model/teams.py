"""What an analyst says about the teams of a caseload plan."""

import itertools
from collections import Counter
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass

from tpd_core.model.checks import check_kind, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.read_only import ReadOnlyDict


@dataclass(frozen=True, init=False)
class Teams:
    """The teams' names, and who must be in whose caseload.

    Parameters:
        names: In order. A team with no name, or an empty one, is called "Team 1", "Team 2" and so on.
        pins: A team for some people, by id: its number from 1, or its name. It is kept as the number.

    >>> from tpd_core import Teams
    >>> teams = Teams(["North"], pins={"Ana": "North", "Bo": "Team 2"})
    >>> teams.names_for(3), teams.pins
    (('North', 'Team 2', 'Team 3'), {'Ana': 1, 'Bo': 2})
    """

    names: tuple[str, ...]
    pins: Mapping[str, int]

    def __init__(self, names: Iterable[str] = (), pins: Mapping[str, int | str] | None = None) -> None:
        names = (names,) if isinstance(names, str) else tuple(names)
        for name in names:
            check_kind(name, str, "A team's name")
        names = tuple(name.strip() for name in names)
        if twice := [name for name in names if name and names.count(name) > 1]:
            raise InputError(f"Two teams are named {twice[0]!r}.")
        object.__setattr__(self, "names", names)
        check_kind(pins or {}, Mapping, "The pins")
        numbers = ReadOnlyDict((person, self._number_of(team)) for person, team in (pins or {}).items())
        object.__setattr__(self, "pins", numbers)

    def __hash__(self) -> int:
        return hash((self.names, frozenset(self.pins.items())))

    def names_for(self, count: int) -> tuple[str, ...]:
        """A different name for each of this many teams."""
        return tuple(self._name_of(number) for number in range(1, count + 1))

    def among(self, people: Container[str]) -> "Teams":
        """These teams, with only the pins of these ids."""
        return Teams(self.names, {person: team for person, team in self.pins.items() if person in people})

    def fitting(self, game: Game) -> "Teams":
        """These teams, without the pins that this game cannot take. Of two that clash, the later goes."""
        watchable, forced = set(itertools.compress(game.network.ids, game.watchable)), set(game.must_watch)
        pins = {p: team for p, team in self.pins.items() if p in watchable and team <= game.list_size}
        # Someone who must be watched takes a whole team: the one that they are pinned to, or a free one.
        taken_by = {team: person for person, team in reversed(pins.items()) if person in forced}
        pins = {person: team for person, team in pins.items() if taken_by.get(team, person) == person}
        shared = list(dict.fromkeys(team for team in pins.values() if team not in taken_by))
        pins = {person: team for person, team in pins.items() if team not in shared[game.free_resources :]}
        # Each team without a pin needs someone who is not pinned.
        sizes = Counter(pins.values())
        for person in reversed(list(pins)):
            if game.list_size - len(sizes) > len(watchable) - len(pins) and sizes[pins[person]] > 1:
                sizes[pins.pop(person)] -= 1
        return self.among(pins)

    def _name_of(self, number: int) -> str:
        if number <= len(self.names) and self.names[number - 1]:
            return self.names[number - 1]
        usual = (f"Team {number}{'′' * marks}" for marks in itertools.count())
        return next(name for name in usual if name not in self.names)

    def _number_of(self, team: int | str) -> int:
        if not isinstance(team, str):
            return checked_count(team, "A team's number", least=1)
        if team and team in self.names:
            return 1 + self.names.index(team)
        if (number := team.removeprefix("Team ")).isdecimal() and int(number) > 0:
            return int(number)
        raise InputError(
            f"There is no team named {team!r}: give one of the teams' names, or a number from 1."
        )


NO_TEAMS = Teams()
