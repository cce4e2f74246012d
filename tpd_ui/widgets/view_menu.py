"""The View menu: what every graph's colours and sizes show, and whom it leaves out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tpd_core.analysis.columns import BLANK, Column, Columns
from tpd_core.model.attributes import COVERAGE, STRENGTH, title_of
from tpd_core.model.view import Filter
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_many, pick_one
from tpd_ui.widgets.safe_text import say

_WIDTH = 360


def change_view(workspace: Workspace, **fields: Any) -> None:
    workspace.adjust(view=replace(workspace.case.view, **fields))


def show_view_menu(workspace: Workspace, coverage: Mapping[str, float] | None) -> DeltaGenerator:
    """Returns the inside of the menu, for a page to add to."""
    columns, view = Columns(workspace.case.network, coverage), workspace.case.view

    def choose(label: str, field: str, keys: Iterable[str], default: str = "Automatic") -> None:
        now = getattr(view, field)
        labels = {"": default} | {key: title_of(key) for key in keys}
        labels.setdefault(now, _missing(now))
        pick_one(
            label, labels, **bound(f"view {field}", now, lambda key: change_view(workspace, **{field: key}))
        )

    menu = st.popover("View", icon=":material/tune:", disabled=not columns.keys).container(width=_WIDTH)
    with menu:
        with st.container(horizontal=True):
            choose("Colour by", "colour_by", columns.keys)
            choose("Size by", "size_by", columns.numeric_keys)
        if columns.tie_attributes or view.colour_ties_by or view.size_ties_by:
            with st.container(horizontal=True):
                choose("Colour of ties", "colour_ties_by", [*columns.tie_attributes, STRENGTH], "Plain")
                choose("Width of ties", "size_ties_by", columns.numeric_tie_keys, "Strength")
        _show_filters(workspace, columns)
    return menu


def _missing(key: str) -> str:
    return f"{title_of(key)} ({'no plan yet' if key == COVERAGE else 'no values'})"


def _show_filters(workspace: Workspace, columns: Columns) -> None:
    filters = workspace.case.view.filters

    def add(key: str) -> None:
        now = workspace.case.view.filters
        if all(each.column != key for each in now):  # A run that is cut short reports the choice again.
            change_view(workspace, filters=(*now, Filter(key)))

    def change(place: int, **fields: Any) -> None:
        now = enumerate(workspace.case.view.filters)
        change_view(workspace, filters=[replace(each, **fields) if at == place else each for at, each in now])

    def remove(place: int) -> None:
        change_view(workspace, filters=[f for at, f in enumerate(workspace.case.view.filters) if at != place])

    unused = {key: title_of(key) for key in columns.keys if all(each.column != key for each in filters)}
    about = "A filter only hides people from the pictures and the tables. The plan still counts everyone."
    pick_one("Filter by", unused, placeholder="Choose a column", help=about, **bound("add filter", None, add))
    for place, condition in enumerate(filters):
        column = columns.get(condition.column)
        with st.container(gap=None):
            with st.container(horizontal=True, vertical_alignment="center"):
                say(column.title if column else _missing(condition.column), "strong")
                st.button(
                    "Remove", key=f"remove filter {place}", type="tertiary", on_click=action(remove, place)
                )
            if column is not None:
                _show_condition(
                    f"filter {place} {hash(column.key)}", condition, column, partial(change, place)
                )


def _show_condition(key: str, condition: Filter, column: Column, change: Callable[..., None]) -> None:
    if column.is_categorical or condition.values:
        counts = column.groups | {value: 0 for value in condition.values if value not in column.groups}
        pick_many(
            "Values to show",
            {value: f"{value or BLANK} ({count:,})" for value, count in counts.items()},
            placeholder="Choose the values to show",
            label_visibility="collapsed",
            **bound(key, list(condition.values), lambda values: change(values=values)),
        )
    if column.numbers is not None and not (
        column.is_categorical and condition.least is condition.most is None
    ):
        _show_range(key, condition, column, change)


def _show_range(key: str, condition: Filter, column: Column, change: Callable[..., None]) -> None:
    unit, sign = (100, "%") if column.is_chance else (1, "")

    def store(end: str, typed: float | None) -> None:
        change(**{end: None if typed is None else float(f"{typed / unit:.12g}")})

    with st.container(horizontal=True):
        for end, extreme in zip(("least", "most"), column.extent, strict=True):
            now = getattr(condition, end)
            st.number_input(
                f"At {end}{sign and f', in {sign}'}",
                step=1.0,
                format="%g",
                placeholder=f"{unit * extreme:.4g}",
                **bound(f"{key} {end}", now and float(f"{unit * now:.12g}"), partial(store, end)),
            )
