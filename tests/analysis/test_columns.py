"""Columns, filters, rules and groups, against NetworkX and figures worked out by hand."""

from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.strategies import networks
from tpd_core import (
    Filter,
    Game,
    InputError,
    Network,
    Person,
    Rule,
    Tie,
    View,
    apply_rule,
    coverage_by_group,
    from_networkx,
    random_network,
    solve,
    to_networkx,
)
from tpd_core.analysis.columns import Column, Columns
from tpd_core.analysis.filtering import shown_by

NETWORK = Network(
    [
        Person("a", attributes={"Role": "leader", "Age": 60, "degree": "PhD"}),
        Person("b", attributes={"Role": "courier", "Age": 20}),
        Person("c", attributes={"Role": "courier", "Age": 30.0}),
        Person("d", 2, detection=0.5),
    ],
    [Tie("a", "b"), Tie("b", "c"), Tie("c", "d")],
)


def shown(view, network=NETWORK, coverage=None):
    flags = shown_by(view, Columns(network, coverage))
    return [person for person, flag in zip(network.ids, flags, strict=True) if flag]


@given(networks())
def test_computed_columns_are_those_of_networkx(network):
    graph, columns = to_networkx(network), Columns(network)
    truths = {
        "degree": dict(graph.degree),
        "betweenness": nx.betweenness_centrality(graph),
        "closeness": nx.closeness_centrality(graph),
    }
    for key, truth in truths.items():
        assert list(columns[key].values) == pytest.approx([truth[person] for person in network.ids])
    for community in columns["community"].groups:
        members = [
            p for p, of in zip(network.ids, columns["community"].texts, strict=True) if of == community
        ]
        assert nx.is_connected(graph.subgraph(members))


def test_communities_are_the_cliques_of_a_ring_and_follow_strength():
    ring = Columns(from_networkx(nx.ring_of_cliques(4, 5)))
    assert ring["community"].values == tuple(1 + person // 5 for person in range(20))
    for strengths, expected in (((9, 1, 9, 1), (1, 1, 2, 2)), ((1, 9, 1, 9), (1, 2, 2, 1))):
        ties = [Tie(*ends, each) for ends, each in zip(("ab", "bc", "cd", "da"), strengths, strict=True)]
        assert Columns(Network(NETWORK.people, ties))["community"].values == expected


def test_columns_belong_to_one_network_and_one_plan():
    for role in "xyz":  # Each network is freed in turn, and the next may take its address.
        assert Columns(Network([Person("a", attributes={"Role": role})]))["Role"].texts == (role,)
    for share in (0.25, 0.5):
        assert Columns(NETWORK, dict.fromkeys("abcd", share))["coverage"].values == [share] * 4


def test_an_estimate_says_so():
    assert "estimated" in Columns(random_network("rt", 800))["closeness"].note
    assert Columns(NETWORK)["closeness"].note == ""


def test_an_attribute_never_stands_in_for_a_computed_column():
    columns = Columns(NETWORK)
    assert columns["degree"].values == (1, 2, 2, 1)
    assert columns["attribute:degree"].texts == ("PhD", "", "", "")
    assert columns["attribute:degree"].title == "degree (attribute)"
    assert columns.get("coverage") is None


@pytest.mark.parametrize(
    ("values", "has_numbers", "is_categorical"),
    [
        ([1, 2.0, 2, 1, None], True, True),
        ([1, 2, 3, float("nan")], True, False),
        ([1, "two"], False, True),
        ([True, False], False, True),
        ([10**400, 1], False, True),
        ([None, ""], False, True),
    ],
)
def test_the_kind_of_a_column(values, has_numbers, is_categorical):
    column = Column("x", values)
    assert (column.numbers is not None, column.is_categorical) == (has_numbers, is_categorical)


@pytest.mark.parametrize(
    ("view", "expected"),
    [
        (View(filters=[Filter("Role", ["courier", ""])]), "bcd"),
        (View(filters=[Filter("Age", least=30)]), "ac"),
        (View(filters=[Filter("Age", [30])]), "c"),
        (View(filters=[Filter("Age", most=30), Filter("degree", least=2), Filter("Age", least=21)]), "c"),
        (
            View(filters=[Filter("Role"), Filter("gone", ["x"]), Filter("coverage", least=1)], focus="z"),
            "abcd",
        ),
        (View(filters=[Filter("Role", ["courier"])], focus="a"), "ab"),
    ],
)
def test_filters(view, expected):
    assert shown(view) == list(expected)


@given(networks(), st.integers(1, 3))
def test_a_neighbourhood_is_the_ego_graph(network, steps):
    person = network.ids[-1]
    ego = nx.ego_graph(to_networkx(network), person, steps)
    assert set(shown(View(focus=person, steps=steps), network)) == set(ego)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (Rule("capability", "role", {"LEADER": "5", "courier": 0}), [5, 0, 0, 2]),
        (Rule("capability", "Role", {"": "2,5"}), [1, 1, 1, 2.5]),
        (Rule("capability", "Age", scale=(1, 5)), [5, 1, 2, 2]),
        (Rule("capability", "degree", scale=(3, 1)), [3, 1, 1, 3]),
        (Rule("detection", "Role", {"leader": "30%"}), [0.3, None, None, 0.5]),
        (Rule("detection", "Age", scale=("90%", 0.1)), [0.1, 0.9, 0.7, 0.5]),
    ],
)
def test_a_rule_changes_only_its_figure(rule, expected):
    people = [replace(p, **{rule.sets: figure}) for p, figure in zip(NETWORK.people, expected, strict=True)]
    assert apply_rule(NETWORK, rule) == Network(people, NETWORK.ties)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("capability", "Rank", {"x": 1}), "no column 'Rank'.*Role, Age"),
        (("capability", "Role", {"boss": 1}), "Nobody has 'boss'.*'courier', 'leader'"),
        (("capability", "Role", {"leader": "high"}), "capability for 'leader' must be a finite number"),
        (("detection", "Role", {"leader": 60}), "from 0 to 1"),
        (("capability", "Role", {}, (1, 2)), "cannot be scaled"),
        (("capability", "detection", {}, (1, 2)), "nothing to scale"),
        (("capability", "Age", {}, (1,)), "two figures"),
        (("capability", "Age"), "either"),
        (("name", "Age", {"1": 1}), "A rule sets"),
    ],
)
def test_a_bad_rule_is_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        apply_rule(NETWORK, Rule(*arguments))


def test_effort_by_group():
    solution = solve(Game(NETWORK, 3, must_watch=["b", "c"], cannot_watch=["a"]))
    groups = coverage_by_group(solution, "Role")
    assert [(group.value, group.people) for group in groups] == [("courier", 2), ("", 1), ("leader", 1)]
    assert [group.share for group in groups] == pytest.approx([2 / 3, 1 / 3, 0])
    assert [group.mean_coverage for group in groups] == pytest.approx([1, 1, 0])
    assert {group.share for group in coverage_by_group(solve(Game(NETWORK, 0)), "community")} == {0}
