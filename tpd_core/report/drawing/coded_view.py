"""A view that draws the same groups, and gives away no attribute's name or value."""

from dataclasses import replace

import numpy as np

from tpd_core.analysis.columns import Column, Columns, attribute_column
from tpd_core.analysis.filtering import passing
from tpd_core.model.attributes import OWN_COLUMNS, Holder
from tpd_core.model.case import Case
from tpd_core.model.network import Attribute, Network
from tpd_core.model.view import Filter, View


def with_coded_attributes(case: Case) -> Case:
    """The case with codes for the attributes that its view uses, and with no others.

    Text becomes "A1", "A2" and so on under "Attribute A", and a number becomes its rank. Names and ids,
    the view's `focus` among them, are left as they are, and so is the network inside a solution.
    """
    view, network, columns = case.view, case.network, Columns(case.network)
    people, (colour_by, size_by) = _coded(
        network.people, columns.attributes, (view.colour_by, view.size_by), "AB"
    )
    ties, (colour_ties_by, size_ties_by) = _coded(
        network.ties, columns.tie_attributes, (view.colour_ties_by, view.size_ties_by), "CD"
    )
    filters = [condition for condition in view.filters if condition.column in OWN_COLUMNS]
    if on_attributes := [condition for condition in view.filters if condition.column in columns.attributes]:
        passes = np.all([passing(each, columns[each.column]) for each in on_attributes], axis=0).tolist()
        people = [
            replace(person, attributes={**person.attributes, "Shown": shown})
            for person, shown in zip(people, passes, strict=True)
        ]
        filters.append(Filter("Shown", ("true",)))
    coded = View(colour_by, size_by, tuple(filters), view.focus, view.steps, colour_ties_by, size_ties_by)
    return replace(case, network=Network(people, ties, network.name, network.description), view=coded)


def legend_codes(case: Case, coded: View) -> list[tuple[str, str]]:
    """Each code of a column or a word in `with_coded_attributes`' view, with what it stands for."""
    view, network = case.view, case.network
    codes: dict[str, str] = {}
    for name in ("colour_by", "size_by", "colour_ties_by", "size_ties_by"):
        key, code = getattr(view, name), getattr(coded, name)
        if code and code != key:
            column = attribute_column(network.ties if "ties" in name else network.people, key)
            codes[code] = column.title
            if column.numbers is None:
                codes |= {str(short): text for text, short in _codes(column, code[-1]).items()}
    return list(codes.items())


def _coded(
    holders: tuple[Holder, ...], attributes: tuple[str, ...], keys: tuple[str, str], letters: str
) -> tuple[list[Holder], list[str]]:
    """These people or ties with only the attributes under `keys`, in code, and what those keys become."""
    renamed = {key: key for key in keys if key in OWN_COLUMNS}
    coded: list[dict[str, Attribute]] = [{} for _ in holders]
    for key, letter in zip(dict.fromkeys(key for key in keys if key in attributes), letters, strict=False):
        column = attribute_column(holders, key)
        renamed[key] = f"Attribute {letter}" + ("" if column.numbers is None else " (rank)")
        codes = _codes(column, letter)
        for values, text in zip(coded, column.texts, strict=True):
            if text:
                values[renamed[key]] = codes[text]
    changed = [replace(holder, attributes=values) for holder, values in zip(holders, coded, strict=True)]
    return changed, [renamed.get(key, "") for key in keys]


def _codes(column: Column, letter: str) -> dict[str, Attribute]:
    ranks = enumerate(column.groups, start=1)
    return {text: f"{letter}{rank}" if column.numbers is None else rank for rank, text in ranks}
