"""A tiny solve that uses every kernel of the caseload method."""

from tpd_core.model.solution import SolveOptions
from tpd_core.solvers import fast
from tpd_core.solvers.closed_form.solver import run
from tpd_core.solvers.kernels.preparing import Preparation, tiny_game
from tpd_core.solvers.monitor import Monitor


def _use_every_kernel(detection: float) -> None:
    game = tiny_game(detection)
    fast.prepare(None, game.detection_is_certain)
    run(game, SolveOptions("caseloads"), Monitor(time_limit=3600), None)


prepare = Preparation(_use_every_kernel)
