"""The methods of Wang, Yin and An (AAAI 2016), one algorithm a module. docs/paper.md has the map."""

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.solvers.monitor import Monitor, ProgressCallback
from tpd_core.solvers.paper.backend import Backend
from tpd_core.solvers.paper.double_oracle import VARIANTS, DoubleOracle
from tpd_core.solvers.paper.full_lp import full_lp


def prepare(progress: ProgressCallback | None, certain_detection: bool = True) -> None:
    """These methods compile nothing, so importing them is all the preparation that they need."""


def run(game: Game, options: SolveOptions, monitor: Monitor, warm_start: Solution | None) -> Solution:
    backend = Backend(options, monitor)
    if options.method == "full-lp":
        return full_lp(game, options, backend)
    return DoubleOracle(game, options, VARIANTS[options.method], backend).solve(warm_start)
