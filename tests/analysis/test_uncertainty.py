"""The what-ifs about imperfect surveillance and unknown ties."""

import json
import threading
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import brute_force
from tests.solvers.closed_form.truth import as_lists
from tests.strategies import networks
from tpd_core import (
    BriefingSettings,
    Case,
    DetectionPoint,
    Game,
    Network,
    Plan,
    Tie,
    compare,
    find_unknown_ties,
    from_networkx,
    random_network,
    read_network,
    solve,
    sweep_detection,
    vary_estimates,
    write_briefing,
)
from tpd_core.analysis import scenario
from tpd_core.analysis.detection import chance_that_matches
from tpd_core.analysis.unseen_ties import with_unseen_ties
from tpd_core.baselines import baseline_plan
from tpd_core.report.words import uncertainty


def with_own_chances(network, chances):
    people = [replace(person, detection=chances.get(person.id)) for person in network.people]
    return Network(people, network.ties)


NETWORK = random_network("er1", 8, seed=2)
GAME = Game(with_own_chances(NETWORK, {"P1": 0.2, "P2": 0.9}), 2, detection=0.6)


@pytest.fixture(scope="module")
def solution():
    return solve(GAME, gap=1e-6)


def test_each_point_has_the_games_value_and_what_assuming_certainty_really_leaves():
    solution = solve(Game(read_network("krebs19").network, 5), gap=1e-4)
    (point,) = sweep_detection(solution, ["60%"])
    assert (point.lower_bound, point.upper_bound) == pytest.approx((3.149514, 3.149514), rel=1e-4)
    assert point.assuming_certainty_exact
    assert point.assuming_certainty > 1.15 * point.damage


def test_own_chances_stay_in_a_sweep_but_not_in_the_plan_that_assumes_certainty(solution):
    points = list(sweep_detection(solution))
    assert [point.detection for point in points] == [0.6, 0.7, 0.8, 0.4, 1, 0.2]
    for point in points:
        value = brute_force.game_value(replace(GAME, detection=point.detection))
        assert point.damage == pytest.approx(value, rel=1e-4)
        assert point.assuming_certainty > value


def test_the_chance_that_matches_one_more_team_is_interpolated():
    points = [
        DetectionPoint(d, 0, damage, 9, 9, True) for d, damage in [(0.4, 9), (0.6, 8), (0.8, 2), (1, 1)]
    ]
    assert chance_that_matches(points, 0.6, 4) == pytest.approx(0.7)
    assert chance_that_matches(points, 0.6, 0.5) is None


def test_every_baseline_is_judged_at_the_games_chances(solution):
    for baseline in compare(solution).baselines:
        truth = brute_force.worst_damage(GAME, baseline.evaluation.plan)
        assert baseline.evaluation.damage == pytest.approx(truth), baseline.name


@pytest.mark.parametrize("seed", range(4))
def test_the_best_fixed_list_allows_for_who_is_easy_to_read(seed):
    chances = {f"P{number}": [0.1, 0.9, 0.5][number % 3] for number in range(1, 10)}
    game = Game(with_own_chances(random_network("er2", 9, seed=seed), chances), 3)
    fixed = (Plan.from_lists(game.network, [(watch, 1)]) for watch in brute_force.all_watch_lists(game))
    least = min(brute_force.worst_damage(game, plan) for plan in fixed)
    assert brute_force.worst_damage(game, baseline_plan(game, "best-fixed")) <= 1.02 * least


def test_changed_chances_are_listed_and_briefed(solution, tmp_path):
    assert scenario.differences(Game(NETWORK, 2), GAME) == [
        "Detection chance: 100% → 60%, P1 as for everyone → 20%, P2 as for everyone → 90%"
    ]
    case = replace(Case.of(solution), briefing=BriefingSettings(sections=["assumptions"]))
    write_briefing(case, tmp_path / "briefing.html")
    text = (tmp_path / "briefing.html").read_text(encoding="utf-8")
    assert "the detection chance is 60%, but 20%–90% for 2 people" in text
    assert "taken as certain" not in text


