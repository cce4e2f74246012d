"""The numbers that steer the search for a shortlist."""

from dataclasses import dataclass

from tpd_core.solvers.attacker.tuning import AnnealingTuning
from tpd_core.solvers.closed_form.descending.tuning import Phase, RoundsTuning


@dataclass(frozen=True)
class ShortlistTuning:
    rounds: RoundsTuning = RoundsTuning(
        steps=15,
        pool=4,
        pool_range=(200, 400),
        annealing=AnnealingTuning(heat=(0.005, 0.1), sweeps=(1, 6), fresh_starts=0.4),
        annealing_work=6000,
        checking=10,
    )
    opening: Phase = Phase(4, rate=(0.12, 0.08), sharpness=(15, 25))
    """Before anyone is dropped."""
    between_cuts: Phase = Phase(2, rate=(0.08, 0.06), sharpness=(25, 30))
    settling: Phase = Phase(7, rate=(0.05, 0.004), sharpness=(40, 300))
    cut: float = 0.3
    """The share of the surplus people who are dropped at a time."""
    noise: float = 0.1
    """How far chance may reorder them, as a share of their coverage, so that attempts differ."""
    newcomers: tuple[float, float] = (0.15, 1.0)
    """The range of how many an attempt adds, as a share of the shortlist."""
    fresh_attempts: int = 3
    """Pairs of attempts that start from everyone."""
    patience: float = 1.2
    """For each place on the shortlist, the pairs of attempts without a gain after which the search ends."""
    cost_of_a_change: float = 0.015
    """The share of the damage that replacing someone on an earlier shortlist must save."""


DEFAULT_TUNING = ShortlistTuning()
