"""Pajek networks and projects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.graphs.tokens import declared_size, tie_value, words_in
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.two_mode import add_two_mode, which_side
from tpd_core.formats.values import Untyped, is_number, quoted, text_of
from tpd_core.model.errors import InputError

_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_DRAWING = {*_SHAPES, "ic", "bc", "x_fact", "y_fact", "s_size"}
_TIE_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_HEADING = re.compile(r"\*\s*([A-Za-z]+)(.*)")


@dataclass
class _Section:
    kind: str
    place: str
    rest: str
    lines: list[tuple[str, str]] = field(default_factory=list)


def read_pajek(text: str, options: ReadOptions) -> Draft:
    draft = Draft("Pajek", options)
    listing, *tie_sections = _first_network(_sections(text), draft)
    sizes = [declared_size(word, listing.place) for word in listing.rest.split("%")[0].split()[:2]]
    vertices = _vertices(listing, sizes[0] if sizes else 0)
    labels = [text_of(record.fields.get("label")) for record in vertices.values()]
    # The numbers are only serial, so labels take their place where they tell everyone apart.
    distinct = len(set(labels) - {""}) == len(labels)
    ids = dict(zip(vertices, labels if distinct else vertices, strict=True))
    split = sizes[1] if len(sizes) == 2 and sizes[1] < sizes[0] else 0
    ties = (
        (_id(ids, one, record.place), _id(ids, other, record.place), record)
        for section in tie_sections
        for one, other, record in _ties(section, list(vertices), split)
    )
    if split:
        _add_sides(draft, list(ids.values()), split, ties)
    for number, record in vertices.items():
        if not split:
            draft.add_person(ids[number], *record)
        elif ids[number] in draft.people:
            draft.people[ids[number]] = record
    for one, other, record in ties:
        draft.add_tie(one, other, *record)
    return draft


def _sections(text: str) -> list[_Section]:
    check_limit(text.count("\n"), "rows")
    sections = [_Section("", "", "")]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := _HEADING.match(line):
            sections.append(_Section(heading[1].lower(), f"Line {number}", heading[2].strip()))
        elif line and not line.startswith(("%", "#", "/*")):
            sections[-1].lines.append((f"Line {number}", line))
    return sections[1:]


def _first_network(sections: list[_Section], draft: Draft) -> list[_Section]:
    """The first *Vertices section, and the sections of ties after it."""
    kept: list[_Section] = []
    for section in sections:
        if section.kind in _TIE_SECTIONS if kept else section.kind == "vertices":
            kept.append(section)
        elif section.kind == "network" and not kept:
            draft.name = section.rest.strip('"')
        elif (
            section.kind in ("network", "partition", "vector", "permutation", "cluster", "hierarchy") and kept
        ):
            draft.warnings.append(
                f"Only the project's first network was read, up to {section.place.lower()}."
            )
            break
        elif kept:
            raise InputError(
                f"{section.place}: a Pajek section {quoted('*' + section.kind)} is not expected."
            )
    if not kept:
        raise InputError("The Pajek file has no *Vertices line.")
    return kept


def _vertices(listing: _Section, declared: int) -> dict[str, Record]:
    check_limit(max(declared, len(listing.lines)), "people")
    listed = {}
    for place, line in listing.lines:
        number, *words = words_in(line)
        if not number.isdecimal() or (number := number.lstrip("0") or "0") in listed:
            raise InputError(f"{place} must start with a new vertex number, not {quoted(number)}.")
        length = 1
        while '"' not in line and length < len(words) and not _ends_label(words[length]):
            length += 1
        fields: dict[str, Any] = {"label": " ".join(words[:length])} if words else {}
        numbers, others = _parameters(words[length:])
        listed[number] = Record(place, {**fields, **dict(zip("xy", numbers, strict=False)), **others})
    first = 0 if "0" in listed else 1
    return {str(number): Record(listing.place, {}) for number in range(first, first + declared)} | listed


def _ends_label(word: str) -> bool:
    return is_number(word) or word.lower() in _DRAWING


def _parameters(words: list[str]) -> tuple[list[Untyped], dict[str, Untyped]]:
    """Leading numbers, and then pairs of a name and a value."""
    count = next((place for place, word in enumerate(words) if not is_number(word)), len(words))
    pairs = words[count + 1 :] if count < len(words) and words[count].lower() in _SHAPES else words[count:]
    named = dict(zip(pairs[::2], map(Untyped, pairs[1::2]), strict=False))
    return list(map(Untyped, words[:count])), named


def _ties(section: _Section, numbers: list[str], split: int) -> Iterator[tuple[str, str, Record]]:
    if section.kind == "matrix":
        yield from _matrix_ties(section, numbers[: split or None], numbers[split:])
        return
    for place, line in section.lines:
        words = words_in(line)
        # "2: 1 3" is a tie of the second relation.
        words = words[1:] if words[0].endswith(":") else words
        if section.kind.endswith("list"):
            yield from ((words[0], other, Record(place, {})) for other in words[1:])
        elif len(words) < 2:
            raise InputError(f"{place} has an empty endpoint: a tie needs two people.")
        else:
            weights, named = _parameters(words[2:])
            yield words[0], words[1], Record(place, {"weight": weights[0], **named} if weights else named)


def _matrix_ties(section: _Section, rows: list[str], columns: list[str]) -> Iterator[tuple[str, str, Record]]:
    count = 0
    for place, line in section.lines:
        cells = line.split()
        for cell_number, cell in enumerate(cells, count):
            if cell != "0" and cell_number < len(rows) * len(columns) and (weight := tie_value(cell, place)):
                row, column = divmod(cell_number, len(columns))
                yield rows[row], columns[column], Record(place, {"weight": weight})
        count += len(cells)
    if count != len(rows) * len(columns):
        raise InputError(
            f"{section.place}: the matrix has {count:,} cells, not {len(rows)} × {len(columns)}."
        )


def _id(ids: dict[str, str], number: str, place: str) -> str:
    found = ids.get(number.lstrip("0") or "0")
    if found is None:
        raise InputError(f"{place} has a tie to {quoted(number)}, which is not the number of a vertex.")
    return found


def _add_sides(draft: Draft, ids: list[str], split: int, ties: Iterator[tuple[str, str, Record]]) -> None:
    if draft.options.people_are is None:
        sides = f"first {split:,} vertices", f"last {len(ids) - split:,} vertices"
        raise which_side("its *Vertices line gives two sizes", *sides, draft.options)
    firsts, links = set(ids[:split]), []
    for one, other, record in ties:
        if (one in firsts) == (other in firsts):
            raise InputError(f"{record.place} has a tie within one side of a two-mode network.")
        links.append((one, other) if one in firsts else (other, one))
        check_limit(len(links), "rows")
    add_two_mode(draft, ids[:split], ids[split:], links)
