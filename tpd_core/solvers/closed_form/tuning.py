"""The numbers that steer the caseload method. They trade time against quality; no bound depends on them."""

from dataclasses import dataclass

from tpd_core.solvers.attacker.tuning import AnnealingTuning, UpperBoundTuning

_THRESHOLDS = UpperBoundTuning(
    first_threshold=2, first_work=4_000_000_000, most_ratio=1.15, least_exponent=10, work_growth=4
)
_ANNEALING = AnnealingTuning(heat=(0.003, 0.05), sweeps=(2, 12), fresh_starts=0.3)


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
class Tuning:
    steps: int = 35
    """Steps of descent a round. More need fewer searches for plots, and overfit the pool."""
    overlapping: Phase = Phase(14, rate=(0.25, 0.15), sharpness=(25, 90), push=(0.003, 0.15))
    """While caseloads may overlap, and take shape."""
    fixed: Phase = Phase(6, rate=(0.1, 0.02), sharpness=(60, 400))
    """Once each person has one team."""
    polishing: Phase = Phase(16, rate=(0.02, 0.003), sharpness=(300, 3000))
    """For the best plan only."""
    teams_a_person: int = 8
    """The teams that a person may be in while caseloads overlap. More is freer, and slower."""
    pool: float = 4.0
    """Plots kept for each person. More are forgotten less, and make each step slower."""
    pool_range: tuple[int, int] = (200, 1200)
    """The fewest and the most."""
    annealing: AnnealingTuning = _ANNEALING
    annealing_work: int = 16_000
    """A round, for each person up to 600."""
    checking: int = 6
    """The search that a finished attempt is judged by, in rounds' worth of annealing."""
    blur: tuple[float, float] = (0.1, 1.0)
    """The range of how far the best plan is smeared over other teams, to start another attempt."""
    fresh_attempts: int = 2
    """Pairs of attempts that start from nothing."""
    patience: float = 0.15
    """For each person, the pairs of attempts without a gain after which the search ends."""
    improving_time: float = 0.65
    """The most of the time limit that goes on the plan…"""
    improving_seconds: float = 10.0
    """…and the most seconds, at up to 500 people."""
    polishing_time: float = 0.05
    """The most of the time limit that goes on polishing, and again on searching the result."""
    most_moved: float = 0.35
    """After a warm start, the share of people who may change team…"""
    cost_of_moving: float = 0.06
    """…and the share of the damage that moving everyone would have to save."""
    lower_bound_time: float = 0.1
    """The share of the time limit that `fast` gets, for the bound on all plans."""
    upper_bound: UpperBoundTuning = _THRESHOLDS

    def annealing_work_for(self, people: int) -> int:
        return self.annealing_work * min(people, 600)


DEFAULT_TUNING = Tuning()
