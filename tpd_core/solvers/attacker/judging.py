"""The worst plots against a plan of any kind, and the bound on them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.solution import Evaluation
from tpd_core.solvers.attacker.annealing_runs import search_thoroughly
from tpd_core.solvers.attacker.plan_search import PlanSearch
from tpd_core.solvers.attacker.tuning import FIRST_CHECK, LONG_CHECK, UpperBoundTuning
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, one_bit_each
from tpd_core.solvers.kernels.graph import Graph, graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import QUICK_WORK

_SLACK_FOR_TIES = 1e-3


def graph_including(game: Game, person: str | None) -> Graph:
    return graph_of(game, None if person is None else game.flags([person]))


def judge(
    game: Game,
    searcher: PlanSearch,
    thresholds: UpperBoundTuning,
    monitor: Monitor,
    first_plots: Callable[[int, StopFlag], Words] | None = None,
) -> Evaluation:
    """Heuristics come first, so that the exact search has a plot to beat from its start.

    `first_plots` is a heuristic of the plan's own kind, which is given the work that it may do.
    """
    random = np.random.default_rng(0)

    def half_the_time() -> Monitor:
        return monitor.within(monitor.remaining / 2)

    with ThreadPool() as threads:
        upper = UpperBound(game, searcher, threads, _SLACK_FOR_TIES, thresholds)
        upper.add_plots(singles(searcher.graph))
        if first_plots is not None:
            upper.add_plots(threads.run(partial(first_plots, monitor.work_left // 4), half_the_time()))
            upper.search(upper.aim, monitor, QUICK_WORK // 4)
        # Annealing can find far worse plots, and is needless only once the exact search has finished.
        for work in (FIRST_CHECK, LONG_CHECK):
            if not upper.finished:
                search_thoroughly(upper, work, random, threads, half_the_time())
                upper.search(upper.aim, half_the_time(), QUICK_WORK)
        upper.tighten(monitor)
        if upper.finished:
            upper.search(upper.damage, monitor, budget=QUICK_WORK // 4 + 2 * upper.work)
        return upper.evaluation()


def singles(graph: Graph) -> Words:
    return one_bit_each(np.flatnonzero(graph.required), len(graph.required))
