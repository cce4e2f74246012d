"""Every method of solving the game, behind one `solve()`."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from itertools import compress

from tpd_core.model.arrays import Flags
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.plans.lists import Plan
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation, Solution, SolveOptions
from tpd_core.model.teams import NO_TEAMS, Teams
from tpd_core.solvers import bottleneck
from tpd_core.solvers.monitor import CancelSignal, Monitor, ProgressCallback, WorkMonitor

# Each method's package, imported on first use: loading Numba or PuLP takes a moment.
METHODS = {
    "fast": "fast",
    "auto": "auto",
    "determinantal": "closed_form",
    "caseloads": "closed_form",
    "do-tpd": "paper",
    "do-tpd-single": "paper",
    "do-tpd-random": "paper",
    "do-tpd-appro": "paper",
    "full-lp": "paper",
}
_RICHEST_PLOT_SECONDS = 2.0


def solve(
    game: Game,
    *,
    method: str = SolveOptions.method,
    gap: float = SolveOptions.gap,
    time_limit: float = SolveOptions.time_limit,
    seed: int = SolveOptions.seed,
    lp_solver: str = SolveOptions.lp_solver,
    warm_start: Solution | None = None,
    progress: ProgressCallback | None = None,
    cancel: CancelSignal | None = None,
    stop_when_settled: bool = False,
    teams: Teams = NO_TEAMS,
) -> Solution:
    """Find the plan that leaves the attacker's best response least damaging.

    However the solve ends, it returns a valid plan with valid bounds. One seed and warm start give
    one plan, unless time runs short.

    Parameters:
        game: The network and its rules.
        method: "fast" for the best mix of watch lists; "determinantal" for a plan that is a few
            percent worse, and whose worst case can be proven with few teams; "auto" for whichever of
            those has the lower proven worst case; "caseloads" for a caseload a team; or one of the
            paper's methods.
        gap: The solve ends once the plan is proven to be this close to the best possible.
        time_limit: In seconds. Compiling is not counted.
        seed: Another seed gives another, equally good plan.
        lp_solver: The PuLP solver that the paper's methods use.
        warm_start: A solution of any similar game. From one of this very game, with the same seed,
            the solve goes on where that left off.
        progress: Called with a `Progress`, many times a second.
        cancel: The solve ends soon after this is set.
        stop_when_settled: End early if the plan has settled and a closer proof is out of reach.
        teams: The teams' names and pinned people, for "caseloads".

    Returns:
        The plan, its worst plots, and what is proven.

    >>> from tpd_core import Network, Person
    >>> solution = solve(Game(Network([Person("a", 3), Person("b", 1)]), resources=1), gap=1e-6)
    >>> solution.status, round(solution.damage, 4), round(solution.plan.coverage["a"], 4)
    ('proven', 0.75, 0.75)
    """
    options = SolveOptions(method, gap, time_limit, seed, lp_solver, teams)
    return solve_with(
        game,
        options,
        warm_start=warm_start,
        progress=progress,
        cancel=cancel,
        stop_when_settled=stop_when_settled,
    )


def solve_with(
    game: Game,
    options: SolveOptions,
    *,
    warm_start: Solution | None = None,
    progress: ProgressCallback | None = None,
    cancel: CancelSignal | None = None,
    stop_when_settled: bool = False,
) -> Solution:
    """`solve()`, for callers that hold their options as one value."""
    check_kind(game, Game, "What is solved")
    if warm_start is not None:
        check_kind(warm_start, Solution, "A warm start")
    if options.method not in METHODS:
        raise InputError(f"There is no method {options.method!r}. Choose from: {', '.join(METHODS)}.")
    if options.method.startswith("do-tpd") and not game.detection_is_certain:
        raise InputError(
            f"The method {options.method} needs a detection chance of 100% for everyone: "
            "use auto, fast, caseloads or full-lp."
        )
    if options.method.startswith("do-tpd") and game.limits_plots:
        raise InputError(
            f"The method {options.method} takes no largest plot: use auto, fast, caseloads or full-lp."
        )
    # A method looks only at the plots that hold someone who can be detected.
    seconds = min(_RICHEST_PLOT_SECONDS, options.time_limit / 10)
    untouchable = None if game.detectable.all() else richest_plot(game, ~game.detectable, seconds, cancel)
    if untouchable and not game.watchable.any():
        return bottleneck.solution_with_nobody_to_watch(untouchable, game, options)
    method = import_module(f"{__name__}.{METHODS[options.method]}")
    method.prepare(progress, game.detection_is_certain)
    if untouchable and progress:
        progress = bottleneck.progress_with(untouchable, progress)
    monitor = Monitor(options.time_limit, cancel, progress, stop_when_settled)
    solution: Solution = method.run(game, options, monitor, warm_start)
    return bottleneck.solution_with(untouchable, solution) if untouchable else solution


def evaluate(
    game: Game,
    plan: BasePlan,
    *,
    time_limit: float = 10.0,
    including: str | None = None,
    progress: ProgressCallback | None = None,
    cancel: CancelSignal | None = None,
) -> Evaluation:
    """Judge any plan by the attacker's best response to it.

    Parameters:
        game: The network and its rules. The plan need not obey them.
        plan: It may have been made for another network: newcomers then go unwatched.
        time_limit: In seconds.
        including: Count only the plots that hold the person with this id.
        progress: Told if the solver has to be compiled.
        cancel: The search ends soon after this is set.

    Returns:
        The worst plots found. If the search was cut short, `damage` is only "at least" and `exact`
        is false. The `upper_bound` is proven either way.

    >>> from tpd_core import Network, Person, Plan
    >>> game = Game(Network([Person("a", 3), Person("b", 1)]), resources=1)
    >>> evaluate(game, Plan.from_lists(game.network, [(["a"], 1.0)])).best_response.members
    ('b',)
    """
    check_kind(game, Game, "The game")
    check_kind(plan, BasePlan, "The plan")
    seconds = SolveOptions(time_limit=time_limit).time_limit
    return _judge(game, plan, lambda: Monitor(seconds, cancel, progress), including, progress)


def evaluate_repeatably(
    game: Game,
    plan: BasePlan,
    seconds: float,
    cancel: CancelSignal | None = None,
    including: str | None = None,
) -> Evaluation:
    """`evaluate()` with about this many seconds' worth of work, so a busy computer gives the same figures."""
    return _judge(game, plan, lambda: WorkMonitor(seconds, cancel), including)


