"""Damage against resources."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from tpd_core.analysis import packing
from tpd_core.analysis.comparison import SECONDS_EACH, SECONDS_FOR_SCREENS, baseline_strategy
from tpd_core.analysis.packing import Packing
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.solving import plan_like, solve_key, takes_determinantal_plan
from tpd_core.analysis.steps import Loop, Runner, Step
from tpd_core.baselines import checked_baselines
from tpd_core.baselines.scores import BlindScores, capability, degree
from tpd_core.model.checks import check_kind, checked_count, checked_items
from tpd_core.model.game import Game
from tpd_core.model.solution import AUTO, Bounds, Solution, SolveOptions
from tpd_core.solvers.monitor import CancelSignal

# JSON has them all. Screens leave out the fixed cycles, which no analyst would follow.
SWEPT_BASELINES = ("DCP", "DCM", "WCP", "WCM", "degree-shuffled", "capability-shuffled")
SHOWN_BASELINES = ("DCP", "degree-shuffled", "WCP", "capability-shuffled")
_FIXED_LISTS = {"DCP": degree, "WCP": capability}
SECONDS_A_POINT = 10.0
# From its neighbour's, a plan in closed form is within about 2% by then. It has no gap to meet and end on.
_SECONDS_IN_CLOSED_FORM, _PEOPLE_IN_THAT_TIME = 3.0, 150
_MOST_POINTS = 14


@dataclass(frozen=True)
class SweepPoint:
    """The figures of one solve in a sweep. The plan itself is left behind, as it can be large.

    Attributes:
        resources: The level that was solved.
        lower_bound, damage, upper_bound, other_plots: As in a `Solution`.
        coverage: That of the plan.
        baselines: Each baseline's damage, by name.
        cut_short: The baselines whose damage is only "at least". `baselines_exact` if there are none.
        bottleneck: The members of the solution's, if it has one.

    >>> from tpd_core import Game, read_network, solve, sweep_resources
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> (point,) = sweep_resources(solution, [4])
    >>> point.damage < solution.damage < point.baselines["DCP"]
    True
    """

    resources: int
    lower_bound: float
    damage: float
    upper_bound: float
    coverage: Mapping[str, float] = field(repr=False)
    baselines: Mapping[str, float]
    baselines_exact: bool
    cut_short: tuple[str, ...] = ()
    bottleneck: tuple[str, ...] | None = None
    other_plots: Bounds | None = None

    def to_dict(self) -> dict[str, Any]:
        return {**asdict(self), "other_plots": self.other_plots and self.other_plots._asdict()}


def resource_levels(game: Game, most: int | None = None) -> list[int]:
    """Levels from the fewest that make sense to `most`, always with this game's and its neighbours."""
    fewest, everyone = len(game.must_watch), int(game.watchable.sum())
    most = max(fewest, min(everyone, max(8, 2 * game.resources) if most is None else most))
    spread = np.linspace(min(max(fewest, 1), most), most, _MOST_POINTS).round().astype(int).tolist()
    near = [
        level
        for level in range(game.list_size - 1, game.list_size + 2)
        if max(fewest, 1) <= level <= everyone
    ]
    return sorted({*spread, *near, game.list_size})


def one_more_levels(game: Game) -> list[int]:
    """The game's own level and, if there is anyone left to watch, the next."""
    return [level for level in resource_levels(game) if 0 <= level - game.list_size <= 1]


