"""Solve a PuLP model within a monitor's limits, and report only what the solver proved."""

import math
import subprocess
import tempfile
import threading
import warnings
from dataclasses import dataclass
from pathlib import Path

import highspy
import pulp

from tpd_core.model.errors import InputError, SolverError
from tpd_core.model.solution import SolveOptions
from tpd_core.solvers.monitor import Monitor

# Solvers prune by absolute tolerances, so each MILP scales its objective to about this size.
OBJECTIVE_SIZE = 1e4

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.3
_STATUS = highspy.HighsModelStatus

# The better oracles have searched already, so HiGHS's heuristics are wasted. Both MILPs have weak
# relaxations, which many cheap nodes close sooner than strong branching and cuts do.
_MILP_SETTINGS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
}


@dataclass(frozen=True)
class Outcome:
    """`feasible`: the variables hold a solution. `bound`: it is proven that no objective is lower."""

    feasible: bool = False
    optimal: bool = False
    bound: float = -math.inf


class Backend:
    """The PuLP solver that was asked for. Every model that it is given minimises."""

    def __init__(self, options: SolveOptions, monitor: Monitor) -> None:
        self.name = _installed_name(options.lp_solver)
        self.monitor = monitor
        # Slack in a MILP's constraints loosens its bound, so it is kept well below the gap.
        self._tolerance = min(1e-6, max(1e-9, options.gap / 1000))

    def solve(self, model: pulp.LpProblem, cutoff: float = math.inf) -> Outcome:
        """Minimise. A MILP's search may skip whatever cannot get below `cutoff`."""
        if self.monitor.should_stop():
            return Outcome()
        if self.name == "HiGHS":
            return self._solve_with_highs(model, cutoff)
        try:
            solver = _pulp_solver(self.name, self.monitor.remaining)
            if isinstance(solver, pulp.COIN_CMD):
                self._run_cbc(model, solver)
            else:
                model.solve(solver)
        except (pulp.PulpSolverError, OSError) as error:
            raise SolverError(f"The solver {self.name} failed: {error}") from error
        # PuLP passes on no dual bound, and some of its solvers call a timed-out search optimal.
        if model.sol_status != pulp.LpSolutionOptimal or self.monitor.should_stop():
            return Outcome()
        return Outcome(True, True, model.objective.valueOrDefault())

    def _solve_with_highs(self, model: pulp.LpProblem, cutoff: float) -> Outcome:
        # HiGHS calls no callback during presolve or a root LP, so it runs where we can walk away.
        finished: list[highspy.Highs | Exception] = []

        def work() -> None:
            try:
                finished.append(self._run_highs(model, cutoff))
            except Exception as error:
                finished.append(error)

        thread = threading.Thread(target=work, name="HiGHS", daemon=True)
        thread.start()
        while thread.is_alive() and not self.monitor.should_stop():
            thread.join(_POLL_SECONDS)
        thread.join(_GRACE_SECONDS)
        if not finished:
            return Outcome()
        if isinstance(finished[0], Exception):
            raise SolverError(f"The solver HiGHS failed: {finished[0]!r}") from finished[0]
        return _read_highs(finished[0], model, cutoff)

    def _run_highs(self, model: pulp.LpProblem, cutoff: float) -> highspy.Highs:
        solver = pulp.HiGHS(msg=False, gapRel=0, gapAbs=0, mip_feasibility_tolerance=self._tolerance)
        solver.createAndConfigureSolver(model)
        solver.buildSolverModel(model)
        highs = model.solverModel
        if model.isMIP():
            highs.setOptionValue("objective_bound", cutoff)
            for option, value in _MILP_SETTINGS.items():
                highs.setOptionValue(option, value)
        else:
            tighten(highs)
        highs.setOptionValue("time_limit", self.monitor.remaining)
        obey(highs, self.monitor)
        if not self.monitor.should_stop():
            highs.run()
        return highs

    def _run_cbc(self, model: pulp.LpProblem, solver: pulp.COIN_CMD) -> None:
        """Start CBC ourselves: PuLP keeps no handle on the process, so it could not be stopped."""
        with tempfile.TemporaryDirectory(prefix="tpd-") as folder:
            source, answer = str(Path(folder, "model.mps")), str(Path(folder, "answer.txt"))
            variables, variable_names, row_names, _ = model.writeMPS(source, rename=1)
            settings = f"-sec {self.monitor.remaining + 1} -increment 1e-9 -primalT 1e-9 -dualT 1e-9"
            action = "-solve" if model.isMIP() else "-initialSolve"
            command = [solver.path, source, *settings.split(), action, "-printingOptions", "all"]
            silent = subprocess.DEVNULL
            with subprocess.Popen(
                [*command, "-solution", answer], stdin=silent, stdout=silent, stderr=silent
            ) as process:
                waiter = threading.Thread(target=process.wait)
                waiter.start()
                try:
                    while waiter.is_alive() and not self.monitor.should_stop():
                        waiter.join(_POLL_SECONDS)
                finally:
                    process.kill()
            if self.monitor.should_stop():
                return
            status, values, _, duals, _, solution_status = solver.readsol_MPS(
                answer, model, variables, variable_names, row_names
            )
        model.assignVarsVals(values)
        model.assignConsPi(duals)
        model.assignStatus(status, solution_status)


