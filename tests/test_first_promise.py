"""A program written against release 1 keeps working.

All of this passes against release 1 itself. So it uses nothing newer, and is never edited to suit a change.
"""

import inspect
import json
import re
import threading
from dataclasses import replace

import networkx as nx
import pytest

import tpd_core
from tpd_core import (
    AmbiguousFile,
    Evaluation,
    Game,
    InputError,
    Network,
    Person,
    Plan,
    Plot,
    Progress,
    Solution,
    SolverError,
    Tie,
    TPDError,
    evaluate,
    export_network,
    from_networkx,
    solve,
    to_networkx,
)
from tpd_core.baselines.plans import always_the_top, in_proportion
from tpd_core.baselines.scores import Scores
from tpd_core.formats import ReadOptions, Upload, open_case, read_network
from tpd_core.generators import random_network

ATTA = "Mohamed Atta"
READ_OPTIONS = (
    "format encoding separator decimal sheet people_sheet layout people_are header source_column "
    "target_column id_column name_column capability_column use_weights strength_column"
)
# Those after a star go by keyword only, so their order is free.
PARAMETERS = {
    "AmbiguousFile": "message choices",
    "Evaluation": "* plan worst_plots upper_bound",
    "Game": "network resources delta must_watch cannot_watch",
    "Network": "people ties name description",
    "Person": "id capability name attributes",
    "Plan": "ids watched probabilities",
    "Plot": "members payoff detection_probability",
    "Progress": "stage seconds lower_bound damage upper_bound",
    "ReadOptions": READ_OPTIONS,
    "Solution": "* plan worst_plots upper_bound game options lower_bound attacker_mix seconds stop_reason",
    "Tie": "source target strength attributes",
    "evaluate": "game plan * time_limit including progress cancel",
    "export_network": "network format * coverage positions",
    "from_networkx": "graph options",
    "read_network": "source people options",
    "solve": "game * method gap time_limit seed lp_solver warm_start progress cancel",
    "to_networkx": "network coverage",
}
MEMBERS = {
    Evaluation: "best_response damage exact to_dict",
    Game: "flags forced free_resources groups key list_size optional payoff payoff_of_flags tie_payoffs "
    "unwatched_damage",
    Network: "adjacency capabilities degrees find fingerprint ids index labels positions_of strengths "
    "tie_ends",
    Plan: "coverage from_lists lists on survival watch_list",
    Plot: "against damage",
    ReadOptions: "flags",
    Solution: "best_response damage exact gap proven status to_dict",
    Tie: "ends",
}
READING = f"nodes no-header no-use-weights {READ_OPTIONS.replace('_', '-')}"
PLAYING = f"{READING} r resources delta must-watch cannot-watch gap time-limit seed method lp-solver"
FLAGS = {
    "app": "port address allow-host no-browser",
    "solve": f"{PLAYING} o output json",
    "inspect": f"{READING} json",
    "export": f"{READING} o output",
    "compare": f"{PLAYING} json",
    "evaluate": f"{PLAYING} watch json",
    "whatif errors": f"{PLAYING} theta draws json",
    "whatif overrides": f"{PLAYING} json",
    "whatif person": f"{PLAYING} json",
    "whatif resources": f"{PLAYING} up-to target json",
    "whatif scenario": f"{PLAYING} before json",
    "schedule": f"{PLAYING} days weeks start o output save-case json",
    "report": f"{PLAYING} o output title notes section anonymise no-anonymise key",
    "experiment": "preset o output figure workers scheduler json",
}

