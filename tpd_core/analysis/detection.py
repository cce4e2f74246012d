"""Damage against the detection chance: what better surveillance buys, and what assuming certainty costs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, astuple, dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

from tpd_core.analysis.comparison import SECONDS_EACH
from tpd_core.analysis.packing import Packing, of_solution
from tpd_core.analysis.solving import plan_key
from tpd_core.analysis.steps import Loop, Runner, Step
from tpd_core.analysis.sweep import SECONDS_A_POINT, one_more_team
from tpd_core.model.checks import check_kind, checked_chance, checked_items
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers import METHODS, evaluate_repeatably, solve_with
from tpd_core.solvers.monitor import CancelSignal

_TITLE = "Solving for other detection chances"
_CHANCES = (0.2, 0.4, 0.6, 0.8, 1.0)
# A plan comes within a percent or two in this long. Its proof can take ten times that.
_SECONDS_A_HUNDRED_PEOPLE = 3.0


@dataclass(frozen=True)
class DetectionPoint:
    """One chance of `sweep_detection`. People who have a chance of their own keep it.

    Attributes:
        detection: The chance for everyone else.
        lower_bound, damage, upper_bound: As in a `Solution`, for the plan that is made for this chance.
        assuming_certainty: The damage, at this chance, of the plan that is made for certain detection.
        assuming_certainty_exact: False if that is only "at least".

    >>> from tpd_core import Game, read_network, solve, sweep_detection
    >>> solution = solve(Game(read_network("krebs19").network, resources=5))
    >>> (point,) = sweep_detection(solution, [0.6])
    >>> solution.damage < point.damage < point.assuming_certainty
    True
    """

    detection: float
    lower_bound: float
    damage: float
    upper_bound: float
    assuming_certainty: float
    assuming_certainty_exact: bool

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def detection_levels(game: Game) -> list[float]:
    """This game's own, and then the others outwards from it."""
    better = min(1.0, round(game.detection + 0.1, 2))
    levels = {*_CHANCES, game.detection, better if better < 1 else 0.9}
    return sorted(levels, key=lambda level: (round(abs(level - game.detection), 9), -level))


def sweep_detection(
    solution: Solution, chances: Iterable[float | str] | None = None, *, cancel: CancelSignal | None = None
) -> Iterator[DetectionPoint]:
    """Solve a solution's game again for other detection chances.

    Parameters:
        solution: Its options hold for each solve, but with a time limit of 3 to 10 s at most, by the
            size of the network.
        chances: Each as 0.6 or "60%". The default is six or seven from 20% to 100%, with the solution's.
        cancel: Once it is set, the rest are left out.

    Returns:
        An iterator that solves for a chance when it is asked for the point. Keep the points with `list()`.

    >>> from tpd_core import Game, read_network, solve, sweep_detection
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> [point.detection for point in sweep_detection(solution, ["90%", 1])]
    [0.9, 1.0]
    """
    check_kind(solution, Solution, "What is swept")
    asked = detection_levels(solution.game) if chances is None else checked_items(chances, "The chances")
    steps = [_point(solution, checked_chance(chance, "A detection chance")) for chance in asked]
    loop = Loop(cancel)
    return (point for step in steps for point in loop.do_each(_TITLE, [step]) if not loop.is_cancelled)


_POINT = Packing(astuple, lambda packed: DetectionPoint(*packed))


class Surveillance(NamedTuple):
    """What better surveillance buys, as far as that has been worked out."""

    points: list[DetectionPoint]  # outwards from the present chance
    missing: list[float]  # the chances that have none
    certain: Solution | None  # the plan that assumes certainty
    one_more: Solution | None  # the plan with one more team


def weigh_surveillance(run: Runner, solution: Solution, options: SolveOptions) -> Surveillance:
    chances = detection_levels(solution.game)
    steps = [
        _point(solution, chance, f"{done} of {len(chances)} done") for done, chance in enumerate(chances)
    ]
    certain, one_more, *points = run.do_each(
        _TITLE, [_assuming_certainty(solution), one_more_team(solution, options), *steps]
    )
    missing = sorted(chance for chance, point in zip(chances, points, strict=True) if point is None)
    return Surveillance(list(filter(None, points)), missing, certain, one_more)


def _assuming_certainty(solution: Solution) -> Step[Solution]:
    return Step(
        ("certain", plan_key(solution)),
        lambda loop: _solve_briefly(solution, with_certain_detection(solution.game), loop.cancel),
        "Assuming certainty",
        _SECONDS_A_HUNDRED_PEOPLE,
        of_solution(with_certain_detection(solution.game)),
    )


def _point(solution: Solution, chance: float, title: str = "") -> Step[DetectionPoint]:
    def work(loop: Loop) -> DetectionPoint:
        return solve_point(solution, loop.work_or_recall(_assuming_certainty(solution)), chance, loop.cancel)

    return Step(("chance", chance, plan_key(solution)), work, title, _SECONDS_A_HUNDRED_PEOPLE, _POINT)


def solve_point(
    solution: Solution, certain: Solution, chance: float, cancel: CancelSignal | None = None
) -> DetectionPoint:
    game = replace(solution.game, detection=chance)
    solved = certain if game.detection_is_certain else _solve_briefly(solution, game, cancel)
    blind = solved if solved is certain else evaluate_repeatably(game, certain.plan, SECONDS_EACH, cancel)
    return DetectionPoint(
        chance, solved.lower_bound, solved.damage, solved.upper_bound, blind.damage, blind.exact
    )


def _solve_briefly(solution: Solution, game: Game, cancel: CancelSignal | None) -> Solution:
    if game.key == solution.game.key:
        return solution
    seconds = min(_SECONDS_A_HUNDRED_PEOPLE * max(1, len(game.network) / 100), SECONDS_A_POINT)
    options = replace(solution.options.fitting(game), time_limit=min(solution.options.time_limit, seconds))
    if METHODS.get(options.method, "paper") == "paper":  # Most of those need certain detection.
        options = replace(options, method="fast")
    return solve_with(game, options, warm_start=solution, cancel=cancel)


def with_certain_detection(game: Game) -> Game:
    people = tuple(replace(person, detection=None) for person in game.network.people)
    return replace(game, network=replace(game.network, people=people), detection=1.0)


def chance_that_matches(points: Sequence[DetectionPoint], present: float, damage: float) -> float | None:
    """An estimate of the least chance, from the present one up, at which damage falls this low."""
    rising = sorted((point for point in points if point.detection >= present), key=lambda p: p.detection)
    if rising and rising[0].damage <= damage:
        return rising[0].detection
    for worse, better in pairwise(rising):
        if better.damage <= damage:
            # Damage falls by about a fixed share for each point of chance.
            scale = math.log if better.damage > 0 else float
            along = (scale(worse.damage) - scale(damage)) / (scale(worse.damage) - scale(better.damage))
            return worse.detection + along * (better.detection - worse.detection)
    return None
