"""How a solve's time is shared out. No bound depends on these numbers."""

from dataclasses import dataclass

from tpd_core.solvers.attacker.tuning import UpperBoundTuning
from tpd_core.solvers.closed_form.caseloads.tuning import CaseloadTuning
from tpd_core.solvers.closed_form.determinantal.tuning import DeterminantalTuning

THRESHOLDS = UpperBoundTuning(
    first_threshold=2,
    first_work=4_000_000_000,
    most_ratio=1.15,
    least_exponent=10,
    work_growth=4,
    least_excess_kept=0.5,
)


@dataclass(frozen=True)
class Tuning:
    caseloads: CaseloadTuning = CaseloadTuning()
    determinantal: DeterminantalTuning = DeterminantalTuning()
    improving_time: float = 0.65
    """The most of the time limit that goes on the plan…"""
    improving_seconds: float = 10.0
    """…and the most seconds, at up to 500 people."""
    polishing_time: float = 0.05
    """The most of the time limit that goes on polishing, and again on searching the result."""
    checking_work: int = 200_000
    """Of that search, for each person up to 600."""
    rough_multiple: float = 1.3
    """Of its damage, which is proven at once of each new plan if that is cheap."""
    first_proving_time: float = 0.3
    """The share of the time left that the proof has to itself, before the lower bound's turn."""
    repairs: int = 2
    """How often the plan is polished again, when its proof finds a plot that annealing missed…"""
    worth_repairing: float = 0.004
    """…and that does this share more damage."""
    slack_steps: tuple[float, ...] = (0.3, 0.0)
    """Shares of the gap above the worst plot, which are proven in turn if that is cheap."""
    lower_bound_seconds: float = 18.0
    """The most that goes on the lower bound, for each 500 people…"""
    settled_lower_bound_seconds: float = 3.0
    """…or this, in a solve that may stop when settled…"""
    settled_lower_bound_time: float = 0.1
    """…or, there, this share of the time limit…"""
    lower_bound_time: float = 0.6
    """…or this share of the time left, if the plan is not proven yet."""
    lists_to_relax: float = 1e13
    """With more watch lists than this, the linear relaxation may prove more than the search has time to."""
    plots_for_lower_bound: int = 1500
    """The plan's worst plots, which the attacker's mix starts from."""


DEFAULT_TUNING = Tuning()
