"""TPD: plan whom to monitor in a covert network. `__all__` is the public API."""

from tpd_core.errors import InputError, SolverError, TPDError
from tpd_core.game import Game
from tpd_core.network import Network, Person, Tie
from tpd_core.plan import Plan, Plot
from tpd_core.solution import Evaluation, Solution
from tpd_core.solvers import evaluate, solve
from tpd_core.solvers.monitor import Progress

__all__ = [
    "Evaluation",
    "Game",
    "InputError",
    "Network",
    "Person",
    "Plan",
    "Plot",
    "Progress",
    "Solution",
    "SolverError",
    "TPDError",
    "Tie",
    "evaluate",
    "solve",
]
