"""One attempt at good caseloads: descent and annealing in turn, first with overlaps and then without."""

from dataclasses import dataclass

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.closed_form.caseloads.rules import Rules
from tpd_core.solvers.closed_form.caseloads.tuning import CaseloadTuning
from tpd_core.solvers.closed_form.descending.odds import Odds, new_odds
from tpd_core.solvers.closed_form.descending.rounds import Rounds
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.monitor import Monitor

_WORTH_LISTING = 0.05  # of the mean chance; anyone below it is dropped from their caseload


@dataclass(frozen=True)
class Candidate:
    """Caseloads, and the worst plots found. Those in no caseload have any team, and a chance of 0."""

    team: Ints
    chance: Floats
    plots: Words
    damage: float


class Attempt:
    def __init__(
        self, graph: Graph, rules: Rules, tuning: CaseloadTuning, random: np.random.Generator
    ) -> None:
        self._graph, self._rules, self._tuning, self._random = graph, rules, tuning, random
        self._people, self._teams = len(graph.capability), max(1, len(rules.names))
        self._mean_chance = self._teams / self._people
        self._rounds = Rounds(graph, tuning.rounds, random)

    def run(self, start: Candidate, blur: float, allowed: Monitor, stop: StopFlag) -> Candidate:
        """Reshape the caseloads, unless `blur` is 0, and then settle their odds."""
        self._rounds.add_plots(start.plots)
        team, chance = start.team, start.chance
        if blur and len(self._rules.shared_teams) > 1:
            odds = self._blurred(start, blur)
            self._rounds.play(odds, self._tuning.overlapping, allowed.within(0.6 * allowed.remaining), stop)
            team, chance = self._main_teams(odds)
        odds = self._fixed(team, np.maximum(chance, 0.01 * self._mean_chance * self._rules.movable))
        self._rounds.play(odds, self._tuning.fixed, allowed, stop)
        return self._judged(odds, stop)

    def polish(self, start: Candidate, allowed: Monitor, stop: StopFlag) -> Candidate:
        """Drop those whose chance is next to nothing, and settle the rest finely."""
        self._rounds.add_plots(start.plots)
        listed = (start.chance >= _WORTH_LISTING * min(self._mean_chance, 0.1)) | ~self._rules.movable
        odds = self._fixed(start.team, start.chance * listed)
        self._rounds.play(odds, self._tuning.polishing, allowed, stop)
        return self._judged(odds, stop)

    def _blurred(self, start: Candidate, blur: float) -> Odds:
        """Each movable person also joins some other teams: those of their neighbours first."""
        rules, graph, random = self._rules, self._graph, self._random
        appeal = np.full((self._people, self._teams), -np.inf, dtype=np.float32)
        appeal[:, rules.shared_teams] = random.random(
            (self._people, len(rules.shared_teams)), dtype=np.float32
        )
        appeal[np.repeat(np.arange(self._people), np.diff(graph.first)), start.team[graph.neighbour]] += 0.7
        appeal[np.arange(self._people), start.team] = np.inf
        columns = min(self._tuning.teams_a_person, len(rules.shared_teams))
        team = np.argsort(-appeal, axis=1)[:, :columns]
        chance = blur * random.exponential(size=team.shape) * rules.movable[:, None]
        chance[:, 0] = 1
        own = np.maximum(start.chance, 0.1 * self._mean_chance * rules.movable)
        return self._odds(team, chance * (own / chance.sum(axis=1))[:, None])

    def _main_teams(self, odds: Odds) -> tuple[Ints, Floats]:
        team = odds.team[np.arange(self._people), odds.chance.argmax(axis=1)].astype(np.int64)
        return with_every_team_staffed(self._rules, team, odds.chance.sum(axis=1))

    def _fixed(self, team: Ints, chance: Floats) -> Odds:
        return self._odds(team[:, None], chance[:, None])

    def _odds(self, team: Ints, chance: Floats) -> Odds:
        least = np.maximum(self._rules.least_odds, 1e-4 * self._mean_chance)
        return new_odds(team.astype(np.uint32), chance, least[:, None], self._graph.detection, self._teams)

    def _judged(self, odds: Odds, stop: StopFlag) -> Candidate:
        damage = self._rounds.judge(odds, stop)
        return Candidate(odds.team[:, 0].astype(np.int64), odds.chance[:, 0], self._rounds.plots, damage)


def with_every_team_staffed(rules: Rules, team: Ints, chance: Floats) -> tuple[Ints, Floats]:
    """An empty team takes the most watched movable person from a team that can spare one."""
    team, chance = team.copy(), np.where(rules.movable, np.maximum(chance, 1e-12), chance)
    sizes = np.bincount(team[chance > 0], minlength=len(rules.names))
    for empty in np.flatnonzero(sizes == 0):
        person = np.argmax(np.where(rules.movable & (sizes[team] > 1), chance, -1))
        sizes[team[person]] -= 1
        team[person], sizes[empty] = empty, 1
    return team, chance
