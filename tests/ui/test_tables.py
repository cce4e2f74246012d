import pytest

from tpd_core import Case, InputError, Network, Person, Tie
from tpd_ui.editor.editable_table import Edits, Rows
from tpd_ui.editor.people_table import with_edited_people
from tpd_ui.editor.ties_table import with_edited_ties
from tpd_ui.widgets.safe_text import plain_label

KEPT = {"Code": "7", "Flag": True}
NETWORK = Network(
    [Person(name, 2, attributes=KEPT, detection=1 / 3) for name in "abc"],
    [Tie("a", "b", 2, KEPT), Tie("b", "c", 2, KEPT)],
)
ROWS = Rows([0, 1], attributes={"first": "Code", "second": "Calls"})


def edited(apply, cells, deleted=()):
    return apply(Case(NETWORK), Edits(NETWORK, ROWS, cells, frozenset(deleted))).network


def test_only_the_edited_cells_of_a_person_change():
    network = edited(
        with_edited_people, {0: {"second": 3.0}, 1: {"first": None, "Name": " Bo "}}, deleted=[2]
    )
    assert network.people == (
        Person("a", 2, attributes=KEPT | {"Calls": 3}, detection=1 / 3),
        Person("b", 2, "Bo", {"Flag": True}, 1 / 3),
    )
    assert network.ties == NETWORK.ties[:1]


def test_a_tie_keeps_its_attributes_when_it_moves():
    network = edited(with_edited_ties, {0: {"And": "c", "Strength": None, "second": "007"}}, deleted=[1])
    assert network.ties == (Tie("a", "c", 1, KEPT | {"Calls": "007"}),)


@pytest.mark.parametrize(
    ("apply", "cells", "message"),
    [
        (with_edited_people, {"Name": None}, "a needs a name"),
        (with_edited_ties, {"And": None}, "needs two people"),
        (with_edited_ties, {"Between": "c"}, "twice"),
    ],
)
def test_a_bad_edit_is_explained(apply, cells, message):
    with pytest.raises(InputError, match=message):
        edited(apply, {0: cells})


def test_a_label_holds_no_markdown():
    assert plain_label("![a](http://b.c) **d** :smile: हिन्दी") == "a http b c d smile हिन्दी"
