import itertools
import time
from dataclasses import replace

import numpy as np
import pytest

from tests import brute_force
from tpd_core import Game, InputError, Network, Tie, solve
from tpd_core.analysis import comparison, scenario, sensitivity, sweep
from tpd_core.analysis.comparison import judge_own_list
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.steps import Loop
from tpd_core.formats import load_sample
from tpd_core.generators import random_network
from tpd_core.model import edits
from tpd_core.model.case import Case
from tpd_core.report.words import what_ifs
from tpd_core.solvers import evaluate_repeatably

GAME = Game(random_network("er2", 8, seed=1), 2)


@pytest.fixture(scope="module")
def solution():
    return solve(GAME, gap=1e-6)


def test_the_sweep_answers_how_many_are_enough(solution):
    points = list(sweep.sweep_resources(solution, sweep.resource_levels(GAME)))
    values = {level: brute_force.game_value(replace(GAME, resources=level)) for level in range(1, 9)}
    assert {point.resources: point.damage for point in points} == pytest.approx(values, abs=1e-5)
    assert sweep.resources_needed(points, (values[3] + values[4]) / 2) == sweep.Need(enough=4, too_few=3)
    assert sweep.one_more(points, 2).most == pytest.approx(values[3] - values[2], abs=1e-4)


def test_a_difference_within_the_gap_is_not_presented_as_real():
    game = Game(load_sample("krebs19"), 3)
    first, second = (solve(game, gap=0.05, seed=seed) for seed in (0, 1))
    assert first.damage != second.damage
    assert "no proven difference" in what_ifs.change_sentence("This", Change.between(first, second))
    assert " cuts " in what_ifs.change_sentence(
        "This", Change.between(first, solve(replace(game, resources=4)))
    )


def test_the_old_plan_is_judged_in_the_new_situation(solution):
    network = edits.remove_people(Case(GAME.network), ["P1"]).network
    after = Game(network, 1, delta=0.5)
    old = Loop().do(comparison.old_plan_now(solution, after))
    assert old.evaluation.damage == pytest.approx(brute_force.worst_damage(after, solution.plan))
    assert "more than the resources allow" in old.note
    assert scenario.differences(GAME, after) == [
        "Resources: 2 → 1",
        "Network effect δ: 0.1 → 0.5",
        "People removed: P1",
    ]


def test_changed_ties_and_overrides_are_listed():
    first = GAME.network.ties[0]
    network = replace(GAME.network, ties=(Tie(first.source, first.target, 3), *GAME.network.ties[2:]))
    kinds = [line.split(":")[0] for line in scenario.differences(GAME, Game(network, 2, must_watch=["P3"]))]
    assert kinds == ["Ties removed", "Strength", "Now must be watched"]


def test_misjudged_capabilities_move_damage_by_at_most_theta(solution):
    draws = sensitivity.vary_estimates(solution, 0.3, draws=8)
    ours = draws.damages["optimal"]
    assert 0.7 * solution.damage <= ours[0] < ours[-1] <= 1.3 * solution.damage
    assert draws == sensitivity.vary_estimates(solution, 0.3, draws=8)
    assert sensitivity.vary_estimates(solution, 0, 1).damages["optimal"] == pytest.approx([solution.damage])
    with pytest.raises(InputError, match="fraction"):
        sensitivity.vary_estimates(solution, 20)


def test_an_own_list_that_breaks_an_override_is_judged_with_a_note():
    judged = judge_own_list(replace(GAME, cannot_watch=("P1",)), ["P1", "P2"])
    assert judged.note == "It includes someone who cannot be watched."
    assert judged.evaluation.damage == pytest.approx(brute_force.worst_damage(GAME, judged.evaluation.plan))


def test_errors_do_not_follow_the_capabilities_of_a_generated_network(monkeypatch):
    network, truths = Network(random_network("rt", 200, seed=0).people), []

    def spy(game, *arguments, **options):
        truths.append(game.network.capabilities)
        return evaluate_repeatably(game, *arguments, **options)

    monkeypatch.setattr(sensitivity, "evaluate_repeatably", spy)
    sensitivity.vary_estimates(solve(Game(network, 1)), 0.5, draws=1)
    assert abs(np.corrcoef(truths[0] / network.capabilities, network.capabilities)[0, 1]) < 0.3


def test_every_command_gives_baselines_the_same_time(tpd, monkeypatch):
    allowances = set()

    def spy(game, plan, seconds, cancel):
        allowances.add(seconds)
        return evaluate_repeatably(game, plan, seconds, cancel)

    monkeypatch.setattr(comparison, "evaluate_repeatably", spy)
    monkeypatch.setattr(sensitivity, "evaluate_repeatably", spy)
    tpd("compare", "krebs19", "--time-limit", 600)
    tpd("whatif", "resources", "krebs19", "--up-to", 3)
    tpd("whatif", "errors", "krebs19", "--draws", 1)
    assert allowances == {comparison.SECONDS_EACH}


def test_a_search_that_is_cut_short_gives_the_same_figures_on_a_busy_computer(monkeypatch):
    game = Game(random_network("er2", 80, seed=1), resources=4)

    def judged():
        return Loop().do(comparison.baseline_strategy(game, "degree-shuffled", seconds=0.2)).evaluation

    idle = judged()
    monkeypatch.setattr(time, "perf_counter", itertools.count(0.0, 60.0).__next__)
    assert judged() == idle and not idle.exact
