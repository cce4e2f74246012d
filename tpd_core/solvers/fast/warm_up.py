"""Getting every kernel ready before a solve's clock starts."""

import threading

import numpy as np
from numba.core import event

from tpd_core.game import Game
from tpd_core.network import Network, Person, Tie
from tpd_core.solution import SolveOptions
from tpd_core.solvers.fast.defender.lower_bound import LowerBound
from tpd_core.solvers.fast.double_oracle import DoubleOracle
from tpd_core.solvers.fast.evaluation import evaluate_plan
from tpd_core.solvers.fast.kernels.graph import graph_of
from tpd_core.solvers.fast.kernels.thread_pool import ThreadPool
from tpd_core.solvers.fast.solver import run
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING, FEW_TEAMS_TUNING
from tpd_core.solvers.monitor import Monitor, Progress, ProgressCallback

_lock = threading.Lock()
_ready = threading.Event()
_compiling = threading.Event()


class _Announcer(event.Listener):
    """Numba raises this event when it really compiles, and not when it loads from its cache."""

    def __init__(self, progress: ProgressCallback | None) -> None:
        self._progress = progress

    def on_start(self, _: event.Event) -> None:
        if not _compiling.is_set():
            _compiling.set()
            _announce(self._progress)

    def on_end(self, _: event.Event) -> None:
        pass


def prepare(progress: ProgressCallback | None) -> None:
    """Load the kernels, or compile them and say so. Only the first call does any work."""
    if _ready.is_set():
        return
    if _compiling.is_set():
        _announce(progress)
    with _lock, event.install_listener("numba:compile", _Announcer(progress)):
        if not _ready.is_set():
            _use_every_kernel()
            _ready.set()


def _announce(progress: ProgressCallback | None) -> None:
    if progress is not None:
        progress(Progress("compiling", 0.0))


def _use_every_kernel() -> None:
    game = Game(Network([Person(name) for name in "abc"], [Tie("a", "b"), Tie("b", "c")]), resources=1)
    graph, monitor = graph_of(game), Monitor(time_limit=3600)
    solution = run(game, SolveOptions(), monitor, None)
    evaluate_plan(game, solution.plan, monitor)
    stop = np.zeros(1, dtype=np.uint8)
    with ThreadPool() as threads:
        oracle = DoubleOracle(game, graph, 0.01, 0, solution, threads, DEFAULT_TUNING)
        oracle.play_round(monitor)
        oracle.attacker.annealing(oracle.restricted, 1)(stop)
        for tuning in (DEFAULT_TUNING, FEW_TEAMS_TUNING):
            LowerBound(game, graph, tuning.lower_bound).tighten(*oracle.mix(), 2.0, 1, stop)
        oracle.split_from_now_on(1.0, monitor)
        oracle.play_round(monitor)
