"""The search for a shortlist: the few people whom a plan may ever watch. It proves nothing.

A determinantal plan is made for more people than there is room for, and its least watched are dropped a
few at a time, so that the rest take over their work. Each further attempt adds some of the worst
plots' members to the best list so far, and prunes it again.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress

import numpy as np

from tpd_core.model.arrays import Complexes, Flags
from tpd_core.model.game import Game
from tpd_core.model.plans.determinantal import outer_sum, squared_lengths
from tpd_core.solvers.closed_form.descending.rounds import Rounds
from tpd_core.solvers.closed_form.descending.tuning import Phase
from tpd_core.solvers.closed_form.descending.vectors import new_vectors, orthonormal
from tpd_core.solvers.closed_form.determinantal.planner import MOST_RESOURCES
from tpd_core.solvers.closed_form.determinantal.start import first_vectors, is_plain
from tpd_core.solvers.closed_form.shortlisting.tuning import DEFAULT_TUNING, ShortlistTuning
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, unpack
from tpd_core.solvers.kernels.graph import graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor


@dataclass(frozen=True)
class _Candidate:
    vectors: Complexes
    plots: Words
    damage: float

    @property
    def listed(self) -> Flags:
        return np.asarray(self.vectors.any(axis=1))


def search_for_shortlist(
    game: Game,
    size: int,
    kept: Flags,
    earlier: Flags | None,
    seed: int,
    monitor: Monitor,
    on_gain: Callable[[Flags], None],
    tuning: ShortlistTuning = DEFAULT_TUNING,
) -> Flags:
    """`game` has more than `size` people who may be watched, and `kept` has fewer, with all who must be."""
    # With more resources than places, everyone on the list is watched all the time.
    game = replace(game, resources=min(game.resources, size, len(game.must_watch) + MOST_RESOURCES))
    search = _Search(game, size, kept, earlier, tuning)
    random = np.random.default_rng(seed)
    if is_plain(game):
        return search.filled(squared_lengths(first_vectors(game, None, random)) > 0)
    best, pairs, fruitless = None, 0, 0
    with ThreadPool() as threads:
        while best is None or (fruitless <= tuning.patience * search.places and not monitor.should_stop()):
            is_fresh = earlier is None and pairs < tuning.fresh_attempts
            tasks = [partial(search.attempt, best, is_fresh, chain, monitor) for chain in random.spawn(2)]
            with threads.running(tasks, monitor) as results:
                found = min(results, key=search.cost_of)
            pairs, fruitless = pairs + 1, fruitless + 1
            # An attempt that was cut short has not been searched, so its damage may flatter it.
            if best is None or (search.cost_of(found) < search.cost_of(best) and not monitor.should_stop()):
                if best is None or (found.listed != best.listed).any():
                    fruitless = 0
                    on_gain(found.listed)
                best = found
    return best.listed


class _Search:
    def __init__(
        self, game: Game, size: int, kept: Flags, earlier: Flags | None, tuning: ShortlistTuning
    ) -> None:
        self._game, self._size, self._kept, self._earlier, self._tuning = game, size, kept, earlier, tuning
        self._graph, self.places = graph_of(game, game.detectable), max(5, size - int(kept.sum()))

    def cost_of(self, candidate: _Candidate) -> float:
        changes = 0 if self._earlier is None else int((self._earlier & ~candidate.listed).sum())
        return candidate.damage * (1 + self._tuning.cost_of_a_change) ** changes

    def filled(self, listed: Flags) -> Flags:
        """Those who are kept, then these, then the earlier list, then the most capable and best connected."""
        network = self._game.network
        earlier = listed if self._earlier is None else self._earlier
        ranked = np.lexsort(
            (-network.degrees, -network.capabilities, ~earlier, ~listed, ~self._kept, ~self._game.watchable)
        )
        return np.isin(np.arange(len(listed)), ranked[: self._size])

    def attempt(
        self,
        best: _Candidate | None,
        is_fresh: bool,
        random: np.random.Generator,
        monitor: Monitor,
        stop: StopFlag,
    ) -> _Candidate:
        tuning, rounds = self._tuning, Rounds(self._graph, self._tuning.rounds, random)
        if best is not None:
            rounds.add_plots(best.plots)
        if is_fresh:
            vectors = first_vectors(self._game, None, random)
        elif best is None:
            assert self._earlier is not None
            listed = self.filled(self._earlier) | self._earlier
            within = replace(self._game, shortlist=tuple(compress(self._game.network.ids, listed)))
            vectors = first_vectors(within, None, random)
        else:
            vectors = self._with_newcomers(best, random)

        def play(vectors: Complexes, phase: Phase) -> Complexes:
            plan = new_vectors(vectors, self._game)
            rounds.play(plan, phase, monitor, stop)
            return orthonormal(plan.vector)

        vectors = play(
            vectors, replace(tuning.opening, rounds=tuning.opening.rounds * (3 if is_fresh else 1))
        )
        while (surplus := int((vectors.any(axis=1) | self._kept).sum()) - self._size) > 0:
            vectors = play(
                self._pruned(vectors, max(1, int(tuning.cut * surplus)), random), tuning.between_cuts
            )
        vectors = play(vectors, tuning.settling)
        damage = rounds.judge(new_vectors(vectors, self._game), stop)
        return _Candidate(vectors, rounds.plots, damage)

    def _with_newcomers(self, best: _Candidate, random: np.random.Generator) -> Complexes:
        """They are drawn from the well connected members of the worst plots."""
        game, people = self._game, len(best.vectors)
        appeal = (unpack(best.plots, people).mean(axis=0) + 0.01) * (
            game.network.degrees + self._graph.capability
        ) ** 1.5
        outside = np.flatnonzero(game.optional & ~best.listed)
        count = max(3, int(self._size * random.uniform(*self._tuning.newcomers)))
        newcomers = outside[
            np.argsort(random.exponential(size=len(outside)) / (appeal[outside] + 1e-9))[:count]
        ]
        free, vectors = game.free_resources, best.vectors.copy()
        noise = (random.normal(size=(people, free)) + 1j * random.normal(size=(people, free))) / np.sqrt(
            2 * self._size
        )
        vectors[newcomers, :free] = 0.6 * noise[newcomers]
        vectors[best.listed & game.optional, :free] += 0.15 * noise[best.listed & game.optional]
        return orthonormal(vectors)

    def _pruned(self, vectors: Complexes, count: int, random: np.random.Generator) -> Complexes:
        coverage = squared_lengths(vectors) * np.exp(self._tuning.noise * random.normal(size=len(vectors)))
        if self._earlier is not None:
            coverage *= 1 + self._earlier * random.random()
        droppable = np.flatnonzero(vectors.any(axis=1) & ~self._kept)
        kept = vectors.copy()
        kept[droppable[np.argsort(coverage[droppable])[:count]]] = 0
        if np.linalg.eigvalsh(outer_sum(kept)).min() < 1e-6:  # They had a direction to themselves.
            staying = kept.any(axis=1) & self._game.optional
            kept[staying, : self._game.free_resources] += 0.01 * random.normal(
                size=(staying.sum(), self._game.free_resources)
            )
        return orthonormal(kept)
