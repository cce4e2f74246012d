import csv
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force
from tests.cancelling import CancelAfter
from tests.strategies import games
from tpd_core import Game, InputError, Network, Person, Tie, evaluate, solve
from tpd_core.formats import load_sample
from tpd_core.generators import FAMILIES, random_network
from tpd_core.model.solution import SolveOptions
from tpd_core.solvers.fast import proofs, run
from tpd_core.solvers.fast.tuning import DefenderTuning, Tuning
from tpd_core.solvers.monitor import Monitor

with (Path(__file__).parents[2] / "data" / "krebs_reference.tsv").open() as file:
    REFERENCE = list(csv.reader(file, delimiter="\t"))[1:]


@settings(max_examples=150)
@given(games(overrides=True))
def test_small_games_are_solved_exactly(game):
    solution = solve(game, gap=1e-6)
    assert solution.status == "proven"
    assert solution.damage == pytest.approx(brute_force.game_value(game), abs=1e-5)
    brute_force.assert_sound(solution)


@given(games(overrides=True), st.integers(0, 12))
def test_a_cancelled_solve_is_sound(game, readings):
    solution = solve(game, cancel=CancelAfter(readings))
    assert solution.stop_reason == ("gap_met" if solution.proven else "cancelled")
    brute_force.assert_sound(solution)


@given(games(overrides=True))
def test_a_solve_with_no_time_is_sound(game):
    brute_force.assert_sound(solve(game, time_limit=0))


@given(games(overrides=True), games(overrides=True))
def test_any_solution_is_a_safe_warm_start(other, game):
    solution = solve(game, warm_start=solve(other))
    assert solution.proven
    brute_force.assert_sound(solution)


@pytest.mark.parametrize("family", FAMILIES)
def test_games_large_enough_for_regret_matching_are_sound(family):
    network = random_network(family, 13, seed=3)
    game = Game(network, 3, must_watch=["P9"], cannot_watch=["P2"]) if family == "er2" else Game(network, 2)
    start = solve(replace(game, resources=game.resources + 1))
    for solution in (solve(game), solve(game, warm_start=start), solve(game, cancel=CancelAfter(4))):
        brute_force.assert_sound(solution)


@pytest.mark.parametrize("seed", range(6))
def test_the_route_for_hard_plans_is_sound(seed, monkeypatch):
    monkeypatch.setattr(proofs, "prove_directly", lambda solve: "too hard")
    tuning = Tuning(defender=DefenderTuning(first_part_limit=2))
    game = Game(random_network(("er1", "ba2")[seed % 2], 10, seed), 3, must_watch=["P9"], cannot_watch=["P4"])
    solution = run(game, SolveOptions(seed=seed, time_limit=600), Monitor(600), None, tuning)
    assert solution.proven
    brute_force.assert_sound(solution)


@pytest.mark.parametrize(("name", "resources", "delta", "lower", "upper"), REFERENCE)
def test_reference_values(name, resources, delta, lower, upper):
    game = Game(load_sample(name), int(resources), float(delta))
    solution = solve(game, gap=1e-6 if name == "krebs19" else 0.01, time_limit=600)
    assert solution.status == "proven"
    assert solution.lower_bound <= float(upper) + 1e-7
    assert solution.upper_bound >= float(lower) - 1e-7
    if name == "krebs19":
        assert (solution.lower_bound, solution.upper_bound) == pytest.approx((float(lower),) * 2, abs=1e-5)


def test_one_seed_gives_one_plan():
    game = Game(load_sample("krebs37"), 5)
    first, again, other = (solve(game, seed=seed) for seed in (1, 1, 2))
    assert (first.plan, first.attacker_mix) == (again.plan, again.attacker_mix)
    assert first.plan != other.plan


def test_the_bound_is_of_the_plan_returned():
    solution = solve(Game(load_sample("krebs37"), 4))
    judged = evaluate(solution.game, solution.plan, time_limit=600)
    assert judged.exact
    assert solution.damage - 1e-9 <= judged.damage <= solution.upper_bound + 1e-9


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_scale_of_capabilities_does_not_matter(scale):
    network = load_sample("krebs19")
    people = [replace(person, capability=person.capability * scale) for person in network.people]
    solution = solve(Game(Network(people, network.ties), 3))
    assert solution.proven
    assert solution.lower_bound <= 2.8928875 * scale <= solution.upper_bound


def test_capabilities_may_differ_a_millionfold():
    people = [Person(f"p{n}", 1e6 if n == 0 else 1 + n % 3) for n in range(14)]
    game = Game(Network(people, [Tie(f"p{n}", f"p{n + 1}") for n in range(13)]), 3)
    solution = solve(game, time_limit=600)
    assert solution.proven
    brute_force.assert_sound(solution, tolerance=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_the_upper_bound_holds_with_capabilities_a_billionfold_apart(seed):
    network = random_network("er2", 7, seed)
    people = [
        replace(p, capability=p.capability * (1e9 if n < 2 else 1)) for n, p in enumerate(network.people)
    ]
    game = Game(Network(people, network.ties), 3)
    solution = solve(game, gap=1e-6, time_limit=600)
    worst = brute_force.worst_damage(game, solution.plan)
    assert worst <= solution.upper_bound * (1 + 1e-12)
    assert evaluate(game, solution.plan).damage == pytest.approx(worst, rel=1e-12)


def test_a_tighter_gap_first_proves_all_that_the_default_does():
    game, passed = Game(load_sample("krebs37"), 6), threading.Event()
    default = solve(game, time_limit=600)

    def stop_once_it_is_better(now):
        if now.upper_bound is not None and 1 - now.lower_bound / now.upper_bound < default.gap / 1.5:
            passed.set()

    tight = solve(game, gap=1e-6, time_limit=600, progress=stop_once_it_is_better, cancel=passed)
    assert default.lower_bound <= tight.lower_bound <= tight.upper_bound <= default.upper_bound
    assert tight.gap < default.gap / 1.5


def test_progress_reports_only_true_bounds():
    reports = []
    solve(Game(load_sample("krebs19"), 3), progress=reports.append)
    assert {"improving", "proving"} <= {report.stage for report in reports}
    assert all(report.lower_bound <= 2.8928875 for report in reports if report.lower_bound is not None)
    assert all(report.upper_bound >= 2.8928873 for report in reports if report.upper_bound is not None)


def test_a_hard_game_stopped_at_once_is_not_called_proven():
    cancel = threading.Event()
    cancel.set()
    solution = solve(Game(random_network("er2", 100)), cancel=cancel)
    assert (solution.status, solution.stop_reason) == ("unproven", "cancelled")
    assert solution.lower_bound < solution.damage <= solution.upper_bound <= solution.game.unwatched_damage


@pytest.mark.parametrize(
    "bad", [{"gap": -1}, {"gap": 1}, {"time_limit": float("nan")}, {"seed": -1}, {"method": "x"}]
)
def test_bad_options_are_refused(bad):
    with pytest.raises(InputError):
        solve(Game(Network([Person("a")])), **bad)
