"""NetDraw's VNA: starred sections, each a table under a line of headings."""

import re
from collections.abc import Iterator
from typing import Any

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.graphs.tokens import placed_lines
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.values import Untyped, number_in, text_of
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

_SECTION = re.compile(r"\*\s*(node|tie)\s+(data|properties)\b", re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
# The other properties say only how to draw a node.
_PROPERTIES = {"x": "x", "y": "y", "shortlabel": "label", "labeltext": "label"}


def read_vna(text: str, options: ReadOptions) -> Draft:
    draft = Draft("NetDraw VNA", options)
    sections: dict[str, list[tuple[list[str], Record]]] = {}
    for section, ids, record in _rows(text):
        sections.setdefault(section, []).append((ids, record))
    for (person,), record in sections.get("node data", []):
        draft.add_person(person, *record)
    for (person,), (place, drawn) in sections.get("node properties", []):
        fields = {_PROPERTIES[key.lower()]: drawn[key] for key in drawn if key.lower() in _PROPERTIES}
        if known := draft.people.get(text_of(person)):
            draft.people[text_of(person)] = Record(known.place, {**fields, **known.fields})
        else:
            draft.add_person(person, place, fields)
    absent = 0
    for ends, record in sections.get("tie data", []):
        # Each further column is a relation, and 0 is its absence.
        if record.fields and all(number_in(value) == 0 for value in record.fields.values()):
            absent += 1
            for end in ends:
                if text_of(end) not in draft.people:
                    draft.add_person(end, record.place)
        else:
            draft.add_tie(ends[0], ends[1], *record)
    if absent:
        draft.notes.append(f"Read no tie from {counted(absent, 'line')} whose values are all 0.")
    stated = {frozenset(ends) for ends, _ in sections.get("tie data", [])}
    for ends, record in sections.get("tie properties", []):
        if frozenset(ends) not in stated:
            draft.add_tie(ends[0], ends[1], record.place)
    return draft


def _rows(text: str) -> Iterator[tuple[str, list[str], Record]]:
    """Each row's section, the one or two people whom it is about, and its other values."""
    section, headings = "", None
    for place, line in placed_lines(text):
        if start := _SECTION.match(line):
            section, headings = f"{start[1]} {start[2]}".lower(), None
        elif not section or re.fullmatch(r"\*[A-Za-z ]+", line):
            raise InputError(f"{place}: a VNA section is '*Node data', '*Node properties' or '*Tie data'.")
        elif headings is None:
            headings = _words(line)
            if [word.lower() for word in headings[:2]] != ["from", "to"] and section.startswith("tie"):
                raise InputError(f"{place}: the headings of the ties must start with 'from to'.")
        else:
            words, count = _words(line, len(headings)), 2 if section.startswith("tie") else 1
            if not count <= len(words) <= len(headings):
                raise InputError(
                    f"{place} has {counted(len(words), 'value')} under {counted(len(headings), 'heading')}: "
                    "put quotes around any that holds a space."
                )
            values = zip(headings[count:], words[count:], strict=False)
            fields: dict[str, Any] = {heading: Untyped(word) for heading, word in values if word}
            yield section, words[:count], Record(place, fields)


def _words(line: str, expected: int = 0) -> list[str]:
    """Spaces, commas and tabs all part values, but tabs or commas alone will do if they give enough."""
    for separator in "\t,":
        if separator in line and '"' not in line and line.count(separator) + 1 == expected:
            return [word.strip() for word in line.split(separator)]
    if "\t" in line and not expected:
        return [word.strip(' ",') for word in line.split("\t") if word.strip()]
    return ["".join(parts) for parts in _WORD.findall(line)]
