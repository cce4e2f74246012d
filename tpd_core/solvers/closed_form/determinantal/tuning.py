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
    from_nothing: Phase = Phase(40, rate=(0.1, 0.005), sharpness=(20, 300))
    """The first pass, with no plan to start from."""
    from_earlier: Phase = Phase(15, rate=(0.05, 0.005), sharpness=(40, 300))
    """The first pass from the plan of a similar game."""
    later: tuple[Phase, ...] = (Phase(60, rate=(0.06, 0.002), sharpness=(35, 600)),)
    """The passes that follow, while there is time."""
    polishing: Phase = Phase(12, rate=(0.003, 0.0005), sharpness=(500, 2000))
    """For the best plan, and again if its proof finds a worse plot."""
    worth_watching: float = 0.03
    """Anyone with less than this share of the mean coverage is dropped, which makes the proof easier."""
