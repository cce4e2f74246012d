"""The plan beside the baselines and the analyst's own list, each judged by its own worst plot."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from tpd_core.analysis.packing import Packing, pack_evaluation, unpack_evaluation
from tpd_core.analysis.solving import plan_key
from tpd_core.analysis.steps import Loop, Runner, Step
from tpd_core.baselines import BASELINES, FAMILIAR_BASELINES, FIXED_CYCLES, checked_baselines
from tpd_core.baselines.fixed_list import every_fixed_list_allows_more
from tpd_core.baselines.plans import ArbitraryPlan, NotedPlan, SampledPlan
from tpd_core.baselines.shuffling import shuffled_sample
from tpd_core.model.checks import check_kind, checked_items
from tpd_core.model.game import Game
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.plans.lists import Plan
from tpd_core.model.plots import Plot
from tpd_core.model.solution import ROUNDING, Evaluation, Solution
from tpd_core.solvers import evaluate_repeatably
from tpd_core.solvers.monitor import CancelSignal
from tpd_core.solvers.plot_search import search_briefly

OPTIMAL, OWN_LIST = "optimal", "own-list"
TODAYS_LIST = "Today's watch list"
# Seconds' worth of work for the search against a rival, and against a plan that is asked about by itself.
SECONDS_EACH, SECONDS_ALONE = 2.0, 10.0
# More seldom finds a worse plot. It goes on the upper bound, which screens do not show for a rival.
SECONDS_FOR_SCREENS = 0.2
_TOLERATED_OVERSTATEMENT = 1.05
_TITLE, _SECONDS_TO_FIND = "Judging the usual rankings", 2.0
_SLOWEST = "best-fixed"


@dataclass(frozen=True)
class Strategy:
    """A judged plan, and what limits the judgement.

    Attributes:
        name: "optimal" for the solution's plan, and otherwise a baseline's name.
        label: The rule, in words.
        evaluation: The plan, its worst plots and its damage.
        note: What a reader should know about how the plan was made.
        arbitrary: Its score cannot tell people apart.
        sampled: The plan is a sample of the rule's watch lists.
        overstated: That sample makes the rule look clearly worse than a second sample does.
        beats: If it was sought as the strongest, the names of the baselines that did no better.

    >>> from tpd_core import Game, compare, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> compare(solution, ["DCP"]).baselines[0].label
    'Always watch the best connected (DCP)'
    """

    name: str
    label: str
    evaluation: Evaluation
    note: str = ""
    arbitrary: bool = False
    sampled: bool = False
    overstated: bool = False
    beats: tuple[str, ...] = ()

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


@dataclass(frozen=True)
class Comparison:
    """A solution beside the baselines, as `compare` makes it.

    Attributes:
        solution: The plan that the others are set against.
        baselines: Those that were judged, in the order that they were asked for.
        missing: The names of those that were not, because the work was cancelled.
        today: The judgement of today's watch list, if one was given.

    >>> from tpd_core import Game, compare, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> [strategy.name for strategy in compare(solution, ["DCP", "random"]).ranking]
    ['optimal', 'random', 'DCP']
    """

    solution: Solution
    baselines: tuple[Strategy, ...]
    missing: tuple[str, ...] = ()
    today: Strategy | None = None

    @property
    def ranking(self) -> list[Strategy]:
        """The plan, the baselines and any list of today's, least damage first."""
        return ranked(self.solution, filter(None, (*self.baselines, self.today)))

    @property
    def complete(self) -> bool:
        """Whether none of the work was stopped, the solve included."""
        return not self.missing and self.solution.stop_reason != "cancelled"

    def to_dict(self) -> dict[str, Any]:
        """The JSON form that the command line prints."""
        return {
            "status": self.solution.status,
            "lower_bound": self.solution.lower_bound,
            "largest_plot": self.solution.game.largest_plot,
            "strategies": [strategy.to_dict() for strategy in (Strategy.of(self.solution), *self.baselines)],
            "complete": self.complete,
            "missing": list(self.missing),
            "todays_list": self.today and self.today.to_dict(),
        }


def compare(
    solution: Solution,
    baselines: Iterable[str] | None = None,
    *,
    todays_list: Iterable[str] = (),
    cancel: CancelSignal | None = None,
) -> Comparison:
    """Judge the usual heuristics in a solution's game, each by its own worst plot.

    Parameters:
        solution: Its seed is also that of the baselines.
        baselines: Their names, such as "DCP" or "degree-shuffled". The default is all of them.
        todays_list: The ids of those who are watched now, such as a case's `watched_today`.
        cancel: Once it is set, the rest are left out. The likely strongest are judged first.

    Returns:
        The solution and the judged baselines.

    >>> from tpd_core import Game, compare, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> compare(solution).ranking[0].name
    'optimal'
    """
    check_kind(solution, Solution, "What is compared")
    names = checked_baselines(BASELINES if baselines is None else baselines)
    watched = checked_items(todays_list, TODAYS_LIST)
    loop = Loop(cancel)
    today = loop.do(todays_strategy(solution.game, watched)) if watched else None
    found = judge_baselines(loop, solution.game, names, solution.options.seed)
    judged = {baseline.name: baseline for baseline in found}
    return Comparison(
        solution,
        tuple(judged[name] for name in names if name in judged),
        tuple(name for name in names if name not in judged),
        today,
    )


