"""How plans fare if the capabilities were misjudged, or some ties were not seen."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from numbers import Real
from typing import Any

from tpd_core.analysis import misjudging
from tpd_core.analysis.comparison import OPTIMAL, SECONDS_EACH, Strategy
from tpd_core.analysis.sweep import SWEPT_BASELINES
from tpd_core.analysis.unseen_ties import with_unseen_ties
from tpd_core.baselines import baseline_plan, checked_baselines
from tpd_core.model.checks import check_kind, checked_chance, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.solution import Solution
from tpd_core.solvers import evaluate_repeatably
from tpd_core.solvers.monitor import CancelSignal

THETA, DRAWS = 0.2, 30


@dataclass(frozen=True)
class Draw:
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
    found = list(misjudged(solution, theta, draws, solution.options.seed, cancel, names, share))
    return Sensitivity(
        theta=theta,
        exact=bool(found) and all(draw.exact for draw in found),
        damages=spreads(found),
        complete=len(found) == draws and solution.stop_reason != "cancelled",
        missing=draws - len(found),
        unseen_ties=share,
    )


def check_errors(theta: float, draws: int) -> None:
    if not isinstance(theta, Real) or not 0 <= theta <= 1:
        raise InputError(f"The error θ is a fraction from 0 to 1, such as 0.2 for ±20%, not {theta!r}.")
    checked_count(draws, "The number of draws", least=1)


def checked_unseen_ties(share: object) -> float:
    return checked_chance(share, "The share of unseen ties")


def with_the_strongest(names: Sequence[str], judged: Iterable[Strategy]) -> tuple[str, ...]:
    """These baselines, after the two that did best on the network as it is known."""
    strongest = sorted(judged, key=lambda baseline: baseline.evaluation.damage)[:2]
    return tuple(dict.fromkeys([*(baseline.name for baseline in strongest), *names]))


def misjudged(
    solution: Solution,
    theta: float,
    draws: int = DRAWS,
    seed: int = 0,
    cancel: CancelSignal | None = None,
    baselines: Sequence[str] = SWEPT_BASELINES,
    unseen_ties: float = 0.0,
) -> Iterator[Draw]:
    """Keep every plan as it is, while each true capability is its estimate × a factor in [1 − θ, 1 + θ]."""
    check_errors(theta, draws)
    game = solution.game
    plans = {OPTIMAL: solution.plan} | {name: baseline_plan(game, name, seed) for name in baselines}
    for draw in range(draws):
        network = misjudging.misjudged(game.network, theta, seed, draw)
        truth = replace(game, network=with_unseen_ties(network, unseen_ties, seed, draw))
        judged = {
            name: evaluate_repeatably(truth, plan, SECONDS_EACH, cancel) for name, plan in plans.items()
        }
        if cancel is not None and cancel.is_set():
            return
        yield Draw(
            {name: found.damage for name, found in judged.items()}, all(e.exact for e in judged.values())
        )


def spreads(draws: Sequence[Draw]) -> dict[str, list[float]]:
    """Each strategy's damages, lowest first."""
    return {
        name: sorted(draw.damages[name] for draw in draws) for name in (draws[0].damages if draws else ())
    }
