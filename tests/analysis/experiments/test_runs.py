import json
from dataclasses import replace
from pathlib import Path

import pytest

from tests import brute_force
from tpd_core import Game, InputError
from tpd_core.analysis.experiments import PRESETS, Result, load_results
from tpd_core.analysis.experiments.measure import measure, misjudged
from tpd_core.analysis.experiments.store import FILE_NAME, save_results
from tpd_core.generators import random_network

# Read off the authors' Figure 3, by resources.
FIGURE_3 = {
    "krebs19": {1: 7.53, 2: 4.00, 3: 2.54, 4: 1.86, 5: 1.45, 6: 1.17, 7: 0.95, 8: 0.78, 10: 0.59, 12: 0.47},
    "krebs37": {8: 1.48, 10: 1.09, 12: 0.86},
    "DCP": {1: 28, 2: 26, 3: 21, 4: 16, 5: 8},
    "WCP": {1: 26, 2: 22, 3: 15, 4: 12, 5: 7, 6: 6},
}


def figure_3_damages(network, strategy, resources):
    runs = [
        run for run in PRESETS["paper"].only([3]).runs if (run.network, run.strategy) == (network, strategy)
    ]
    return {run.resources: measure(run).damage for run in runs if run.resources in resources}


@pytest.mark.parametrize("network", ["krebs19", "krebs37"])
def test_the_optimum_matches_figure_3(network):
    assert figure_3_damages(network, "fast", FIGURE_3[network]) == pytest.approx(FIGURE_3[network], abs=0.08)


@pytest.mark.parametrize("baseline", ["DCP", "WCP"])
def test_the_pure_baselines_match_figure_3(baseline):
    assert figure_3_damages("krebs19", baseline, FIGURE_3[baseline]) == pytest.approx(FIGURE_3[baseline])


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_covers_each_figure_without_repeats(preset):
    runs = PRESETS[preset].runs
    assert len(set(runs)) == len(runs)
    assert {run.figure for run in runs} == {1, 2, 3}
    with pytest.raises(InputError, match="no Figure 4"):
        PRESETS[preset].only([4])


def test_a_misjudged_plan_is_judged_on_the_true_capabilities(run):
    network = random_network("rt", 6, seed=0)
    factors = misjudged(network, 0.5, seed=0).capabilities / network.capabilities
    assert 0.5 <= factors.min() < factors.max() <= 1.5
    value = brute_force.game_value(Game(network, 1, 0.1))
    assert measure(run(gap=1e-6)).damage == pytest.approx(value, rel=1e-5)
    assert measure(run(gap=1e-6, error=0.5)).damage > 1.001 * value


@pytest.mark.parametrize(
    ("changes", "status"),
    [({"time_limit": 0.0}, "timeout"), ({"strategy": "full-lp", "size": 200}, "refused")],
)
def test_a_run_that_does_not_finish_has_no_damage(run, changes, status):
    result = measure(run(**changes))
    assert (result.status, result.damage) == (status, None)


def test_damaged_lines_are_skipped_and_swallow_nothing(study, tmp_path):
    first, second = (Result(run, "done", 0.5, 2.0, True) for run in study.runs[:2])
    save_results([first, replace(first, run=study.runs[2], damage=None)], tmp_path)
    with (tmp_path / FILE_NAME).open("ab") as file:
        file.write(b'\xff\x00\n[1]\n{"format": 1, "result": 3}\n{"format": 1, "resu')
    save_results([second], tmp_path)
    assert load_results(study, tmp_path) == [first, second]


def test_results_of_other_settings_are_not_reused(study, tmp_path):
    assert load_results(study, tmp_path / "absent") == []
    save_results([Result(replace(study.runs[0], time_limit=1.0), "timeout", 1.0)], tmp_path)
    assert load_results(study, tmp_path) == []


def test_results_saved_by_release_1_still_belong_to_their_preset(tmp_path):
    saved = (Path(__file__).parents[2] / "data" / "results_v1.jsonl").read_bytes()
    (tmp_path / FILE_NAME).write_bytes(saved)
    loaded = [result.to_dict() for result in load_results(PRESETS["quick"], tmp_path)]
    assert len(loaded) == 4
    assert all(json.loads(line)["result"] in loaded for line in saved.splitlines())


def test_a_later_format_is_refused(study, tmp_path):
    (tmp_path / FILE_NAME).write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="format 2"):
        load_results(study, tmp_path)
