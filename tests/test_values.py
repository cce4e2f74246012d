"""Network, Game and Plan, and the edits to them."""

import json
import pickle
from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from hypothesis import given

from tests import brute_force
from tests.strategies import games
from tpd_core import Game, InputError, Network, Person, Plan, Plot, Tie, evaluate, read_network, solve
from tpd_core.model import edits
from tpd_core.model.case import Case, Settings
from tpd_core.model.text import listed

PATH = Network(
    [Person("a", 2, "Ana"), Person("b", 1, "Bo"), Person("c", 5, "Bo")], [Tie("a", "b", 2), Tie("b", "c")]
)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Person("a", -1), "capability of 'a'"),
        (lambda: Person("a", float("inf")), "finite"),
        (lambda: Person(" "), "not empty"),
        (lambda: Tie("a", "a"), "themselves"),
        (lambda: Network([Person("a"), Person("a")]), "Two people have the id 'a'"),
        (lambda: Network([Person("a")], [Tie("a", "z")]), "'z' is in the tie"),
        (lambda: Network(PATH.people, [Tie("a", "b"), Tie("b", "a")]), "twice"),
        (lambda: Game(Network()), "no people"),
        (lambda: Game(PATH, 1.5), "whole number"),
        (lambda: Game(PATH, 1, must_watch=["z"]), "'z'"),
        (lambda: Game(PATH, 1, must_watch=["a"], cannot_watch=["a"]), "'Ana' is marked both"),
        (lambda: Game(PATH, 1, must_watch=["a", "b"]), "raise the resources"),
        (lambda: Plan.from_lists(PATH, [(["a"], 0.5)]), "sum to 1"),
        (lambda: Plan.from_lists(PATH, [("ab", 1)]), r"such as \['ab'\]"),
        (lambda: Plan.from_lists(PATH, [["a"]]), "must be a pair"),
        (lambda: Plan.from_lists(PATH, [(["a"], "half")]), "probability must be"),
        (lambda: Game(Network(map(Person, ["1", "2", "12"]))).payoff("12"), "list of ids"),
        (lambda: Network(["a"]), "must be a Person"),
        (lambda: Network(PATH.people, [("a", "b")]), "must be a Tie"),
        (lambda: Game(nx.path_graph(3)), "from_networkx"),
        (lambda: Game(nx.DiGraph()), "from_networkx"),
        (lambda: Game(read_network("krebs19")), r"\.network"),
        (lambda: solve(PATH), r"Game\(network\)"),
        (lambda: solve(Game(PATH), warm_start={}), "must be a Solution"),
        (lambda: evaluate(Game(PATH), [(["a"], 1)]), "Plan.from_lists"),
        (lambda: PATH.find("Bo"), "Several people"),
        (lambda: edits.connect(Case(PATH), "b", "a"), "already have a tie"),
    ],
)
def test_what_is_not_valid_is_refused_with_its_cause(make, message):
    with pytest.raises(InputError, match=message):
        make()


@given(games())
def test_payoffs_follow_the_definition(game):
    plots = brute_force.all_plots(game)
    payoffs = [brute_force.payoff(game, plot) for plot in plots]
    assert [game.payoff(plot) for plot in plots] == pytest.approx(payoffs)
    assert game.unwatched_damage == pytest.approx(max(payoffs))


def test_a_shared_name_is_told_apart_by_id():
    assert list(PATH.labels.values()) == ["Ana", "Bo (b)", "Bo (c)"]


def test_a_plan_merges_repeats_and_moves_to_another_network():
    plan = Plan.from_lists(PATH, [(["a"], 0.3), (["c"], 0.4), (["a"], 0.3), (["b"], 0)])
    assert plan.lists == ((("a",), 0.6), (("c",), 0.4))
    assert plan.on(Network([Person("new"), Person("c")])).lists == (((), 0.6), (("c",), 0.4))


def test_a_plan_answers_what_every_kind_of_plan_is_asked():
    plan = Plan.from_lists(PATH, [(["a", "c"], 0.75), (["b"], 0.25)])
    assert (plan.size_range, plan.nbytes, plan.survival(Game(PATH).flags(["c"]))) == ((1, 2), 22, 0.25)
    assert set(plan.draw(Random(0), 50)) == {("a", "c"), ("b",)}
    assert plan.to_dict()["plan"][1] == {"watch": ["b"], "probability": 0.25}
    assert plan.digest != Plan.from_lists(PATH, [(["a", "c"], 0.7), (["b"], 0.3)]).digest


def test_a_long_list_ends_in_a_count():
    assert [listed("abc", most) for most in (1, 3)] == ["a and 2 more", "a, b, c"]


def test_removing_someone_takes_their_ties_and_overrides():
    case = edits.remove_people(Case(PATH, settings=Settings(must_watch=("a",), cannot_watch=("c",))), ["c"])
    assert (case.network.ties, case.settings) == ((Tie("a", "b", 2),), Settings(must_watch=("a",)))


def test_merging_keeps_the_higher_capability_the_stronger_tie_and_the_override():
    case = edits.merge_people(Case(PATH, settings=Settings(cannot_watch=("a",))), "c", "a")
    assert case.network.people == (PATH.people[1], replace(PATH.people[2], aliases=("Ana", "a")))
    assert [(tie.ends, tie.strength) for tie in case.network.ties] == [({"b", "c"}, 2)]
    assert case.settings.cannot_watch == ("c",)


def test_a_new_person_gets_an_id_that_is_free():
    assert edits.add_person(Case(PATH), " a ").network.people[-1] == Person("a #2", 1, "a")


def test_what_a_value_hands_out_cannot_corrupt_it():
    plan = Plan.from_lists(PATH, [(["a"], 1)])
    plan.coverage["a"] = 0
    assert json.loads(json.dumps(plan.coverage)) == {"a": 1, "b": 0, "c": 0}
    for mapping in (PATH.index, PATH.labels):
        with pytest.raises(TypeError, match="read-only"):
            mapping["a"] = 2
    assert pickle.loads(pickle.dumps(PATH)).labels == PATH.labels


@pytest.mark.parametrize(
    "figures",
    [{"lower_bound": 99.0}, {"lower_bound": float("nan")}, {"lower_bound": 0.1, "upper_bound": 0.1}],
)
def test_figures_that_contradict_each_other_prove_nothing(figures):
    solution = replace(solve(Game(PATH, 1)), **figures)
    assert (solution.status, solution.gap) == ("unproven", 1)


def test_a_plot_follows_its_detection_probability():
    assert replace(Plot(("a",), 8, 0.5), detection_probability=0.75).damage == 2


def test_a_changed_person_keeps_their_place_and_ties():
    network = edits.change_person(Case(PATH), Person("b", 4, " Bob ")).network
    assert (network.people[1], network.ties) == (Person("b", 4, "Bob"), PATH.ties)
