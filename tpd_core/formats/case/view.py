"""A case's view in its file. Every field may be left out."""

from dataclasses import asdict, fields
from typing import Any

from tpd_core.formats.case.fields import member, members
from tpd_core.model.network import Network
from tpd_core.model.view import Filter, View


def stored_view(view: View, network: Network) -> dict[str, Any]:
    # The file holds no trace of someone who was removed.
    return asdict(view) | {"focus": view.focus if view.focus in network.index else ""}


def view_from(stored: dict[str, Any]) -> View:
    given: dict[str, Any] = {}
    for name in (field.name for field in fields(View) if field.name in stored):
        if name == "filters":
            given[name] = tuple(map(_filter, members(stored, name, dict)))
        elif name in ("columns", "tie_columns"):
            given[name] = members(stored, name, str)
        else:
            given[name] = member(stored, name, int if name == "steps" else str)
    return View(**given)


def _filter(stored: dict[str, Any]) -> Filter:
    least, most = (member(stored, end, float, optional=True) for end in ("least", "most"))
    values = members(stored, "values", str) if "values" in stored else ()
    return Filter(member(stored, "column", str), values, least, most)
