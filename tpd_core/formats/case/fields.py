"""The pieces that a case file is made of, each checked as it is read."""

import base64
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tpd_core.formats.limits import check_limit
from tpd_core.model.arrays import Flags
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network, Person, Tie

_KINDS = {str: "text", int: "a whole number", float: "a number", bool: "true or false", list: "a list"}


def checked(value: Any, kind: type, what: str) -> Any:
    if kind is float and type(value) is int and abs(value) < 1e300:
        return float(value)
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        raise InputError(f"{what!r} must be {_KINDS.get(kind, 'an object')}.")
    return value


def member(item: Any, key: str, kind: type, *, optional: bool = False) -> Any:
    if not isinstance(item, dict) or (key not in item and not optional):
        raise InputError(f"{key!r} is missing.")
    return None if optional and item.get(key) is None else checked(item[key], kind, key)


def members(item: Any, key: str, kind: type) -> tuple[Any, ...]:
    return tuple(checked(value, kind, key) for value in member(item, key, list))


def named_values(item: Any, key: str, kind: type) -> dict[str, Any]:
    return {name: checked(value, kind, key) for name, value in member(item, key, dict).items()}


def one_of(item: Any, key: str, allowed: Sequence[str]) -> Any:
    if member(item, key, str) not in allowed:
        raise InputError(f"{key!r} must be one of: {', '.join(allowed)}.")
    return item[key]


def packed(flags: Flags) -> str:
    return base64.b64encode(np.packbits(flags).tobytes()).decode()


def unpacked(text: Any, size: int) -> Flags:
    try:
        data = base64.b64decode(text, validate=True)
    except (ValueError, TypeError):
        raise InputError("A group of people is not valid base64.") from None
    if len(data) != (size + 7) // 8:
        raise InputError("A group of people does not have one bit a person.")
    return np.unpackbits(np.frombuffer(data, dtype=np.uint8), count=size).astype(np.bool_)


def stored_group(group: Sequence[str], index: Mapping[str, int]) -> str | list[int]:
    """One bit a person or, for a group that is small or out of order, its people's positions."""
    positions = [index[person] for person in group]
    if len(positions) * 24 < len(index) or (np.diff(positions) <= 0).any():
        return positions
    flags = np.zeros(len(index), dtype=np.bool_)
    flags[positions] = True
    return packed(flags)


def group_from(stored: Any, ids: Sequence[str]) -> tuple[str, ...]:
    positions = stored if isinstance(stored, list) else np.flatnonzero(unpacked(stored, len(ids))).tolist()
    if not all(type(position) is int and 0 <= position < len(ids) for position in positions):
        raise InputError("A group holds someone who is not among the people.")
    return tuple(ids[position] for position in positions)


def stored_network(network: Network) -> dict[str, Any]:
    check_limit(len(network.people), "people")
    check_limit(len(network.ties), "ties")
    return {
        "name": network.name,
        "description": network.description,
        "people": list(map(stored_person, network.people)),
        "ties": list(map(stored_tie, network.ties)),
    }


def network_from(stored: Any) -> Network:
    people, ties = member(stored, "people", list), member(stored, "ties", list)
    check_limit(len(people), "people")
    check_limit(len(ties), "ties")
    name, description = member(stored, "name", str), member(stored, "description", str)
    return Network(map(person_from, people), map(tie_from, ties), name, description)


def stored_person(person: Person) -> dict[str, Any]:
    return {"id": person.id, "name": person.name, "capability": person.capability, **_extras(person)}


def stored_tie(tie: Tie) -> dict[str, Any]:
    return {"source": tie.source, "target": tie.target, "strength": tie.strength, **_extras(tie)}


def person_from(stored: Any) -> Person:
    return Person(
        member(stored, "id", str),
        member(stored, "capability", float),
        member(stored, "name", str),
        _attributes(stored),
        member(stored, "detection", float, optional=True),
        members(stored, "aliases", str) if "aliases" in stored else (),
    )


def tie_from(stored: Any) -> Tie:
    source, target = member(stored, "source", str), member(stored, "target", str)
    return Tie(source, target, member(stored, "strength", float), _attributes(stored))


def _extras(item: Person | Tie) -> dict[str, Any]:
    extras: dict[str, Any] = {"attributes": item.attributes} if item.attributes else {}
    if isinstance(item, Person) and item.detection is not None:
        extras["detection"] = item.detection
    if isinstance(item, Person) and item.aliases:
        extras["aliases"] = list(item.aliases)
    return extras


def _attributes(item: Any) -> dict[str, Any]:
    attributes = member(item, "attributes", dict, optional=True) or {}
    for key, value in attributes.items():
        if not isinstance(value, str | int | float):
            raise InputError(f"The attribute {key!r} must be text, a number, true or false.")
    return attributes
