"""The worst plots against a plan of watch lists."""

from functools import partial

import numpy as np

from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import Evaluation
from tpd_core.solvers.attacker.judging import graph_including, judge, singles
from tpd_core.solvers.fast.attacker.list_plan_search import ListPlanSearch
from tpd_core.solvers.fast.attacker.tabu_search import find_plots
from tpd_core.solvers.fast.tuning import tuning_for
from tpd_core.solvers.kernels.bit_sets import StopFlag, Words
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.monitor import Monitor

_SINGLE_STARTS, _LARGE_STARTS, _MOVES = 60, 30, 8  # of the first tabu search


def search_against(graph: Graph, plan: BasePlan) -> ListPlanSearch:
    assert isinstance(plan, Plan)
    return ListPlanSearch(graph, plan)


def evaluate_plan(game: Game, plan: Plan, monitor: Monitor, including: str | None = None) -> Evaluation:
    searcher = ListPlanSearch(graph_including(game, including), plan)
    return judge(game, searcher, tuning_for(game).upper_bound, monitor, partial(_tabu_search, searcher))


def _tabu_search(searcher: ListPlanSearch, work: int, stop: StopFlag) -> Words:
    graph, alone = searcher.graph, singles(searcher.graph)
    lists_a_step = 16 if graph.detection_is_certain else 4
    work_a_start = (
        4 * _MOVES * (len(graph.required) * len(searcher.plan) // lists_a_step + 10 * len(graph.neighbour))
    )
    empty = np.zeros((min(_LARGE_STARTS, 1 + work // (1 + work_a_start)), alone.shape[1]), dtype=np.uint64)
    starts = np.concatenate([alone[:: 1 + len(graph.required) // _SINGLE_STARTS], empty])
    found, damages = find_plots(
        searcher.graph, searcher.watchers, searcher.weights, 0.0, starts, _MOVES, 0, stop
    )
    return found[damages > 0]
