"""The worst plots against any plan."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solution import Evaluation
from tpd_core.solvers.attacker.annealing_runs import search_thoroughly
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.fast.attacker.plan_search import ListPlanSearch, PlanSearch
from tpd_core.solvers.fast.attacker.tabu_search import find_plots
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING, QUICK_WORK, UpperBoundTuning, tuning_for
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words, one_bit_each
from tpd_core.solvers.kernels.graph import Graph, graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor

_SLACK_FOR_TIES = 1e-3
_SINGLE_STARTS, _LARGE_STARTS, _MOVES = 60, 30, 8  # of the first tabu search


def evaluate_plan(game: Game, plan: Plan, monitor: Monitor, including: str | None = None) -> Evaluation:
    searcher = ListPlanSearch(graph_including(game, including), plan)
    return judge(game, searcher, tuning_for(game).upper_bound, monitor, partial(_tabu_search, searcher))


def graph_including(game: Game, person: str | None) -> Graph:
    return graph_of(game, None if person is None else game.flags([person]))


def judge(
    game: Game,
    searcher: PlanSearch,
    thresholds: UpperBoundTuning,
    monitor: Monitor,
    first_plots: Callable[[StopFlag], Words] | None = None,
) -> Evaluation:
    """Heuristics come first, so that the exact search has a plot to beat from its start."""
    tuning, random = DEFAULT_TUNING, np.random.default_rng(0)

    def half_the_time() -> Monitor:
        return monitor.within(monitor.remaining / 2)

    with ThreadPool() as threads:
        upper = UpperBound(game, searcher, threads, _SLACK_FOR_TIES, thresholds)
        upper.add_plots(_singles(searcher.graph))
        if first_plots is not None:
            upper.add_plots(threads.run(first_plots, half_the_time()))
            upper.search(upper.aim, monitor, QUICK_WORK // 4)
        # Annealing can find far worse plots, and is needless only once the exact search has finished.
        for work in (tuning.few_teams.first_check, tuning.few_teams.evaluation_check):
            if not upper.finished:
                search_thoroughly(upper, work, tuning.few_teams.annealing, random, threads, half_the_time())
                upper.search(upper.aim, half_the_time(), QUICK_WORK)
        upper.tighten(monitor)
        if upper.finished:
            upper.search(upper.damage, monitor, budget=QUICK_WORK // 4 + 2 * upper.work)
        return upper.evaluation()


def _singles(graph: Graph) -> Words:
    return one_bit_each(np.flatnonzero(graph.required), len(graph.required))


def _tabu_search(searcher: ListPlanSearch, stop: StopFlag) -> Words:
    singles = _singles(searcher.graph)
    empty = np.zeros((_LARGE_STARTS, singles.shape[1]), dtype=np.uint64)
    starts = np.concatenate([singles[:: 1 + len(searcher.graph.required) // _SINGLE_STARTS], empty])
    found, damages = find_plots(
        searcher.graph, searcher.watchers, searcher.weights, 0.0, starts, _MOVES, 0, stop
    )
    return found[damages > 0]
