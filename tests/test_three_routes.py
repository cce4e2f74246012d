"""Each question has one answer, whether Python, the command line or the dashboard's job board is asked."""

import json
import time
from dataclasses import asdict, replace

import pytest

import tpd_core as api
from tpd_core.analysis import (
    briefing,
    comparison,
    detection,
    overrides,
    person,
    scenario,
    sensitivity,
    shortlist,
    sweep,
)
from tpd_core.analysis.solving import solve_or_reuse
from tpd_core.analysis.steps import Loop
from tpd_core.analysis.unknown_ties import harmful_ties
from tpd_core.report import writing
from tpd_core.report.briefing.slides import Briefing
from tpd_ui.jobs.background import Background
from tpd_ui.jobs.board import Finished, JobBoard
from tpd_ui.jobs.page import Page, Tab
from tpd_ui.jobs.plans import follow_current_plan
from tpd_ui.state.workspace import Workspace

GAME = api.Game(api.random_network("er2", 6, seed=1), 2, cannot_watch=["P3"], detection=0.8)
either_kind = pytest.mark.parametrize("case", ["fast", "caseloads"], indirect=True)


class Headless(Page):
    def offer_restart(self, slot, job):
        pytest.fail(job.error)

    def wait(self):
        """Whether there was work to wait for."""
        return [job.finished.wait() for job in self._awaited] != []


def on_the_board(case, ask):
    """Run a page again whenever its jobs end, as the dashboard does, until it has no more."""
    tab = Tab("owner", Workspace(case), JobBoard("owner", Finished(), lambda: True))
    while True:
        answer = ask(page := Headless(tab))
        if not page.wait():
            return answer


def plain(value):
    return json.loads(json.dumps(value, default=lambda item: item.to_dict()))


