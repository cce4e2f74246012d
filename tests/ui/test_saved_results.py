"""Results that are kept with a case. Run as a module, this file makes those of the first sample again."""

import json
from dataclasses import replace

import pytest

from tpd_core import (
    Case,
    Game,
    SavedResults,
    Upload,
    draw_schedule,
    evaluate,
    open_case,
    read_network,
    solve,
)
from tpd_core.analysis import comparison, person, sensitivity, shortlist, solving, sweep
from tpd_core.analysis.packing import entry_name, pack
from tpd_core.analysis.steps import Loop
from tpd_core.analysis.unknown_ties import harmful_ties
from tpd_core.formats import case_to_bytes
from tpd_core.formats.case.digests import game_digest
from tpd_core.solvers.kernels.thread_pool import ThreadPool
from tpd_ui.state.copies import FIRST_SAMPLE
from tpd_ui.state.workspace import sample_case, saved_results_of


class Packer(Loop):
    """Saves what it does, as the dashboard would."""

    def work_or_recall(self, step):
        result = super().work_or_recall(step)
        if step.packing:
            self.saved[entry_name(step.key)] = pack(step.key, step.packing, result)
        return result


def first_screen(loop, case):
    return solving.solve_or_reuse(loop, case), comparison.find_strongest(loop, case.game())


def forbid_searches(monkeypatch):
    monkeypatch.setattr(ThreadPool, "__enter__", lambda _: pytest.fail("It was worked out again."))


def reopened(case):
    return open_case(Upload("case.json", case_to_bytes(case)))[0]


def test_the_first_samples_results_are_what_solving_it_afresh_gives(monkeypatch):
    case = sample_case(FIRST_SAMPLE)
    fresh, rivals = first_screen(Loop(), case)
    forbid_searches(monkeypatch)
    saved, saved_rivals = first_screen(Loop(saved=case.results.entries), case)
    assert saved.proven
    assert saved.lower_bound <= fresh.upper_bound and fresh.lower_bound <= saved.upper_bound
    assert [r.name for r in saved_rivals] == [r.name for r in rivals]
    assert [r.evaluation.damage for r in saved_rivals] == pytest.approx([r.evaluation.damage for r in rivals])
    monkeypatch.undo()
    assert evaluate(case.game(), saved.plan, time_limit=1e6).damage == pytest.approx(saved.damage, rel=1e-3)


def questions(loop, case):
    solution, ids = case.solution, case.network.ids
    rivals = comparison.find_strongest(loop, solution.game)
    absence = person.weigh_absences(loop, solution, case, [ids[0]])[ids[0]]
    plans = [*absence, loop.do(shortlist.with_more_places(solution, case))]
    return {
        "rivals": rivals,
        "today": loop.do(comparison.todays_strategy(solution.game, ids[:2])),
        "sweep": sweep.sweep(loop, solution, case.options, [2, 3], ["DCP"]),
        "plans": [(plan.game, plan.plan.coverage, plan.upper_bound, plan.lower_bound) for plan in plans],
        "errors": sensitivity.try_errors(loop, solution, 0.2, rivals[:1], 0.0),
        "ties": loop.do(harmful_ties(solution)),
    }


@pytest.fixture(scope="module", params=["auto", "caseloads"])
def worked_on(request):
    network = read_network("krebs19").network
    case = Case.of(solve(Game(network, 2, shortlist=network.ids[:6]), method=request.param))
    answers = questions(loop := Packer(), case)
    return replace(case, results=SavedResults(game_digest(case.game()), loop.saved)), answers


def test_a_colleague_gets_the_same_answers_with_no_search(worked_on, monkeypatch):
    case, answers = worked_on
    theirs = reopened(case)
    forbid_searches(monkeypatch)
    assert questions(Loop(saved=theirs.results.entries), theirs) == answers


def test_a_bound_that_was_changed_in_the_file_is_worked_out_again(worked_on):
    case, answers = worked_on
    step = comparison.todays_strategy(case.game(), case.network.ids[:2])
    check, (bound, plots) = json.loads(case.results.entries[entry_name(step.key)])
    for damaged in (json.dumps([check, [bound / 2, plots]]), "[1", "7"):
        assert Loop(saved={entry_name(step.key): damaged}).do(step) == answers["today"]


def test_results_go_with_their_game_and_with_a_secret_seed(worked_on):
    case, _ = worked_on
    assert reopened(case).results.entries
    assert not reopened(replace(case, settings=replace(case.settings, delta=0.5))).results.entries
    drawn = replace(case, schedule=draw_schedule(case.solution.plan, 3, seed=case.options.seed))
    assert not drawn.without_schedule().results.entries


if __name__ == "__main__":
    sample = replace(sample_case(FIRST_SAMPLE), results=SavedResults())
    first_screen(packer := Packer(), sample)
    results = {"game": game_digest(sample.game()), "entries": packer.saved}
    saved_results_of(FIRST_SAMPLE).write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
