"""The numbers that steer the searches for the lower bound. The bound is valid whatever they are."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LowerBoundTuning:
    largest_relaxed_plot: int = 15
    """Larger plots are left out of the linear relaxation, which they slow and seldom raise."""
    work_at_goal: int = 100_000_000
    """The work spent on the goal itself, before lower thresholds are tried."""
    first_threshold: float = 0.7
    """As a share of the goal."""
    threshold_step: float = 0.02
    """As a share of the goal. Smaller steps lose less when time runs out, and repeat more work."""
    gains_up_to_resources: int = 32
    """With this many resources or fewer, the search goes by marginal gains rather than multipliers…"""
    gains_from_gap: float = 0.004
    """…unless the gap is tighter than this, as that search rounds the mix."""
    milp_from_resources: int = 25
    """With this many resources, the MILP's cuts beat branching by multipliers…"""
    milp_up_to_plots: int = 600
    """…as long as the mix has no more plots than this."""
