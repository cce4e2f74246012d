"""A tiny solve that uses every kernel of the fast method."""

import numpy as np

from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import SolveOptions
from tpd_core.solvers.defender.lower_bound import LowerBound
from tpd_core.solvers.defender.tuning import LowerBoundTuning
from tpd_core.solvers.fast.double_oracle import DoubleOracle
from tpd_core.solvers.fast.evaluation import evaluate_plan
from tpd_core.solvers.fast.solver import run
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING
from tpd_core.solvers.kernels.graph import graph_of
from tpd_core.solvers.kernels.preparing import Preparation, tiny_game
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor


def _use_every_kernel(detection: float) -> None:
    game = tiny_game(detection)
    graph, monitor = graph_of(game), Monitor(time_limit=3600)
    solution = run(game, SolveOptions(), monitor, None)
    evaluate_plan(game, Plan.from_lists(game.network, [(["a"], 1)]), monitor)
    stop = np.zeros(1, dtype=np.uint8)
    with ThreadPool() as threads:
        oracle = DoubleOracle(game, graph, 0.01, 0, solution, threads, DEFAULT_TUNING)
        oracle.play_round(monitor)
        oracle.attacker.annealing(oracle.restricted, 1)(stop)
        for by_either_search in (LowerBoundTuning(), LowerBoundTuning(gains_up_to_resources=0)):
            LowerBound(game, graph, by_either_search).tighten(*oracle.mix(), 2.0, 1, stop)
        oracle.restricted.match_regrets(1)
        if game.detection_is_certain:
            oracle.split_from_now_on(1.0, monitor)
            oracle.play_round(monitor)


prepare = Preparation(_use_every_kernel)
