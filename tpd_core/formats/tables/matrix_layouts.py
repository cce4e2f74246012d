"""Tables with a cell for each pair: person × person, and person × event."""

import math
from collections import Counter
from collections.abc import Collection, Iterator

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.graphs.tokens import cell_value, tie_value
from tpd_core.formats.headings import CAPABILITIES, TOTALS, key_of
from tpd_core.formats.import_report import some_of
from tpd_core.formats.tables.layout_detection import label_key, matrix_labels, remark_columns
from tpd_core.formats.tables.table import Frame, Row, fields_of
from tpd_core.formats.two_mode import add_two_mode
from tpd_core.formats.values import Untyped, is_number, number_in, text_of
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted


def read_matrix(frame: Frame, draft: Draft) -> None:
    across, rows = _labelled(frame, draft)
    across, rows = _without_sums(across, rows, draft)
    remarks = {at: across[at] for at in sorted(remark_columns(frame)) if across[1:2] == frame.top[1:2]}
    down = [
        draft.add_person(
            row.cells[0], row.place, fields_of(row, list(remarks.items())) | _capability(across, row)
        )
        for row in rows
    ]
    if remarks:
        draft.notes.append(
            f"These columns hold words, and were read as attributes: {some_of(remarks.values())}."
        )
    by_key, uses = {label_key(person): person for person in down}, Counter(map(label_key, set(down)))
    people = {
        column: by_key[key] if label not in draft.listed and uses[key := label_key(label)] == 1 else label
        for column, label in _pair_columns(across).items()
        if column not in remarks
    }
    if respelled := [across[column] for column, person in people.items() if person != across[column]]:
        draft.notes.append(
            f"Columns were matched to rows that are spelled differently: {some_of(respelled)}."
        )
    if without_row := [person for person in dict.fromkeys(people.values()) if person not in draft.listed]:
        draft.warnings.append(f"Some people have a column but no row: {some_of(without_row)}.")
    for person in without_row:
        draft.add_person(person, "The headings")
    negative = 0
    for row, column, weight in _filled_cells(rows, across, people):
        draft.add_tie(row.cells[0], people[column], row.place, {"weight": weight})
        negative += weight.startswith("-")
    if negative:
        draft.notes.append(f"Read {counted(negative, 'negative cell')} as ties, like any other value but 0.")


def read_events(frame: Frame, draft: Draft) -> None:
    across, rows = _labelled(frame, draft)
    events = _pair_columns(across)
    if draft.options.people_are != "second":
        # Two meetings may share a heading.
        uses = Counter(events.values())
        events = {at: name if uses[name] == 1 else f"{name} ({at})" for at, name in events.items()}
    for row in rows:
        if not row.cells[0]:
            raise InputError(f"{row.place} has no label in its first column.")
    links = (
        (text_of(row.cells[0]), events[column]) for row, column, _ in _filled_cells(rows, across, events)
    )
    add_two_mode(draft, [text_of(row.cells[0]) for row in rows], list(events.values()), links)
    for row in rows if draft.options.people_are != "second" else ():
        draft.people[text_of(row.cells[0])] = Record(row.place, _capability(across, row))


def _labelled(frame: Frame, draft: Draft) -> tuple[list[str], list[Row]]:
    """Each column's label, and rows that start with their own."""
    labels = matrix_labels(frame)
    if labels == "none" or (draft.options.header is False and all(map(is_number, frame.top))):
        if names := _labels_in_comment(frame):
            draft.notes.append(
                f"The matrix's labels were read from the comment in row {frame.above[-1].number}."
            )
        else:
            draft.notes.append("The matrix has no labels, so people were numbered from 1.")
            names = [str(number) for number in range(1, max(frame.width, len(frame.rows)) + 1)]
        rows = [Row(row.number, [name, *row.cells]) for name, row in zip(names, frame.rows, strict=False)]
        return ["", *names[: frame.width]], rows
    top, rows = list(map(text_of, frame.top)), frame.rows[1:]
    if len(top) > 3 and key_of(top[-1]) in TOTALS and all(row.cells[0] != top[-1] for row in rows):
        draft.notes.append("Skipped the totals in the last column.")
        top.pop()
        rows = [Row(row.number, row.cells[: len(top)]) for row in rows]
    elif labels == "top":
        rows = [Row(row.number, [label, *row.cells]) for label, row in zip(top, rows, strict=True)]
    return ["", *(top[1:] if labels == "both" else top)], rows


def _labels_in_comment(frame: Frame) -> list[str]:
    """NumPy writes a matrix's headings after a # sign."""
    if not frame.above or not frame.above[-1].cells[0].startswith(("#", "%")):
        return []
    first, *rest = frame.above[-1].cells
    names = [text_of(name) for name in (first.lstrip("#% "), *rest) if name]
    return names if len(set(names)) == len(names) == len(frame.rows) == frame.width else []


def _without_sums(across: list[str], rows: list[Row], draft: Draft) -> tuple[list[str], list[Row]]:
    """Totals under any label: a last row with no column, or a last column with no row, that adds up."""

    def adds_up(cells: list[str]) -> bool:
        *parts, total = (number_in(cell_value(cell) or "0") or 0 for cell in cells)
        return math.isclose(sum(parts), total)

    if len(rows) < 3 or len(across) < 4:
        return across, rows
    columns, labels = set(map(label_key, across)), {label_key(row.cells[0]) for row in rows}
    last_row, last_column = rows[-1].cells[0], across[-1]
    is_corner = label_key(last_row) == label_key(last_column)
    down = all(adds_up([row.cell(at) for row in rows]) for at in range(1, len(across))) and any(
        rows[-1].cells[1:]
    )
    along = all(adds_up([row.cell(at) for at in range(1, len(across))]) for row in rows)
    both = is_corner and down and along and bool(cell_value(rows[-1].cell(len(across) - 1)))
    if both or (down and label_key(last_row) not in columns):
        draft.notes.append(f"Skipped the totals in row {rows[-1].number}.")
        rows = rows[:-1]
    if both or (along and label_key(last_column) not in labels and key_of(last_column) not in CAPABILITIES):
        draft.notes.append("Skipped the totals in the last column.")
        across, rows = across[:-1], [Row(row.number, row.cells[: len(across) - 1]) for row in rows]
    return across, rows


def _pair_columns(across: list[str]) -> dict[int, str]:
    return {
        column: label for column, label in enumerate(across) if label and key_of(label) not in CAPABILITIES
    }


def _capability(across: list[str], row: Row) -> dict[str, Untyped]:
    """A capability may stand in the first or the last column of a matrix."""
    edges = {1, len(across) - 1} if len(across) > 1 else set()
    return {
        across[column]: Untyped(row.cell(column))
        for column in edges
        if key_of(across[column]) in CAPABILITIES
    }


def _filled_cells(
    rows: list[Row], across: list[str], paired: Collection[int]
) -> Iterator[tuple[Row, int, Untyped]]:
    for row in rows:
        for column in [column for column, cell in enumerate(row.cells) if cell != "0" and cell and column]:
            if column >= len(across) or not across[column]:
                raise InputError(f"{row.place} has a value in column {column + 1}, which has no label.")
            if column in paired and (
                weight := tie_value(row.cells[column], f"{row.place}, column {column + 1}")
            ):
                yield row, column, weight
