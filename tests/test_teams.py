import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.strategies import games
from tpd_core import Case, Game, InputError, Network, Person, Settings, SolveOptions, Teams
from tpd_core.model.edits import merge_people, remove_people
from tpd_core.solvers.closed_form.caseloads.rules import rules_of

NETWORK = Network(map(Person, "abcd"))


def is_accepted(game, teams):
    try:
        rules_of(game, teams, None)
    except InputError:
        return False
    return True


@settings(max_examples=300)
@given(games(most=6, overrides=True), st.data())
def test_the_solver_takes_the_pins_that_fit_and_none_is_dropped_needlessly(game, data):
    people = st.sampled_from([*game.network.ids, "gone"])
    teams = Teams(["North"], data.draw(st.dictionaries(people, st.integers(1, game.resources + 1))))
    fitted = teams.fitting(game)
    assert is_accepted(game, fitted)
    assert fitted.names == teams.names
    for person in teams.pins.keys() - fitted.pins.keys():
        assert not is_accepted(game, teams.among({*fitted.pins, person}))


def test_someone_who_must_be_watched_keeps_their_team_to_themselves():
    teams = Teams(pins={"a": 1, "b": 1, "c": 2})
    assert teams.fitting(Game(NETWORK, 2, must_watch=["b"])).pins == {"b": 1, "c": 2}
    assert teams.fitting(Game(NETWORK, 2, must_watch=["d"])).pins == {"a": 1, "b": 1}


@pytest.mark.parametrize(
    ("edit", "pins"),
    [
        (lambda case: remove_people(case, ["a"]), {"b": 2}),
        (lambda case: merge_people(case, "c", "a"), {"c": 1, "b": 2}),
        (lambda case: merge_people(case, "b", "a"), {"b": 2}),
        (lambda case: merge_people(case, "d", "a"), {"b": 2}),
    ],
    ids=["removed", "carried", "own pin wins", "cannot be watched"],
)
def test_pins_follow_edits(edit, pins):
    options = SolveOptions(teams=Teams(["North"], {"a": 1, "b": 2}))
    case = Case(NETWORK, settings=Settings(2, cannot_watch=("d",)), options=options)
    assert edit(case).options.teams == Teams(["North"], pins)
