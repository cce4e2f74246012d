"""The worst plots against any plan."""

from functools import partial

import numpy as np

from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solution import Evaluation
from tpd_core.solvers.fast.attacker.annealing_runs import search_thoroughly
from tpd_core.solvers.fast.attacker.tabu_search import find_plots
from tpd_core.solvers.fast.attacker.upper_bound import UpperBound
from tpd_core.solvers.fast.kernels.bit_sets import one_bit_each
from tpd_core.solvers.fast.kernels.graph import graph_of
from tpd_core.solvers.fast.kernels.thread_pool import ThreadPool
from tpd_core.solvers.fast.tuning import DEFAULT_TUNING, QUICK_WORK
from tpd_core.solvers.monitor import Monitor

_SLACK_FOR_TIES = 1e-3


def evaluate_plan(game: Game, plan: Plan, monitor: Monitor, including: str | None = None) -> Evaluation:
    """A quick search first, so that the exact one has a plot to beat from its start."""
    graph, people = graph_of(game, None if including is None else game.flags([including])), len(game.network)
    singles = one_bit_each(np.flatnonzero(graph.required), people)
    starts = np.concatenate([singles[:: 1 + people // 60], np.zeros((30, singles.shape[1]), dtype=np.uint64)])
    tuning, random = DEFAULT_TUNING, np.random.default_rng(0)
    with ThreadPool() as threads:
        proof = UpperBound(game, graph, plan, threads, _SLACK_FOR_TIES, tuning.upper_bound)
        moves, seed = 8, 0
        search = partial(find_plots, graph, proof.watchers, proof.weights, 0.0, starts, moves, seed)
        found, damages = threads.run(search, monitor.within(monitor.remaining / 2))
        proof.add_plots(np.concatenate([singles, found[damages > 0]]))
        proof.search(proof.aim, monitor, QUICK_WORK // 4)
        # Annealing can find far worse plots, and is needless only once the exact search has finished.
        for work in (tuning.few_teams.first_check, tuning.few_teams.evaluation_check):
            if not proof.finished:
                search_thoroughly(
                    proof,
                    work,
                    tuning.few_teams.annealing,
                    random,
                    threads,
                    monitor.within(monitor.remaining / 2),
                )
                proof.search(proof.aim, monitor.within(monitor.remaining / 2), QUICK_WORK)
        proof.tighten(monitor)
        if proof.finished:
            proof.search(proof.damage, monitor, budget=QUICK_WORK // 4 + 2 * proof.work)
        return proof.evaluation()
