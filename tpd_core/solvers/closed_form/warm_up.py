"""Tiny solves that use every kernel for plans in closed form."""

from tpd_core.model.solution import SolveOptions
from tpd_core.solvers import fast
from tpd_core.solvers.closed_form.caseloads.tuning import CaseloadTuning
from tpd_core.solvers.closed_form.descending.tuning import Phase
from tpd_core.solvers.closed_form.determinantal.tuning import DeterminantalTuning
from tpd_core.solvers.closed_form.solver import run
from tpd_core.solvers.closed_form.tuning import Tuning
from tpd_core.solvers.kernels.preparing import Preparation, tiny_game
from tpd_core.solvers.monitor import Monitor

_ONCE = Phase(1, rate=(0.1, 0.1), sharpness=(10, 10))
_BRIEFLY = Tuning(
    CaseloadTuning(fixed=_ONCE, polishing=_ONCE),
    DeterminantalTuning(from_nothing=_ONCE, at_length=_ONCE, polishing=_ONCE),
    lower_bound_seconds=0,
)


def _use_every_kernel(detection: float) -> None:
    game = tiny_game(detection)
    fast.prepare(None, game.detection_is_certain)
    for method in ("caseloads", "determinantal"):
        run(game, SolveOptions(method), Monitor(time_limit=3600), None, _BRIEFLY)


prepare = Preparation(_use_every_kernel)
