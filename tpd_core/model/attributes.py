"""The attributes of people and ties, and the keys that tell them from TPD's own columns."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from tpd_core.model.network import Attribute, Person, Tie

Holder = TypeVar("Holder", Person, Tie)

CAPABILITY, DETECTION, COVERAGE, COMMUNITY = "capability", "detection", "coverage", "community"
STRENGTH = "strength"
COMPUTED = {
    "degree": "Degree",
    "betweenness": "Betweenness",
    "closeness": "Closeness",
    COMMUNITY: "Community",
    COVERAGE: "Coverage",
}
OWN_COLUMNS = {CAPABILITY: "Capability", DETECTION: "Detection chance", STRENGTH: "Strength", **COMPUTED}

_ESCAPE = "attribute:"


def attribute_names(holders: Iterable[Person | Tie]) -> tuple[str, ...]:
    """In the order in which they first appear."""
    return tuple(dict.fromkeys(name for holder in holders for name in holder.attributes))


def key_of_attribute(name: str) -> str:
    return _ESCAPE + name if not name or name in OWN_COLUMNS or name.startswith(_ESCAPE) else name


def attribute_of_key(key: str) -> str:
    return key.removeprefix(_ESCAPE)


def title_of(key: str) -> str:
    """A column's heading. An attribute that has the heading of one of TPD's own is marked."""
    if key in OWN_COLUMNS:
        return OWN_COLUMNS[key]
    name = attribute_of_key(key)
    is_taken = not name or name.capitalize() in (*OWN_COLUMNS.values(), "Name")
    return f"{name} (attribute)".strip() if is_taken else name


def value_text(value: Attribute | None) -> str:
    """What a value is shown and matched as, so that 3, 3.0 and "3" are one group. A blank is ""."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.15g}" if math.isfinite(value) else ""
    return "" if value is None else str(value)


def with_attributes(holder: Holder, values: Mapping[str, Attribute | None]) -> Holder:
    """This person or tie with these values, where None takes an attribute away."""
    merged = {**holder.attributes, **values}
    return replace(holder, attributes={name: value for name, value in merged.items() if value is not None})
