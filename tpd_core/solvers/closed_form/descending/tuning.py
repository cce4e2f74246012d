"""The numbers that steer the descent. They trade time against quality; no bound depends on them."""

from dataclasses import dataclass

from tpd_core.solvers.attacker.tuning import AnnealingTuning


@dataclass(frozen=True)
class Phase:
    """Rounds of descent and annealing. Each pair gives the first round's value and the last one's."""

    rounds: int
    rate: tuple[float, float]
    """How far a step of descent goes. Large steps explore, and small ones settle."""
    sharpness: tuple[float, float]
    """Of the smooth maximum. A low one heeds plots that are not yet the worst; a high one is truer."""
    push: tuple[float, float] = (0.0, 0.0)
    """How hard each person is pushed towards their main team. Pushing early fixes poor caseloads."""


@dataclass(frozen=True)
class RoundsTuning:
    steps: int = 35
    """Steps of descent a round. More need fewer searches for plots, and overfit the pool."""
    pool: float = 4.0
    """Plots kept for each person. More are forgotten less, and make each step slower."""
    pool_range: tuple[int, int] = (200, 1200)
    """The fewest and the most."""
    annealing: AnnealingTuning = AnnealingTuning(heat=(0.003, 0.05), sweeps=(2, 12), fresh_starts=0.3)
    annealing_work: int = 16_000
    """A round, for each person up to 600."""
    checking: int = 6
    """The search that a finished plan is judged by, in rounds' worth of annealing."""

    def annealing_work_for(self, people: int) -> int:
        return self.annealing_work * min(people, 600)
