"""No edit may miss a place where a case refers to people."""

import dataclasses
import datetime
import typing
from dataclasses import replace

import pytest

from tpd_core import Case, Network, Person, Records, Schedule, Settings, SolveOptions, Teams, Tie, View
from tpd_core.formats import Upload, case_to_bytes, open_case
from tpd_core.model import edits
from tpd_core.model.references import REFERENCES

# The fields of a case that can hold text, but no id that an edit must follow.
NO_REFERENCES = {
    *("network", "solution", "pinned"),  # Each has its own people.
    *("records", "history"),  # They say what was, under the ids of the time.
    "results",  # They are of one game, and go with it.
    "name",
    *(f"recent_changes.{name}" for name in ("kind", "title", "disagreements", "warnings", "notes")),
    *(
        f"recent_changes.{name}"
        for name in ("rules_before", "game_after", "old_plan.note", "old_plan.beside")
    ),
    "recent_changes.before",
    *("recent_changes.lost_people", "recent_changes.plan_before"),  # Neither is of the case's network.
    *("options.method", "options.lp_solver", "options.teams.names"),
    *("schedule.drawn_from", "schedule.period", "schedule.days_off"),
    *(f"briefing.{name}" for name in ("title", "notes", "sections", "author", "marking")),
    *(f"view.{name}" for name in ("colour_by", "size_by", "colour_ties_by", "size_ties_by")),
    *(f"view.{name}" for name in ("filters", "columns", "tie_columns")),
}
# A schedule and a change are followed whole, by code that knows these fields of them.
FOLLOWED = {reference.path for reference in REFERENCES} - {"schedule", "recent_changes"} | {
    *(f"schedule.{name}" for name in ("lists", "teams", "earlier", "missed", "withdrawals", "labels")),
    *(f"recent_changes.{name}" for name in ("new_people", "gone_quiet", "active_again", "joined_groups")),
    *(f"recent_changes.{name}" for name in ("shortlist_before", "old_plan.changed_team")),
}

DAYS = (("twin", "other"), ("kept", "twin"), ("other",))
CASE = Case(
    Network(map(Person, ("kept", "twin", "other")), [Tie("twin", "other")]),
    positions={"twin": (1, 2), "other": (3, 4)},
    settings=Settings(2, must_watch=("twin",)),
    options=SolveOptions(teams=Teams(pins={"twin": 2})),
    schedule=Schedule(datetime.date(2030, 1, 1), "day", DAYS, "digest"),
    todays_list=("twin", "other"),
    view=View(focus="twin"),
)


def unaccounted_for(kind, path=""):
    """The fields under this type that could hold an id, and are in neither list."""
    if path in FOLLOWED | NO_REFERENCES or kind in (int, float, bool, datetime.date, type(None), ...):
        return set()
    if dataclasses.is_dataclass(kind):
        parts = [(hint, f"{path}.{name}".lstrip(".")) for name, hint in typing.get_type_hints(kind).items()]
    elif typing.get_args(kind):
        parts = [(argument, path) for argument in typing.get_args(kind)]
    else:
        return {path}
    return set().union(*(unaccounted_for(*part) for part in parts))


def test_every_field_that_could_hold_an_id_is_followed_or_known_to_hold_none():
    assert unaccounted_for(Case) == set(), "Add each to REFERENCES, or else to NO_REFERENCES above."


def test_a_new_field_would_be_noticed():
    new = [("suspects", tuple[str, ...], ()), ("seen", dict[str, datetime.date] | None, None), ("n", int, 0)]
    later = dataclasses.make_dataclass("Later", new, bases=(Case,), frozen=True)
    assert unaccounted_for(later) - unaccounted_for(Case) == {"suspects", "seen"}


def test_all_that_referred_to_a_merged_record_passes_to_the_kept_one():
    case = edits.merge_people(CASE, "kept", "twin")
    assert case.watched_today == ["kept", "other"]
    assert (case.settings.must_watch, case.options.teams.pins) == (("kept",), {"kept": 2})
    assert (case.view.focus, case.positions["kept"]) == ("kept", (1, 2))
    assert case.schedule.lists == (("kept", "other"), ("kept",), ("other",))
    bare = Network(map(Person, case.network.ids))
    assert (
        "twin"
        not in case_to_bytes(
            replace(case, positions={}, network=bare, records=Records(), history=())
        ).decode()
    )


def test_the_kept_person_is_listed_once_and_keeps_what_is_their_own():
    settings = Settings(2, must_watch=("twin",), cannot_watch=("kept",))
    places = {"kept": (0, 0), "twin": (1, 2)}
    both = replace(CASE, todays_list=("kept", "twin"), settings=settings, positions=places)
    case = edits.merge_people(both, "kept", "twin")
    assert (case.todays_list, case.positions["kept"]) == (("kept",), (0, 0))
    assert (case.settings, case.options.teams.pins) == (Settings(2, cannot_watch=("kept",)), {})


@pytest.mark.parametrize(
    ("teams", "first_day", "its_team"),
    [
        ({"twin": "North"}, "kept", "North"),
        ({"twin": "North", "kept": "North"}, "kept", "North"),
        ({"twin": "North", "kept": "South"}, "twin", "North"),
    ],
)
def test_a_merge_never_gives_a_team_two_people_on_one_day(teams, first_day, its_team):
    schedule = replace(CASE.schedule, lists=(("twin", "other"),), teams={**teams, "other": "South"})
    case = edits.merge_people(replace(CASE, schedule=schedule), "kept", "twin")
    saved = open_case(Upload("case.tpd.json", case_to_bytes(case)))[0].schedule
    assert {person: saved.teams[person] for person in saved.lists[0]} == {
        first_day: its_team,
        "other": "South",
    }


def test_someone_who_leaves_loses_their_override_and_pin_and_is_not_watched_today():
    case = edits.remove_people(CASE, ["twin"])
    assert (case.settings.must_watch, case.options.teams.pins, case.watched_today) == ((), {}, ["other"])
    assert case.schedule == CASE.schedule
