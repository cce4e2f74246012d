"""The searches and the route for few teams."""

import threading
from dataclasses import replace
from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import brute_force, enumerable
from tests.strategies import games, imperfect_games, plans
from tpd_core import Game, Network, Person, Plan, Tie, solve
from tpd_core.formats import load_sample
from tpd_core.generators import random_network
from tpd_core.model.solution import SolveOptions
from tpd_core.solvers.attacker.annealing import anneal
from tpd_core.solvers.attacker.annealing_runs import drawn_runs
from tpd_core.solvers.attacker.exposure import under_lists
from tpd_core.solvers.attacker.tuning import THOROUGH_ANNEALING, AnnealingTuning
from tpd_core.solvers.defender.certain_gains import certain_table
from tpd_core.solvers.defender.marginal_gains import search_by_gains
from tpd_core.solvers.defender.partitions import partitions
from tpd_core.solvers.fast import proofs, run
from tpd_core.solvers.fast.tuning import FEW_TEAMS_TUNING
from tpd_core.solvers.kernels.bit_sets import one_bit_each, pack, unpack
from tpd_core.solvers.kernels.graph import damage_unit, graph_of
from tpd_core.solvers.kernels.sets import sets_of
from tpd_core.solvers.monitor import Monitor
from tpd_core.solvers.work import UNLIMITED

GO_ON = np.zeros(1, dtype=np.uint8)


def annealed(game, plan, required=None, tuning=THOROUGH_ANNEALING):
    graph, people, work = graph_of(game, required), len(game.network), 3_000_000
    singles = one_bit_each(np.flatnonzero(graph.required), people)
    runs = drawn_runs(graph, singles, work, tuning, np.random.default_rng(0))
    plots, damages = anneal(
        graph,
        under_lists(sets_of(pack(plan.watched), plan.probabilities, people), graph.detection),
        0.0,
        runs,
        work,
        0,
        GO_ON,
    )
    groups = [frozenset(np.array(game.network.ids)[inside]) for inside in unpack(plots, people)]
    return dict(zip(groups, damages * damage_unit(game), strict=True))


@given(st.data())
def test_annealing_gives_true_plots_with_their_damages_and_the_worst_among_them(data):
    game = data.draw(games() | imperfect_games())
    plan, person = data.draw(plans(game.network)), data.draw(st.none() | st.sampled_from(game.network.ids))
    found = annealed(
        game, plan, None if person is None else game.flags([person]), AnnealingTuning((0.05, 2), (4, 30), 1)
    )
    rounding = 1e-9 if game.detection_is_certain else 1e-6  # A chance of 1 counts as 1 − 10⁻⁹ there.
    assert found.keys() <= {plot for plot in brute_force.all_plots(game) if person is None or person in plot}
    assert found == pytest.approx(
        {plot: brute_force.damage(game, plan, plot) for plot in found}, abs=rounding
    )
    assert max(found.values(), default=0) == pytest.approx(
        brute_force.worst_damage(game, plan, person), abs=rounding
    )


def test_annealing_takes_a_hub_that_pays_only_with_those_behind_it():
    """Alone, the hub costs half the survival and adds next to nothing. Cold runs make no losing move."""
    leaves = [f"leaf {number}" for number in range(30)]
    people = [Person("boss", 10), Person("hub", 0.01), Person("other"), *map(Person, leaves)]
    game = Game(Network(people, [Tie("hub", person) for person in ("boss", *leaves)]), 1, delta=0)
    plan = Plan.from_lists(game.network, [(["hub"], 0.5), (["other"], 0.5)])
    found = annealed(game, plan, game.flags(["boss"]), AnnealingTuning(heat=(1e-9, 1e-9), sweeps=(20, 20)))
    assert found == {frozenset(["boss", "hub", *leaves]): pytest.approx(40.01 / 2)}