def judge_baselines(
    run: Runner, game: Game, names: Iterable[str] = tuple(BASELINES), seed: int = 0
) -> list[Strategy]:
    """Those judged so far. The likely strongest go first, so that an unfinished comparison misleads least."""
    names = _likely_strongest_first(names)
    steps = [baseline_strategy(game, name, seed) for name in names]
    familiar = sum(name in FAMILIAR_BASELINES for name in names)
    return list(filter(None, run.do_each(_TITLE, steps, early=familiar)))


def find_strongest(run: Runner, game: Game, seed: int = 0) -> list[Strategy]:
    """The strongest baseline so far, watching at random, and any whose sample was too small to tell.

    A search can only raise a baseline's damage. So each gets a brief one, and only whichever then leads
    gets a full one, until a leader keeps its place.
    """
    glances = {name: _glance(game, name, seed) for name in _likely_strongest_first(BASELINES)}

    def work(loop: Loop) -> list[Strategy]:
        found: dict[str, Strategy] = {}
        searched: set[str] = set()

        def eliminate(names: Iterable[str]) -> list[Strategy]:
            found.update(
                (name, loop.work_or_recall(glances[name])) for name in names if not loop.is_cancelled
            )
            while not loop.is_cancelled and (due := {"random", _leader(found)} - searched):
                name = min(due)
                searched.add(name)
                found[name] = _searched(game, found[name], seed, SECONDS_FOR_SCREENS, loop)
            return _shown(found.values())

        # The best fixed list takes as long to make as all the other plans, and often cannot win.
        shown = eliminate(name for name in glances if name != _SLOWEST)
        if not loop.is_cancelled and every_fixed_list_allows_more(game, shown[0].evaluation.damage):
            return [replace(shown[0], beats=(*shown[0].beats, _SLOWEST)), *shown[1:]]
        return eliminate([_SLOWEST])

    packing = Packing(
        lambda shown: [_pack(game, rival) for rival in shown],
        lambda packed: [_unpack(game, seed, rival) for rival in packed],
    )
    step = Step(("strongest", game.key, seed), work, "Trying each simple rule", _SECONDS_TO_FIND, packing)
    (shown,) = run.do_each(_TITLE, [step], early=1)
    return shown or _shown(filter(None, (run.known(glance.key) for glance in glances.values())))


def strongest(baselines: Iterable[Strategy]) -> Strategy | None:
    """The baseline of least damage. Of several that tie, the plainest."""
    return min(
        baselines,
        key=lambda rival: (
            float(f"{rival.evaluation.damage:.9g}"),
            rival.arbitrary,
            rival.name in FIXED_CYCLES,
            rival.name != "random",
            rival.name not in FAMILIAR_BASELINES,
        ),
        default=None,
    )


def baseline_strategy(game: Game, name: str, seed: int = 0, seconds: float = SECONDS_EACH) -> Step[Strategy]:
    def work(loop: Loop) -> Strategy:
        glance = _glance(game, name, seed)
        return _searched(game, loop.known(glance.key) or glance.work(loop), seed, seconds, loop)

    packing = Packing(partial(_pack, game), partial(_unpack, game, seed))
    return Step(("baseline", game.key, name, seed, seconds), work, "", seconds / 2, packing)


def _likely_strongest_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name not in FAMILIAR_BASELINES, not name.endswith("-shuffled")))


def _leader(baselines: Mapping[str, Strategy]) -> str:
    return best.name if (best := strongest(baselines.values())) else "random"


def _shown(baselines: Iterable[Strategy]) -> list[Strategy]:
    others = {baseline.name: baseline for baseline in baselines}
    if (best := strongest(others.values())) is None:
        return []
    del others[best.name]
    kept = [other for other in others.values() if other.name == "random" or other.overstated]
    return [replace(best, beats=tuple(others)), *kept]


def _strategy(name: str, made: NotedPlan, found: Evaluation) -> Strategy:
    arbitrary, sampled = isinstance(made, ArbitraryPlan), isinstance(made, SampledPlan)
    return Strategy(name, BASELINES[name].label, found, made.note, arbitrary, sampled)