def tighten(highs: highspy.Highs) -> None:
    """Solve LPs accurately enough for the smallest gap that can be asked for."""
    highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
    highs.setOptionValue("dual_feasibility_tolerance", 1e-10)


def obey(highs: highspy.Highs, monitor: Monitor) -> None:
    """Have HiGHS stop when the monitor does."""

    def check(event: highspy.HighsCallbackEvent) -> None:
        if monitor.should_stop():
            event.interrupt()

    highs.cbSimplexInterrupt.subscribe(check)
    highs.cbMipInterrupt.subscribe(check)


def _read_highs(highs: highspy.Highs, model: pulp.LpProblem, cutoff: float) -> Outcome:
    """Read HiGHS itself, since PuLP reports a search that was cut short as optimal."""
    status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    optimal = status == _STATUS.kOptimal
    feasible = optimal or info.primal_solution_status == highspy.kSolutionStatusFeasible
    if feasible:
        values = solution.col_value
        for variable in model.variables():
            variable.varValue = values[variable.index]
    if not model.isMIP():
        if not optimal:
            return Outcome()
        for row, dual in zip(model.constraints(), solution.row_dual, strict=True):
            row.pi = dual
        return Outcome(True, True, info.objective_function_value)
    # Nothing beyond the cutoff was searched, so no bound goes further than the cutoff.
    if status in (_STATUS.kInfeasible, _STATUS.kObjectiveBound) and cutoff < math.inf:
        return Outcome(feasible, False, cutoff)
    if optimal or (status in (_STATUS.kTimeLimit, _STATUS.kInterrupt) and info.valid):
        return Outcome(feasible, optimal, min(info.mip_dual_bound, cutoff))
    return Outcome(feasible)


def _pulp_solver(name: str, seconds: float) -> pulp.LpSolver:
    with warnings.catch_warnings():
        # PuLP 3.3 warns that its bundled CBC leaves in version 4, which we do not allow.
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            return pulp.getSolver(name, msg=False, timeLimit=math.ceil(seconds), gapRel=0)
        except TypeError:
            return pulp.getSolver(name, msg=False, timeLimit=math.ceil(seconds))


def _installed_name(wanted: str) -> str:
    """PuLP's name for a solver, given in any case. "CBC" means whichever CBC is installed."""
    if str(wanted).lower() == "highs":
        return "HiGHS"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        installed: list[str] = pulp.listSolvers(onlyAvailable=True)
    spellings = ("pulp_cbc_cmd", "coin_cmd") if str(wanted).lower() == "cbc" else (str(wanted).lower(),)
    for name in installed:
        if name.lower() in spellings:
            return name
    raise InputError(f"No PuLP solver named {wanted!r} is installed. Choose from: {', '.join(installed)}.")
