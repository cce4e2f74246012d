"""The single ties that are not on the chart and would hurt a plan most. This is a search, and no bound.

Trying every pair would take too long. So the plan is attacked in networks with many random ties
added. The worst plots there fall into parts of the true network, and two parts that do well together
suggest a tie between them. The most promising ties are then tried one at a time.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from tpd_core.analysis.comparison import SECONDS_EACH
from tpd_core.analysis.packing import Packing
from tpd_core.analysis.solving import plan_key
from tpd_core.analysis.steps import Step
from tpd_core.analysis.unseen_ties import typical_strength, untied_pairs, with_ties_between
from tpd_core.model.arrays import Flags
from tpd_core.model.checks import check_kind, checked_count
from tpd_core.model.game import Game
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Solution
from tpd_core.solvers import evaluate_repeatably
from tpd_core.solvers.monitor import CancelSignal
from tpd_core.solvers.plot_search import annealed_plots

TIES_LISTED = 5
_USUAL_SECONDS = 5.0

_NETWORKS_TRIED, _PLOTS_SPLIT, _PARTS_PAIRED = 30, 20, 4
_TRIED_FOR_EACH_LISTED = 6
_WORK_A_PERSON, _WORK_RANGE = 300_000, (3_000_000, 100_000_000)
_MOST_ENDS = 30  # of a part, among whom the tie's ends are sought

Pair = tuple[int, int]


@dataclass(frozen=True)
class UnknownTie:
    """A tie that would hurt a plan if it existed. That is no evidence that it does.

    Attributes:
        source, target: The two people's ids.
        strength: What was assumed: the median of the known ties'.
        shared_contacts: How many people both have a tie to.
        damage: That of the unchanged plan, with this one tie added.
        exact: False if that is only "at least".
        plot: The ids of those who would do it.

    >>> from tpd_core import Game, Network, Person, find_unknown_ties, solve
    >>> solution = solve(Game(Network(map(Person, "abc")), resources=1, delta=1), gap=1e-6)
    >>> round(find_unknown_ties(solution)[0].damage, 3)
    1.333
    """

    source: str
    target: str
    strength: float
    shared_contacts: int
    damage: float
    exact: bool
    plot: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def find_unknown_ties(
    solution: Solution, count: int = TIES_LISTED, *, cancel: CancelSignal | None = None
) -> tuple[UnknownTie, ...]:
    """Search for the single unknown ties that would raise a plan's damage most.

    Parameters:
        solution: Its plan stays as it is, and its seed is that of the search.
        count: The most ties to list. Of several that would join up the same plot, one is listed.
        cancel: Once it is set, only the ties judged so far are listed.

    Returns:
        The ties, worst first. A worse one may have been missed.

    >>> from tpd_core import Game, find_unknown_ties, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> find_unknown_ties(solution, 1)[0].damage > solution.damage
    True
    """
    check_kind(solution, Solution, "What is searched")
    count = checked_count(count, "The number of ties", least=1)
    search, listed = _Search(solution, cancel), dict[tuple[str, ...], UnknownTie]()
    for pair, plot in search.try_each(search.suggest()[: _TRIED_FOR_EACH_LISTED * count]):
        if len(listed) == count or search.is_cancelled:
            break
        if plot.members not in listed and (tie := search.judge(pair, plot)):
            listed.setdefault(tie.plot, tie)
    return tuple(sorted(listed.values(), key=lambda tie: -tie.damage))


def harmful_ties(solution: Solution) -> Step[tuple[UnknownTie, ...]]:
    return Step(
        ("unknown ties", plan_key(solution)),
        lambda loop: find_unknown_ties(solution, cancel=loop.cancel),
        "Searching for harmful ties",
        _USUAL_SECONDS,
        Packing(
            lambda ties: list(map(vars, ties)),
            lambda packed: tuple(map(_unpacked, packed)),
        ),
    )


def _unpacked(tie: dict[str, Any]) -> UnknownTie:
    return replace(UnknownTie(**tie), plot=tuple(tie["plot"]))


class _Search:
    def __init__(self, solution: Solution, cancel: CancelSignal | None) -> None:
        self._solution, self._game, self._cancel = solution, solution.game, cancel
        self._network, self._random = self._game.network, np.random.default_rng(solution.options.seed)
        self._work = int(np.clip(_WORK_A_PERSON * len(self._network), *_WORK_RANGE))

    @property
    def is_cancelled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    def suggest(self) -> list[tuple[Pair, Flags]]:
        """Ties, each with a plot that it would make, the most damaging first."""
        known = np.array([self._game.flags(plot.members) for plot in self._solution.worst_plots])
        best: dict[Pair, tuple[float, Flags]] = {}
        seen: set[bytes] = set()
        for _ in range(_NETWORKS_TRIED):
            if self.is_cancelled:
                break
            count = 1 + int(len(self._network) * self._random.uniform(0.1, 0.7))
            pairs = untied_pairs(self._network, count, self._random, among_strangers=0.8)
            game = replace(self._game, network=with_ties_between(self._network, pairs))
            plots, _ = annealed_plots(game, self._solution.plan, known, self._work, self._random)
            for one, other in (halves for plot in plots[:_PLOTS_SPLIT] for halves in self._halves(plot)):
                if (key := (one | other).tobytes()) not in seen and (pair := self._tie_between(one, other)):
                    seen.add(key)
                    if (damage := self._damage_with(pair, one | other)) > best.get(pair, (0, None))[0]:
                        best[pair] = damage, one | other
        return [(pair, best[pair][1]) for pair in sorted(best, key=lambda pair: -best[pair][0])]

    def try_each(self, suggested: list[tuple[Pair, Flags]]) -> list[tuple[Pair, Plot]]:
        """Each tie with the worst plot found that holds both of its ends, the most damaging first."""
        found = []
        for pair, start in suggested:
            if self.is_cancelled:
                break
            game, plan = self._game_with(pair), self._solution.plan
            plots, _ = annealed_plots(game, plan, start[None], self._work, self._random)
            holding = [start, *plots[plots[:, pair].all(axis=1)][:1]]
            found.append((pair, max((Plot.against(game, plan, p) for p in holding), key=lambda p: p.damage)))
        return sorted(found, key=lambda entry: -entry[1].damage)

    def judge(self, pair: Pair, found: Plot) -> UnknownTie | None:
        """None if the worst plot has no need of the tie, or is no worse than without it."""
        source, target = (self._network.ids[end] for end in pair)
        check = evaluate_repeatably(self._game_with(pair), self._solution.plan, SECONDS_EACH, self._cancel)
        worst = max(found, check.best_response, key=lambda plot: plot.damage)
        if not {source, target} <= set(worst.members) or worst.damage <= self._solution.damage * (1 + 1e-6):
            return None
        strength, shared = typical_strength(self._network), self._shared_contacts(pair)
        return UnknownTie(source, target, strength, shared, worst.damage, check.exact, worst.members)

    def _halves(self, plot: Flags) -> Iterator[tuple[Flags, Flags]]:
        """Two of its richest parts at a time, or one twice for a tie inside it."""
        group, payoffs = self._game.groups(plot)
        richest = sorted(set(group[plot].tolist()), key=lambda part: -payoffs[part])[:_PARTS_PAIRED]
        parts = [group == part for part in richest]
        yield from combinations(parts, 2)
        yield parts[0], parts[0]

    def _tie_between(self, one: Flags, other: Flags) -> Pair | None:
        """The one that adds most payoff and, of those, the one between people who share most contacts."""
        capabilities, neighbours = self._network.capabilities, self._network.neighbours
        ends = [
            sorted(np.flatnonzero(part).tolist(), key=lambda p: -capabilities[p]) for part in (one, other)
        ]
        pairs = [
            (min(first, second), max(first, second))
            for first in ends[0][:_MOST_ENDS]
            for second in ends[1][:_MOST_ENDS]
            if first != second and second not in neighbours[first]
        ]
        return max(
            pairs,
            key=lambda p: (capabilities[p[0]] + capabilities[p[1]], self._shared_contacts(p)),
            default=None,
        )

    def _damage_with(self, pair: Pair, inside: Flags) -> float:
        plot = Plot.against(self._game, self._solution.plan, inside)
        added = (
            self._game.delta * typical_strength(self._network) * self._network.capabilities[list(pair)].sum()
        )
        return float(plot.payoff + added) * plot.survival

    def _shared_contacts(self, pair: Pair) -> int:
        return len(self._network.neighbours[pair[0]] & self._network.neighbours[pair[1]])

    def _game_with(self, pair: Pair) -> Game:
        return replace(self._game, network=with_ties_between(self._network, np.array([pair])))