def sweep_resources(
    solution: Solution,
    levels: Iterable[int] | None = None,
    *,
    known: Callable[[Game], Solution | None] = lambda game: None,
    cancel: CancelSignal | None = None,
    baselines: Sequence[str] = SWEPT_BASELINES,
) -> Iterator[SweepPoint]:
    """Solve a solution's game again for other resources, each solve starting from its neighbour's.

    Parameters:
        solution: Its options hold for each solve, but with a time limit of 3 to 10 s. A level
            leaves out the pins that it cannot take.
        levels: The resources to try. The default is up to 16 levels, to twice the solution's or to 8.
        known: Gives a game's solution if it is already at hand, and otherwise None.
        cancel: Once it is set, the rest are left out.
        baselines: The names of those to judge at each level.

    Returns:
        An iterator that solves a level when it is asked for the point, outwards from the solution's
        own. Keep the points with `list()`.

    >>> from tpd_core import Game, read_network, solve, sweep_resources
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> [point.resources for point in sweep_resources(solution, [2, 3, 4])]
    [3, 4, 2]
    """
    check_kind(solution, Solution, "What is swept")
    asked = resource_levels(solution.game) if levels is None else checked_items(levels, "The levels")
    # Making each game now refuses a bad level before any work.
    games = {n: replace(solution.game, resources=n) for n in (checked_count(n, "Resources") for n in asked)}
    loop, names, options = Loop(cancel), checked_baselines(baselines), solution.options

    def points() -> Iterator[SweepPoint]:
        for level in _outwards(solution, games):
            if level != solution.game.list_size and (given := known(games[level])):
                loop.remember(brief_key(games[level], options), given)
            found = sweep(loop, solution, options, [level], names, SECONDS_EACH)
            if loop.is_cancelled:
                return
            yield from found

    return points()


def sweep(
    run: Runner,
    solution: Solution,
    options: SolveOptions,
    levels: Iterable[int],
    baselines: Sequence[str],
    seconds: float = SECONDS_FOR_SCREENS,
) -> list[SweepPoint]:
    """The points so far. The plan's line comes first, and then each baseline's, with `seconds` a point."""
    own = solution.game.list_size
    games = {
        level: solution.game if level == own else replace(solution.game, resources=level)
        for level in _outwards(solution, levels)
    }
    solves = {
        level: plan_at(solution, options, level)._replace(title=f"{done} of {len(games)} done")
        for done, level in enumerate(games)
        if level != own
    }
    damages = {
        (name, level): _damage(
            game, name, options.seed, seconds, f"Adding the rivals: {done} of {len(baselines)} done"
        )
        for done, name in enumerate(baselines)
        for level, game in games.items()
    }
    results = run.do_each("Solving for other resources", [*solves.values(), *damages.values()])
    found: dict[object, Any] = {own: solution, **dict(zip([*solves, *damages], results, strict=True))}
    return [
        _point(level, solved, {name: damage for name in baselines if (damage := found[name, level])})
        for level, game in games.items()
        if (solved := found[level] or _known_plan(run, game, options))
    ]


def plan_at(solution: Solution, options: SolveOptions, level: int) -> Step[Solution]:
    """A brief solve for other resources."""
    game = replace(solution.game, resources=level)
    return brief_plan(solution, game, options, lambda loop: _nearest_plan(loop, solution, options, level))


def brief_plan(
    like: Solution, game: Game, options: SolveOptions, start: Callable[[Loop], Solution] | None = None
) -> Step[Solution]:
    """A solve for a what-if, from `like` unless there is a nearer `start`.

    If no more time would have changed it, it also stands for the full solve.
    """
    full, is_hurried = options.fitting(game), like.plan.has_closed_form
    if full.method == "determinantal" and not takes_determinantal_plan(game):
        full = replace(full, method=AUTO)
    hurried = _SECONDS_IN_CLOSED_FORM * max(1, len(game.network) / _PEOPLE_IN_THAT_TIME)
    brief = replace(
        full, time_limit=min(full.time_limit, SECONDS_A_POINT, hurried if is_hurried else math.inf)
    )

    def work(loop: Loop) -> Solution:
        if known := _known_plan(loop, game, options):
            return known
        settling = replace(loop, stop_when_settled=loop.stop_when_settled or is_hurried)
        solved = plan_like(start(loop) if start else like, game, "", brief).work(settling)
        if brief != full and solved.stop_reason == "settled" and solved.seconds > brief.time_limit / 2:
            # It had only a share of that time for each stage, so a full solve should go on from here.
            solved = replace(solved, stop_reason="time_limit")
        if not loop.is_cancelled and (brief == full or solved.stop_reason != "time_limit"):
            loop.remember(solve_key(game, full), replace(solved, options=full))
        return solved

    seconds = brief.time_limit if is_hurried else min(brief.time_limit, 2 * like.seconds + 0.1)
    return Step(brief_key(game, options), work, "", seconds, packing.of_solution(game))


