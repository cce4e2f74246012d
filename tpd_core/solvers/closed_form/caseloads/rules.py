"""Who may be in which caseload, from the game's overrides and the analyst's pins."""

from dataclasses import dataclass

import numpy as np

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import NO_TEAM, CaseloadPlan
from tpd_core.model.teams import Teams

_LEAST_IF_PINNED = 0.02  # Someone who is pinned is never left out of the caseload altogether.


@dataclass(frozen=True)
class Rules:
    names: tuple[str, ...]
    pinned_to: Ints  # someone who must be watched is pinned to a team of their own
    shared_teams: Ints  # the teams that are not given over to one such person
    movable: Flags  # who may be put in any of those

    @property
    def least_odds(self) -> Floats:
        """Of those who are pinned, and 0 for the rest."""
        return (self.pinned_to != NO_TEAM) * min(
            _LEAST_IF_PINNED, 0.5 / max(1, (self.pinned_to != NO_TEAM).sum())
        )


def rules_of(game: Game, teams: Teams, earlier: CaseloadPlan | None) -> Rules:
    network, names = game.network, teams.names_for(game.list_size)
    pinned_to = np.full(len(network), NO_TEAM)
    for person, number in teams.pins.items():
        position, label = network.positions_of([person])[0], network.labels[person]
        if number > len(names):
            raise InputError(f"{label!r} is pinned to team {number}, but there are only {len(names)} teams.")
        if not game.watchable[position]:
            raise InputError(f"{label!r} is pinned to {names[number - 1]}, but cannot be watched.")
        pinned_to[position] = number - 1
    for position in np.flatnonzero(game.forced):
        label = network.labels[network.ids[position]]
        if pinned_to[position] == NO_TEAM:
            pinned_to[position] = _team_for(
                label, len(names), pinned_to, NO_TEAM if earlier is None else earlier.team_of[position]
            )
        if np.count_nonzero(pinned_to == pinned_to[position]) > 1:
            team = names[pinned_to[position]]
            raise InputError(
                f"{label!r} must be watched, which takes all of {team}: pin the others elsewhere."
            )
    movable = game.optional & (pinned_to == NO_TEAM)
    if len(np.setdiff1d(np.arange(len(names)), pinned_to)) > movable.sum():
        raise InputError("The pins leave a team with nobody to watch: unpin someone, or lower the resources.")
    shared_teams = np.setdiff1d(np.arange(len(names)), pinned_to[game.forced])
    return Rules(names, pinned_to, shared_teams, movable & (len(shared_teams) > 0))


def _team_for(label: str, teams: int, pinned_to: Ints, earlier_team: int) -> int:
    """A team of their own for someone who must be watched: the one that they had, or else the last."""
    unpinned = np.setdiff1d(np.arange(teams), pinned_to)
    if not len(unpinned):
        raise InputError(f"{label!r} must be watched, but every team has someone pinned to it.")
    return int(earlier_team if earlier_team in unpinned else unpinned[-1])
