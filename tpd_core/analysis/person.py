"""Why someone is watched: the facts in the case, what leaving them off costs, and the plots open to them."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

from tpd_core.analysis.columns import Columns
from tpd_core.analysis.comparison import SECONDS_ALONE
from tpd_core.analysis.shortlist import briefly, with_stand_in
from tpd_core.analysis.solving import plan_key, plan_like
from tpd_core.analysis.steps import Runner, Step
from tpd_core.analysis.sweep import brief_plan
from tpd_core.model.attributes import COMMUNITY
from tpd_core.model.case import Case
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.solution import Evaluation, Solution, SolveOptions
from tpd_core.solvers import evaluate_repeatably

# The attributes that a tie has if it was read from a log.
CONTACTS, FIRST_CONTACT, LAST_CONTACT = "contacts", "first contact", "last contact"
_MOST_GROUPINGS, _PEOPLE_A_GROUP = 3, 3


@dataclass(frozen=True)
class Facts:
    """What the case holds on someone, and anyone can check against the records. No plan is needed.

    `ties` has the strongest first, by the other person's id. `groups` counts those people by each column
    that sorts the network into groups.
    """

    person: Person
    ties: dict[str, Tie]
    groups: dict[str, dict[str, int]]
    better_connected: int


class Absence(NamedTuple):
    """The plan that never watches someone, and that with another in their place on the shortlist.

    Each is None until it is worked out. With no shortlist there is no second.
    """

    without: Solution | None = None
    replaced: Solution | None = None


def facts_about(network: Network, person: str) -> Facts:
    theirs = (tie for tie in network.ties if person in (tie.source, tie.target))
    ranked = sorted(theirs, key=lambda tie: (-tie.strength, -contacts_in(tie)))
    ties = {tie.target if tie.source == person else tie.source: tie for tie in ranked}
    columns, others = Columns(network), network.positions_of(ties)
    groupings = [
        column
        for column in map(columns.__getitem__, columns.attributes)
        if column.is_categorical and 1 < len(column.groups) <= len(network) / _PEOPLE_A_GROUP
    ]
    groups = {
        column.title: dict(Counter(filter(None, (column.texts[other] for other in others))).most_common())
        for column in groupings[:_MOST_GROUPINGS] or [columns[COMMUNITY]]
    }
    groups = {title: counts for title, counts in groups.items() if counts}
    return Facts(network.find(person), ties, groups, int((network.degrees > len(ties)).sum()))


def contacts_in(tie: Tie) -> int:
    """How often the two were in touch. 0 if the records do not say."""
    count = tie.attributes.get(CONTACTS)
    return count if type(count) is int else 0


def plots_with(solution: Solution, person: str) -> Step[Evaluation]:
    return Step(
        ("plots with", person, plan_key(solution)),
        lambda loop: evaluate_repeatably(solution.game, solution.plan, SECONDS_ALONE, loop.cancel, person),
        "Finding their plots",
    )


def without_watching(solution: Solution, person: str, options: SolveOptions) -> Step[Solution]:
    game = solution.game
    must_watch = tuple(other for other in game.must_watch if other != person)
    game = replace(game, must_watch=must_watch, cannot_watch=(*game.cannot_watch, person))
    title = "Solving without watching them"
    if game.shortlist is None and solution.plan.has_closed_form:
        return brief_plan(solution, game, options)._replace(title=title)
    return plan_like(solution, game, title, options if game.shortlist is None else briefly(options))


def weigh_absences(run: Runner, solution: Solution, case: Case, people: list[str]) -> dict[str, Absence]:
    """For those of these people who may be watched."""
    game, title = solution.game, "Working out what leaving them off would cost"
    people = [person for person in people if game.watchable[game.network.index[person]]]
    steps = [without_watching(solution, person, case.options)._replace(title="") for person in people]
    if game.shortlist is not None:
        steps += [with_stand_in(solution, case, person)._replace(title="") for person in people]
    found = run.do_each(title, steps)
    return {person: Absence(*found[number :: len(people)]) for number, person in enumerate(people)}
