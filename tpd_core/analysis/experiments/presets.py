"""The grids of runs behind Figures 1, 2 and 3."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from tpd_core.analysis.experiments.study import Run, Study
from tpd_core.baselines import PAPER_BASELINES
from tpd_core.generators import FAMILIES
from tpd_core.solvers import METHODS

SAMPLE_SIZES = {"krebs19": 19, "krebs37": 37}
_DELTA = 0.1


def figure_1(sizes: Mapping[str, Sequence[int]], samples: int, time_limit: float) -> list[Run]:
    """Every method and baseline on random networks of growing size."""
    return [
        _random_run(1, family, size, strategy, seed, time_limit)
        for family in sizes
        for size, seed, strategy in product(sizes[family], range(samples), (*METHODS, *PAPER_BASELINES))
    ]


def figure_2(
    families: Iterable[str], size: int, errors: Sequence[float], samples: int, time_limit: float
) -> list[Run]:
    """Plans made from misjudged capabilities."""
    grid = product(families, errors, range(samples), ("fast", "DCM", "WCM"))
    return [
        _random_run(2, family, size, strategy, seed, time_limit, error)
        for family, error, seed, strategy in grid
    ]


def figure_3(resources: Sequence[int], gap: float, time_limit: float) -> list[Run]:
    """Both Krebs networks with growing resources, at the δ = 0 that matches the authors' figure."""
    grid = product(SAMPLE_SIZES.items(), resources, ("fast", *PAPER_BASELINES))
    return [
        Run(
            figure=3,
            network=sample,
            size=size,
            resources=count,
            delta=0.0,
            strategy=strategy,
            gap=gap,
            time_limit=time_limit,
        )
        for (sample, size), count, strategy in grid
    ]


def _random_run(
    figure: int, family: str, size: int, strategy: str, seed: int, time_limit: float, error: float = 0.0
) -> Run:
    return Run(
        figure=figure,
        network=family,
        size=size,
        resources=size // 5,
        delta=_DELTA,
        strategy=strategy,
        seed=seed,
        error=error,
        time_limit=time_limit,
    )


def _study(title: str, description: str, runs: list[Run]) -> Study:
    # One sample of every point comes before the second of any, so the charts take shape early.
    return Study(title, description, tuple(sorted(runs, key=lambda run: (run.seed, run.size))))


_DENSE = ("er2", "ba2")
_QUICK_SIZES = {family: (5, 10, 15) if family in _DENSE else (10, 15, 20) for family in FAMILIES}
_PAPER_SIZES = {
    family: (10, 15, 20, 30, 40, 50, 60) if family in _DENSE else (10, 15, 20, 40, 60, 80, 100)
    for family in FAMILIES
}

PRESETS = {
    "quick": _study(
        "Quick look",
        "All three figures on random networks of up to 20 people, with 3 samples a point and short "
        "time limits. It takes a few minutes on two cores.",
        figure_1(_QUICK_SIZES, samples=3, time_limit=10.0)
        + figure_2(FAMILIES, size=20, errors=(0.0, 0.1, 0.3, 0.5), samples=3, time_limit=10.0)
        + figure_3((1, 2, 3, 4, 6, 8, 12), gap=0.01, time_limit=30.0),
    ),
    "paper": _study(
        "The paper's full grid",
        "Random networks of up to 100 people, with 50 samples a point and up to 30 minutes a solve. "
        "It takes days of processor time at the least, so a cluster helps.",
        figure_1(_PAPER_SIZES, samples=50, time_limit=1800.0)
        + figure_2(FAMILIES, size=40, errors=(0.0, 0.1, 0.2, 0.3, 0.4, 0.5), samples=50, time_limit=1800.0)
        + figure_3(range(1, 13), gap=0.005, time_limit=120.0),
    ),
}
