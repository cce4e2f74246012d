"""A case's authorities and plots of concern in its file."""

import datetime
from dataclasses import asdict
from typing import Any

from tpd_core.formats.case.fields import member, members, named_values
from tpd_core.model.authorities import Authorities
from tpd_core.model.errors import InputError
from tpd_core.model.plots import PlotOfConcern


def stored_authorities(authorities: Authorities) -> dict[str, Any]:
    ends = {person: end.isoformat() for person, end in authorities.ends.items()}
    return {"most": authorities.most, "kept": authorities.kept, "barred": authorities.barred, "ends": ends}


def authorities_from(stored: Any) -> Authorities:
    written = named_values(stored, "ends", str)
    try:
        ends = {person: datetime.date.fromisoformat(end) for person, end in written.items()}
    except ValueError:
        raise InputError("The end of each authority must be a date, such as 2030-03-31.") from None
    most = member(stored, "most", int, optional=True)
    return Authorities(most, members(stored, "kept", str), members(stored, "barred", str), ends)


def stored_concerns(plots: tuple[PlotOfConcern, ...]) -> list[dict[str, Any]]:
    return list(map(asdict, plots))


def concerns_from(stored: tuple[Any, ...]) -> tuple[PlotOfConcern, ...]:
    return tuple(PlotOfConcern(members(plot, "members", str), member(plot, "name", str)) for plot in stored)