@given(networks(), st.sampled_from([0, 0.1, 0.5, 1]))
def test_unseen_ties_are_new_as_many_as_asked_for_and_repeat(network, share):
    truth, known = with_unseen_ties(network, share, seed=1), len(network.ties)
    room = len(network) * (len(network) - 1) // 2 - known
    assert truth.ties[:known] == network.ties
    assert len(truth.ties) - known == (min(room, max(1, round(share * known))) if share else 0)
    assert truth == with_unseen_ties(network, share, seed=1)


def test_unseen_ties_are_likelier_the_more_contacts_are_shared():
    graph = nx.disjoint_union(nx.complete_bipartite_graph(2, 3), nx.path_graph(3))
    network = from_networkx(graph)
    drawn = Counter(with_unseen_ties(network, 0.01, 0, draw).ties[-1].ends for draw in range(800))
    three, one, none = (drawn[frozenset(pair)] for pair in ("01", "57", "07"))
    assert three > 2 * one > 4 * none > 0


def test_unseen_ties_never_lower_the_damage_and_are_judged_truly(solution):
    found = vary_estimates(solution, 0, draws=4, baselines=[], unseen_ties="50%")
    truths = (replace(GAME, network=with_unseen_ties(GAME.network, 0.5, 0, draw)) for draw in range(4))
    damages = sorted(brute_force.worst_damage(truth, solution.plan) for truth in truths)
    assert found.damages["optimal"] == pytest.approx(damages)
    assert damages[0] > solution.damage


@pytest.mark.parametrize(("method", "detection"), [("fast", 1), ("fast", 0.6), ("caseloads", 0.8)])
def test_the_first_unknown_tie_is_the_worst_of_all_pairs(method, detection):
    game = Game(NETWORK, 2, detection=detection)
    solution = solve(game, method=method)
    plan = as_lists(NETWORK, solution.plan) if method == "caseloads" else solution.plan
    untied = {frozenset(pair) for pair in combinations(NETWORK.ids, 2)} - {tie.ends for tie in NETWORK.ties}
    truths = {
        ends: brute_force.worst_damage(
            replace(game, network=Network(NETWORK.people, [*NETWORK.ties, Tie(*ends)])), plan
        )
        for ends in untied
    }
    found = find_unknown_ties(solution, 3)
    assert [tie.damage for tie in found] == pytest.approx(
        [truths[frozenset((t.source, t.target))] for t in found]
    )
    assert (len(found), found[0].damage) == (3, pytest.approx(max(truths.values())))


def test_no_tie_is_listed_where_all_are_known_or_the_search_is_cancelled(solution):
    assert find_unknown_ties(solve(Game(from_networkx(nx.complete_graph(4)), 1))) == ()
    cancel = threading.Event()
    cancel.set()
    assert find_unknown_ties(solution, cancel=cancel) == ()


def test_the_command_line_weighs_a_team_against_surveillance(tpd):
    outcome = tpd("whatif", "detection", "krebs19", "-r", 4, "--detection", "60%")
    # Exactly, five teams at 60% leave 3.15, and four leave 4.14 at 60% and 2.33 at 90%.
    assert "One more team cuts the worst-case damage from 4.1" in outcome.out
    assert "raising the detection chance from 60% to about 7" in outcome.out


def test_the_command_line_lists_unknown_ties_and_adds_unseen_ones(tpd):
    assert uncertainty.NO_EVIDENCE_OF_A_TIE in " ".join(
        tpd("whatif", "ties", "krebs19", "--count", 1).out.split()
    )
    found = json.loads(tpd("whatif", "errors", "krebs19", "--unseen-ties", "20%", "--draws", 2, "--json").out)
    strongest = json.loads(tpd("compare", "krebs19", "--json").out)["strategies"][1:]
    assert found["unseen_ties"] == 0.2
    assert min(strongest, key=lambda rival: rival["damage"])["name"] in found["damages"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--detection", "60"], "a percentage such as 60%"),
        (["--detection", "0.6", "--method", "do-tpd"], "100%"),
    ],
)
def test_the_command_line_refuses_in_one_line(tpd, flags, cause):
    outcome = tpd("solve", "krebs19", *flags)
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
