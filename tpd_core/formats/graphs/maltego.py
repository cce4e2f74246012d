"""The entities and links that Maltego keeps inside the data of its GraphML."""

from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

from tpd_core.formats.headings import CAPABILITIES, STRENGTHS, escaped, key_of
from tpd_core.formats.values import Untyped, text_of

# A name such as person.fullname, a heading such as Full Name, and a value.
Property = tuple[str, str, str]

ENTITY_TYPE = "entity type"
_LINK_LABEL = "maltego.link.manual.type"
# What Maltego shows for the entities that stand for people. For others it is the first property.
_MAIN_PROPERTIES = ("person.fullname", "person.name", "alias", "phonenumber", "email")
_MAIN_KEYS = ("displayvalue", "value")
_DRAWING = ("show-label", "thickness", "style", "color", "is_reversed")


def maltego_fields(data: Element) -> dict[str, Any]:
    """Empty for data that is not Maltego's."""
    if (position := data.find("entityrenderer/position")) is not None:
        return {"x": position.get("x"), "y": position.get("y")}
    if (entity := data.find("maltegoentity")) is not None:
        declared = [group.get(key, "") for group in entity.findall("properties") for key in _MAIN_KEYS]
        return entity_fields(entity.get("type", ""), _properties(entity), declared)
    if (link := data.find("maltegolink")) is not None:
        return link_fields(_properties(link))
    return {}


def entity_fields(kind: str, properties: list[Property], declared: Sequence[str] = ()) -> dict[str, Any]:
    """An entity's name, type and other values. `declared` are the properties that may hold the name."""
    values = {name: value for name, _, value in properties if value}
    is_personal = kind.rpartition(".")[2].lower() in ("person", "alias", "phonenumber", "emailaddress")
    known = _MAIN_PROPERTIES if is_personal else _MAIN_PROPERTIES[:2]
    main = next((name for name in (*declared, *known, *values) if name in values), "")
    others = _attributes([found for found in properties if found[0] != main])
    return {"name": values.get(main, ""), ENTITY_TYPE: kind.removeprefix("maltego."), **others}


def link_fields(properties: list[Property]) -> dict[str, Any]:
    return _attributes(
        [
            (name, "type" if name == _LINK_LABEL else heading, value)
            for name, heading, value in properties
            if name.removeprefix("maltego.link.") not in _DRAWING
        ]
    )


def _attributes(properties: list[Property]) -> dict[str, Any]:
    return {
        heading if key_of(heading) in (*CAPABILITIES, *STRENGTHS) else escaped(heading): Untyped(value)
        for _, heading, value in properties
        if value
    }


def _properties(element: Element) -> list[Property]:
    return [
        (name := found.get("name", ""), found.get("displayname") or name, text_of(found.findtext("value")))
        for found in element.iterfind("properties/property")
    ]
