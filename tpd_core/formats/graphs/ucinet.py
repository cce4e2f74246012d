"""UCINET's DL format: full and half matrices, edge lists and node lists, in one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.graphs.tokens import cell_value, declared_size, tie_value
from tpd_core.formats.import_report import some_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.two_mode import add_two_mode, which_side
from tpd_core.formats.values import Untyped, quoted, text_of
from tpd_core.model.errors import InputError

Link = tuple[int, int, Record]

_DATA = re.compile(r"\bdata[ \t]*:|^[ \t]*+data[ \t]*$", re.IGNORECASE | re.MULTILINE)
_LABELS = re.compile(
    r"\b(?:(row|col|column|matrix|level)[ \t]+)?labels?(?:[ \t=]++(embedded)[ \t]*:?|[ \t]*+(?::|$))",
    re.IGNORECASE | re.MULTILINE,
)
_SETTING = re.compile(r"\b(n|nr|nc|nm|format|diagonal)\b[\s=:,]++(\w+)", re.IGNORECASE)
_LATE_SETTING = re.compile(r"^[ \t]*+(?:n[rcm]?|format|diagonal)[ \t]*=.*$", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r""""([^"]*)"|'([^']*)'(?![^\s,])|([^\s,]+)""")
_SHORT_FORMS = {
    "fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1", "el2": "edgelist2",
    "nl1": "nodelist1", "nl2": "nodelist2", "edgelist": "edgelist1", "nodelist": "nodelist1",
}  # fmt: skip


@dataclass
class _Side:
    """The rows or the columns. Embedded labels are added as they are met."""

    size: int
    labels: list[str] = field(default_factory=list)
    embedded: bool = False
    ignores_case: bool = True
    respelled: list[str] = field(default_factory=list)
    _places: dict[str, int] = field(default_factory=dict)
    _caseless_places: dict[str, int] = field(default_factory=dict)

    def position(self, word: str, place: str) -> int:
        if not self._places:
            self._places = {label: position for position, label in enumerate(self.labels)}
            self._caseless_places = {label.casefold(): position for label, position in self._places.items()}
        if not self.embedded and word.isdecimal() and 1 <= declared_size(word, place) <= self.size:
            return declared_size(word, place) - 1
        if word not in self._places and self.ignores_case and word.casefold() in self._caseless_places:
            self._places[word] = self._caseless_places[word.casefold()]
            self.respelled.append(word)
        if word not in self._places:
            if not self.embedded or not word:
                raise InputError(
                    f"{place}: {quoted(word)} is not a number from 1 to {self.size}, or a label."
                )
            self._places[word] = self._caseless_places[word.casefold()] = len(self.labels)
            self.labels.append(word)
            check_limit(len(self.labels), "people")
        return self._places[word]

    def ids(self) -> list[str]:
        """The labels if they tell everyone apart, and numbers for those without one."""
        numbers = [str(number) for number in range(1, max(self.size, len(self.labels)) + 1)]
        ids = [text_of(label) for label in self.labels] + numbers[len(self.labels) :]
        return ids if len(set(ids) - {""}) == len(ids) else numbers


def read_dl(text: str, options: ReadOptions, ignore_case: bool = True) -> Draft:
    check_limit(text.count("\n"), "rows")
    if (start := _DATA.search(text)) is None:
        raise InputError("The DL file has no 'data:' line.")
    settings, rows, columns = _header(text[: start.start()])
    rows.ignores_case = columns.ignores_case = ignore_case
    lines = enumerate(text[start.end() :].split("\n"), text.count("\n", 0, start.end()) + 1)
    data = ((f"Line {number}", words) for number, line in lines if (words := _words(line)) not in ([], ["!"]))
    layers = declared_size(settings.get("nm", "1"), "NM")
    kind = _SHORT_FORMS.get(kind := settings.get("format", "fullmatrix"), kind)
    if kind in ("fullmatrix", "upperhalf", "lowerhalf"):
        found = _matrix(data, rows, columns, kind, settings)
    elif kind in ("edgelist1", "edgelist2", "nodelist1", "nodelist2"):
        found = _lists(data, rows, columns, kind)
    else:
        raise InputError(f"The DL format {quoted(kind)} is not read: export a full matrix or an edge list.")
    links = []
    for link in found:
        links.append(link)
        check_limit(len(links), "rows")
    if any(
        side.respelled and len(side.labels) + len(side.respelled) == side.size for side in (rows, columns)
    ):
        # The declared size shows that this file's writer told "a" from "A".
        return read_dl(text, options, ignore_case=False)
    draft = Draft("UCINET DL", options)
    if respelled := dict.fromkeys(rows.respelled + columns.respelled):
        draft.notes.append(f"DL labels ignore case, so these are no further people: {some_of(respelled)}.")
    if layers > 1:
        draft.notes.append(f"The file's {layers} matrices were pooled: a tie in any of them counts.")
    _fill(draft, rows, columns, links)
    return draft