def _glance(game: Game, name: str, seed: int) -> Step[Strategy]:
    def work(loop: Loop) -> Strategy:
        made = BASELINES[name].make(game, seed)
        rival = _strategy(name, made, search_briefly(game, made.plan))
        return replace(rival, overstated=rival.sampled and _is_overstated(game, rival.evaluation, seed))

    return Step(("glance", game.key, name, seed), work)


def _searched(game: Game, glanced: Strategy, seed: int, seconds: float, loop: Loop) -> Strategy:
    found = evaluate_repeatably(game, glanced.evaluation.plan, seconds, loop.cancel)
    if (known := glanced.evaluation.best_response).damage > found.damage * (1 + ROUNDING):
        found = replace(found, worst_plots=(known, *found.worst_plots))
    overstated = glanced.sampled and not loop.is_cancelled and _is_overstated(game, found, seed)
    return replace(glanced, evaluation=found, overstated=overstated)


def _pack(game: Game, rival: Strategy) -> Any:
    found = rival.evaluation
    return [rival.name, found.plan.digest, pack_evaluation(game, found), rival.overstated, rival.beats]


def _unpack(game: Game, seed: int, packed: Any) -> Strategy:
    name, digest, evaluation, overstated, beats = packed
    made = BASELINES[name].make(game, seed)
    if made.plan.digest != digest:
        raise ValueError("This computer makes another plan, of which nothing is proven.")
    rival = _strategy(name, made, unpack_evaluation(game, made.plan, evaluation))
    return replace(rival, overstated=overstated, beats=tuple(beats))


def _is_overstated(game: Game, found: Evaluation, seed: int) -> bool:
    """Whether the worst plots owe their damage to gaps in this sample, which another would not have."""
    second = shuffled_sample(game, np.array(list(found.plan.coverage.values())), seed + 1)
    repeated = max(Plot.against(game, second, game.flags(plot.members)).damage for plot in found.worst_plots)
    return found.damage > _TOLERATED_OVERSTATEMENT * repeated


def unjudged(baselines: Iterable[Strategy]) -> list[str]:
    """The names of the baselines that are not among these."""
    judged = {name for baseline in baselines for name in (baseline.name, *baseline.beats)}
    return [name for name in BASELINES if name not in judged]


def judge_own_list(game: Game, watch: Iterable[str], cancel: CancelSignal | None = None) -> Strategy:
    """Judge always watching these people. The list is taken as it is, with a note if it breaks the rules."""
    plan = Plan.from_lists(game.network, [(watch, 1.0)])
    found = evaluate_repeatably(game, plan, SECONDS_ALONE, cancel)
    return Strategy(OWN_LIST, "Always watch your own list", found, broken_rules(game, plan))


def todays_strategy(game: Game, watch: Collection[str]) -> Step[Strategy]:
    def unpack(packed: Any) -> Strategy:
        plan = Plan.from_lists(game.network, [(watch, 1.0)])
        return Strategy(
            OWN_LIST, TODAYS_LIST, unpack_evaluation(game, plan, packed), broken_rules(game, plan)
        )

    return Step(
        (OWN_LIST, game.key, frozenset(watch)),
        lambda loop: replace(judge_own_list(game, watch, loop.cancel), label=TODAYS_LIST),
        "Judging today's list",
        packing=Packing(lambda today: pack_evaluation(game, today.evaluation), unpack),
    )


def old_plan_now(before: Solution, game: Game, called: str = "pinned plan") -> Step[Strategy]:
    """How an earlier plan fares, unchanged, in this game."""

    def work(loop: Loop) -> Strategy:
        plan = before.plan.on(game.network)
        evaluation = evaluate_repeatably(game, plan, SECONDS_ALONE, loop.cancel)
        return Strategy("old-plan", f"The {called}, kept as it was", evaluation, broken_rules(game, plan))

    return Step((called, plan_key(before), game.key), work, f"Judging the {called}")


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
    if game.shortlist is not None and any(coverage[person] for person in coverage.keys() - game.shortlist):
        notes.append("It includes someone who is not on the shortlist.")
    return " ".join(notes)


def ranked(solution: Solution, others: Iterable[Strategy]) -> list[Strategy]:
    """The plan and the others, least damage first."""
    return sorted([Strategy.of(solution), *others], key=lambda strategy: strategy.evaluation.damage)


def coverage_shifts(before: BasePlan, after: BasePlan) -> list[tuple[str, float]]:
    """Each person's coverage under `after` less that under `before`, from largest rise to largest fall."""
    people, old, new = dict.fromkeys(after.ids + before.ids), before.coverage, after.coverage
    shifts = [(person, new.get(person, 0) - old.get(person, 0)) for person in people]
    return sorted(shifts, key=lambda shift: -shift[1])
