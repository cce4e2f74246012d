"""Capabilities and detection chances, set for everyone at once from a column."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tpd_core.analysis.columns import BLANK, Column, Columns
from tpd_core.formats.values import number_in
from tpd_core.model.attributes import CAPABILITY, DETECTION, OWN_COLUMNS, value_text
from tpd_core.model.checks import check_kind, checked_amount, checked_chance, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.read_only import ReadOnlyDict
from tpd_core.model.text import listed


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
            (value_text(value), checked_figure(self.sets, figure, f" for {value_text(value) or BLANK!r}"))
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


def apply_rule(network: Network, rule: Rule) -> Network:
    """Give people the capabilities or the detection chances that a rule sets.

    Parameters:
        network: It is left as it is.
        rule: Each of its values must be someone's, whatever its case.

    Returns:
        A new network. Those to whom the rule gives no figure keep what they had.

    >>> from tpd_core import Rule, apply_rule, read_network
    >>> network = apply_rule(read_network("calls").network, Rule("capability", "Role", {"leader": 5}))
    >>> sorted(set(network.capabilities.tolist()))
    [1.0, 5.0]
    """
    check_kind(network, Network, "What a rule is applied to")
    check_kind(rule, Rule, "What is applied")
    column = Columns(network).named(rule.column)
    figures = (
        _by_value(column, rule.values) if rule.scale is None else _scaled(column, *map(float, rule.scale))
    )
    changes: list[dict[str, Any]] = [{} if figure is None else {rule.sets: figure} for figure in figures]
    people = (replace(person, **change) for person, change in zip(network.people, changes, strict=True))
    return Network(people, network.ties, network.name, network.description)


def _by_value(column: Column, figures: Mapping[str, float | str]) -> list[float | None]:
    figure_of: dict[str, float] = {}
    for value, figure in figures.items():
        if value in column.groups:
            figure_of[value] = float(figure)
        elif alike := [text for text in column.groups if text.casefold() == value.casefold()]:
            figure_of = dict.fromkeys(alike, float(figure)) | figure_of
        else:
            known = listed([repr(text) for text in column.groups], 12)
            raise InputError(f"Nobody has {value!r} in the column {column.title!r}. It holds: {known}.")
    return [figure_of.get(text) for text in column.texts]


def _scaled(column: Column, first: float, last: float) -> list[float | None]:
    if column.numbers is None:
        raise InputError(
            f"The column {column.title!r} does not hold amounts, so it cannot be scaled: "
            "give a figure for each of its values."
        )
    if column.extent[0] == column.extent[1]:
        raise InputError(f"Everyone has the same number in {column.title!r}, so there is nothing to scale.")
    scaled = np.interp(column.numbers, column.extent, (first, last))
    return [None if np.isnan(figure) else float(f"{figure:.12g}") for figure in scaled]
