import csv
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force, strategies
from tests.cancelling import CancelAfter
from tpd_core import Game, InputError, Network, Person, solve
from tpd_core.formats import load_sample
from tpd_core.generators import random_network

EXACT = ["do-tpd", "do-tpd-single", "do-tpd-random", "full-lp"]
METHODS = [*EXACT, "do-tpd-appro"]
TEN = Game(random_network("ba2", 10, seed=1), resources=2)


def with_capabilities(game, capabilities):
    people = [replace(p, capability=c) for p, c in zip(game.network.people, capabilities, strict=True)]
    return Game(Network(people, game.network.ties), game.resources, game.delta)


@pytest.mark.parametrize("method", EXACT)
@settings(max_examples=30)
@given(game=strategies.games(most=7, overrides=True))
def test_exact_methods_agree_with_brute_force(method, game):
    solution = solve(game, method=method, gap=1e-7)
    assert (solution.status, solution.stop_reason) == ("proven", "gap_met")
    assert solution.damage == pytest.approx(brute_force.game_value(game), abs=1e-5)
    brute_force.assert_sound(solution)


@settings(max_examples=30)
@given(strategies.games(most=7, overrides=True))
def test_appro_is_sound(game):
    brute_force.assert_sound(solve(game, method="do-tpd-appro"))


def test_appro_finds_a_good_plan_and_claims_no_proof():
    solution = solve(TEN, method="do-tpd-appro")
    assert (solution.status, solution.stop_reason) == ("unproven", "stalled")
    assert brute_force.worst_damage(TEN, solution.plan) <= 1.1 * brute_force.game_value(TEN)


@given(strategies.games(most=7, overrides=True), st.sampled_from(METHODS), st.integers(0, 300))
def test_a_solve_that_is_cut_short_is_sound(game, method, checks):
    solution = solve(game, method=method, gap=0, cancel=CancelAfter(checks))
    brute_force.assert_sound(solution)


@pytest.mark.parametrize("method", METHODS)
def test_the_stop_reason_says_which_limit_was_hit(method):
    cancel = threading.Event()
    cancel.set()
    assert solve(TEN, method=method, cancel=cancel).stop_reason == "cancelled"
    assert solve(TEN, method=method, time_limit=0).stop_reason == "time_limit"


@pytest.mark.parametrize("method", ["do-tpd", "full-lp"])
@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_the_unit_of_capability_does_not_matter(method, scale):
    solution = solve(with_capabilities(TEN, TEN.network.capabilities * scale), method=method, gap=1e-6)
    assert solution.proven
    assert solution.upper_bound / scale == pytest.approx(brute_force.game_value(TEN), rel=1e-5)


@settings(max_examples=30)
@given(strategies.games(most=6), st.sampled_from(EXACT), st.data())
def test_bounds_hold_when_capabilities_differ_vastly(game, method, data):
    game = with_capabilities(game, [data.draw(st.sampled_from([1e-6, 1, 3, 1e9])) for _ in game.network.ids])
    solution = solve(game, method=method)
    assert brute_force.worst_damage(game, solution.plan) <= solution.upper_bound * (1 + 1e-6)
    assert brute_force.least_damage(game, solution.attacker_mix) >= solution.lower_bound * (1 - 1e-6)


@pytest.mark.parametrize("method", ["do-tpd", "full-lp"])
def test_cbc_solves_on_request(method):
    game = Game(random_network("er1", 7, seed=2), resources=2)
    solution = solve(game, method=method, gap=1e-5, lp_solver="cbc")
    assert solution.proven
    brute_force.assert_sound(solution)


@pytest.mark.parametrize("name", ["abacus", "MOSEK"])
def test_a_missing_solver_is_refused_with_the_installed_ones(name):
    with pytest.raises(InputError, match=r"Choose from: .*HiGHS"):
        solve(TEN, method="do-tpd", lp_solver=name)


@pytest.mark.parametrize(("size", "resources"), [(30, 1), (30, 6), (3000, 600), (3000, 0)])
def test_full_lp_refuses_what_it_cannot_hold(size, resources):
    with pytest.raises(InputError, match="too large for full-lp"):
        solve(Game(random_network("ba2", size, seed=0), resources), method="full-lp")


def test_one_seed_gives_one_plan():
    assert solve(TEN, method="do-tpd-random", seed=4).plan == solve(TEN, method="do-tpd-random", seed=4).plan


def test_a_warm_start_saves_rounds():
    cold, warm = [], []
    first = solve(TEN, method="do-tpd", progress=cold.append)
    assert solve(TEN, method="do-tpd", warm_start=first, progress=warm.append).proven
    assert len(warm) < len(cold)


@settings(max_examples=20)
@given(strategies.games(most=6), strategies.games(most=6, overrides=True))
def test_a_warm_start_from_any_other_game_is_safe(other, game):
    brute_force.assert_sound(solve(game, method="do-tpd", warm_start=solve(other, method="full-lp")))


def test_names_never_reach_the_solver():
    game = Game(Network([Person("a b\n+ c", 3), Person("a_b_+_c", 1)]), resources=1)
    assert solve(game, method="do-tpd", lp_solver="CBC").damage == pytest.approx(0.75)


@pytest.mark.parametrize(("resources", "delta"), [(1, 0.0), (1, 0.1), (8, 0.1), (12, 0.0)])
def test_do_tpd_matches_the_krebs_reference(resources, delta):
    with (Path(__file__).parents[2] / "data" / "krebs_reference.tsv").open() as file:
        rows = {tuple(row[:3]): row[3] for row in csv.reader(file, delimiter="\t")}
    value = float(rows["krebs19", str(resources), str(delta)])
    solution = solve(Game(load_sample("krebs19"), resources, delta), method="do-tpd", gap=1e-7)
    assert solution.proven
    assert (solution.lower_bound, solution.upper_bound) == pytest.approx((value, value), abs=2e-6)