@pytest.mark.parametrize("seed", range(80))
def test_the_search_by_gains_finds_the_best_list_and_proves_it(seed):
    random = np.random.default_rng(seed)
    people, count, size = (
        (70, 150, 2) if seed < 5 else (random.integers(5, 15), random.integers(1, 90), 1 + seed % 5)
    )
    members = random.random((count, people)) < random.uniform(0.05, 0.5)
    members[np.arange(count), random.integers(people, size=count)] = True
    payoffs, mix = random.uniform(1, 9, count), random.dirichlet(np.full(count, 0.5))
    optional = np.sort(random.permutation(people)[: max(size, people - seed % 3)]).astype(np.uint32)
    table, rounded = certain_table(members, mix, payoffs, optional, size)
    search = partial(search_by_gains, table, people)
    assert rounded == pytest.approx(mix, abs=2e-3)

    def missed(watch):
        return (rounded * payoffs)[~members[:, list(watch)].any(axis=1)].sum()

    least = min(map(missed, combinations(optional, size)))
    proof, refutation = search(least - 1e-9, UNLIMITED, GO_ON), search(least + 1, UNLIMITED, GO_ON)
    assert (proof.bound, proof.better_list, refutation.bound) == (
        pytest.approx(least),
        None,
        pytest.approx(least),
    )
    watch = np.flatnonzero(unpack(refutation.better_list, people)[0])
    assert (len(watch), missed(watch)) == (size, pytest.approx(least))
    assert set(watch) <= set(optional)
    assert search(least + 1, seed * 50, GO_ON).bound <= least + 1e-12


@settings(max_examples=25)
@given(games(overrides=True).filter(lambda game: game.free_resources and not game.cannot_watch))
def test_the_route_is_sound_on_tiny_games(game):
    tuning = replace(FEW_TEAMS_TUNING, restricted=replace(FEW_TEAMS_TUNING.restricted, simplex_up_to=0))
    brute_force.assert_sound(run(game, SolveOptions(), Monitor(60), None, tuning))


def test_the_route_for_hard_games_is_sound(monkeypatch):
    monkeypatch.setattr(proofs, "prove_directly", lambda solve: "too hard")
    solution = solve(enumerable.scrambled(nx.cycle_graph(70), 3, seed=7, overrides=True), time_limit=3)
    enumerable.assert_sound(solution)


def stopped_after(game, reports, **arguments):
    seen, cancel = [], threading.Event()

    def look(now):
        if now.current is not None and (not seen or now.current is not seen[-1]):
            seen.append(now.current)
        if len(seen) >= reports:
            cancel.set()

    return seen, solve(game, time_limit=600, progress=look, cancel=cancel, **arguments)


def test_progress_has_the_current_plan_with_true_bounds():
    game = enumerable.scrambled(nx.cycle_graph(70), 3, seed=8, overrides=True)
    seen, _ = stopped_after(game, 2, gap=1e-9)
    assert seen
    for current in seen:
        enumerable.assert_sound(current)


def test_a_solve_may_stop_when_settled_and_goes_on_from_there(monkeypatch):
    game = Game(random_network("er2", 150), 5)
    monkeypatch.setattr("tpd_core.solvers.monitor.PATIENCE", 1.0)
    first = run(
        game, SolveOptions(time_limit=600), Monitor(600, stop_when_settled=True), None, FEW_TEAMS_TUNING
    )
    assert (first.status, first.stop_reason) == ("unproven", "settled")
    seen, second = stopped_after(game, 1, warm_start=first)
    assert min(seen[0].lower_bound, second.lower_bound) >= first.lower_bound * (1 - 1e-12)
    assert max(seen[0].damage, second.damage) <= first.damage * 1.05


def test_a_proven_solution_needs_no_second_solve_unless_the_seed_differs():
    game = Game(load_sample("krebs19"), 2)
    first = solve(game)
    assert solve(game, warm_start=first).plan == first.plan != solve(game, seed=1, warm_start=first).plan


@given(games())
def test_the_parts_of_a_partition_are_plots(game):
    ids = np.array(game.network.ids)
    parts = {frozenset(ids[inside]) for inside in unpack(partitions(game), len(ids))}
    assert parts and parts <= set(brute_force.all_plots(game))
