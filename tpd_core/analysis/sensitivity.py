"""How plans fare if the capabilities were misjudged, or some ties were not seen."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

from tpd_core.analysis.comparison import OPTIMAL, SECONDS_EACH, SECONDS_FOR_SCREENS, Strategy
from tpd_core.analysis.misjudging import misjudged
from tpd_core.analysis.packing import Packing
from tpd_core.analysis.solving import plan_key
from tpd_core.analysis.steps import Loop, Runner, Step
from tpd_core.analysis.sweep import SWEPT_BASELINES
from tpd_core.analysis.unseen_ties import with_unseen_ties
from tpd_core.baselines import BASELINES, baseline_plan, checked_baselines
from tpd_core.model.checks import check_kind, checked_chance, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Evaluation, Solution
from tpd_core.solvers import evaluate_repeatably
from tpd_core.solvers.monitor import CancelSignal
from tpd_core.solvers.plot_search import search_briefly
from tpd_core.solvers.work import QUICK_WORK

THETA, DRAWS = 0.2, 30

_Search = Callable[[Game, Loop], Evaluation]


class _Draw(NamedTuple):
    """Each strategy's damage under one draw of the true capabilities; "at least" unless `exact`."""

    damages: Mapping[str, float]
    exact: bool


@dataclass(frozen=True)
class Sensitivity:
    """How plans fare if the capabilities were misjudged, as `vary_estimates` finds it.

    Attributes:
        theta: How far off each capability could be.
        damages: For "optimal" and each baseline, the damage in each draw, lowest first.
        exact: False if a search was cut short, and then the damages are only "at least".
        missing: How many draws were not made, because the work was cancelled.
        complete: Whether none of the work was stopped, the solve included.
        unseen_ties: The ties that each draw added, as a share of the known ones.

    >>> from tpd_core import Game, read_network, solve, vary_estimates
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> list(vary_estimates(solution, draws=2, baselines=["DCP"]).damages)
    ['optimal', 'DCP']
    """

    theta: float
    exact: bool
    damages: Mapping[str, list[float]]
    complete: bool
    missing: int
    unseen_ties: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """The JSON form that the command line prints."""
        return asdict(self)


def vary_estimates(
    solution: Solution,
    theta: float = THETA,
    draws: int = DRAWS,
    *,
    baselines: Sequence[str] = SWEPT_BASELINES,
    cancel: CancelSignal | None = None,
    unseen_ties: float | str = 0.0,
) -> Sensitivity:
    """Judge the plan and the baselines, unchanged, when the true network differs from the estimates.

    Parameters:
        solution: Its seed is also that of the draws.
        theta: Each true capability is its estimate × a factor uniform in [1 − θ, 1 + θ].
        draws: How many sets of true capabilities to try.
        baselines: The names of those to judge beside the plan.
        cancel: Once it is set, the rest of the draws are left out.
        unseen_ties: Each draw also adds this share more ties, as 0.1 or "10%". Four in five are drawn in
            proportion to the contacts that two people share, and the rest between any two.

    Returns:
        Each strategy's damages. They are a sample, and no bound.

    >>> from tpd_core import Game, read_network, solve, vary_estimates
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> max(vary_estimates(solution, 0.2, draws=3).damages["optimal"]) <= 1.2 * solution.damage
    True
    """
    check_kind(solution, Solution, "What is varied")
    share, names = checked_unseen_ties(unseen_ties), checked_baselines(baselines)
    check_errors(theta, draws)
    game, seed = solution.game, solution.options.seed
    plans = {OPTIMAL: solution.plan} | {name: baseline_plan(game, name, seed) for name in names}
    searches = {name: partial(_search_fully, plan, SECONDS_EACH) for name, plan in plans.items()}
    return _try_draws(Loop(cancel), solution, theta, draws, share, searches)


def try_errors(
    run: Runner, solution: Solution, theta: float, rivals: Sequence[Strategy], unseen_ties: float
) -> Sensitivity:
    """`vary_estimates` for someone who is waiting, over the draws so far.

    A rival whose search could not finish on the known network gets annealing alone. If that errs, it
    flatters the rival, and not the plan.
    """
    searches: dict[str, _Search] = {OPTIMAL: partial(_search_fully, solution.plan, SECONDS_FOR_SCREENS)}
    for rival in rivals:
        plan, is_easy = rival.evaluation.plan, rival.evaluation.exact
        search = partial(_search_fully, plan, SECONDS_FOR_SCREENS) if is_easy else partial(_anneal, plan)
        searches[rival.name] = search
    return _try_draws(run, solution, theta, DRAWS, unseen_ties, searches)


def _search_fully(plan: BasePlan, seconds: float, truth: Game, loop: Loop) -> Evaluation:
    return evaluate_repeatably(truth, plan, seconds, loop.cancel)


def _anneal(plan: BasePlan, truth: Game, loop: Loop) -> Evaluation:
    return search_briefly(truth, plan, QUICK_WORK // 2)


def _try_draws(
    run: Runner,
    solution: Solution,
    theta: float,
    draws: int,
    unseen_ties: float,
    searches: Mapping[str, _Search],
) -> Sensitivity:
    game, seed = solution.game, solution.options.seed

    def judge(draw: int, loop: Loop) -> _Draw:
        network = misjudged(game.network, theta, seed, draw)
        truth = replace(game, network=with_unseen_ties(network, unseen_ties, seed, draw))
        judged = {name: search(truth, loop) for name, search in searches.items()}
        return _Draw({name: e.damage for name, e in judged.items()}, all(e.exact for e in judged.values()))

    key, packing = ("draw", plan_key(solution), theta, unseen_ties, *searches), Packing(list, _Draw._make)
    steps = [Step((key, draw), partial(judge, draw), "", 0.5, packing) for draw in range(draws)]
    title = "Trying other capabilities" + (" and ties" if unseen_ties else "")
    found: list[_Draw] = list(filter(None, run.do_each(title, steps)))
    names = found[0].damages if found else ()
    return Sensitivity(
        theta=theta,
        exact=bool(found) and all(draw.exact for draw in found),
        damages={name: sorted(draw.damages[name] for draw in found) for name in names},
        complete=len(found) == draws and solution.stop_reason != "cancelled",
        missing=draws - len(found),
        unseen_ties=unseen_ties,
    )


def check_errors(theta: float, draws: int) -> None:
    if not isinstance(theta, Real) or not 0 <= theta <= 1:
        raise InputError(f"The error θ is a fraction from 0 to 1, such as 0.2 for ±20%, not {theta!r}.")
    checked_count(draws, "The number of draws", least=1)


def checked_unseen_ties(share: object) -> float:
    return checked_chance(share, "The share of unseen ties")


def with_the_strongest(names: Sequence[str], judged: Iterable[Strategy]) -> tuple[str, ...]:
    """These baselines, after the two that did best on the network as it is known."""
    damages = {baseline.name: baseline.evaluation.damage for baseline in judged}
    strongest = sorted((name for name in BASELINES if name in damages), key=damages.__getitem__)[:2]
    return tuple(dict.fromkeys([*strongest, *names]))
