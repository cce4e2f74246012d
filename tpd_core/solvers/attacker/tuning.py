"""The numbers that steer the shared searches for plots. No bound depends on them."""

from dataclasses import dataclass

from tpd_core.solvers.work import QUICK_WORK


@dataclass(frozen=True)
class AnnealingTuning:
    heat: tuple[float, float] = (0.001, 0.03)
    """The range of a run's first heat. Hotter runs go further from their start, and need longer."""
    sweeps: tuple[float, float] = (1, 8)
    """The range of a run's length. Longer runs find worse plots, and fewer."""
    fresh_starts: float = 0.15
    """The share of runs that start from one person, rather than from a known plot."""


@dataclass(frozen=True)
class UpperBoundTuning:
    first_threshold: float = 16
    """In multiples of the worst plot found. It is nearly always quick to prove."""
    first_work: int = 3 * QUICK_WORK
    """If it takes more than this, the thresholds start from the very top instead."""
    work_growth: float = 6.0
    """Each threshold should take this many times the last. Less repeats more; more risks the limit."""
    most_ratio: float = 2.0
    """Between one threshold and the next. The work can leap from nothing to too much in one step."""
    least_exponent: float = 2.0
    """Once a threshold is costly, work is taken to grow at least by this power as it falls."""
    least_excess_kept: float = 0.0
    """Once a threshold is costly, the next keeps this share of its excess over the worst plot, or more."""
    time_share: float = 0.7
    """The share of the time left that a threshold is planned to take at most."""


THOROUGH_ANNEALING = AnnealingTuning(heat=(0.008, 0.12), sweeps=(4, 100), fresh_starts=0.6)
"""For a finished plan."""
FIRST_CHECK = 25_000_000
"""The work of annealing before an exact search, which is costly to refute a plan with."""
LONG_CHECK = 1_000_000_000
"""The work of annealing in `evaluate`, where a quick exact search does not finish."""
GRACE_SECONDS = 0.2
"""The overrun allowed for a first bound on a plan that had none when its solve was stopped."""
