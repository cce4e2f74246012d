"""Where annealing starts from, and the long search that a finished plan is judged by."""

from functools import partial

import numpy as np

from tpd_core.solvers.attacker.annealing import Runs, anneal
from tpd_core.solvers.attacker.tuning import THOROUGH_ANNEALING, AnnealingTuning
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.kernels.bit_sets import Words, one_bit_each
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.seeds import kernel_seed
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor

_CHAINS = 2  # whatever the processor, so that a seed gives one result
_KNOWN_STARTS = 200
_LEAST_WORK_A_RUN, _MOST_RUNS = 30_000, 20_000


def drawn_runs(
    graph: Graph, known: Words, work: int, tuning: AnnealingTuning, random: np.random.Generator
) -> Runs:
    """More runs than this much work allows, of varied heat and length, from known plots and single people."""
    count = 10 + min(work // _LEAST_WORK_A_RUN, _MOST_RUNS)
    plots = known[random.integers(len(known), size=count)]
    fresh = random.random(count) < tuning.fresh_starts
    plots[fresh] = one_bit_each(
        random.choice(np.flatnonzero(graph.required), fresh.sum()), len(graph.required)
    )
    heat, sweeps = (low * (high / low) ** random.random(count) for low, high in (tuning.heat, tuning.sweeps))
    return Runs(plots, heat, sweeps, np.zeros(count))


def search_thoroughly(
    upper: UpperBound, work: int, random: np.random.Generator, threads: ThreadPool, monitor: Monitor
) -> Words:
    """Anneal for this much work on each of two threads, and tell `upper` of the plots found."""
    graph, known, work = upper.graph, upper.worst(_KNOWN_STARTS), min(work, monitor.work_left // _CHAINS)
    chains = [drawn_runs(graph, known, work, THOROUGH_ANNEALING, random) for _ in range(_CHAINS)]
    tasks = [
        partial(anneal, graph, upper.searcher.exposure(), 0.0, runs, work, kernel_seed(random))
        for runs in chains
    ]
    with threads.running(tasks, monitor) as results:
        found = np.concatenate([plots for plots, _ in results])
    upper.add_plots(found)
    monitor.spend(_CHAINS * work)
    return found
