"""Keeping a change in its case, and telling which of its figures still hold."""

import datetime
import hashlib
from dataclasses import replace
from typing import Any

from tpd_core.formats.case.digests import game_digest
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.recent_changes import RecentChange
from tpd_core.model.records.changes import mark_people, unmark_people
from tpd_core.model.solution import Bounds, Solution


def with_change(before: Case, after: Case, change: RecentChange) -> Case:
    """New records start the case's recent changes afresh, and a marking is added to them."""
    old, new = _game_of(before), _game_of(after)
    solved = before.current_solution if old else None
    change = replace(
        change,
        shortlist_before=before.settings.shortlist,
        rules_before=_rules_digest(old, before) if old else "",
        game_after=game_digest(new) if new else "",
        before=bounds_of(solved) if solved else None,
        plan_before=before.solution,
    )
    earlier = after.recent_changes if change.kind == "marking" else ()
    return replace(after, recent_changes=(*earlier, change))


def with_marking(before: Case, after: Case, title: str) -> Case:
    """`after`, which remembers who was marked or unmarked since `before`."""
    old, new = before.network, after.network
    change = RecentChange(
        "marking",
        title,
        datetime.date.today(),
        new_people=tuple(person for person in new.ids if person not in old.index),
        lost_people={person: old.labels[person] for person in old.ids if person not in new.index},
    )
    return with_change(before, after, change)


def before_marking(case: Case, marking: RecentChange) -> Case:
    """The case with its last marking taken back."""
    if marking.lost_people:
        return unmark_people(case, marking.lost_people.keys())
    return mark_people(case, marking.new_people, "gone")


def amended(case: Case, change: RecentChange, **fields: Any) -> tuple[RecentChange, ...]:
    """The case's recent changes, with more known about this one."""
    return tuple(replace(each, **fields) if each is change else each for each in case.recent_changes)


def latest_records(case: Case) -> RecentChange | None:
    return next((change for change in case.recent_changes if change.kind != "marking"), None)


def is_unchanged_since(change: RecentChange, case: Case) -> bool:
    game = _game_of(case)
    return game is not None and game_digest(game) == change.game_after


def has_same_rules(change: RecentChange, case: Case) -> bool:
    """Whether the resources, the assumptions and the kind of plan are as they were before the change."""
    return _rules_digest(case.game(), case) == change.rules_before


def bounds_of(solution: Solution) -> Bounds:
    return Bounds(solution.lower_bound, solution.damage, solution.upper_bound)


def _rules_digest(game: Game, case: Case) -> str:
    rules = game.resources, game.delta, game.detection, game.largest_plot, case.options.asks_for_caseloads
    return hashlib.sha256(repr(rules).encode()).hexdigest()


def _game_of(case: Case) -> Game | None:
    """None for a case in the middle of editing, such as one with no people."""
    try:
        return case.game()
    except InputError:
        return None
