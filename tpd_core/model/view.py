"""How a case's network is shown. None of it plays a part in the game."""

import math
from dataclasses import dataclass
from numbers import Real

from tpd_core.model.attributes import value_text
from tpd_core.model.checks import check_kind, checked_count, checked_items
from tpd_core.model.errors import InputError


@dataclass(frozen=True)
class Filter:
    """Shows only the people who have certain values in one column.

    Parameters:
        column: As in a `View`.
        values: Those to show, with "" for a blank. If there are none, any will do.
        least, most: The ends of a range of numbers, both included. None leaves that end open.

    >>> from tpd_core import Filter
    >>> Filter("Cell", [3, "North"]).values
    ('3', 'North')
    """

    column: str
    values: tuple[str, ...] = ()
    least: float | None = None
    most: float | None = None

    def __post_init__(self) -> None:
        check_kind(self.column, str, "A filter's column")
        values = checked_items(self.values, "A filter's values")
        object.__setattr__(self, "values", tuple(dict.fromkeys(map(value_text, values))))
        for name in ("least", "most"):
            if (end := getattr(self, name)) is not None:
                if isinstance(end, bool) or not isinstance(end, Real) or not math.isfinite(end):
                    raise InputError(f"Each end of a filter's range must be a finite number, not {end!r}.")
                object.__setattr__(self, name, float(end))


@dataclass(frozen=True)
class View:
    """The colours, sizes and filters of a case's pictures, in the dashboard and in its briefing.

    A column is an attribute's name, or one of "capability", "detection", "degree", "betweenness",
    "closeness", "community" and "coverage". An attribute with one of those names is "attribute:degree".
    A column or a person that the network lacks is ignored.

    Parameters:
        colour_by: A column. Empty means coverage, or team, in a picture of a plan.
        size_by: A column of numbers. Empty means capability, or coverage where colour does not show it well.
        filters: Someone is shown if they pass them all.
        focus: The id of the person whose neighbourhood alone is shown, if any.
        steps: How many ties from them it reaches.
        colour_ties_by: An attribute of ties, or "strength".
        size_ties_by: An attribute of ties that holds numbers. Empty means strength.
        columns, tie_columns: What the tables show besides the attributes in use: computed columns, and
            attributes that have no values yet.

    >>> from tpd_core import Case, Filter, View, read_network
    >>> view = View(colour_by="Group", filters=[Filter("Role", ["leader", "courier"])])
    >>> Case(read_network("calls").network, view=view).view.filters[0].column
    'Role'
    """

    colour_by: str = ""
    size_by: str = ""
    filters: tuple[Filter, ...] = ()
    focus: str = ""
    steps: int = 1
    colour_ties_by: str = ""
    size_ties_by: str = ""
    columns: tuple[str, ...] = ()
    tie_columns: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("colour_by", "size_by", "focus", "colour_ties_by", "size_ties_by"):
            check_kind(getattr(self, name), str, f"A view's {name}")
        object.__setattr__(self, "steps", checked_count(self.steps, "A view's steps", least=1))
        for name, kind in (("filters", Filter), ("columns", str), ("tie_columns", str)):
            object.__setattr__(self, name, checked_items(getattr(self, name), f"A view's {name}"))
            for item in getattr(self, name):
                check_kind(item, kind, f"Each of a view's {name}")
