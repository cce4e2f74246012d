"""One attempt at good caseloads: descent and annealing in turn, first with overlaps and then without."""

from dataclasses import dataclass

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.attacker.annealing import anneal
from tpd_core.solvers.attacker.annealing_runs import drawn_runs
from tpd_core.solvers.attacker.exposure import under_teams
from tpd_core.solvers.closed_form.caseloads.rules import Rules
from tpd_core.solvers.closed_form.descending.odds import Odds, Stage, descend, new_odds
from tpd_core.solvers.closed_form.tuning import Phase, Tuning
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, one_bit_each
from tpd_core.solvers.kernels.graph import Graph, counting, payoffs_of
from tpd_core.solvers.kernels.pool import Pool
from tpd_core.solvers.kernels.seeds import kernel_seed
from tpd_core.solvers.kernels.sets import sets_of
from tpd_core.solvers.monitor import Monitor

_WORTH_LISTING = 0.05  # of the mean chance; anyone below it is dropped from their caseload


@dataclass(frozen=True)
class Draft:
    """Caseloads, and the worst plots found. Those in no caseload have any team, and a chance of 0."""

    team: Ints
    chance: Floats
    plots: Words
    damage: float


class Attempt:
    """It has random numbers and a pool of its own, so that several can run at once and still repeat."""

    def __init__(self, graph: Graph, rules: Rules, tuning: Tuning, random: np.random.Generator) -> None:
        self._graph, self._rules, self._tuning, self._random = graph, rules, tuning, random
        self._people, self._teams = len(graph.capability), max(1, len(rules.names))
        self._mean_chance = self._teams / self._people
        self._pool = Pool(self._people)
        self._pool.add(one_bit_each(np.flatnonzero(graph.required), self._people))
        self._singles = len(self._pool)

    def run(self, start: Draft, blur: float, allowed: Monitor, stop: StopFlag) -> Draft:
        """Reshape the caseloads, unless `blur` is 0, and then settle their odds."""
        self._pool.add(counting(self._graph, start.plots))
        team, chance = start.team, start.chance
        if blur and len(self._rules.shared_teams) > 1:
            odds = self._blurred(start, blur)
            self._play(odds, self._tuning.overlapping, allowed.within(0.6 * allowed.remaining), stop)
            team, chance = self._main_teams(odds)
        odds = self._fixed(team, np.maximum(chance, 0.01 * self._mean_chance * self._rules.movable))
        self._play(odds, self._tuning.fixed, allowed, stop)
        return self._judged(odds, stop)

    def polish(self, start: Draft, allowed: Monitor, stop: StopFlag) -> Draft:
        """Drop those whose chance is next to nothing, and settle the rest finely."""
        self._pool.add(counting(self._graph, start.plots))
        listed = (start.chance >= _WORTH_LISTING * min(self._mean_chance, 0.1)) | ~self._rules.movable
        odds = self._fixed(start.team, start.chance * listed)
        self._play(odds, self._tuning.polishing, allowed, stop)
        return self._judged(odds, stop)

    def _blurred(self, start: Draft, blur: float) -> Odds:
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
        return new_odds(team.astype(np.uint32), chance, least[:, None], self._graph.detection)

    def _play(self, odds: Odds, phase: Phase, allowed: Monitor, stop: StopFlag) -> None:
        """If time is short, a phase takes fewer rounds, and still goes from its first values to its last."""
        began, seconds = allowed.elapsed, allowed.remaining
        for by_rounds in np.linspace(0, 1, phase.rounds):
            if stop[0] or allowed.should_stop():
                return
            along = max(by_rounds, (allowed.elapsed - began) / max(seconds, 1e-9) - 0.2)
            rate, sharpness, push = (
                first * (last / first) ** along if first else 0.0
                for first, last in (phase.rate, phase.sharpness, phase.push)
            )
            damages = self._descend(odds, Stage(self._tuning.steps, rate, float(sharpness), push))
            self._renew_pool(odds, damages, 1, stop)

    def _descend(self, odds: Odds, stage: Stage) -> Floats:
        rows = self._pool.rows
        return descend(odds, self._teams, sets_of(rows, payoffs_of(self._graph, rows), self._people), stage)

    def _renew_pool(self, odds: Odds, damages: Floats, effort: int, stop: StopFlag) -> None:
        tuning, ranked = self._tuning, np.argsort(-damages, kind="stable")
        size = int(np.clip(tuning.pool * self._people, *tuning.pool_range))
        work = effort * tuning.annealing_work_for(self._people)
        runs = drawn_runs(
            self._graph, self._pool.rows[ranked[: size // 3]], work, tuning.annealing, self._random
        )
        exposure = under_teams(odds.team, odds.chance, self._graph.detection)
        found, _ = anneal(self._graph, exposure, 0.0, runs, work, kernel_seed(self._random), stop)
        kept = np.arange(len(damages)) < self._singles
        kept[ranked[:size]] = True
        self._pool.keep(kept)
        self._pool.add(counting(self._graph, found))

    def _judged(self, odds: Odds, stop: StopFlag) -> Draft:
        standing_still = Stage(0, 0.0, 1.0, 0.0)
        self._renew_pool(odds, self._descend(odds, standing_still), self._tuning.checking, stop)
        damage = float(self._descend(odds, standing_still).max())
        return Draft(odds.team[:, 0].astype(np.int64), odds.chance[:, 0], self._pool.rows, damage)


def with_every_team_staffed(rules: Rules, team: Ints, chance: Floats) -> tuple[Ints, Floats]:
    """An empty team takes the most watched movable person from a team that can spare one."""
    team, chance = team.copy(), np.where(rules.movable, np.maximum(chance, 1e-12), chance)
    sizes = np.bincount(team[chance > 0], minlength=len(rules.names))
    for empty in np.flatnonzero(sizes == 0):
        person = np.argmax(np.where(rules.movable & (sizes[team] > 1), chance, -1))
        sizes[team[person]] -= 1
        team[person], sizes[empty] = empty, 1
    return team, chance
