"""Editing one person, several, and everyone by rule."""

from tests.awkward import NAMES, NETWORK
from tests.cases import COLUMN, FILTERED, SIX
from tpd_core import Upload, View, read_network


def test_connect_merge_and_remove_a_person(visit):
    analyst = visit("Network", SIX)
    analyst.sees("6 people, 4 ties")
    analyst.choose("Search by name", "Flo")
    analyst.choose("Add a tie to", "Ana")
    analyst.sees("6 people, 5 ties")
    analyst.choose("Add a tie to", "Ana")
    analyst.sees("already have a tie")
    analyst.choose("Merge with", "Di")
    analyst.edit_cell(0, "Strength", 4)
    network = analyst.saved().network
    assert (network.find("Flo").capability, network.degrees[-1], network.strengths.max()) == (3, 3, 4)
    analyst.click("Remove this person")
    analyst.sees("4 people, 2 ties")
    analyst.click("Undo")
    analyst.click("Export")
    assert read_network(Upload("network.gexf", analyst.download("GEXF (Gephi)"))).network.ids == network.ids


def test_typed_ties_stay_until_they_are_right_and_are_one_step_of_undo(visit):
    analyst, box = visit("Network", SIX), "One tie a line, with a strength if you like"
    analyst.click("Ties")
    analyst.click("Type or paste ties")
    analyst.fill(box, "Flo, Ana\nGus")
    analyst.click("Add these ties")
    analyst.sees("Nothing was added. Line 2:")
    analyst.fill(box, analyst.widget(box).value + " - Flo")
    analyst.click("Add these ties")
    analyst.sees("7 people, 6 ties")
    analyst.sees("New to the network: Gus.")
    assert analyst.widget(box).value == ""
    analyst.click("Undo")
    analyst.sees("6 people, 4 ties")


def test_set_a_value_and_an_override_for_all_who_are_shown(visit):
    analyst = visit("Network", FILTERED)
    analyst.click("Select the 3 shown")
    analyst.fill("To", "9")
    analyst.click("Set for all")
    analyst.choose("Override", "Must be watched")
    analyst.sees("raise the resources")
    analyst.choose("Override", "Cannot be watched")
    edited = analyst.saved()
    assert edited.network.capabilities.tolist() == [1, 9, 9, 1, 9, 3, 1]
    assert edited.settings.cannot_watch == tuple(NETWORK.ids[n] for n in (1, 2, 4))


def test_show_create_remove_and_fill_in_columns(visit):
    analyst = visit("Network", FILTERED)
    analyst.click("Columns")
    analyst.click("Degree")
    analyst.fill("New column", "Alias")
    analyst.click("Create")
    assert [analyst.table_headings().count(name) for name in ("Alias", "Degree")] == [1, 1]
    analyst.choose("Remove a column", COLUMN)
    analyst.choose("Search by name", NAMES[3])
    analyst.fill("Alias", "Fox")
    people = analyst.saved().network.people
    assert [person.attributes for person in people] == [{}, {}, {}, {"Alias": "Fox"}, {}, {}, {}]


def test_a_rule_for_roles_changes_the_plan_and_undo_brings_the_first_back(visit):
    calls, analyst = read_network("calls").network, visit("Network", "calls")
    analyst.fill("Resources", 100)  # With so many, each solve is quick.
    analyst.go("Plan")
    analyst.sees("The strongest simple rule")  # Rivals wait for the final plan.
    before, damage = analyst.saved().solution, analyst.damage
    analyst.click("View")
    analyst.choose("Colour by", "Group")
    analyst.click("Everyone's coverage")
    assert "lieutenant" in analyst.texts(".table")[-1]

    analyst.click("Set capabilities")
    analyst.fill("Capability for leader", "5")
    analyst.fill("Capability for lieutenant", "3")
    analyst.click("Apply")
    analyst.go("Plan")
    analyst.sees("The strongest simple rule")  # Rivals wait for the final plan.
    assert analyst.damage not in (damage, None)
    assert analyst.widget("Set capabilities") is None
    after = analyst.saved().solution
    roles = [person.attributes["Role"] for person in calls.people]
    assert after.game.network.capabilities.tolist() == [
        {"leader": 5, "lieutenant": 3}.get(role, 1) for role in roles
    ]
    leaders = [person for person, role in zip(calls.ids, roles, strict=True) if role == "leader"]
    assert sum(map(after.plan.coverage.get, leaders)) > sum(map(before.plan.coverage.get, leaders))

    analyst.go("Network")
    analyst.click("Undo")
    assert not analyst.widget("Redo").disabled
    analyst.go("Plan")
    assert analyst.damage == damage
    case = analyst.saved()
    assert (case.network, case.view) == (calls, View("Group"))
    # Even its running time is the first solve's, so nothing was solved again.
    assert (case.solution.plan, case.solution.seconds) == (before.plan, before.seconds)
