import threading
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cancelling import CancelAfter
from tests.solvers.closed_form.truth import assert_sound
from tests.strategies import games
from tpd_core import (
    Game,
    InputError,
    Network,
    Person,
    SolveOptions,
    Teams,
    Tie,
    evaluate,
    random_network,
    read_network,
    solve,
)
from tpd_core.solvers.closed_form import run
from tpd_core.solvers.closed_form.caseloads.tuning import CaseloadTuning
from tpd_core.solvers.closed_form.descending.tuning import RoundsTuning
from tpd_core.solvers.closed_form.tuning import Tuning
from tpd_core.solvers.monitor import Monitor

ATTA, JARRAH, HANJOUR = "Mohamed Atta", "Ziad Jarrah", "Hani Hanjour"
KREBS19 = Game(read_network("krebs19").network, 4)


def caseloads(game, **arguments):
    return solve(game, method="caseloads", **{"time_limit": 600, **arguments})


def team_of(solution):
    return {person: team for team, people in solution.plan.caseloads for person in people}


@pytest.fixture(scope="module")
def krebs37():
    return caseloads(Game(read_network("krebs37").network, 7))


@settings(max_examples=60)
@given(games(most=7, overrides=True))
def test_small_games_are_sound_and_their_own_worst_case_is_proven(game):
    solution = caseloads(game)
    assert_sound(solution)
    assert solution.upper_bound <= 1.01 * solution.damage + 1e-12
    assert solution.stop_reason == ("gap_met" if solution.proven else "settled")


@settings(max_examples=40)
@given(games(most=7, overrides=True), st.integers(0, 30))
def test_a_solve_that_is_cut_short_is_sound(game, readings):
    assert_sound(caseloads(game, cancel=CancelAfter(readings)) if readings else caseloads(game, time_limit=0))


@settings(max_examples=25)
@given(games(most=6, overrides=True), games(most=6, overrides=True), st.sampled_from(["fast", "caseloads"]))
def test_either_kind_is_a_safe_warm_start_for_either(other, game, method):
    assert_sound(caseloads(game, warm_start=solve(other, method=method)))
    assert solve(game, warm_start=caseloads(other)).proven


def test_the_sample_costs_about_a_fifth_more_than_the_best_mix(krebs37):
    assert krebs37.lower_bound <= 1.9183 < krebs37.damage <= 2.35
    assert evaluate(krebs37.game, krebs37.plan, time_limit=600).damage <= krebs37.upper_bound
    assert "plan" not in krebs37.to_dict()
    assert [entry["team"] for entry in krebs37.to_dict()["caseloads"]] == [f"Team {n}" for n in range(1, 8)]


def test_one_seed_gives_one_plan():
    assert caseloads(KREBS19).plan == caseloads(KREBS19).plan != caseloads(KREBS19, seed=1).plan


def test_most_people_stay_with_their_team(krebs37):
    game, before = krebs37.game, team_of(krebs37)
    edited = Network([*game.network.people, Person("new", 2)], [*game.network.ties[1:], Tie("new", ATTA)])
    for changed in (replace(game, resources=8), replace(game, resources=6), replace(game, network=edited)):
        after = team_of(caseloads(changed, warm_start=krebs37))
        assert sum(after.get(person) == team for person, team in before.items()) > len(before) / 2


def test_a_renaming_needs_no_new_plan(krebs37):
    renamed = caseloads(krebs37.game, warm_start=krebs37, teams=Teams(["North"]))
    assert (renamed.plan.digest, renamed.plan.teams[:2]) == (krebs37.plan.digest, ("North", "Team 2"))


def test_pins_and_overrides_are_obeyed():
    teams = Teams(["North", "South"], {ATTA: "South", JARRAH: "South"})
    solution = caseloads(replace(KREBS19, must_watch=[HANJOUR]), teams=teams)
    assert (team_of(solution)[ATTA], team_of(solution)[JARRAH]) == ("South", "South")
    assert solution.plan.caseloads[-1].people == {HANJOUR: 1}
    assert solution.damage > caseloads(replace(KREBS19, must_watch=[HANJOUR])).damage


@pytest.mark.parametrize(
    ("rules", "pins", "message"),
    [
        ({}, {"Nobody": 1}, "'Nobody'"),
        ({}, {ATTA: 5}, "only 4 teams"),
        ({"cannot_watch": [ATTA]}, {ATTA: 1}, "cannot be watched"),
        ({"must_watch": [ATTA]}, {ATTA: 1, JARRAH: 1}, "takes all of Team 1"),
        ({"must_watch": [ATTA], "resources": 1}, {JARRAH: 1}, "every team has someone"),
        ({"resources": 19}, {ATTA: 1, JARRAH: 1}, "nobody to watch"),
    ],
)
def test_pins_that_cannot_be_obeyed_are_refused(rules, pins, message):
    with pytest.raises(InputError, match=message):
        caseloads(replace(KREBS19, **rules), teams=Teams(pins=pins))


def test_progress_shows_caseloads_and_a_stop_keeps_them():
    seen, cancel = [], threading.Event()
    solution = caseloads(
        KREBS19, progress=lambda now: (seen.append(now), now.plan and cancel.set()), cancel=cancel
    )
    assert (solution.stop_reason, solution.plan) == ("cancelled", seen[-1].plan)


def test_a_plot_that_the_heuristics_miss_is_found_by_the_proof():
    game = Game(random_network("er2", 11, seed=2), 2)
    blind = Tuning(CaseloadTuning(RoundsTuning(annealing_work=0)), checking_work=0)
    solution = run(game, SolveOptions("caseloads", time_limit=600), Monitor(600), None, blind)
    assert solution.upper_bound <= 1.01 * solution.damage
    assert_sound(solution)
