"""TPD: plan whom to monitor in a covert network. `__all__` is the public API."""

from tpd_core.errors import InputError, SolverError, TPDError
from tpd_core.formats import (
    AmbiguousFile,
    ReadOptions,
    export_network,
    from_networkx,
    read_network,
    to_networkx,
)
from tpd_core.game import Game
from tpd_core.network import Network, Person, Tie
from tpd_core.plan import Plan, Plot
from tpd_core.solution import Evaluation, Solution
from tpd_core.solvers import evaluate, solve
from tpd_core.solvers.monitor import Progress

__all__ = [
    "AmbiguousFile",
    "Evaluation",
    "Game",
    "InputError",
    "Network",
    "Person",
    "Plan",
    "Plot",
    "Progress",
    "ReadOptions",
    "Solution",
    "SolverError",
    "TPDError",
    "Tie",
    "evaluate",
    "export_network",
    "from_networkx",
    "read_network",
    "solve",
    "to_networkx",
]
