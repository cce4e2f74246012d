"""How plans fare if the capabilities were misjudged."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from tpd_core.analysis import misjudging
from tpd_core.analysis.comparison import OPTIMAL, SECONDS_EACH
from tpd_core.analysis.sweep import SWEPT_BASELINES
from tpd_core.baselines import baseline_plan
from tpd_core.checks import checked_count
from tpd_core.errors import InputError
from tpd_core.solution import Solution
from tpd_core.solvers import evaluate
from tpd_core.solvers.monitor import CancelSignal

DRAWS = 30


@dataclass(frozen=True)
class Draw:
    """Each strategy's damage under one draw of the true capabilities; "at least" unless `exact`."""

    damages: Mapping[str, float]
    exact: bool


def check_errors(theta: float, draws: int) -> None:
    if not 0 <= theta <= 1:
        raise InputError(f"The error θ is a fraction from 0 to 1, such as 0.2 for ±20%, not {theta:g}.")
    checked_count(draws, "The number of draws", least=1)


def misjudged(
    solution: Solution,
    theta: float,
    draws: int = DRAWS,
    seed: int = 0,
    cancel: CancelSignal | None = None,
    baselines: Sequence[str] = SWEPT_BASELINES,
) -> Iterator[Draw]:
    """Keep every plan as it is, while each true capability is its estimate × a factor in [1 − θ, 1 + θ]."""
    check_errors(theta, draws)
    game = solution.game
    plans = {OPTIMAL: solution.plan} | {name: baseline_plan(game, name, seed) for name in baselines}
    for draw in range(draws):
        truth = replace(game, network=misjudging.misjudged(game.network, theta, seed, draw))
        judged = {
            name: evaluate(truth, plan, time_limit=SECONDS_EACH, cancel=cancel)
            for name, plan in plans.items()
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
