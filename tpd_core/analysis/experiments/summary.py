"""From runs to the points of a chart."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tpd_core.analysis.experiments.study import Result, Run

Quantity = Literal["seconds", "damage"]


@dataclass(frozen=True)
class Point:
    """All samples of one strategy at one place on a chart.

    It has a mean only if every sample is done: those that finish in time are the easy ones, and
    their mean would flatter the method. `at_least` marks a mean of damages that are not all exact.
    """

    network: str
    strategy: str
    x: float
    samples: int
    timeouts: int
    refusals: int
    failures: int
    mean: float | None
    standard_error: float | None
    at_least: bool


def x_of(run: Run) -> float:
    """What the run's figure varies."""
    return {1: run.size, 2: run.error, 3: run.resources}[run.figure]


def points(results: Iterable[Result], figure: int, quantity: Quantity) -> list[Point]:
    """One figure's points, each series from left to right."""
    samples: dict[tuple[str, str, float], list[Result]] = defaultdict(list)
    for result in results:
        if result.run.figure == figure:
            samples[result.run.network, result.run.strategy, x_of(result.run)].append(result)
    return [_point(samples[place], quantity) for place in sorted(samples)]


def _point(samples: list[Result], quantity: Quantity) -> Point:
    run, statuses = samples[0].run, Counter(sample.status for sample in samples)
    values = [getattr(sample, quantity) for sample in samples] if set(statuses) == {"done"} else []
    return Point(
        network=run.network,
        strategy=run.strategy,
        x=x_of(run),
        samples=len(samples),
        timeouts=statuses["timeout"],
        refusals=statuses["refused"],
        failures=statuses["failed"],
        mean=statistics.fmean(values) if values else None,
        standard_error=statistics.stdev(values) / math.sqrt(len(values)) if len(values) > 1 else None,
        at_least=bool(values) and quantity == "damage" and not all(sample.exact for sample in samples),
    )
