"""What is typed into a cell or a box, as a value."""

from tpd_core.formats.values import text_of, typed
from tpd_core.model.checks import checked_chance
from tpd_core.model.network import Attribute, Person
from tpd_core.report.words import assumptions, numbers

CAPABILITY_HELP = "How much damage this person could do alone, on any scale that you like."
OWN_DETECTION_HELP = f"{assumptions.DETECTION_HELP} Type 60% or 0.6. A blank follows the slider."


def own_chance_text(person: Person) -> str:
    return "" if person.detection is None else numbers.chance(person.detection)


def own_chance(cell: str | None, what: str) -> float | None:
    return checked_chance(cell, what) if (cell or "").strip() else None


def amount_in(cell: float | None) -> float:
    """An emptied cell goes back to the default."""
    return 1.0 if cell is None else cell


def attribute_in(cell: str | float | None) -> Attribute | None:
    """As a file's cell is read: "7" is a number, and "007" is text."""
    return typed(text) if (text := text_of(cell)) else None
