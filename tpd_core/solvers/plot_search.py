"""A quick search for damaging plots against a plan of any kind. It proves nothing."""

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation
from tpd_core.solvers import closed_form, fast
from tpd_core.solvers.attacker.annealing import anneal
from tpd_core.solvers.attacker.annealing_runs import drawn_runs
from tpd_core.solvers.attacker.judging import singles
from tpd_core.solvers.attacker.plan_search import PlanSearch
from tpd_core.solvers.attacker.tuning import AnnealingTuning
from tpd_core.solvers.kernels.bit_sets import pack, unpack
from tpd_core.solvers.kernels.graph import counting, damage_unit, graph_of
from tpd_core.solvers.kernels.seeds import kernel_seed
from tpd_core.solvers.work import QUICK_WORK

_TUNING = AnnealingTuning(heat=(0.005, 0.1), sweeps=(2, 30), fresh_starts=0.4)


def search_briefly(game: Game, plan: BasePlan, work: int = QUICK_WORK // 10) -> Evaluation:
    """The worst plot that annealing finds. The upper bound is only that of watching nobody."""
    nobody = np.zeros((0, len(game.network)), dtype=np.bool_)
    plots, _ = annealed_plots(game, plan, nobody, work, np.random.default_rng(0))
    worst = Plot.against(game, plan, plots[0] if len(plots) else game.flags(game.network.ids[:1]))
    return Evaluation(plan=plan, worst_plots=(worst,), upper_bound=max(game.richest_group, worst.damage))


def annealed_plots(
    game: Game, plan: BasePlan, starts: Flags, work: int, random: np.random.Generator
) -> tuple[Flags, Floats]:
    """Distinct plots with their damages, worst first, from these plots and from single people.

    `work` is roughly in nanoseconds, so a seed gives one result.
    """
    graph = graph_of(game)
    searcher: PlanSearch = (closed_form if plan.has_closed_form else fast).search_against(graph, plan)
    known = counting(graph, pack(starts))
    runs = drawn_runs(graph, known if len(known) else singles(graph), work, _TUNING, random)
    go_on = np.zeros(1, dtype=np.uint8)
    plots, damages = anneal(graph, searcher.exposure(), 0.0, runs, work, kernel_seed(random), go_on)
    firsts = np.unique(plots, axis=0, return_index=True)[1]
    order = firsts[np.argsort(-damages[firsts], kind="stable")]
    return unpack(plots[order], len(game.network)), damages[order] * damage_unit(game)
