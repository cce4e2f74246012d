"""Ties that are typed or pasted, one a line, such as "Ana, Bo" or "Ana - Bo, 2"."""

import csv
import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from tpd_core.model import edits
from tpd_core.model.case import Case
from tpd_core.model.checks import checked_amount
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network, Tie
from tpd_core.model.text import counted, listed

# A dash needs its spaces, since names and numbers hold hyphens.
_DASH = re.compile(r"\s(?:--?|–|—|->)\s")
_LAST_NUMBER = re.compile(r"(.*?),\s*([-+]?\d[\d.,]*)")
_HEADINGS = (["from", "to"], ["source", "target"], ["between", "and"])
_MOST_FAULTS, _MOST_NAMED = 8, 12


class _Line(NamedTuple):
    """Each end is an id or, for someone new, their name as it was first typed."""

    ends: tuple[str, str]
    strength: float | None


class _Directory:
    """Finds people by id, or else by name, or else by alias, whatever the capitals and the spacing."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._by_name, self._by_alias = defaultdict(set), defaultdict(set)
        self.newcomers: dict[str, str] = {}
        for person in network.people:
            for name in (person.id, person.name, network.labels[person.id]):
                self._by_name[_folded(name)].add(person.id)
            for alias in person.aliases:
                self._by_alias[_folded(alias)].add(person.id)

    def find_or_add(self, typed: str) -> str:
        if typed in self._network.index:
            return typed
        key = _folded(typed)
        found = sorted(self._by_name.get(key) or self._by_alias.get(key, set()))
        if len(found) > 1:
            raise InputError(f"Several people are called “{typed}”. Give an id: {listed(found, 4)}.")
        return found[0] if found else self.newcomers.setdefault(key, typed)


def add_tie_lines(case: Case, text: str) -> tuple[Case, str]:
    """The case with these ties, and what changed in words. If any line is bad, none is taken."""
    directory = _Directory(case.network)
    lines = _read_lines(text, directory)
    newcomers = list(edits.new_people(case, directory.newcomers.values()))
    new_ids = {person.name: person.id for person in newcomers}
    old = {tie.ends: tie for tie in case.network.ties}
    ties = dict(old)
    for ends, strength in lines:
        tie = Tie(new_ids.get(ends[0], ends[0]), new_ids.get(ends[1], ends[1]))
        tie = ties.get(tie.ends, tie)
        ties[tie.ends] = tie if strength is None else replace(tie, strength=strength)

    told = [f"Added {counted(len(ties) - len(old), 'tie')}."]
    if changed := sum(ties[ends] != tie for ends, tie in old.items()):
        told.append(f"Changed the strength of {counted(changed, 'tie')}.")
    if newcomers:
        told.append(f"New to the network: {listed(list(new_ids), _MOST_NAMED)}.")
    return edits.with_network(case, (*case.network.people, *newcomers), ties.values()), " ".join(told)


def _read_lines(text: str, directory: _Directory) -> list[_Line]:
    lines, faults = [], []
    for number, line in enumerate(text.split("\n"), start=1):
        try:
            cells = _cells(line)
            if cells and not (number == 1 and [cell.lower() for cell in cells[:2]] in _HEADINGS):
                lines.append(_read_line(cells, directory))
        except (InputError, csv.Error) as error:
            faults.append(f"Line {number}: {error}")
    if faults:
        raise InputError(f"Nothing was added. {listed(faults, _MOST_FAULTS, ' ')}")
    if not lines:
        raise InputError("Type one tie a line, such as “Ana, Bo”.")
    return lines


def _cells(line: str) -> list[str]:
    """A comma comes last among the separators, since a name may hold one."""
    separator = next((each for each in "\t;" if each in line), None)
    if separator is None and _DASH.search(line) and '"' not in line:
        *cells, last = _DASH.split(line)
        with_strength = _LAST_NUMBER.fullmatch(last.strip()) if len(cells) == 1 else None
        cells += with_strength.groups() if with_strength else [last]
    else:
        cells = next(csv.reader([line], delimiter=separator or ",", skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _read_line(cells: list[str], directory: _Directory) -> _Line:
    if len(cells) not in (2, 3) or not all(cells):
        raise InputError("Give two people, and a strength if you like, with commas or tabs between.")
    first, second = map(directory.find_or_add, cells[:2])
    if first == second:
        raise InputError(f"{cells[0]} cannot have a tie to themselves.")
    return _Line((first, second), _strength(cells[2]) if cells[2:] else None)


def _strength(cell: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
        raise InputError(f"The comma in “{cell}” can be read in two ways. Use a point, or leave it out.")
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        raise InputError(f"“{cell}” is not a strength. A line holds one tie, between two people.") from None
    return checked_amount(number, "A strength")


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