def one_more_team(solution: Solution, options: SolveOptions) -> Step[Solution]:
    """The sweep's own solve, so that every answer gives one figure for it."""
    return plan_at(solution, options, solution.game.resources + 1)._replace(title="With one more team")


def brief_key(game: Game, options: SolveOptions) -> Hashable:
    return "brief", solve_key(game, options.fitting(game))


def _outwards(solution: Solution, levels: Iterable[int]) -> list[int]:
    return sorted(levels, key=lambda level: (abs(level - solution.game.list_size), -level))


def _known_plan(run: Runner, game: Game, options: SolveOptions) -> Solution | None:
    """What a full solve or a brief one has found, unless it was cancelled."""
    full: Solution | None = run.known(solve_key(game, options.fitting(game)))
    return full if full and full.stop_reason != "cancelled" else run.known(brief_key(game, options))


def _nearest_plan(run: Runner, solution: Solution, options: SolveOptions, level: int) -> Solution:
    """The first that is known on the way back from this level to the solution's."""
    game, own = solution.game, solution.game.list_size
    between = range(level + 1, own) if level < own else range(min(level - 1, len(game.network)), own, -1)
    known = (_known_plan(run, replace(game, resources=other), options) for other in between)
    return next(filter(None, known), solution)


class _Damage(NamedTuple):
    """All that a sweep keeps of a baseline, whose plan can be large."""

    found: float
    exact: bool


def _damage(game: Game, name: str, seed: int, seconds: float, title: str) -> Step[_Damage]:
    step = baseline_strategy(game, name, seed, seconds)

    def work(loop: Loop) -> _Damage:
        judged = (loop.known(step.key) or step.work(loop)).evaluation
        return _Damage(judged.damage, judged.exact)

    return Step(("damage", step.key), work, title, step.seconds, Packing(list, _Damage._make))


def _point(level: int, solved: Solution, baselines: Mapping[str, _Damage]) -> SweepPoint:
    cut_short = tuple(name for name, damage in baselines.items() if not damage.exact)
    return SweepPoint(
        level,
        solved.lower_bound,
        solved.damage,
        solved.upper_bound,
        solved.plan.coverage,
        {name: damage.found for name, damage in baselines.items()},
        not cut_short,
        cut_short,
        solved.bottleneck.members if solved.bottleneck else None,
        solved.other_plots,
    )


def shown_baselines(game: Game) -> tuple[str, ...]:
    """The baselines for screens, without a fixed list that only the input order would pick."""
    blind = [name for name, score in _FIXED_LISTS.items() if isinstance(score(game, 0), BlindScores)]
    return tuple(name for name in SHOWN_BASELINES if name not in blind)


def unsolved(points: Sequence[SweepPoint], levels: Iterable[int]) -> list[int]:
    """The levels that have no point."""
    return sorted(set(levels) - {point.resources for point in points})


def one_more(points: Sequence[SweepPoint], resources: int) -> Change | None:
    """What one more resource changes, once both levels are solved."""
    at = {point.resources: point for point in points}
    return (
        Change.between(at[resources], at[resources + 1]) if {resources, resources + 1} <= at.keys() else None
    )


def one_more_against_others(points: Sequence[SweepPoint], resources: int) -> Change | None:
    """What one more resource changes for the other plots, if a bottleneck sets the damage already."""
    at = {point.resources: point for point in points}
    now, then = at.get(resources), at.get(resources + 1)
    if now and then and now.bottleneck and now.other_plots and then.other_plots:
        return Change.between(now.other_plots, then.other_plots)
    return None


@dataclass(frozen=True)
class Need:
    """The fewest resources proven to be enough, and the most proven to be too few; None if unknown."""

    enough: int | None
    too_few: int | None


def resources_needed(points: Sequence[SweepPoint], damage: float) -> Need:
    """How many resources keep the worst plot at or below `damage`."""
    return Need(
        enough=min((point.resources for point in points if point.upper_bound <= damage), default=None),
        too_few=max((point.resources for point in points if point.lower_bound > damage), default=None),
    )
