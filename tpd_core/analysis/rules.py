"""Capabilities and detection chances, set for everyone at once from a column."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from tpd_core.analysis.columns import Column, Columns
from tpd_core.model.attributes import OWN_COLUMNS, attribute_of_key
from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.recording import add_to_history
from tpd_core.model.rules import Rule as Rule
from tpd_core.model.rules import checked_figure as checked_figure
from tpd_core.model.text import listed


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
    for value in rule.values:
        if not any(text.casefold() == value.casefold() for text in column.groups):
            known = listed([repr(text) for text in column.groups], 12)
            raise InputError(f"Nobody has {value!r} in the column {column.title!r}. It holds: {known}.")
    return _with_figures(network, rule, _figures(column, rule))


def keep_rule(case: Case, rule: Rule, reason: str = "") -> Case:
    """Apply a rule to a case, and keep it there for the people whom later records bring.

    Parameters:
        case: It is left as it is.
        rule: As for `apply_rule`. Where it and an earlier rule both give a figure, this one counts.
        reason: For the history.

    Returns:
        The new case, with the rule last in `records.rules`.

    >>> from tpd_core import Rule, keep_rule, open_case
    >>> len(keep_rule(open_case("calls")[0], Rule("capability", "Role", {"leader": 5})).records.rules)
    1
    """
    check_kind(case, Case, "What keeps a rule")
    network = apply_rule(case.network, rule)
    rules = (*(other for other in case.records.rules if other != rule), rule)
    if (network, rules) == (case.network, case.records.rules):
        return case
    case = replace(case, network=network, records=replace(case.records, rules=rules))
    return add_to_history(case, "rule", f"Set the {_described(rule)}.", reason)


def forget_rule(case: Case, rule: Rule, reason: str = "") -> Case:
    """Stop applying a rule to newcomers. Those who have a figure from it keep that."""
    records = replace(case.records, rules=tuple(other for other in case.records.rules if other != rule))
    return add_to_history(
        replace(case, records=records), "rule", f"Stopped setting the {_described(rule)}.", reason
    )


def apply_kept_rules(before: Network, case: Case) -> Case:
    """Apply the case's rules to those who were not in `before`, or whose attribute a file has changed.

    A figure that the analyst set, and that no rule gave, stays.
    """
    network, rules = case.network, case.records.rules
    given_before: dict[tuple[str, str], float] = {}
    for rule in rules:
        with suppress(InputError):
            figures = zip(before.ids, _figures(Columns(before).named(rule.column), rule), strict=True)
            given_before |= {(person, rule.sets): figure for person, figure in figures if figure is not None}

    def is_due(person: str, sets: str) -> bool:
        edits = case.records.person_edits.get(person, {})
        if sets in edits and edits[sets] != given_before.get((person, sets), "none"):
            return False
        if person not in before.index:
            return True
        old, new = (people.find(person).attributes for people in (before, case.network))
        changed = {name.casefold() for name in {*old, *new} if old.get(name) != new.get(name)}
        return any(r.sets == sets and attribute_of_key(r.column).casefold() in changed for r in rules)

    for rule in rules:
        if due := {person for person in network.ids if is_due(person, rule.sets)}:
            with suppress(InputError):  # Its column has gone, or has nothing to scale.
                figures = zip(network.ids, _figures(Columns(network).named(rule.column), rule), strict=True)
                network = _with_figures(
                    network, rule, [f if person in due else None for person, f in figures]
                )
    return replace(case, network=network)


def _described(rule: Rule) -> str:
    figures = ", ".join(f"{value}={figure:g}" for value, figure in rule.values.items())
    scale = " to ".join(f"{end:g}" for end in rule.scale or ())
    return f"{OWN_COLUMNS[rule.sets].lower()} from {rule.column}: {figures or scale}"


def _figures(column: Column, rule: Rule) -> list[float | None]:
    return _by_value(column, rule.values) if rule.scale is None else _scaled(column, *map(float, rule.scale))


def _with_figures(network: Network, rule: Rule, figures: list[float | None]) -> Network:
    changes: list[dict[str, Any]] = [{} if figure is None else {rule.sets: figure} for figure in figures]
    people = (replace(person, **change) for person, change in zip(network.people, changes, strict=True))
    return Network(people, network.ties, network.name, network.description)


def _by_value(column: Column, figures: Mapping[str, float | str]) -> list[float | None]:
    figure_of: dict[str, float] = {}
    for value, figure in figures.items():
        if value in column.groups:
            figure_of[value] = float(figure)
        else:
            alike = [text for text in column.groups if text.casefold() == value.casefold()]
            figure_of = dict.fromkeys(alike, float(figure)) | figure_of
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
