"""The public API is whole, explains itself, and does what the command line does."""

import datetime
import inspect
import json
import subprocess
import sys
import typing
from dataclasses import is_dataclass, replace
from functools import cached_property
from pathlib import Path

import pytest
from defusedxml import ElementTree

import tpd_core as api
from tests.awkward import IDS, NAMES, NETWORK
from tests.cancelling import CancelAfter
from tpd_core.report.words import proofs

PUBLIC = {name: getattr(api, name) for name in api.__all__}
GAME = api.Game(NETWORK, 2, must_watch=IDS[:1])
CASE = api.Case(NETWORK)


@pytest.fixture(scope="module")
def solution():
    return api.solve(GAME, seed=3)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def annotated_parts(thing):
    """A function, or a class with its constructor and its public methods and properties."""
    yield thing
    for name, member in inspect.getmembers(thing) if inspect.isclass(thing) else ():
        function = member.func if isinstance(member, cached_property) else getattr(member, "fget", member)
        is_ours = str(getattr(function, "__module__", "")).startswith("tpd_core")
        if is_ours and inspect.isroutine(function) and (name == "__init__" or not name.startswith("_")):
            yield function


def classes_in(hint):
    if inspect.isclass(origin := typing.get_origin(hint) or hint):
        yield origin
    for argument in hint if isinstance(hint, list) else typing.get_args(hint):
        yield from classes_in(argument)


def test_every_type_in_a_public_signature_is_public():
    hints = [
        hint
        for thing in PUBLIC.values()
        for part in annotated_parts(thing)
        for hint in typing.get_type_hints(part).values()
    ]
    ours = {kind for hint in hints for kind in classes_in(hint) if kind.__module__.startswith("tpd_core")}
    assert {api.Choice, api.Progress, api.Upload, api.WatchList} <= ours
    assert ours - set(PUBLIC.values()) == set()


@pytest.mark.parametrize("name", sorted(PUBLIC))
def test_a_docstring_has_an_example_and_explains_every_parameter(name):
    thing = PUBLIC[name]
    prose, _, example = thing.__doc__.partition(">>>")
    assert example
    assert inspect.isclass(thing) or ("Parameters:" in prose and "Returns:" in prose)
    if inspect.isfunction(thing) or is_dataclass(thing):
        assert [
            parameter for parameter in inspect.signature(thing).parameters if parameter not in prose
        ] == []


@pytest.mark.parametrize(
    ("code", "unloaded"),
    [
        ("from tpd_core.cli import main; main(['--help'])", {"numpy", "scipy"}),
        ("from tpd_core import Game, read_network, solve", {"numba", "networkx"}),
        (
            "import tpd_core; tpd_core.formats.Upload; assert 'compare' in dir(tpd_core)",
            set(),
        ),
        ("from tpd_core.cli import main; main(['solve', 'krebs19'])", {"networkx", "scipy.optimize"}),
    ],
)
def test_no_heavy_library_is_loaded_before_it_is_needed(code, unloaded):
    heavy = {"plotly", "pptx", "pulp", "pandas", "streamlit", *unloaded}
    code += f"; import sys; print(sorted({heavy} & sys.modules.keys()))"
    root = Path(api.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).splitlines()[-1] == "[]"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: api.compare(GAME), r"solve\(game\)"),
        (lambda s: api.compare(s, "DCP"), "must be a list"),
        (lambda s: api.compare(s, ["best"]), "no baseline 'best'"),
        (lambda s: api.sweep_resources(CASE), "current_solution"),
        (lambda s: api.sweep_resources(s, 5), "must be a list"),
        (lambda s: api.sweep_resources(s, [2, None]), "whole number"),
        (lambda s: api.sweep_resources(s, [2, 0]), "raise the resources"),
        (lambda s: api.sweep_resources(s, baselines=["best"]), "no baseline"),
        (lambda s: api.vary_estimates(s, "20%"), "fraction"),
        (lambda s: api.Change.between(s, GAME), "two solutions"),
        (lambda s: api.draw_schedule(s), r"\.plan"),
        (lambda s: api.draw_schedule(s.plan, 3, "2030-01-01"), "must be a date"),
        (lambda s: api.draw_schedule(s.plan, 3, period="month"), "'day' or 'week'"),
        (lambda s: api.draw_schedule(s.plan, 3, seed="x"), "seed"),
        (lambda s: api.Case(s), r"\.game\.network"),
        (lambda s: api.Case(NETWORK, s), "positions"),
        (lambda s: api.Case(NETWORK, schedule=[]), "must be a Schedule"),
        (lambda s: api.Case.of(GAME), "Solve it first"),
        (lambda s: api.Case(api.random_network("rt", 3)).with_solution(s), "another network"),
        (lambda s: api.BriefingSettings(sections=["plans"]), "no section 'plans'"),
        (lambda s: api.save_case(s, "c.tpd.json"), r"Case\.of"),
        (lambda s: api.save_case(api.open_case("krebs19"), "c.tpd.json"), "Unpack"),
        (lambda s: api.save_case(CASE, None), "must be a path"),
        (lambda s: api.open_case(NETWORK), "must be a path"),
        (lambda s: api.read_network("krebs19", options={}), "ReadOptions"),
        (lambda s: api.Upload("pasted", "a,b"), "encode"),
        (lambda s: api.export_network(api.read_network("krebs19"), "json"), r"\.network"),
        (lambda s: api.export_network(NETWORK, "json", coverage=s.plan), "coverage"),
        (lambda s: api.to_networkx(GAME), r"\.network"),
        (lambda s: api.write_briefing(s, "b.html"), r"Case\.of"),
        (lambda s: api.write_briefing(CASE, "b.pdf"), r"\.pptx"),
        (lambda s: api.write_briefing(CASE, "b.html", key="b.html"), "both"),
        (lambda s: api.write_briefing(CASE, "b.html", key="no/key.csv"), "no such folder"),
        (lambda s: api.write_schedule(CASE, "s.csv"), r"\.schedule"),
        (lambda s: api.write_schedule(api.draw_schedule(s.plan), "s.txt"), r"\.xlsx"),
        (lambda s: api.comparison_figure(s), r"compare\(solution\)"),
        (lambda s: api.resources_figure(s, iter(())), "twice"),
        (lambda s: api.coverage_figure(s, [s]), "SweepPoint"),
        (lambda s: api.sensitivity_figure(s), "vary_estimates"),
        (lambda s: api.schedule_figure(api.draw_schedule(s.plan), GAME), r"\.network"),
    ],
)
def test_a_slip_is_refused_before_any_work(solution, call, message):
    with pytest.raises(api.InputError, match=message):
        call(solution)
    assert list(Path().iterdir()) == []


