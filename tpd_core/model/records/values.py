"""A person or a tie as one flat mapping, so that what files say and what the analyst says can be overlaid."""

import math
from collections.abc import Mapping
from typing import Any

from tpd_core.model.network import Person, Tie

Values = Mapping[str, Any]
"""By the name of a field, or `ATTRIBUTE` and an attribute's name. None takes a value away."""
Pair = tuple[str, str]

ATTRIBUTE = "attribute:"
PRESENT = "present"  # among edits: True for what the analyst added, and False for what they removed


def pair_of(one: str, other: str) -> Pair:
    return (one, other) if one < other else (other, one)


def values_of(item: Person | Tie) -> dict[str, Any]:
    values: dict[str, Any] = {ATTRIBUTE + name: value for name, value in item.attributes.items()}
    if isinstance(item, Tie):
        return values | {"strength": item.strength}
    return values | {name: getattr(item, name) for name in ("name", "capability", "detection", "aliases")}


def stated(item: Person | Tie) -> dict[str, Any]:
    """The values that are not those of someone, or of a tie, about whom nothing is known."""
    return differences(Person(item.id) if isinstance(item, Person) else Tie(item.source, item.target), item)


def differences(before: Person | Tie, after: Person | Tie) -> dict[str, Any]:
    if before == after:
        return {}
    old, new = values_of(before), values_of(after)
    return {key: new.get(key) for key in old | new if not are_same(old.get(key), new.get(key))}


def are_same(one: object, other: object) -> bool:
    """Sums that were taken in another order are no edit."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-11) or (math.isnan(one) and math.isnan(other))
    return one == other


def person_from(person: str, values: Values) -> Person:
    name, aliases = values.get("name", ""), values.get("aliases", ())
    return Person(
        person, values.get("capability", 1), name, _attributes(values), values.get("detection"), aliases
    )


def tie_from(ends: Pair, values: Values) -> Tie:
    return Tie(*ends, values.get("strength", 1), _attributes(values))


def _attributes(values: Values) -> dict[str, Any]:
    named = (
        (key.removeprefix(ATTRIBUTE), value) for key, value in values.items() if key.startswith(ATTRIBUTE)
    )
    return {name: value for name, value in named if value is not None}
