"""A rule that gives people a capability or a detection chance from a column."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tpd_core.model.attributes import CAPABILITY, DETECTION, OWN_COLUMNS, value_text
from tpd_core.model.checks import check_kind, checked_amount, checked_chance, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.numbers import number_in
from tpd_core.model.read_only import ReadOnlyDict


@dataclass(frozen=True)
class Rule:
    """How a column gives people their capability or their detection chance.

    Parameters:
        sets: "capability" or "detection".
        column: An attribute's name, or a computed column such as "degree".
        values: The figure for each of some values of the column, with "" for a blank.
        scale: In place of `values`, the figures for the column's lowest number and its highest.
            Those between are in proportion.

    >>> from tpd_core import Rule
    >>> Rule("detection", "Role", {"courier": "90%"}).values
    {'courier': 0.9}
    """

    sets: str
    column: str
    values: Mapping[str, float | str] = field(default_factory=dict, hash=False)
    scale: tuple[float | str, float | str] | None = None

    def __post_init__(self) -> None:
        if self.sets not in (CAPABILITY, DETECTION):
            raise InputError(f"A rule sets {CAPABILITY!r} or {DETECTION!r}, not {self.sets!r}.")
        check_kind(self.column, str, "A rule's column")
        check_kind(self.values, Mapping, "A rule's values")
        if bool(self.values) == (self.scale is not None):
            raise InputError("A rule needs either a figure for at least one value, or a scale.")
        figures = ReadOnlyDict(
            (value_text(value), checked_figure(self.sets, figure, f" for {value_text(value) or '(blank)'!r}"))
            for value, figure in self.values.items()
        )
        object.__setattr__(self, "values", figures)
        if self.scale is not None:
            ends = checked_items(self.scale, "A rule's scale")
            if len(ends) != 2:
                raise InputError("A rule's scale is two figures: for the lowest number, and for the highest.")
            scale = tuple(checked_figure(self.sets, end, " at each end of the scale") for end in ends)
            object.__setattr__(self, "scale", scale)


def checked_figure(sets: str, figure: float | str, where: str = "") -> float:
    """A capability or a detection chance, which may be text as it was typed."""
    what = f"The {OWN_COLUMNS[sets].lower()}{where}"
    if sets == DETECTION:
        return checked_chance(figure, what)
    number = number_in(figure.strip()) if isinstance(figure, str) else None
    return checked_amount(figure if number is None else number, what)