NUMBER = (int, float)
BY_PERSON = {ATTA: NUMBER}
PLOT = {"members": [str], "payoff": NUMBER, "detection_probability": NUMBER}
JUDGED = {
    "damage": NUMBER,
    "upper_bound": NUMBER,
    "coverage": BY_PERSON,
    "plan": [{"watch": [str], "probability": NUMBER}],
    "best_response": PLOT,
}
STRATEGY = {"name": str, "label": str, "note": str, "exact": bool, **JUDGED}
CHANGE = {"before": NUMBER, "after": NUMBER, "least": NUMBER, "most": NUMBER, "real": bool}
SWEPT = ("DCP", "DCM", "WCP", "WCM")
POINT = {
    **dict.fromkeys(("lower_bound", "damage", "upper_bound"), NUMBER),
    "resources": int,
    "coverage": BY_PERSON,
    "baselines": dict.fromkeys(SWEPT, NUMBER),
    "baselines_exact": bool,
}
ANSWERS = {
    ("solve",): {
        **dict.fromkeys(("status", "stop_reason", "method"), str),
        **dict.fromkeys(("delta", "lower_bound", "gap", "seconds"), NUMBER),
        "resources": int,
        "attacker_mix": [{"members": [str], "probability": NUMBER}],
        **JUDGED,
    },
    ("evaluate", "--watch", ATTA): STRATEGY,
    ("compare",): {"status": str, "lower_bound": NUMBER, "strategies": [STRATEGY]},
    ("schedule", "--weeks", "2", "--seed", "1"): {
        "period": str,
        "seed": int,
        "schedule": [{"date": str, "watch": [str]}],
    },
    ("whatif overrides", "--cannot-watch", ATTA): CHANGE,
    ("whatif scenario", "-r", "4", "--before", "krebs19"): {
        **CHANGE,
        "differences": [str],
        "coverage_shifts": BY_PERSON,
        "old_plan": STRATEGY,
    },
    ("whatif resources", "--up-to", "4", "--target", "3.5"): {
        "points": [POINT],
        "need": {"enough": int, "too_few": int},
    },
    ("whatif errors", "--theta", "0.1", "--draws", "2"): {
        "theta": NUMBER,
        "exact": bool,
        "damages": {name: [NUMBER] for name in ("optimal", *SWEPT)},
    },
    ("whatif person", ATTA): {
        "coverage": NUMBER,
        "plots": [{**PLOT, "damage": NUMBER}],
        "exact": bool,
        "not_watching": CHANGE,
    },
    ("inspect",): {
        **dict.fromkeys(("people", "ties", "merged_directions", "merged_repeats", "self_loops"), int),
        **dict.fromkeys(("only_in_ties", "defaulted_capabilities"), int),
        **dict.fromkeys(("notes", "person_columns", "tie_columns"), list),
        "format": str,
        "understood": dict,
    },
}


def assert_shape(value, shape, place):
    if isinstance(shape, dict):
        assert shape.keys() <= value.keys(), place
        for key in shape:
            assert_shape(value[key], shape[key], f"{place}.{key}")
    elif isinstance(shape, list):
        assert isinstance(value, list) and value, place
        for item in value:
            assert_shape(item, shape[0], f"{place}[]")
    else:
        assert isinstance(value, shape), place


@pytest.mark.parametrize("name", PARAMETERS)
def test_calls_keep_their_shape(name):
    in_order, _, by_keyword = (part.split() for part in PARAMETERS[name].partition("*"))
    signature = inspect.signature(getattr(tpd_core, name))
    assert list(signature.bind(*in_order, **dict.fromkeys(by_keyword)).arguments)[: len(in_order)] == in_order


def test_names_stay():
    assert {*PARAMETERS, "InputError", "SolverError", "TPDError"} <= set(tpd_core.__all__)
    assert [
        (kind, name) for kind, names in MEMBERS.items() for name in names.split() if not hasattr(kind, name)
    ] == []
    assert issubclass(AmbiguousFile, InputError) and issubclass(InputError, ValueError)
    assert issubclass(InputError, TPDError) and issubclass(SolverError, TPDError)


