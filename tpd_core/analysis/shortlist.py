"""Whom to seek authority for: choosing a shortlist, its price, and what more or fewer places would buy."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from tpd_core.analysis import packing
from tpd_core.analysis.solving import plan_like, solve_key
from tpd_core.analysis.steps import Loop, Runner, Step
from tpd_core.model.authorities import Authorities
from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.solution import Solution, SolveOptions
from tpd_core.model.teams import NO_TEAMS, Teams
from tpd_core.solvers import closed_form, solve_with
from tpd_core.solvers.monitor import CancelSignal
from tpd_core.solvers.shortlist import search_shortlist

CHOOSING = "Choosing the shortlist"
_PRICING = "Solving for watching anyone"

# Shares of one time limit. What the search and the plan leave goes to the plan that may watch anyone.
_SHARE_FOR_CHOOSING, _SHARE_FOR_PRICE = 0.45, 0.15
_MOST_SECONDS_FOR_PRICE = 10.0
# For the lists that are only tried.
_SECONDS_FOR_ONE_PLACE, _SECONDS_FOR_A_SIZE, _SECONDS_TO_SOLVE = 1.0, 2.0, 3.0
_SIZES = (0.6, 0.8, 1.0, 1.2, 1.6)  # as multiples of the shortlist
_PLACES_A_RESOURCE = 5  # stands in for the size while there is no shortlist


@dataclass(frozen=True)
class Shortlisted:
    """A shortlist with its plan and its price. It comes from a search, so a better one may exist.

    Attributes:
        solution: The plan within the shortlist. Its lower bound holds for these people only.
        anyone: A plan that may watch anyone. Its lower bound holds for every shortlist. None if the
            work was stopped first.

    >>> from tpd_core import Game, Network, Person, choose_shortlist
    >>> found = choose_shortlist(Game(Network([Person("a", 3), Person("b")]), resources=1), 1)
    >>> found.people, found.solution.damage, round(found.anyone.damage, 1)
    (('a',), 1.0, 0.8)
    """

    solution: Solution
    anyone: Solution | None

    @property
    def people(self) -> tuple[str, ...]:
        return self.solution.game.shortlist or ()

    def to_dict(self) -> dict[str, Any]:
        figures = ("lower_bound", "damage", "upper_bound")
        anyone = self.anyone and {name: getattr(self.anyone, name) for name in figures}
        return {**self.solution.to_dict(), "shortlist": list(self.people), "anyone": anyone}


def choose_shortlist(
    game: Game,
    people: int,
    *,
    kept: Iterable[str] = (),
    barred: Iterable[str] = (),
    method: str = "auto",
    gap: float = SolveOptions.gap,
    time_limit: float = SolveOptions.time_limit,
    seed: int = SolveOptions.seed,
    teams: Teams = NO_TEAMS,
    cancel: CancelSignal | None = None,
) -> Shortlisted:
    """Choose the few people whom a plan may ever watch, and plan within them.

    Parameters:
        game: If it has a shortlist already, that is changed by as few people as pays.
        people: The most that the shortlist may have.
        kept, barred: The ids of those who are on it, and off it, whoever else is chosen.
        method, gap, seed, teams, cancel: As for `solve`. Those who are pinned to a team are kept.
        time_limit: In seconds, for the search and both solves together.

    Returns:
        The people, the plan within them, and a plan that may watch anyone.

    >>> from tpd_core import Game, read_network
    >>> game = Game(read_network("krebs19").network, resources=2)
    >>> "Ziad Jarrah" in choose_shortlist(game, 6, kept=["Ziad Jarrah"], time_limit=2).people
    True
    """
    check_kind(game, Game, "The game")
    options = SolveOptions(method, gap, time_limit, seed, teams=teams)
    asked = Authorities(people, kept, barred)  # type: ignore[arg-type]
    return choose_and_solve(Loop(cancel), game, asked, options, options.time_limit)


def choose_and_solve(
    loop: Loop, game: Game, asked: Authorities, options: SolveOptions, seconds: float
) -> Shortlisted:
    """All within these seconds, apart from compiling."""
    closed_form.prepare(loop.progress, game.detection_is_certain)
    deadline = time.monotonic() + seconds

    def within(kept_back: float) -> SolveOptions:
        return replace(options, time_limit=max(0.0, deadline - time.monotonic() - kept_back))

    game = replace(game, shortlist=loop.do(people_for(game, asked, options, _SHARE_FOR_CHOOSING * seconds)))
    loop.announce("Finding the plan…")
    hurried = within(min(_SHARE_FOR_PRICE * seconds, _MOST_SECONDS_FOR_PRICE)).fitting(game)
    solution = solve_with(game, hurried, progress=loop.progress, cancel=loop.cancel, stop_when_settled=True)
    # Under the options that were asked for, a case that holds this plan does not solve it again.
    solution = replace(solution, options=replace(solution.options, time_limit=options.time_limit))
    return with_price(loop, solution, within(0))


def with_price(loop: Loop, solution: Solution, options: SolveOptions) -> Shortlisted:
    if loop.is_cancelled:
        return Shortlisted(solution, None)
    anyone = replace(loop, progress=None, stop_when_settled=True).do(watching_anyone(solution, options))
    return Shortlisted(solution, None if loop.is_cancelled else anyone)


def game_to_choose_in(case: Case) -> Game:
    """The case's game, even if someone who must be watched has yet to join its shortlist."""
    settings = case.settings
    listed = None if settings.shortlist is None else (*settings.shortlist, *settings.must_watch)
    return replace(settings, shortlist=listed).game(case.network)


