"""The first caseloads of a solve."""

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from tpd_core.model.arrays import Floats, Ints
from tpd_core.model.game import Game
from tpd_core.model.plans.caseloads import NO_TEAM, CaseloadPlan
from tpd_core.solvers.closed_form.caseloads.attempt import Candidate, with_every_team_staffed
from tpd_core.solvers.closed_form.caseloads.rules import Rules
from tpd_core.solvers.kernels.bit_sets import word_count


def first_candidate(game: Game, rules: Rules, earlier: CaseloadPlan | None) -> Candidate:
    """The earlier caseloads where they still fit, and otherwise people who are near each other together."""
    team, chance = _by_nearness(game, rules)
    if earlier is not None:
        staying = rules.movable & np.isin(earlier.team_of, rules.shared_teams)
        chance = np.where(earlier.team_of == NO_TEAM, 0.05 * chance, earlier.odds)
        team = np.where(staying, earlier.team_of, team)
        for new_team in np.setdiff1d(rules.shared_teams, team[staying]):
            _fill_new_team(rules, team, chance, new_team)
    pinned = rules.pinned_to != NO_TEAM
    team[pinned], chance = (
        rules.pinned_to[pinned],
        np.maximum(chance * (rules.movable | pinned), rules.least_odds),
    )
    team, chance = with_every_team_staffed(rules, team, chance)
    chance /= np.maximum(np.bincount(team, chance), 1e-300)[team]
    return Candidate(team, chance, np.zeros((0, word_count(len(team))), dtype=np.uint64), np.inf)


def _by_nearness(game: Game, rules: Rules) -> tuple[Ints, Floats]:
    """Cut an order in which neighbours are close into stretches of equal payoff."""
    network, teams = game.network, rules.shared_teams
    ties = np.bincount(network.tie_ends.ravel(), np.repeat(game.tie_payoffs, 2), len(network))
    worth = network.capabilities + ties
    worth = (worth / (worth.max() or 1) + 1e-6) * game.optional
    team = np.zeros(len(network), dtype=np.int64)
    if not len(teams):
        return team, np.zeros(len(network))
    order = reverse_cuthill_mckee(network.adjacency(), symmetric_mode=True)
    along = (np.cumsum(worth[order]) - worth[order] / 2) / worth.sum()
    team[order] = teams[np.minimum((along * len(teams)).astype(int), len(teams) - 1)]
    return team, worth * (len(teams) / worth.sum())


def _fill_new_team(rules: Rules, team: Ints, chance: Floats, new_team: int) -> None:
    """It takes every nth person, so that each other team gives up a like share."""
    by_team = np.lexsort((-chance, team))
    team[by_team[rules.movable[by_team]][1 :: len(rules.shared_teams)]] = new_team
