import itertools
import math
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from tests.strategies import networks
from tpd_core import CaseloadPlan, Game, InputError, Network, Person, draw_schedule
from tpd_core.analysis.comparison import broken_rules

NETWORK = Network(map(Person, "abcde"))
PLAN = CaseloadPlan.from_caseloads(NETWORK, {"North": {"a": 0.7, "b": 0.3}, "South": {"c": 0.4, "d": 0.6}})


def every_draw(caseloads):
    for picks in itertools.product(*(people.items() for people in caseloads)):
        yield tuple(person for person, _ in picks), math.prod(chance for _, chance in picks)


@given(networks(), st.data())
def test_survival_is_that_of_all_the_draws_also_after_people_leave(network, data):
    weights = {}
    for person in network.ids:
        if team := data.draw(st.sampled_from(["", "North", "South", "East"])):
            weights.setdefault(team, {})[person] = data.draw(st.integers(1, 20))
    caseloads = {team: {p: w / sum(of.values()) for p, w in of.items()} for team, of in weights.items()}
    stayed = data.draw(st.just(network.ids) | st.lists(st.sampled_from(network.ids), unique=True, min_size=1))
    game = Game(Network(map(Person, stayed)))
    plan = CaseloadPlan.from_caseloads(network, caseloads).on(game.network)
    plot, draws = data.draw(st.sets(st.sampled_from(stayed))), list(every_draw(caseloads.values()))
    assert plan.survival(game.flags(plot)) == pytest.approx(
        sum(p for watch, p in draws if plot.isdisjoint(watch))
    )
    sizes = [len(set(watch) & set(stayed)) for watch, _ in draws]
    assert plan.size_range == (min(sizes), max(sizes))


def test_draws_match_the_odds_and_are_independent_across_teams_and_periods():
    lists = [watch for seed in range(20) for watch in draw_schedule(PLAN, 1000, seed=seed).lists]
    pairs = Counter(zip(lists[::2], lists[1::2], strict=True))
    odds = list(every_draw(people for _, people in PLAN.caseloads))
    expected = {(first, second): p * q * len(lists) / 2 for first, p in odds for second, q in odds}
    assert pairs.keys() == expected.keys()
    assert chisquare([pairs[pair] for pair in expected], list(expected.values())).pvalue > 0.01


@pytest.mark.parametrize(
    ("caseloads", "message"),
    [
        ({"North": {"a": 1}, "South": {"a": 1}}, "in two caseloads"),
        ({"North": {"a": 0.5}}, "must sum to 1"),
        ({"North": {}}, "must sum to 1"),
        ({"North": {"a": 1.5, "b": -0.5}}, "A chance"),
        ({"North": {"a": math.nan}}, "A chance"),
        ({"North": {"nobody": 1}}, "nobody"),
        ({"North": ["a"]}, "The caseload of 'North'"),
    ],
)
def test_what_is_no_plan_is_refused(caseloads, message):
    with pytest.raises(InputError, match=message):
        CaseloadPlan.from_caseloads(NETWORK, caseloads)


@pytest.mark.parametrize(
    ("teams", "team_of", "odds", "message"),
    [
        (["N", "N"], [0, 1], [1, 1], "same name"),
        (["N"], [0], [1], "one team and one chance a person"),
        (["N"], [0, 1], [1, 1], "someone in a team"),
        (["N"], [0, 0], [0.6, 0.6], "more than 1"),
    ],
)
def test_so_are_arrays_that_make_none(teams, team_of, odds, message):
    with pytest.raises(InputError, match=message):
        CaseloadPlan("ab", teams, team_of, odds)


def test_it_is_held_to_a_games_rules():
    game = Game(NETWORK, 2)
    assert broken_rules(game, PLAN) == ""
    assert "more than the resources allow" in broken_rules(replace(game, resources=1), PLAN)
    assert "must be watched" in broken_rules(replace(game, must_watch=["a"]), PLAN)
    assert "cannot be watched" in broken_rules(replace(game, cannot_watch=["b"]), PLAN)
    smaller = Game(Network(map(Person, "acd")), 2)
    assert "as few as 1" in broken_rules(smaller, PLAN.on(smaller.network))