def test_python_and_the_command_line_agree(solution, tpd):
    def printed(*command):
        return json.loads(tpd(*command, "case.tpd.json", "--json").out)

    api.save_case(api.Case.of(solution), "case.tpd.json")
    points = sorted(api.sweep_resources(solution), key=lambda point: point.resources)
    assert printed("solve") == solution.to_dict()
    assert printed("compare") == api.compare(solution).to_dict()
    assert printed("whatif", "errors", "--draws", 2) == api.vary_estimates(solution, draws=2).to_dict()
    assert printed("whatif", "resources")["points"] == json.loads(json.dumps([p.to_dict() for p in points]))


def test_a_cancelled_comparison_says_what_it_lacks(solution):
    comparison = api.compare(solution, ["DCM", "DCP"], cancel=CancelAfter(0))
    assert (comparison.baselines, comparison.missing, comparison.complete) == ((), ("DCM", "DCP"), False)


def test_a_schedule_starts_today_or_on_the_day_of_a_datetime(solution):
    before, schedule = datetime.date.today(), api.draw_schedule(solution.plan)
    assert (len(schedule.lists), before <= schedule.start <= datetime.date.today()) == (14, True)
    case = replace(CASE, schedule=api.draw_schedule(solution.plan, 2, datetime.datetime(2030, 1, 1, 9)))
    api.save_case(case, "case.tpd.json")
    assert api.open_case("case.tpd.json")[0].schedule.start == datetime.date(2030, 1, 1)


def test_a_briefing_solves_a_case_that_has_no_plan():
    steps = []
    assert api.write_briefing(CASE, "b.html", announce=steps.append) == api.BriefingReport((), ())
    assert steps == [
        "Finding the plan…",
        "Judging the usual rankings…",
        "Trying the alternatives…",
        "Solving for other resources…",
    ]
    assert "Approve 1 team to watch" in Path("b.html").read_text(encoding="utf-8")


def test_a_key_anonymises_the_briefing(solution):
    case = replace(api.Case.of(solution), briefing=api.BriefingSettings(NAMES[6], sections=["plan"]))
    (title,) = api.write_briefing(case, "b.html", key="key.csv").to_check
    assert NAMES[6] not in Path("b.html").read_text(encoding="utf-8")
    assert f"{title.removeprefix('Title: ')},{NAMES[6]}," in Path("key.csv").read_text(encoding="utf-8")


def test_figures_show_the_results_that_they_are_given(solution):
    comparison = api.compare(solution, ["DCP", "random"])
    assert list(api.comparison_figure(comparison).data[0].x) == [
        s.evaluation.damage for s in comparison.ranking
    ]
    points = list(api.sweep_resources(solution, [2, 3], baselines=["DCP", "SCP"]))
    _, ours, theirs = api.resources_figure(solution, points).data
    assert list(zip(ours.y, theirs.y, strict=True)) == [(p.damage, p.baselines["DCP"]) for p in points]
    assert list(api.coverage_figure(solution, points).data[0].z[0]) == [1, 1]
    assert (
        "&lt;img" in api.schedule_figure(api.draw_schedule(solution.plan), NETWORK).layout.yaxis.ticktext[0]
    )


def test_a_repr_is_short_and_names_nobody(solution):
    case = replace(api.Case.of(solution), schedule=api.draw_schedule(solution.plan))
    for result in (solution, case, api.evaluate(GAME, solution.plan)):
        assert len(repr(result)) < 100
        assert not any(text in repr(result) for text in NAMES + IDS)


def test_a_notebook_shows_the_sentence_and_the_picture_with_names_as_text():
    solution = api.solve(api.Game(NETWORK, 5, cannot_watch=IDS[:2]))
    shown = ElementTree.fromstring(solution._repr_html_())
    assert NAMES[0] in shown[0].text == proofs.headline(solution)
    assert len(shown.findall(".//{*}circle")) == len(NETWORK)
    assert shown.findall(".//{*}img") == []
