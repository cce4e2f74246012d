"""The numbers that steer the search for caseloads. No bound depends on them."""

from dataclasses import dataclass

from tpd_core.solvers.closed_form.descending.tuning import Phase, RoundsTuning


@dataclass(frozen=True)
class CaseloadTuning:
    rounds: RoundsTuning = RoundsTuning()
    overlapping: Phase = Phase(14, rate=(0.25, 0.15), sharpness=(25, 90), push=(0.003, 0.15))
    """While caseloads may overlap, and take shape."""
    fixed: Phase = Phase(6, rate=(0.1, 0.02), sharpness=(60, 400))
    """Once each person has one team."""
    polishing: Phase = Phase(16, rate=(0.02, 0.003), sharpness=(300, 3000))
    """For the best plan only."""
    teams_a_person: int = 8
    """The teams that a person may be in while caseloads overlap. More is freer, and slower."""
    blur: tuple[float, float] = (0.1, 1.0)
    """The range of how far the best plan is smeared over other teams, to start another attempt."""
    fresh_attempts: int = 2
    """Pairs of attempts that start from nothing."""
    patience: float = 0.15
    """For each person, the pairs of attempts without a gain after which the search ends."""
    most_moved: float = 0.35
    """After a warm start, the share of people who may change team…"""
    cost_of_moving: float = 0.06
    """…and the share of the damage that moving everyone would have to save."""
