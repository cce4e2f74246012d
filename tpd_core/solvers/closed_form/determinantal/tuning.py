"""The numbers that steer the search for a determinantal plan. No bound depends on them."""

from dataclasses import dataclass

from tpd_core.solvers.attacker.tuning import AnnealingTuning
from tpd_core.solvers.closed_form.descending.tuning import Phase, RoundsTuning


@dataclass(frozen=True)
class DeterminantalTuning:
    rounds: RoundsTuning = RoundsTuning(
        steps=20,
        pool=8,
        pool_range=(300, 1500),
        annealing=AnnealingTuning(heat=(0.003, 0.05), sweeps=(2, 12), fresh_starts=0.4),
        annealing_work=16_000,
    )
    first_rounds: RoundsTuning = RoundsTuning(
        steps=5,
        pool=3.5,
        pool_range=(200, 1000),
        annealing=AnnealingTuning(heat=(0.003, 0.05), sweeps=(1, 4), fresh_starts=0.4),
        annealing_work=5000,
        checking=8,
    )
    """For the first pass, in which many short rounds find the plots that matter sooner."""
    from_nothing: Phase = Phase(80, rate=(0.14, 0.008), sharpness=(15, 150))
    """The first pass, with no plan to start from."""
    from_earlier: Phase = Phase(36, rate=(0.1, 0.008), sharpness=(22, 150))
    """The first pass from the plan of a similar game."""
    at_length: Phase = Phase(85, rate=(0.07, 0.002), sharpness=(30, 600))
    """The second pass."""
    polishing: Phase = Phase(12, rate=(0.003, 0.0005), sharpness=(500, 2000))
    """For the best plan, and again if its proof finds a worse plot."""
    worth_watching: float = 0.03
    """Anyone with less than this share of the mean coverage is dropped, which makes the proof easier."""