def _fill(draft: Draft, rows: _Side, columns: _Side, links: list[Link]) -> None:
    ids, others = rows.ids(), columns.ids()
    if rows is not columns and (same := _same_people(rows, columns)) and not draft.options.people_are:
        links = [(row, same[column], record) for row, column, record in links]
    elif rows is not columns:
        if draft.options.people_are is None:
            raise which_side("its rows and columns differ", "rows", "columns", draft.options)
        add_two_mode(draft, ids, others, ((ids[row], others[column]) for row, column, _ in links))
        return
    for position, person in enumerate(ids):
        label = {"label": rows.labels[position]} if position < len(rows.labels) else {}
        draft.add_person(person, "The labels", label)
    if 0 < len(rows.labels) < rows.size:
        draft.warnings.append(
            f"The file declares {rows.size:,} people but names {len(rows.labels):,}: the rest got numbers."
        )
    for row, column, record in links:
        draft.add_tie(ids[row], ids[column], *record)


def _same_people(rows: _Side, columns: _Side) -> list[int]:
    """The row of each column, if both sides have the same labels but for their case and order."""
    down, across = ([person.casefold() for person in side.ids()] for side in (rows, columns))
    if not rows.labels or sorted(down) != sorted(across):
        return []
    if down == across:
        return list(range(len(down)))
    places = {label: position for position, label in enumerate(down)}
    return [places[label] for label in across] if len(places) == len(down) else []


def _header(text: str) -> tuple[dict[str, str], _Side, _Side]:
    opening, *parts = _LABELS.split(text)
    lists: dict[str, str] = {}
    embedded: set[str] = set()
    for owner, is_embedded, listed in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        owners = ["row", "col"] if owner is None else [owner.lower()[:3]]
        if is_embedded:
            embedded.update(owners)
            opening += f" {listed}"
        else:
            opening += " " + " ".join(_LATE_SETTING.findall(listed))
            lists.update(dict.fromkeys(owners, _LATE_SETTING.sub("", listed)))
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(opening)}
    sides = []
    for owner, key in (("row", "nr"), ("col", "nc")):
        if (word := settings.get(key, settings.get("n"))) is None:
            raise InputError("The DL header must give the number of people, as in 'N=20'.")
        check_limit(size := declared_size(word, "The DL header"), "people")
        sides.append(_Side(size, _labels(lists.get(owner, ""), size), owner in embedded))
    rows, columns = sides
    if "nr" in settings or "nc" in settings or settings.get("format", "").endswith("2"):
        return settings, rows, columns
    # One list of people serves both sides, though only one side may have its labels embedded.
    settings["embedded"] = " ".join(sorted(embedded))
    both = _Side(rows.size, rows.labels or columns.labels, bool(embedded))
    return settings, both, both


def _labels(text: str, size: int) -> list[str]:
    words = _words(text)
    # Unquoted names with spaces come one to a line, or between commas.
    for labels in (words, text.split("\n"), re.split("[,\n]", text)):
        if len(labels := [label.strip(' \t",') for label in labels if label.strip()]) == size:
            return labels
    if len(words) > size:
        raise InputError(f"The DL header has {len(words):,} labels for {size:,} people.")
    return words


def _words(line: str) -> list[str]:
    if '"' not in line and "'" not in line:
        return line.replace(",", " ").split()
    return ["".join(parts) for parts in _WORD.findall(line)]


def _lists(data: Iterator[tuple[str, list[str]]], rows: _Side, columns: _Side, kind: str) -> Iterator[Link]:
    for place, (first, *rest) in data:
        row = rows.position(first, place)
        if kind.startswith("nodelist"):
            yield from ((row, columns.position(other, place), Record(place, {})) for other in rest)
        elif rest:
            column = columns.position(rest[0], place)
            # In UCINET, a value of 0 is the absence of a tie.
            if len(rest) == 1 or cell_value(rest[1]) != "":
                yield row, column, Record(place, {"weight": Untyped(rest[1])} if rest[1:] else {})


def _matrix(
    data: Iterator[tuple[str, list[str]]], rows: _Side, columns: _Side, kind: str, settings: dict[str, str]
) -> Iterator[Link]:
    """Rows may wrap over lines, so the cells are read as one stream."""
    stream = ((place, word) for place, words in data for word in words)
    layers, gap = declared_size(settings.get("nm", "1"), "NM"), int(settings.get("diagonal") == "absent")
    check_limit(layers * max(1, rows.size) * max(1, columns.size), "cells")
    embedded = settings.get("embedded", "row" * rows.embedded + "col" * columns.embedded)
    for _ in range(layers):
        across = list(range(columns.size))
        if "col" in embedded:
            across = [columns.position(*reversed(_next(stream))) for _ in across]
        for row in range(rows.size):
            down = rows.position(*reversed(_next(stream))) if "row" in embedded else row
            before, after = across[: row + 1 - gap], across[row + 1 :]
            cells = {"lowerhalf": before, "upperhalf": across[row + gap :]}.get(kind, before + after)
            for column in cells:
                place, cell = _next(stream)
                if cell != "0" and (weight := tie_value(cell, place)):
                    yield down, column, Record(place, {"weight": weight})
    if extra := next(stream, None):
        raise InputError(f"{extra[0]}: the matrix has more cells than its header declares.")


def _next(stream: Iterator[tuple[str, str]]) -> tuple[str, str]:
    if (found := next(stream, None)) is None:
        raise InputError("The matrix has fewer cells than its header declares: the file may be cut short.")
    return found