def people_for(
    game: Game,
    asked: Authorities,
    options: SolveOptions,
    seconds: float,
    on_gain: Callable[[tuple[str, ...]], None] = lambda people: None,
) -> Step[tuple[str, ...]]:
    """The search. `on_gain` is given each better list as it is found."""
    if (most := asked.most) is None:
        raise InputError("Say how many people the shortlist may have.")
    kept = _staying(game, asked, options)

    def work(loop: Loop) -> tuple[str, ...]:
        return search_shortlist(
            game,
            most,
            kept=kept,
            barred=asked.barred,
            time_limit=seconds,
            seed=options.seed,
            on_gain=on_gain,
            cancel=loop.cancel,
        )

    return Step(
        ("shortlist", game.key, most, kept, asked.barred, options.seed, seconds), work, CHOOSING, seconds
    )


def watching_anyone(solution: Solution, options: SolveOptions) -> Step[Solution]:
    options = replace(options, time_limit=min(options.time_limit, _MOST_SECONDS_FOR_PRICE))
    return plan_like(solution, replace(solution.game, shortlist=None), _PRICING, options)


def solve_for_anyone(run: Runner, solution: Solution, options: SolveOptions) -> Solution | None:
    """The plan from before there was a shortlist, if that is still known, or else `watching_anyone`."""
    known: Solution | None = run.known(solve_key(replace(solution.game, shortlist=None), options))
    return known or run.do_each("Working out the price", [watching_anyone(solution, options)])[0]


def briefly(options: SolveOptions) -> SolveOptions:
    """For a shortlist that is only tried. So few people are usually proven well within this."""
    return replace(options, time_limit=min(options.time_limit, _SECONDS_TO_SOLVE))


def with_more_places(solution: Solution, case: Case, places: int = 1) -> Step[Solution]:
    """The plan with everyone on the shortlist, and the next to add."""
    listed = _watchable(solution.game)
    return _with_newcomers(solution, case, listed, (), places, "Finding the next to add")


def with_stand_in(solution: Solution, case: Case, person: str) -> Step[Solution]:
    """The plan with someone else in this person's place on the shortlist."""
    others = tuple(other for other in _watchable(solution.game) if other != person)
    return _with_newcomers(solution, case, others, (person,), 1, "Finding who would take their place")


