"""Tables with ties or memberships in their rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tpd_core.errors import InputError
from tpd_core.formats import headings
from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.headings import first_named, key_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.tables.layout_detection import has_header, likely_ends, named_ends
from tpd_core.formats.tables.table import WHO, Frame, Row, column_number
from tpd_core.formats.two_mode import add_two_mode
from tpd_core.formats.values import Untyped, Verbatim, is_number, quoted, text_of
from tpd_core.text import counted


def fields_of(row: Row, columns: Sequence[tuple[int, str]]) -> dict[str, Any]:
    cells = ((name, row.cell(column)) for column, name in columns)
    return {name: cell if isinstance(cell, Verbatim) else Untyped(cell) for name, cell in cells if cell}


def tie_columns(frame: Frame, header: bool) -> list[str]:
    columns = frame.columns(header)
    if (
        (not header or len(frame.top) == 2)
        and len(columns) > 2
        and any(is_number(row.cell(2)) for row in frame.rows[:100])
    ):
        columns[2] = "weight"
    return columns


def read_ties(frame: Frame, draft: Draft) -> None:
    header, columns, body = _split(frame, draft)
    named = named_ends(frame) if header else None
    source, target = _ends(draft, columns, named or likely_ends(body, columns, header))
    if not named and draft.options.source_column is None and (header or (source, target) != (0, 1)):
        draft.notes.append(f"Ties were read from {quoted(columns[source])} and {quoted(columns[target])}.")
    if not header and draft.options.header is None:
        _note_possible_header(draft, body, source, target)
    if wanted := draft.options.strength_column:
        draft.options = replace(draft.options, strength_column=columns[column_number(columns, wanted)])
    about = {end: _columns_about(columns, end, (source, target)) for end in (source, target)}
    taken = {source, target, *(column for found in about.values() for column, _ in found)}
    others = [(column, name) for column, name in enumerate(columns) if column not in taken]
    for row in body:
        is_bare_weight = len(frame.top) == 2 and len(row.cells) == 3 and is_number(row.cells[2])
        if header and not is_bare_weight:
            frame.check_overflow(row)
        draft.add_tie(row.cell(source), row.cell(target), row.place, fields_of(row, others[: len(row.cells)]))
        for end, found in about.items():
            if found and (fields := fields_of(row, found)):
                person = text_of(row.cell(end))
                draft.people[person] = Record(row.place, {**fields, **draft.people[person].fields})


def read_lists(frame: Frame, draft: Draft) -> None:
    header = bool(draft.options.header) or (draft.options.header is None and key_of(frame.top[0]) in WHO)
    draft.understand(header=header)
    for row in frame.rows[header:]:
        if not row.cells[0]:
            raise InputError(f"{row.place} has contacts but no person.")
        draft.people.setdefault(text_of(row.cells[0]), Record(row.place, {}))
        for contact in filter(None, row.cells[1:]):
            draft.add_tie(row.cells[0], contact, row.place)
    check_limit(len(draft.people), "people")


def read_memberships(frame: Frame, draft: Draft) -> None:
    _, columns, body = _split(frame, draft)
    who, event = first_named(columns, WHO), first_named(columns, headings.EVENTS)
    ends = _ends(draft, columns, (columns.index(who), columns.index(event)) if who and event else (0, 1))
    links = [(text_of(row.cell(ends[0])), text_of(row.cell(ends[1]))) for row in body]
    for row, link in zip(body, links, strict=True):
        if not all(link):
            raise InputError(f"{row.place} has an empty endpoint: it needs a person and an event.")
    firsts, seconds = (list(dict.fromkeys(link[side] for link in links)) for side in (0, 1))
    add_two_mode(draft, firsts, seconds, links)


def _split(frame: Frame, draft: Draft) -> tuple[bool, list[str], list[Row]]:
    options, header = draft.options, draft.options.header
    if header is None:
        named = [
            name for name in (options.source_column, options.target_column) if name and not name.isdecimal()
        ]
        header = any(first_named(frame.top, [key_of(name)]) for name in named) or has_header(frame)
    draft.understand(header=header)
    body = [row for row in frame.rows[1:] if row.cells != frame.top] if header else frame.rows
    if repeats := len(frame.rows) - header - len(body):
        draft.notes.append(f"Skipped {counted(repeats, 'repeat')} of the headings.")
    columns = tie_columns(frame, header)
    if len(columns) < 2:
        raise InputError("There is only one column, and a tie needs two people: check the separator.")
    return header, columns, body


def _ends(draft: Draft, columns: list[str], detected: tuple[int, int]) -> tuple[int, int]:
    wanted = draft.options.source_column, draft.options.target_column
    source, target = (
        column_number(columns, name) if name else column
        for name, column in zip(wanted, detected, strict=True)
    )
    if source == target:
        raise InputError(
            f"Both ends of the ties would come from {quoted(columns[source])}: pick two columns."
        )
    draft.understand(source_column=columns[source], target_column=columns[target])
    return source, target


def _columns_about(columns: list[str], end: int, ends: tuple[int, int]) -> list[tuple[int, str]]:
    """Columns such as "source name", which describe the person at one end."""
    stem = key_of(columns[end]).removesuffix("id")
    meanings = {stem + "name": "name", stem + "label": "name", stem + "capability": "capability"}
    found = (
        (column, meanings.get(key_of(name))) for column, name in enumerate(columns) if column not in ends
    )
    return [(column, meaning) for column, meaning in found if meaning]


def _note_possible_header(draft: Draft, body: list[Row], source: int, target: int) -> None:
    first = body[0].cell(source), body[0].cell(target)
    if not any(map(is_number, first)) and not any(
        row.cell(source) in first or row.cell(target) in first for row in body[1:]
    ):
        draft.notes.append(
            f"{body[0].place} ({quoted(first[0])}, {quoted(first[1])}) was read as a tie. "
            "If it holds headings, say that the table has a header."
        )
