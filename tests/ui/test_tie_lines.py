import pytest

from tpd_core import Case, InputError, Network, Person, Tie
from tpd_ui.editor.tie_lines import add_tie_lines

PEOPLE = [
    Person("1", name="Ana Al-Amin", aliases=("Fox",)),
    Person("555-02", name="Bo"),
    Person("3", name="Lee, Cy"),
    Person("4", name="Twin"),
    Person("5", name="Twin"),
]
CASE = Case(Network(PEOPLE, [Tie("4", "5", 3, {"Kind": "family"})]))


@pytest.mark.parametrize(
    ("line", "other", "strength"),
    [
        ("Ana Al-Amin, Bo", "555-02", 1),
        ("  ana  al-amin - BO\r", "555-02", 1),
        ("1 – 555-02, 2.5", "555-02", 2.5),
        ("Fox - Bo - 2", "555-02", 2),
        ("Fox\tLee, Cy\t0,5\t", "3", 0.5),
        ("Fox; Bo; 2", "555-02", 2),
        ("Fox - Lee, Cy", "3", 1),
        ('Fox, "Lee, Cy", 4', "3", 4),
        ("From,To\n\nFox, Twin (5)", "5", 1),
    ],
)
def test_each_way_to_write_a_tie_finds_the_people_who_are_there(line, other, strength):
    network = add_tie_lines(CASE, line)[0].network
    assert network == Network(PEOPLE, [*CASE.network.ties, Tie("1", other, strength)])


def test_a_newcomer_is_added_once_and_a_known_tie_changes_only_by_a_strength():
    case, told = add_tie_lines(CASE, "Di, Bo\nbo, di\nDI, Ed\n5, 4")
    assert case.network.ids[5:] == ("Di", "Ed")
    assert case.network.ties == (*CASE.network.ties, Tie("Di", "555-02"), Tie("Di", "Ed"))
    assert told == "Added 2 ties. New to the network: Di, Ed."
    case, told = add_tie_lines(CASE, "5, 4, 7")
    assert case.network.ties == (Tie("4", "5", 7, {"Kind": "family"}),)
    assert "Changed the strength of 1 tie" in told


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Bo", "Give two people"),
        (", Bo", "Give two people"),
        ("Bo, Di, Ed", "“Ed” is not a strength"),
        ("Bo, Di, -1", "0 or more"),
        ("Bo, Di, nan", "finite"),
        ("Bo; Di; 1,200", "two ways"),
        ("Fox, 1", "to themselves"),
        ("Twin, Bo", "Give an id: 4, 5"),
    ],
)
def test_every_bad_line_is_named_by_its_number(line, cause):
    with pytest.raises(InputError, match=f"^Nothing was added. Line 3: .*{cause}.* Line 4: "):
        add_tie_lines(CASE, f"Bo, Fox\n\n{line}\n{line}")
