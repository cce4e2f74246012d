"""What a solve is asked for, and what it returns."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from tpd_core.model.checks import check_kind, checked_amount, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plots import MixedPlot, Plot
from tpd_core.model.teams import NO_TEAMS, Teams

AUTO, CASELOADS = "auto", "caseloads"  # methods

# Bounds this close, in relative terms, differ by rounding alone.
ROUNDING = 1e-9
# A library's tolerances can put a lower bound this far above an upper one.
_CROSSING = 1e-6

StopReason = Literal["gap_met", "time_limit", "cancelled", "stalled", "settled"]
"""Why a solve ended.

`stalled`: the method had nothing left to try, and the gap was not met. `settled`, only for a solve
that was asked to `stop_when_settled`: the plan had stopped improving, and a proof was out of reach.
"""


def _cross(lower: float, upper: float) -> bool:
    return not lower <= upper * (1 + _CROSSING)


def relative_gap(lower: float, upper: float) -> float:
    """(upper − lower) / upper, and 0 for a game in which no damage can be done.

    Bounds that cross cannot both be true, so they prove nothing: their gap is 1.
    """
    if _cross(lower, upper) or upper == math.inf:
        return 1.0
    return max(0.0, (upper - lower) / upper) if upper > 0 else 0.0


@dataclass(frozen=True)
class SolveOptions:
    """How to solve, as a solution or a case records it.

    Parameters:
        method: "fast", "auto", "determinantal", "caseloads", or one of the paper's methods.
        gap: The relative gap between the bounds that is close enough.
        time_limit: In seconds.
        seed: One seed gives one plan, unless time runs short.
        lp_solver: A PuLP solver, for the paper's methods only.
        teams: Names and pins, for the method "caseloads" only.

    >>> from tpd_core import SolveOptions
    >>> SolveOptions(gap=0.05).is_met(lower=96, upper=100)
    True
    """

    method: str = "fast"
    gap: float = 0.01
    time_limit: float = 60.0
    seed: int = 0
    lp_solver: str = "HiGHS"
    teams: Teams = NO_TEAMS

    def __post_init__(self) -> None:
        object.__setattr__(self, "gap", checked_amount(self.gap, "The gap"))
        object.__setattr__(self, "time_limit", checked_amount(self.time_limit, "The time limit"))
        object.__setattr__(self, "seed", checked_count(self.seed, "The seed"))
        check_kind(self.teams, Teams, "The teams")
        if self.gap >= 1:
            raise InputError(f"The gap is a fraction below 1, such as 0.01 for 1%, not {self.gap:g}.")

    @property
    def asks_for_caseloads(self) -> bool:
        """Whether the plan will have teams, so that `teams` applies."""
        return self.method == CASELOADS

    def fitting(self, game: Game) -> "SolveOptions":
        """These options, without the pins that this game cannot take."""
        return replace(self, teams=self.teams.fitting(game))

    def is_met(self, lower: float, upper: float) -> bool:
        return relative_gap(lower, upper) <= max(self.gap, ROUNDING)


class Bounds(NamedTuple):
    """A `Solution`'s three figures, for some of the plots only.

    Attributes:
        lower_bound: No plan holds those plots below this.
        damage: The worst of them that was found does this much.
        upper_bound: None of them does more.

    >>> from tpd_core import Game, Network, Person, solve
    >>> network = Network([Person("a", 9), Person("b", 2), Person("c", 2)])
    >>> solution = solve(Game(network, resources=1, cannot_watch=["a"]), gap=1e-6)
    >>> solution.damage, round(solution.other_plots.damage, 4)
    (9.0, 1.0)
    """

    lower_bound: float
    damage: float
    upper_bound: float


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """A plan, judged by the attacker's best response.

    The plan's true worst-case damage lies between `damage`, which a known plot reaches, and
    `upper_bound`.

    Attributes:
        plan: What was judged.
        worst_plots: The worst first. Never empty.
        upper_bound: It is proven that no plot does more.

    >>> from tpd_core import Game, Network, Person, Plan, evaluate
    >>> game = Game(Network([Person("a", 3), Person("b", 1)]), resources=1)
    >>> evaluate(game, Plan.from_lists(game.network, [(["b"], 1.0)]))
    <Evaluation: damage 3, upper bound 3>
    """

    plan: BasePlan
    worst_plots: tuple[Plot, ...]
    upper_bound: float

    def __repr__(self) -> str:
        # Names are sensitive, and a repr can end up in a log.
        return f"<Evaluation: damage {self.damage:.4g}, upper bound {self.upper_bound:.4g}>"

    @property
    def best_response(self) -> Plot:
        return self.worst_plots[0]

    @property
    def damage(self) -> float:
        return self.best_response.damage

    @property
    def exact(self) -> bool:
        """Whether it is proven that no plot does more than `damage`."""
        return relative_gap(self.damage, self.upper_bound) <= ROUNDING

    @property
    def people_ever_watched(self) -> int:
        """How many people the plan may ever watch."""
        return sum(share > 0 for share in self.plan.coverage.values())

    def to_dict(self) -> dict[str, Any]:
        """The JSON form that the command line prints."""
        return {
            "damage": self.damage,
            "upper_bound": self.upper_bound,
            "coverage": self.plan.coverage,
            "people_ever_watched": self.people_ever_watched,
            **self.plan.to_dict(),
            "best_response": {
                "members": list(self.best_response.members),
                "payoff": self.best_response.payoff,
                "detection_probability": self.best_response.detection_probability,
            },
        }


@dataclass(frozen=True, kw_only=True)
class Solution(Evaluation):
    """A plan for a game, with what is proven about it. A notebook shows its sentence and picture.

    Attributes:
        plan, worst_plots, upper_bound: As in an `Evaluation`.
        game, options: What was solved, and how.
        lower_bound: No plan holds the attacker below this.
        attacker_mix: Plots that, picked at these odds, do `lower_bound` against every watch list.
        seconds, stop_reason: How long the solve took, and why it ended.
        other_plots: Where some cannot be watched, or have a detection chance of 0, the figures for
            the plots that hold someone else. Those are what the plan minimises, as no plan touches the rest.

    >>> from tpd_core import Game, Network, Person, solve
    >>> solution = solve(Game(Network([Person("a", 3), Person("b", 1)]), resources=1), gap=1e-6)
    >>> solution
    <Solution watching 1 of 2: damage 0.75, bounds 0.75 to 0.75, proven>
    """

    game: Game
    options: SolveOptions
    lower_bound: float
    attacker_mix: tuple[MixedPlot, ...]
    seconds: float
    stop_reason: StopReason
    other_plots: Bounds | None = None

    def __repr__(self) -> str:
        return (
            f"<Solution watching {self.game.list_size} of {len(self.game.network)}: "
            f"damage {self.damage:.4g}, bounds {self.lower_bound:.4g} to {self.upper_bound:.4g}, "
            f"{self.status}>"
        )

    @property
    def bottleneck(self) -> Plot | None:
        """The worst plot, if watching can reveal none of its members: no more resources would help."""
        worst, game = self.best_response, self.game
        return worst if worst.damage and not (game.detectable & game.flags(worst.members)).any() else None

    @property
    def gap(self) -> float:
        contradicted = _cross(self.damage, self.upper_bound)
        return 1.0 if contradicted else relative_gap(self.lower_bound, self.upper_bound)

    @property
    def proven(self) -> bool:
        """Whether the bounds are as close as the solve was asked to bring them."""
        return self.gap <= max(self.options.gap, ROUNDING)

    @property
    def lacks_proof(self) -> bool:
        """Whether a proof is still owed. A closed form owes only its own worst case: its gap stays open."""
        if self.plan.has_closed_form:
            return not self.proven and not self.options.is_met(self.damage, self.upper_bound)
        return not self.proven

    @property
    def status(self) -> Literal["proven", "unproven"]:
        return "proven" if self.proven else "unproven"

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "stop_reason": self.stop_reason,
            "method": self.options.method,
            "resources": self.game.resources,
            "delta": self.game.delta,
            "detection": self.game.detection,
            "largest_plot": self.game.largest_plot,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "seconds": self.seconds,
            **super().to_dict(),
            "bottleneck": self.bottleneck and list(self.bottleneck.members),
            "other_plots": self.other_plots and self.other_plots._asdict(),
            "attacker_mix": [
                {"members": list(members), "probability": chance} for members, chance in self.attacker_mix
            ],
        }
