from dataclasses import replace

import pytest

from tpd_core import Case, InputError, Network, Person, Settings, Tie
from tpd_core.model import edits

PEOPLE = [Person(name, attributes={"Note": name}) for name in "abcde"]
CASE = Case(Network(PEOPLE, [Tie("a", "b", 1, {"Note": "x"})]), settings=Settings(2, cannot_watch=("a", "b")))


def test_only_the_chosen_change():
    changed = edits.change_people(CASE, ["b", "d"], lambda person: replace(person, capability=4))
    assert changed.network.capabilities.tolist() == [1, 4, 1, 4, 1]


def test_an_override_replaces_the_other_and_must_fit_the_resources():
    settings = edits.set_override(CASE, ["b", "c"], "must_watch").settings
    assert (settings.must_watch, settings.cannot_watch) == (("b", "c"), ("a",))
    assert edits.set_override(CASE, ["a", "e"], None).settings.cannot_watch == ("b",)
    with pytest.raises(InputError, match="raise the resources"):
        edits.set_override(CASE, ["c", "d", "e"], "must_watch")


def test_many_are_pinned_together_or_not_at_all():
    pinned = edits.set_team(CASE, ["c", "d"], 2)
    assert pinned.options.teams.pins == {"c": 2, "d": 2}
    assert edits.set_team(pinned, ["a", "c"], None).options.teams.pins == {"d": 2}
    with pytest.raises(InputError, match=r"^a cannot be watched"):
        edits.set_team(CASE, ["a", "c"], 1)
    with pytest.raises(InputError, match="Every team needs someone"):
        edits.set_team(CASE, ["c", "d", "e"], 1)


@pytest.mark.parametrize("of_ties", [False, True])
def test_an_attribute_is_removed_from_people_or_from_ties(of_ties):
    network = edits.remove_attribute(CASE, "Note", of_ties=of_ties).network
    assert (bool(network.people[0].attributes), bool(network.ties[0].attributes)) == (of_ties, not of_ties)
    assert network.fingerprint == CASE.network.fingerprint
