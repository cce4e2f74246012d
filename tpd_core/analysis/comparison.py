"""The plan beside the baselines and the analyst's own list, each judged by its own worst plot."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from tpd_core.baselines import BASELINES
from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solution import Evaluation, Solution
from tpd_core.solvers import evaluate
from tpd_core.solvers.monitor import CancelSignal

OPTIMAL, OWN_LIST = "optimal", "own-list"
SECONDS_EACH = 3.0


@dataclass(frozen=True)
class Strategy:
    name: str
    label: str
    evaluation: Evaluation
    note: str = ""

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
        }


def judge_baselines(
    game: Game,
    names: Iterable[str] = tuple(BASELINES),
    *,
    seed: int = 0,
    seconds_each: float = SECONDS_EACH,
    cancel: CancelSignal | None = None,
) -> Iterator[Strategy]:
    """Each baseline as it is judged. Once cancelled, the rest are left out."""
    for name in names:
        if cancel is not None and cancel.is_set():
            return
        plan, note = BASELINES[name].make(game, seed)
        yield Strategy(
            name, BASELINES[name].label, evaluate(game, plan, time_limit=seconds_each, cancel=cancel), note
        )


def judge_own_list(game: Game, watch: Iterable[str], cancel: CancelSignal | None = None) -> Strategy:
    """Judge always watching these people. The list is taken as it is, with a note if it breaks the rules."""
    plan = Plan.from_lists(game.network, [(watch, 1.0)])
    return Strategy(
        OWN_LIST, "Always watch your own list", evaluate(game, plan, cancel=cancel), broken_rules(game, plan)
    )


def broken_rules(game: Game, plan: Plan) -> str:
    """How a plan differs from what the game allows, in words; empty if it does not."""
    sizes, notes = plan.watched.sum(axis=1), []
    if sizes.max() > game.list_size:
        notes.append(
            f"It watches {sizes.max()} at a time, which is more than the resources allow ({game.list_size})."
        )
    elif sizes.min() < game.list_size:
        notes.append(f"It leaves resources unused: it watches as few as {sizes.min()}, of {game.list_size}.")
    if not plan.watched[:, game.forced].all():
        notes.append("It leaves out someone who must be watched.")
    if plan.watched[:, game.flags(game.cannot_watch)].any():
        notes.append("It includes someone who cannot be watched.")
    return " ".join(notes)


def ranked(solution: Solution, others: Iterable[Strategy]) -> list[Strategy]:
    """The plan and the others, least damage first."""
    return sorted([Strategy.of(solution), *others], key=lambda strategy: strategy.evaluation.damage)


def coverage_shifts(before: Plan, after: Plan) -> list[tuple[str, float]]:
    """Each person's coverage under `after` less that under `before`, from largest rise to largest fall."""
    people = dict.fromkeys(after.ids + before.ids)
    shifts = [(person, after.coverage.get(person, 0) - before.coverage.get(person, 0)) for person in people]
    return sorted(shifts, key=lambda shift: -shift[1])
