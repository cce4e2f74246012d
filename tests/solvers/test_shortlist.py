"""The search for a shortlist, against the best of all subsets."""

from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force
from tests.cancelling import CancelAfter
from tests.strategies import games, limited_games
from tpd_core import Game, InputError, Network, Person, Tie, random_network, read_network
from tpd_core.solvers.shortlist import search_shortlist

KREBS19 = Game(read_network("krebs19").network, 3)


def search(game, people, **arguments):
    return search_shortlist(game, people, time_limit=600, **arguments)


@pytest.mark.parametrize(
    ("family", "people", "rules"),
    [
        ("rt", 3, {}),
        ("er2", 4, {}),
        ("ba1", 2, {}),
        ("ba2", 3, {"detection": 0.6}),
        ("er1", 4, {"largest_plot": 3}),
        ("er2", 4, {"must_watch": ["P1"], "cannot_watch": ["P2"], "resources": 3}),
    ],
)
def test_it_comes_near_the_best_of_all_subsets(family, people, rules):
    game = Game(random_network(family, 8, seed=people), **{"resources": 2, **rules})
    plots = brute_force.all_plots(game)
    subsets = (
        subset for subset in combinations(game.network.ids, people) if set(game.must_watch) <= set(subset)
    )
    values = {subset: brute_force.game_value(replace(game, shortlist=subset), plots) for subset in subsets}
    assert values[search(game, people)] <= 1.03 * min(values.values()) < 0.9 * max(values.values())


@settings(max_examples=30)
@given(
    games(most=7, overrides=True) | limited_games(most=7), st.integers(1, 5), st.sampled_from([10**9, 0, 9])
)
def test_any_game_gets_a_list_that_obeys_its_rules(game, room, readings):
    people = len(game.must_watch) + room
    found = search(game, people, cancel=CancelAfter(readings))
    assert len(found) == min(people, len(game.network) - len(game.cannot_watch))
    assert set(game.must_watch) <= set(found) and not set(game.cannot_watch) & set(found)


def test_it_is_chosen_around_those_who_are_kept_or_barred():
    found = search(KREBS19, 6, kept=["Majed Moqed"], barred=["Mohamed Atta"])
    assert "Majed Moqed" in found and "Mohamed Atta" not in found and len(found) == 6
    with pytest.raises(InputError, match="'Mohamed Atta' is kept on the shortlist, but is barred"):
        search(KREBS19, 6, kept=["Mohamed Atta"], barred=["Mohamed Atta"])
    with pytest.raises(
        InputError, match="2 people are kept or must be watched, but the shortlist has room for 1"
    ):
        search(KREBS19, 1, kept=["Mohamed Atta", "Majed Moqed"])


def test_an_earlier_list_changes_only_as_far_as_pays():
    first, network = search(KREBS19, 7), KREBS19.network
    game = replace(KREBS19, shortlist=first)
    assert search(game, 7, seed=5) == first
    assert len(set(first) - set(search(game, 8))) <= 1
    threat = Network([*network.people, Person("new", 30)], [*network.ties, Tie("new", first[0])])
    after = search(replace(game, network=threat), 7)
    assert "new" in after and len(set(first) - set(after)) <= 2
