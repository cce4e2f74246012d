"""The plan beside the baselines and the analyst's own list, each judged by its own worst plot."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from tpd_core.base_plan import BasePlan
from tpd_core.baselines import BASELINES, FAMILIAR_BASELINES
from tpd_core.baselines.plans import ArbitraryPlan, SampledPlan
from tpd_core.baselines.shuffling import shuffled_sample
from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solution import Evaluation, Solution
from tpd_core.solvers import evaluate
from tpd_core.solvers.monitor import CancelSignal

OPTIMAL, OWN_LIST = "optimal", "own-list"
# The search for one baseline's worst plot, in every command and page, so that their figures agree.
SECONDS_EACH = 2.0
_TOLERATED_OVERSTATEMENT = 1.05


@dataclass(frozen=True)
class Strategy:
    """A judged plan, and what limits the judgement.

    `arbitrary`: its score cannot tell people apart. `sampled`: the plan is a sample of the rule's watch
    lists. `overstated`: that sample makes the rule look clearly worse than a second sample does.
    """

    name: str
    label: str
    evaluation: Evaluation
    note: str = ""
    arbitrary: bool = False
    sampled: bool = False
    overstated: bool = False

    @classmethod
    def of(cls, solution: Solution) -> "Strategy":
        return cls(OPTIMAL, "This plan", solution)

    def to_dict(self) -> dict[str, Any]:
        figures = Evaluation.to_dict(self.evaluation)
        return {
            "name": self.name,
            "label": self.label,
            "exact": self.evaluation.exact,
            "note": self.note,
            **figures,
            "arbitrary": self.arbitrary,
            "sampled": self.sampled,
            "overstated": self.overstated,
        }


def judge_baselines(
    game: Game,
    names: Iterable[str] = tuple(BASELINES),
    *,
    seed: int = 0,
    seconds_each: float = SECONDS_EACH,
    cancel: CancelSignal | None = None,
) -> Iterator[Strategy]:
    """Each baseline as it is judged. Once cancelled, the rest are left out, and so is one half judged."""
    for name in names:
        if cancel is not None and cancel.is_set():
            return
        made = BASELINES[name].make(game, seed)
        found = evaluate(game, made.plan, time_limit=seconds_each, cancel=cancel)
        if not found.exact and cancel is not None and cancel.is_set():
            return
        sampled = isinstance(made, SampledPlan)
        yield Strategy(
            name,
            BASELINES[name].label,
            found,
            made.note,
            arbitrary=isinstance(made, ArbitraryPlan),
            sampled=sampled,
            overstated=sampled and _is_overstated(game, found, seed),
        )


def _is_overstated(game: Game, found: Evaluation, seed: int) -> bool:
    """Whether the worst plots owe their damage to gaps in this sample, which another would not have."""
    second = shuffled_sample(game, np.array(list(found.plan.coverage.values())), seed + 1)
    repeated = max(plot.payoff * second.survival(game.flags(plot.members)) for plot in found.worst_plots)
    return found.damage > _TOLERATED_OVERSTATEMENT * repeated


def likely_strongest_first(names: Iterable[str]) -> tuple[str, ...]:
    """The order to judge in, so that a comparison that is unfinished misleads least."""
    return tuple(
        sorted(names, key=lambda name: (name not in FAMILIAR_BASELINES, not name.endswith("-shuffled")))
    )


def unjudged(baselines: Iterable[Strategy]) -> list[str]:
    """The names of the baselines that are not among these."""
    judged = {baseline.name for baseline in baselines}
    return [name for name in BASELINES if name not in judged]


def judge_own_list(game: Game, watch: Iterable[str], cancel: CancelSignal | None = None) -> Strategy:
    """Judge always watching these people. The list is taken as it is, with a note if it breaks the rules."""
    plan = Plan.from_lists(game.network, [(watch, 1.0)])
    return Strategy(
        OWN_LIST, "Always watch your own list", evaluate(game, plan, cancel=cancel), broken_rules(game, plan)
    )


def broken_rules(game: Game, plan: BasePlan) -> str:
    """How a plan differs from what the game allows, in words; empty if it does not."""
    (fewest, most), coverage, notes = plan.size_range, plan.coverage, []
    if most > game.list_size:
        notes.append(
            f"It watches {most} at a time, which is more than the resources allow ({game.list_size})."
        )
    elif fewest < game.list_size:
        notes.append(f"It leaves resources unused: it watches as few as {fewest}, of {game.list_size}.")
    if any(plan.survival(game.flags([person])) for person in game.must_watch):
        notes.append("It leaves out someone who must be watched.")
    if any(coverage[person] for person in game.cannot_watch):
        notes.append("It includes someone who cannot be watched.")
    return " ".join(notes)


def ranked(solution: Solution, others: Iterable[Strategy]) -> list[Strategy]:
    """The plan and the others, least damage first."""
    return sorted([Strategy.of(solution), *others], key=lambda strategy: strategy.evaluation.damage)


def coverage_shifts(before: BasePlan, after: BasePlan) -> list[tuple[str, float]]:
    """Each person's coverage under `after` less that under `before`, from largest rise to largest fall."""
    people, old, new = dict.fromkeys(after.ids + before.ids), before.coverage, after.coverage
    shifts = [(person, new.get(person, 0) - old.get(person, 0)) for person in people]
    return sorted(shifts, key=lambda shift: -shift[1])
