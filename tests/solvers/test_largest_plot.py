"""Every method and search under a limit on a plot's size, against enumeration."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force
from tests.cancelling import CancelAfter
from tests.solvers.closed_form.truth import as_lists, assert_sound, random_caseloads, random_vectors
from tests.strategies import limited_games, plans
from tpd_core import (
    Case,
    Game,
    InputError,
    Plan,
    Upload,
    compare,
    open_case,
    random_network,
    read_network,
    solve,
)
from tpd_core.formats import case_to_bytes
from tpd_core.solvers import closed_form, fast
from tpd_core.solvers.attacker.tuning import UpperBoundTuning
from tpd_core.solvers.attacker.upper_bound import UpperBound
from tpd_core.solvers.kernels.graph import damage_unit, graph_of
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import UNLIMITED

KREBS19 = read_network("krebs19").network
TABLE = (Path(__file__).parents[1] / "data" / "krebs_largest_plot.tsv").read_text(encoding="utf-8")
METHODS = ["fast", "auto", "caseloads", "determinantal", "full-lp"]


def searched(game, plan, threshold=0.0, budget=UNLIMITED):
    """What the exact search finds and proves with no heuristic to help it."""
    searcher = (closed_form if plan.has_closed_form else fast).search_against(graph_of(game), plan)
    with ThreadPool() as threads:
        upper = UpperBound(game, searcher, threads, 0, UpperBoundTuning())
        upper.search(threshold / damage_unit(game), Monitor(600), budget)
    return upper.damage * damage_unit(game), upper.upper_bound * damage_unit(game)


@pytest.mark.parametrize(
    "row", list(csv.DictReader(TABLE.splitlines(), delimiter="\t")), ids=lambda row: row["value"]
)
def test_the_reference_values_hold(row):
    game = Game(
        KREBS19, int(row["resources"]), detection=row["detection"], largest_plot=int(row["largest_plot"])
    )
    solution = solve(game, gap=1e-4, time_limit=600)
    assert solution.proven and solution.damage == pytest.approx(float(row["value"]), rel=1e-4)
    assert game.unwatched_damage == pytest.approx(float(row["unwatched"]))


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=25)
@given(limited_games(most=7), st.sampled_from([10**9, 10**9, 0, 5, 40]))
def test_every_method_is_sound_even_if_cut_short(method, game, readings):
    solution = solve(game, method=method, time_limit=600, cancel=CancelAfter(readings))
    assert_sound(solution)
    assert readings < 10**9 or solution.upper_bound <= 1.0102 * solution.damage + 1e-12
    again = open_case(Upload("case", case_to_bytes(Case.of(solution))))[0]
    assert (again.game(), again.current_solution.plan) == (game, solution.plan)


@settings(max_examples=250)
@given(limited_games(), st.integers(0, 3000), st.data())
def test_each_exact_search_finds_the_worst_plot_and_gives_a_bound_when_cut_short(game, budget, data):
    random = np.random.default_rng(budget)
    closed = [make(game.network, 1 + budget % 3, random) for make in (random_caseloads, random_vectors)]
    plan = data.draw(plans(game.network) | st.sampled_from(closed))
    truth = brute_force.worst_damage(game, as_lists(game.network, plan))
    assert searched(game, plan) == pytest.approx((truth, truth), abs=1e-9)
    found, bound = searched(game, plan, budget=budget)
    assert found - 1e-9 <= truth <= bound + 1e-9


@pytest.mark.parametrize("seed", range(6))
def test_no_rule_loses_a_plot_that_only_just_beats_the_threshold(seed):
    game = Game(random_network(("rt", "er2", "ba2")[seed % 3], 13, seed), 2, delta=0.3, largest_plot=2 + seed)
    for method in ("fast", "caseloads", "determinantal"):
        plan = solve(game, method=method).plan
        truth = brute_force.worst_damage(game, as_lists(game.network, plan))
        assert searched(game, plan, truth * (1 - 1e-9)) == pytest.approx((truth, truth), rel=1e-10)


@settings(max_examples=8)
@given(limited_games(most=7))
def test_the_baselines_follow_the_limit_and_the_shortlist(game):
    assert game.unwatched_damage == pytest.approx(
        brute_force.worst_damage(game, Plan.from_lists(game.network, [((), 1)]))
    )
    for rival in compare(solve(game), ["DCP", "best-fixed", "degree-shuffled"]).baselines:
        plan = rival.evaluation.plan
        assert {frozenset(watch) for watch, _ in plan.lists} <= set(brute_force.all_watch_lists(game))
        assert rival.evaluation.damage == pytest.approx(brute_force.worst_damage(game, plan))


def test_a_limit_that_excludes_no_plot_changes_nothing():
    game = Game(KREBS19, 4)
    assert solve(replace(game, largest_plot=19)).plan == solve(game).plan


def test_a_plan_for_larger_plots_is_a_safe_warm_start():
    game = Game(random_network("er2", 9, seed=3), 2)
    for method in METHODS[:4]:
        assert_sound(
            solve(replace(game, largest_plot=2), method=method, warm_start=solve(game, method=method))
        )


def test_what_cannot_be_done_is_refused():
    with pytest.raises(InputError, match="do-tpd takes no largest plot"):
        solve(Game(KREBS19, largest_plot=3), method="do-tpd")
    with pytest.raises(InputError, match="largest plot must be a whole number of 1 or more"):
        Game(KREBS19, largest_plot=0)
    with pytest.raises(InputError, match="'Mohamed Atta' must be watched, but is not on the shortlist"):
        Game(KREBS19, must_watch=["Mohamed Atta"], shortlist=["Ziad Jarrah"])
