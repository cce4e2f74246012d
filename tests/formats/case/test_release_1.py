"""A case that release 1 solved and saved opens whole. The file is never to be written again."""

import datetime
import json
from pathlib import Path

import pytest

from tpd_core import (
    BriefingSettings,
    Game,
    Settings,
    SolveOptions,
    draw_schedule,
    evaluate,
    open_case,
    read_network,
    save_case,
)

SAVED = Path(__file__).parents[2] / "data" / "krebs19_v1.tpd.json"
STORED = json.loads(SAVED.read_bytes())
CASE, REPORT = open_case(SAVED)


def test_nothing_is_dropped():
    assert (STORED["version"], REPORT.notes) == (1, ())


def test_the_network_layout_and_settings():
    assert CASE.network.fingerprint == read_network("krebs19").network.fingerprint
    assert CASE.positions == {person: (n, n % 4) for n, person in enumerate(CASE.network.ids)}
    assert CASE.settings == Settings(4, 0.2, ("Hani Hanjour",), ("Mohamed Atta",))
    assert CASE.options == SolveOptions(gap=0.005, time_limit=30, seed=5)
    assert CASE.briefing == BriefingSettings(
        "Four teams", "Agreed on Monday.", ("plan", "plot", "schedule"), True
    )


@pytest.mark.parametrize(
    ("part", "lower", "damage", "lists", "mixed_plots"),
    [("solution", 4.153619000, 4.166521504, 50, 5), ("pinned", 2.880577508, 2.898453799, 163, 85)],
)
def test_both_plans_keep_their_proofs(part, lower, damage, lists, mixed_plots):
    solution = getattr(CASE, part)
    assert (solution.status, solution.stop_reason) == ("proven", "gap_met")
    assert (solution.lower_bound, solution.damage, solution.upper_bound) == pytest.approx(
        (lower, damage, damage)
    )
    assert (len(solution.plan), len(solution.attacker_mix), len(solution.worst_plots)) == (
        lists,
        mixed_plots,
        8,
    )
    assert solution.plan.probabilities.tolist() == STORED[part]["probabilities"]
    assert evaluate(solution.game, solution.plan).damage == pytest.approx(damage)


def test_each_plan_has_its_own_game():
    assert CASE.current_solution.game == CASE.game()
    assert [CASE.solution.plan.coverage[person] for person in ("Hani Hanjour", "Mohamed Atta")] == [1, 0]
    assert (CASE.pinned.game, CASE.pinned.options) == (Game(CASE.network, 3), SolveOptions())


def test_the_schedule_is_still_drawn_from_its_plan_and_its_seed_draws_it_again():
    assert CASE.schedule.drawn_from == CASE.solution.plan.digest
    assert CASE.schedule.lists[0] == (
        "Ahmed Alghamdi",
        "Salem Alhazmi",
        "Hani Hanjour",
        "Abdul Aziz Al-Omari",
    )
    assert CASE.schedule == draw_schedule(CASE.solution.plan, 8, datetime.date(2030, 1, 7), "week", seed=11)


def test_commands_use_it_with_no_new_solve(tpd):
    assert json.loads(tpd("solve", SAVED, "--json").out)["seconds"] == STORED["solution"]["seconds"]
    outcome = tpd("schedule", SAVED)
    assert (outcome.out[:26], outcome.err) == ("2030-01-07  Ahmed Alghamdi", "")


def test_it_stays_whole_in_the_present_version(tmp_path):
    save_case(CASE, tmp_path / "again.tpd.json")
    assert open_case(tmp_path / "again.tpd.json")[0] == CASE