@pytest.fixture(scope="module", autouse=True)
def _with_a_still_clock():
    """A solve that runs short of time may give another plan."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(time, "perf_counter", lambda: 0.0)
        yield


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def case(request):
    method = getattr(request, "param", "fast")
    before, now = (api.solve(game, method=method) for game in (replace(GAME, resources=3), GAME))
    return replace(api.Case.of(now), pinned=before, todays_list=("P1", "P2"))


@pytest.fixture
def printed(case, tpd):
    api.save_case(case, "case.json")
    return lambda *command, more=(): json.loads(tpd(*command, "case.json", *more, "--json").out)


@pytest.fixture
def in_background(case):
    return lambda question: on_the_board(case, lambda page: question(Background(page)))


@pytest.fixture
def briefed(monkeypatch):
    """Each briefing that is written."""
    made = []

    def record(*arguments, **named):
        made.append(Briefing(*arguments, **named))
        return made[-1]

    monkeypatch.setattr(writing, "Briefing", record)
    return made


def test_caseloads_stay_with_their_teams_after_a_small_edit(tpd, briefed):
    network = api.read_network("krebs19").network
    first, *rest = network.people
    network = replace(network, people=(replace(first, attributes={"Post": "leader"}), *rest))
    before = api.solve(api.Game(network, 4), method="caseloads")
    api.save_case(api.Case.of(before), "case.json")
    tpd("solve", "case.json", "--capability-rule", f"Post: leader={1.2 * first.capability}", "-o", "new.json")
    after = api.open_case("new.json")[0].solution
    assert (after.game.network.capabilities != network.capabilities).sum() == 1
    assert scenario.plan_differences(before, after) == []
    edited = replace(api.Case.of(before), network=after.game.network)
    api.write_briefing(edited, "b.svg")
    assert briefed[0].solution.plan == on_the_board(edited, follow_current_plan).final.plan == after.plan


@either_kind
def test_the_current_plan(case, printed):
    unsolved = replace(case, solution=None)
    plan = on_the_board(unsolved, follow_current_plan).final.plan
    assert plan == solve_or_reuse(Loop(), unsolved).plan == case.solution.plan
    assert printed("solve")["coverage"] == plan.coverage


def test_the_comparison(case, printed, in_background):
    found = api.compare(case.solution, todays_list=case.todays_list)
    assert printed("compare") == plain(found)
    assert set(in_background(lambda run: comparison.judge_baselines(run, GAME))) == set(found.baselines)
    assert (
        in_background(lambda run: run.do(comparison.todays_strategy(GAME, case.todays_list))) == found.today
    )


@either_kind
def test_the_sweep_and_one_more_team(case, printed, in_background):
    levels = sweep.resource_levels(GAME, 4)
    points = list(api.sweep_resources(case.solution, levels))
    asked = case.solution, case.options, levels, sweep.SWEPT_BASELINES
    assert in_background(lambda run: sweep.sweep(run, *asked)) == points
    rising = sorted(points, key=lambda point: point.resources)
    assert printed("whatif", "resources", more=["--up-to", 4])["points"] == plain(rising)
    assert printed("whatif", "detection")["one_more_team"] == plain(sweep.one_more(points, 2))


def test_better_surveillance(case, printed, in_background):
    points, answer = list(api.sweep_detection(case.solution)), printed("whatif", "detection")
    found = in_background(lambda run: detection.weigh_surveillance(run, case.solution, case.options))
    assert (found.points, found.missing) == (points, [])
    assert answer["points"] == plain(sorted(points, key=lambda point: point.detection))
    assert answer["one_more_team"] == plain(api.Change.between(case.solution, found.one_more))


@either_kind
def test_overrides(case, printed, in_background):
    free = in_background(lambda run: run.do(overrides.without_overrides(case.solution, case.options)))
    game = replace(GAME, cannot_watch=())
    assert free.plan == api.solve(game, method=case.options.method, warm_start=case.solution).plan
    assert printed("whatif", "overrides") == {
        **plain(api.Change.between(free, case.solution)),
        "complete": True,
    }


@either_kind
def test_why_this_person(case, printed, in_background):
    solution, answer = case.solution, printed("whatif", "person", more=["P2"])
    plots = in_background(lambda run: run.do(person.plots_with(solution, "P2"))).worst_plots
    assert plots[0] == api.evaluate(GAME, solution.plan, including="P2").best_response
    assert answer["plots"] == plain([{**asdict(plot), "damage": plot.damage} for plot in plots])
    without = in_background(lambda run: run.do(person.without_watching(solution, "P2", case.options)))
    game = replace(GAME, cannot_watch=("P3", "P2"))
    assert without.plan == api.solve(game, method=case.options.method, warm_start=solution).plan
    assert answer["not_watching"] == plain(api.Change.between(solution, without))


@either_kind
def test_before_and_after(case, printed, in_background):
    old = in_background(lambda run: run.do(comparison.old_plan_now(case.pinned, GAME)))
    assert old.evaluation.damage == api.evaluate(GAME, case.pinned.plan).damage
    assert printed("whatif", "scenario")["old_plan"] == plain(old)


def test_wrong_estimates_and_unknown_ties(case, printed, in_background):
    found, ties = api.vary_estimates(case.solution, draws=3), api.find_unknown_ties(case.solution)
    rivals = api.compare(case.solution, ["DCP"]).baselines
    shown = in_background(lambda run: sensitivity.try_errors(run, case.solution, found.theta, rivals, 0.0))
    assert shown == api.vary_estimates(case.solution, baselines=["DCP"])
    assert printed("whatif", "errors", more=["--draws", 3]) == plain(found)
    assert in_background(lambda run: run.do(harmful_ties(case.solution))) == ties != ()
    assert printed("whatif", "ties")["ties"] == plain(ties)


@pytest.mark.parametrize("section", ["summary", "resources"])
def test_the_briefing(case, tpd, in_background, briefed, section):
    case = replace(case, briefing=api.BriefingSettings(sections=[section]))
    api.save_case(case, "case.json")
    api.write_briefing(case, "python.html")
    tpd("report", "case.json", "-o", "command.html")
    found = in_background(lambda run: briefing.gather(run, case, case.solution, [section]))
    figures = found.today, found.baselines, found.sweep
    assert [(made.today, made.baselines, made.sweep) for made in briefed] == [figures, figures]
    assert len(found.sweep) == len(briefing.levels_to_try(case.game(), [section])) > 1


def test_the_shortlist(case, printed, in_background):
    found, options = api.choose_shortlist(GAME, 3), api.SolveOptions("auto")
    answer = printed("shortlist", more=("--people", 3))
    assert (answer["shortlist"], answer["coverage"]) == (list(found.people), found.solution.plan.coverage)
    search = shortlist.people_for(GAME, api.Authorities(3), options, options.time_limit)
    assert in_background(lambda run: run.do(search)) == found.people