def richest_plot(
    game: Game, among: Flags, seconds: float = _RICHEST_PLOT_SECONDS, cancel: CancelSignal | None = None
) -> Evaluation:
    """The worst plot of these people when nobody is watched. Only a largest plot makes that a search."""
    network, nobody = game.network, Plan.from_lists(game.network, [((), 1.0)])
    if not game.limits_plots:
        group, payoffs = game.groups(among)
        plot = Plot.against(game, nobody, group == max(group[among], key=payoffs.__getitem__))
        return Evaluation(plan=nobody, worst_plots=(plot,), upper_bound=plot.damage)
    ties = compress(network.ties, among[network.tie_ends].min(axis=1))
    theirs = Game(
        Network(compress(network.people, among), ties), 0, game.delta, largest_plot=game.largest_plot
    )
    return evaluate_repeatably(theirs, nobody, seconds, cancel)


def _judge(
    game: Game,
    plan: BasePlan,
    start_clock: Callable[[], Monitor],
    including: str | None,
    progress: ProgressCallback | None = None,
) -> Evaluation:
    searched = plan = plan.on(game.network)
    if game.limits_plots and plan.list_count == 1:
        # As caseloads of one person each, it gets the search that can put a price on places.
        ((watch, _),) = plan.likeliest_lists(1)
        searched = CaseloadPlan.from_caseloads(game.network, {person: {person: 1.0} for person in watch})
    method = import_module(f"{__name__}.{'closed_form' if searched.has_closed_form else 'fast'}")
    method.prepare(progress, game.detection_is_certain)
    evaluation: Evaluation = method.evaluate_plan(game, searched, start_clock(), including)
    return replace(evaluation, plan=plan)