def newcomer(before: Solution, after: Solution) -> str | None:
    """Who has joined the shortlist. None if nobody else could."""
    return next((p for p in after.game.shortlist or () if p not in (before.game.shortlist or ())), None)


class SizePoint(NamedTuple):
    """The plans within two shortlists of one size: the one that TPD chooses, and the top people by rank."""

    size: int
    chosen: Solution
    by_rank: Solution


def sizes_to_try(game: Game, case: Case) -> list[int]:
    now = _PLACES_A_RESOURCE * game.resources if game.shortlist is None else len(game.shortlist)
    least = max(1, len({*_staying(game, case.authorities, case.options), *game.must_watch}))
    most = len(game.network) - len({*case.authorities.barred, *game.cannot_watch})
    now = min(now, most)
    return sorted({min(most, max(least, round(multiple * now))) for multiple in _SIZES} - {0})


def sweep_sizes(run: Runner, solution: Solution, case: Case, sizes: Sequence[int]) -> list[SizePoint]:
    """The points that are ready, smallest first. The present size has the present shortlist."""
    game, steps = solution.game, []
    for size in sizes:
        asked = replace(case.authorities, most=size)
        if game.shortlist is not None and size == len(game.shortlist):
            steps.append(Step(("present shortlist", game.key, solution.plan.digest), lambda _: solution))
        else:
            steps.append(_tried(solution, game, asked, case.options, _SECONDS_FOR_A_SIZE, ""))
        ranked = replace(game, shortlist=top_by_rank(game, asked, case.options))
        steps.append(plan_like(solution, ranked, "", briefly(case.options)))
    found = run.do_each("Trying other sizes of shortlist", steps)
    points = (SizePoint(*point) for point in zip(sizes, found[::2], found[1::2], strict=True))
    return [point for point in points if point.chosen and point.by_rank]


def top_by_rank(game: Game, asked: Authorities, options: SolveOptions) -> tuple[str, ...]:
    """Those who must stay, then the most capable and, among equals, the best connected."""
    network, staying = game.network, game.flags(_staying(game, asked, options)) | game.forced
    out = game.flags((*asked.barred, *game.cannot_watch)) & ~staying
    order = np.lexsort((-network.degrees, -network.capabilities, ~staying))
    return tuple(network.ids[position] for position in order[~out[order]][: asked.most])


def _staying(game: Game, asked: Authorities, options: SolveOptions) -> tuple[str, ...]:
    pinned = options.teams.pins if options.asks_for_caseloads else ()
    out = {*asked.barred, *game.cannot_watch}
    return tuple(dict.fromkeys([*asked.kept, *(person for person in pinned if person not in out)]))


def _watchable(game: Game) -> tuple[str, ...]:
    return tuple(compress(game.network.ids, game.watchable))


def _with_newcomers(
    solution: Solution, case: Case, kept: tuple[str, ...], leaving: tuple[str, ...], places: int, title: str
) -> Step[Solution]:
    barred = tuple(person for person in (*case.authorities.barred, *leaving) if person not in kept)
    game = replace(solution.game, must_watch=tuple(p for p in solution.game.must_watch if p not in leaving))
    options = replace(case.options, teams=case.options.teams.among(set(kept)))
    asked = Authorities(len(kept) + places, kept, barred)
    return _tried(solution, game, asked, options, _SECONDS_FOR_ONE_PLACE, title)


def _tried(
    solution: Solution, game: Game, asked: Authorities, options: SolveOptions, seconds: float, title: str
) -> Step[Solution]:
    """A quick search, and the plan within the list that it finds."""
    search = people_for(game, asked, options, seconds)

    def work(loop: Loop) -> Solution:
        within = replace(game, shortlist=search.work(loop))
        return plan_like(solution, within, title, briefly(options)).work(loop)

    return Step(
        (search.key, solve_key(game, briefly(options))), work, title, seconds + 1, packing.of_solution(game)
    )
