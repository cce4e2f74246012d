"""The default method: a double oracle with compiled oracles, and exact searches for both players."""

from tpd_core.solvers.fast.evaluation import judge
from tpd_core.solvers.fast.solver import run
from tpd_core.solvers.fast.warm_up import prepare

__all__ = ["judge", "prepare", "run"]
