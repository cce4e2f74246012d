"""Carry out one run: make its game, make the plan, and judge it."""

import time
from importlib import import_module

from tpd_core.analysis.experiments.study import Result, Run
from tpd_core.analysis.misjudging import misjudged
from tpd_core.baselines import baseline_plan
from tpd_core.formats import load_sample
from tpd_core.generators import FAMILIES, random_network
from tpd_core.model.errors import InputError, TPDError
from tpd_core.model.game import Game
from tpd_core.solvers import METHODS, evaluate, solve
from tpd_core.solvers.monitor import CancelSignal


def load_solvers() -> None:
    """Import and compile ahead of the runs, so that no run's time includes it."""
    for package in sorted(set(METHODS.values())):
        import_module(f"tpd_core.solvers.{package}").prepare(None)


def measure(run: Run, cancel: CancelSignal | None = None) -> Result:
    """The run's result. Whatever goes wrong is a result too, so that the study can go on."""
    try:
        return _measure(run, cancel)
    except InputError as error:
        return Result(run, "refused", note=str(error))
    except Exception as error:
        return Result(run, "failed", note=str(error) if isinstance(error, TPDError) else repr(error))


def _measure(run: Run, cancel: CancelSignal | None) -> Result:
    is_random = run.network in FAMILIES
    network = random_network(run.network, run.size, run.seed) if is_random else load_sample(run.network)
    believed = Game(misjudged(network, run.error, run.seed), run.resources, run.delta)
    if run.strategy in METHODS:
        solution = solve(
            believed,
            method=run.strategy,
            gap=run.gap,
            time_limit=run.time_limit,
            seed=run.seed,
            cancel=cancel,
        )
        plan, seconds = solution.plan, solution.seconds
        if solution.stop_reason == "time_limit":
            return Result(run, "timeout", seconds)
        # Appro ends by running out of ideas. For any other method, that is a failure.
        if not solution.proven and (run.strategy, solution.stop_reason) != ("do-tpd-appro", "stalled"):
            return Result(run, "failed", seconds, note=f"The solve ended unproven: {solution.stop_reason}.")
    else:
        started = time.perf_counter()
        plan = baseline_plan(believed, run.strategy, seed=run.seed)
        seconds = time.perf_counter() - started
    judged = evaluate(Game(network, run.resources, run.delta), plan, time_limit=run.time_limit, cancel=cancel)
    return Result(run, "done", seconds, judged.damage, judged.exact)
