import pytest

from tpd_core import Case, Network, Person, open_case, save_case

PEOPLE = [
    Person("a", attributes={"Role": "leader, north", "Rank: 2020": "x=y", "Age": 60}),
    Person("b", attributes={"Role": "courier", "Age": 20}),
    Person("c", attributes={"Age": 30}),
]


@pytest.fixture
def path(tmp_path):
    save_case(Case(Network(PEOPLE)), tmp_path / "case.tpd.json")
    return tmp_path / "case.tpd.json"


def test_a_rule_changes_the_plan(as_json, path):
    # Capabilities of 6, 3 and 1 with no ties: the first two are watched 2/3 and 1/3 of the time.
    solved = as_json("solve", path, "--gap", 1e-6, "--capability-rule", "role: leader, north=6, courier = 3")
    assert solved["damage"] == pytest.approx(2, rel=1e-5)


def test_rules_apply_in_order_and_are_saved(tpd, path):
    rules = ["--capability-rule", "Age: 1..5", "--capability-rule", "Rank: 2020: x=y=9"]
    outcome = tpd("solve", path, *rules, "--detection-rule", "Role: courier=90%, =0.5", "--output", path)
    assert outcome.status == 0, outcome.err
    people = open_case(path)[0].network.people
    assert [(person.capability, person.detection) for person in people] == [(9, None), (1, 0.9), (2, 0.5)]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("Role", "takes"),
        ("Role: courier=2, leader", "takes"),
        ("Role: boss=2", "Nobody has 'boss'"),
        ("Role: courier=-2", "for 'courier'"),
        ("Role: 1..5", "cannot be scaled"),
        ("Job: courier=2", "no column 'Job'"),
    ],
)
def test_a_bad_rule_is_explained(tpd, path, rule, message):
    outcome = tpd("solve", path, "--capability-rule", rule)
    assert outcome.status == 2
    assert message in outcome.err
