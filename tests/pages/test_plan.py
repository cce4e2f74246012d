import pytest

from tpd_core import Case, Network, Person


def test_the_plan_follows_the_choice_of_network(visit):
    analyst = visit(case="krebs37")
    analyst.sees("Watching 7 of 37 people")
    analyst.choose("Network", "9/11 hijackers")
    analyst.sees("Watching 3 of 19 people")
    analyst.settle()
    assert 2.89 <= analyst.damage <= 2.93
    analyst.sees("This is a sample")
    case = analyst.saved()
    coverage = {case.network.labels[person]: share for person, share in case.solution.plan.coverage.items()}
    named = [coverage[name] for name in analyst.texts(".tpd-most-watched bdi")]
    assert named == sorted(coverage.values(), reverse=True)[:8]


def test_analysts_each_get_their_own_answer(visit):
    # With no ties, n people of capability c and one resource, the value is c (n − 1) / n.
    networks = [Network([Person(f"P{person}", 10 * size) for person in range(size)]) for size in (2, 3, 4)]
    analysts = [visit(case=Case(network)) for network in networks]
    for number, analyst in enumerate(analysts, start=2):
        analyst.go("Plan")  # Now that the others have opened theirs.
        analyst.sees(f"Watching 1 of {number} people")
        analyst.settle()
        assert analyst.damage == pytest.approx(10 * (number - 1), rel=0.01)
        assert "This is a sample" not in analyst.text


def test_a_method_that_fails_leaves_a_message_and_the_case(visit):
    analyst = visit("Schedule", "krebs37")
    analyst.click("Expert settings")
    analyst.choose("Method", "full-lp")
    analyst.sees("Finding the plan failed.")
    analyst.sees("37 people, 85 ties")
    analyst.choose("Method", "fast")
    analyst.settle()
    assert not analyst.widget("Draw a schedule").disabled


def test_the_strongest_simple_rules_share_stands_beside_the_plans(visit):
    analyst = visit(case="krebs37")
    analyst.sees("prevents at least 97%")
    analyst.sees("The strongest simple rule prevents about 96%.")
