"""The default method: a double oracle with compiled oracles, and exact searches for both players."""

from tpd_core.solvers.fast.compiling import prepare
from tpd_core.solvers.fast.judging import judge
from tpd_core.solvers.fast.solver import run

__all__ = ["judge", "prepare", "run"]