def test_a_program_that_solves_and_evaluates():
    graph = nx.path_graph(["Ana", "Bo", "Cy", "Di"])
    graph.nodes["Ana"]["capability"] = 3
    game, reports = Game(from_networkx(graph), resources=1), []
    first = solve(game, gap=1e-6, time_limit=10, seed=0, progress=reports.append, cancel=threading.Event())
    assert (first.status, first.stop_reason, first.exact, game.delta) == ("proven", "gap_met", True, 0.1)
    assert {type(report) for report in reports} == {Progress}
    assert to_networkx(game.network, first.plan.coverage).nodes["Bo"]["coverage"] == first.plan.coverage["Bo"]
    for method in ("do-tpd", "do-tpd-single", "do-tpd-random", "full-lp"):
        assert solve(game, method=method, gap=1e-6, lp_solver="HiGHS").damage == pytest.approx(
            first.damage, 1e-5
        )
    assert solve(game, method="do-tpd-appro").upper_bound >= first.lower_bound
    second = solve(replace(game, resources=2, must_watch=["Ana"], cannot_watch=["Di"]), warm_start=first)
    assert (second.plan.coverage["Ana"], second.plan.coverage["Di"]) == (1, 0)
    todays = Plan.from_lists(game.network, [(["Bo"], 1.0)])
    assert evaluate(game, todays).best_response == Plot(("Ana",), 3, 0)
    assert evaluate(game, todays, including="Di", time_limit=5).damage == pytest.approx(2.2)


def test_a_program_that_reads_and_writes():
    ties = Upload("ties.csv", b"from;to;calls\nAna;Bo;2,5\nBo;Ana;1\n")
    imported = read_network(ties, options=ReadOptions(strength_column="calls"))
    assert (imported.network.ties[0].strength, imported.report.merged_directions, imported.positions) == (
        2.5,
        1,
        {},
    )
    network = Network([Person("a", 2, "Ana", {"role": "courier"}), Person("b")], [Tie("a", "b", 3)])
    for format in ("graphml", "gexf", "xlsx", "csv", "json"):
        case, report = open_case(Upload("export", export_network(network, format)))
        assert (case.network.people, case.network.ties, report.people) == (network.people, network.ties, 2)
    people = Upload("people.csv", b"id,capability\nAna,2\nBo,1\n")
    with pytest.raises(AmbiguousFile) as asked:
        read_network(people)
    assert read_network(people, options=asked.value.choices[0].options).network.ids == ("Ana", "Bo")


def test_a_program_with_a_baseline_of_its_own():
    def last_first(game, seed):
        return Scores(game.network.capabilities * [0, 0, 0, 1, 1])

    game = Game(random_network("rt", 5, seed=1), resources=2)
    assert game.network.capabilities[0] == pytest.approx(3.0472865)
    for make in (always_the_top, in_proportion):
        assert make(last_first)(game, 0).plan.lists == ((("P4", "P5"), 1),)


@pytest.mark.parametrize("command", FLAGS)
def test_flags_stay(tpd, command):
    options = tpd(*command.split(), "--help").out.partition("Options:")[2]
    assert set(FLAGS[command].split()) <= set(
        re.findall(r"(?:^  |, | / )--?([a-z-]+)", options, re.MULTILINE)
    )


@pytest.mark.parametrize("question", ANSWERS, ids=lambda question: question[0])
def test_json_fields_stay(tpd, question):
    command, *flags = question
    outcome = tpd(*command.split(), "krebs19", *flags, "--json")
    assert outcome.status == 0, outcome.err
    assert_shape(json.loads(outcome.out), ANSWERS[question], command)


def test_a_script_of_commands(tpd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in (
        "solve krebs19 -r 4 -o case.tpd.json",
        "export case.tpd.json -o network.gexf",
        "schedule case.tpd.json --days 3 --start 2030-01-01 -o days.csv --save-case case.tpd.json",
        "report case.tpd.json -o b.html --title Heron --notes Hi --section plan --anonymise --key key.csv",
    ):
        assert tpd(*line.split()).status == 0, line
    assert len(read_network("network.gexf").network) == 19
    assert (tmp_path / "days.csv").read_text(encoding="utf-8-sig").startswith("Person,2030-01-01,")
    assert ATTA in (tmp_path / "key.csv").read_text(encoding="utf-8")
    assert ATTA not in (tmp_path / "b.html").read_text(encoding="utf-8")
    names = [row["name"] for row in json.loads(tpd("compare", "case.tpd.json", "--json").out)["strategies"]]
    assert names[:7] == ["optimal", "DCP", "DCM", "WCP", "WCM", "SCP", "SCM"]
    assert {"betweenness-fixed", "betweenness-mixed", "closeness-fixed", "closeness-mixed"} <= set(names)
    assert {"random", "best-fixed"} <= set(names)
    assert tpd("solve", "krebs19", "--resources", "-1").status == 2
