"""A tiny solve that uses every kernel of the caseload method."""

from tpd_core.game import Game
from tpd_core.network import Network, Person, Tie
from tpd_core.solution import SolveOptions
from tpd_core.solvers import fast
from tpd_core.solvers.caseloads.solver import run
from tpd_core.solvers.fast.kernels.preparing import Preparation
from tpd_core.solvers.monitor import Monitor


def _use_every_kernel() -> None:
    fast.prepare(None)
    game = Game(Network([Person(name) for name in "abc"], [Tie("a", "b"), Tie("b", "c")]), resources=1)
    run(game, SolveOptions("caseloads"), Monitor(time_limit=3600), None)


prepare = Preparation(_use_every_kernel)
