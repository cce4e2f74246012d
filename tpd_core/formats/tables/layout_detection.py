"""What kind of table this is: a tie list, a matrix, people × events, or people."""

from collections.abc import Collection
from itertools import combinations
from typing import NamedTuple

from tpd_core.formats import headings
from tpd_core.formats.graphs.tokens import cell_value
from tpd_core.formats.headings import first_named, first_pair, key_of
from tpd_core.formats.tables.columns.ends import ranked_pairs
from tpd_core.formats.tables.columns.heading_row import KNOWN_HEADINGS, has_header, named_ends
from tpd_core.formats.tables.columns.kinds import WORDS, Kind, columns_in, could_be_heading, kind_of
from tpd_core.formats.tables.columns.one_end import column_of_both_ends, is_chat, other_parties
from tpd_core.formats.tables.table import WHO, Frame, Row
from tpd_core.formats.values import is_number, number_in, text_of

_SAMPLE = 500


class Layout(NamedTuple):
    """`plain` is false where the layout is only the likeliest."""

    name: str
    plain: bool = True


def layout_of(frame: Frame) -> Layout:
    top = frame.top
    if is_marked_two_mode(frame):
        return Layout("memberships", plain=False)
    if first_named(top, headings.CAPABILITIES) and first_named(top, WHO) and not _labels_match(frame):
        return Layout("ties" if first_pair(top, [("source", "target")]) else "people")
    if _has_matrix_cells(frame) and (_labels_match(frame) or matrix_labels(frame) in ("none", "top")):
        return Layout("matrix")
    if named_ends(frame) or _is_log_of_one_column(frame):
        return Layout("ties")
    if _labels_match(frame) and not top[0] and not all(map(is_number, top[1:])):
        return Layout("matrix")
    if _is_incidence(frame) and not has_plain_ends(frame):
        return Layout("events", plain=key_of(top[0]) in WHO)
    if first_named(top, WHO) and first_named(top, headings.EVENTS) and len(top) <= 3:
        return Layout("memberships", plain=not _is_distinct(frame.rows[1:], 0))
    if _lists_people(frame) and not has_plain_ends(frame):
        return Layout("people", plain=False)
    if _is_ragged(frame):
        return Layout("lists", plain=False)
    return Layout("ties", plain=False)


def is_marked_two_mode(frame: Frame) -> bool:
    """KONECT says so in a comment."""
    return any(" ".join(row.cells).lstrip("% ").startswith("bip ") for row in frame.above[:1])


def _is_log_of_one_column(frame: Frame) -> bool:
    top = frame.top if all(map(could_be_heading, filter(None, frame.top))) else []
    columns = columns_in(frame.rows[bool(top) :])
    return bool(other_parties(columns, top) or column_of_both_ends(columns, top) or is_chat(columns, top))


def has_plain_ends(frame: Frame) -> bool:
    """Whether two columns under the first row are one population, and plainly people."""
    pairs = ranked_pairs(columns_in(frame.rows[1:]), frame.top, None)
    if not pairs or pairs[0].loops > 0.1:
        return False
    best = pairs[0]
    if best.source.kind is best.target.kind is Kind.PHONE:
        # Each person's two phones are a table of people.
        return best.is_one_population or (best.source.repeats > 0 and best.by_headings >= 0)
    if first_named(frame.top[1:], headings.NAMES):
        return False
    is_varied = not (best.source.is_category and best.target.is_category)
    if best.source.kind in WORDS:
        return best.is_one_population and best.by_headings >= 0 and (is_varied or best.loops == 0)
    return best.is_one_population and (best.is_named or (is_varied and best.loops == 0 and best.shared > 0.6))


def remark_columns(frame: Frame) -> set[int]:
    """The columns of a matrix that have no row of their own, and hold words."""
    labels = {label_key(row.cells[0]) for row in frame.rows[1:]}
    unmatched = [at for at, label in enumerate(frame.top) if at and label and label_key(label) not in labels]
    if len(unmatched) >= len(frame.top) - 2:
        return set()
    return {
        at
        for at in unmatched
        if key_of(frame.top[at]) not in headings.CAPABILITIES
        and any(cell_value(row.cell(at)) is None for row in frame.rows[1:])
    }


def matrix_labels(frame: Frame) -> str:
    """Where a matrix has its labels: "both" sides, "top" only, "none", or "short" for a missing corner."""
    top, size = frame.top, len(frame.rows)
    widths = {len(row.cells) for row in frame.rows[1:]}
    if size > 2 and widths == {len(top) + 1} and (top[0] or size == len(top) + 1):
        return "short"
    if size > 2 and widths == {len(top)} and all(top):
        numbers = [row.cells for row in frame.rows[-len(top) :] if is_number(row.cells[0])]
        diagonal = {number_in(cells[place]) for place, cells in enumerate(numbers)}
        is_plain = diagonal == {0} or (diagonal == {1} and len(top) > 3)
        if len(numbers) == len(top) and is_plain and size - len(top) in (0, 1):
            is_labelled = size > len(top)
            if not is_labelled or len(top) > 3 or not (any(map(is_number, top)) or named_ends(frame)):
                return "top" if is_labelled else "none"
    return "both"


def label_key(label: str) -> str:
    """R writes the column for "Abu Ali" as "Abu.Ali", and that for "7" as "X7"."""
    key = "".join(filter(str.isalnum, text_of(label).casefold())) or label
    return key[1:] if key[:1] == "x" and key[1:2].isdecimal() else key


def _labels_match(frame: Frame) -> bool:
    is_short = matrix_labels(frame) == "short"
    corner, across = ("", frame.top) if is_short else (frame.top[0], frame.top[1:])
    columns = {label_key(label) for label in across if key_of(label) not in headings.CAPABILITIES}
    rows = set(map(label_key, {row.cells[0] for row in frame.rows[1 : 2 * len(across) + _SAMPLE]}))
    if is_number(corner) and len(across) < 4:
        return False
    if all(map(str.isdecimal, columns | rows)):
        # Numbered people and numbered events overlap by chance.
        return columns == rows and (len(rows) > 1 or not corner)
    if len(rows) > 2 and rows <= columns:  # The other columns describe the people.
        return True
    return len(columns & rows) >= max(2 if corner else 1, 0.6 * max(len(columns), len(rows)))


def _sampled_cells(frame: Frame, but: Collection[int] = ()) -> set[str]:
    kept = [at for at, heading in enumerate(frame.top[:200]) if key_of(heading) not in headings.CAPABILITIES]
    return {row.cell(column) for row in frame.rows[1:100] for column in kept if column and column not in but}


def _has_matrix_cells(frame: Frame) -> bool:
    cells = _sampled_cells(frame, remark_columns(frame) if len(frame.rows) <= len(frame.top) + 2 else ())
    return len(frame.rows) > 1 and 2 * sum(cell_value(cell) is None for cell in cells) < len(cells)


def _is_incidence(frame: Frame) -> bool:
    top, body = frame.top, frame.rows[1:]
    values = {cell_value(cell) for cell in _sampled_cells(frame)}
    if len(top) < 3 or not body or None in values or first_named(top[1:], KNOWN_HEADINGS):
        return False
    are_ticks = {number_in(value) for value in values if value} <= {1}
    if not top[0]:
        # Under an empty corner, 0, 1, 2… down the side of two columns is a table's row index.
        return are_ticks or len(top) > 4 or not all(is_number(row.cells[0]) for row in body)
    return (
        (are_ticks or (len(top) > 4 and "" in values))
        and not is_number(top[0])
        and "" in values
        and (key_of(top[0]) in WHO or not any(map(is_number, top[1:])))
    )


def _lists_people(frame: Frame) -> bool:
    top, body = frame.top, frame.rows[1:]
    if key_of(top[0]) in headings.IDS and first_named(top[1:], headings.NAMES):
        return True
    if not (key_of(top[0]) in WHO or not top[0]) or not _is_distinct(body, 0):
        return False
    if top[0] and len(top) == 1:
        return True
    columns = [{row.cell(column) for row in body} - {""} for column in range(min(len(top), 12))]
    names = [{cell for cell in column if not is_number(cell)} for column in columns]
    if not top[0] and not names[0]:
        return False
    return not any(one & other for one, other in combinations(names, 2)) and (
        bool(names[0]) or len(top) > 3 or not any(columns[0] & column for column in columns[1:2])
    )


def _is_ragged(frame: Frame) -> bool:
    """Whether rows of unequal length go on with more people, or with more words of a name."""
    rows = frame.rows[:_SAMPLE]
    widths = {len(row.cells) for row in rows}
    later = {cell for row in rows for cell in row.cells[2:50]} - {""}
    if has_header(frame) or max(widths) < 3:
        return False
    if any(kind_of(cell) in (Kind.DATE, Kind.TIME) for cell in rows[0].cells):
        return False
    people = {cell for row in rows for cell in row.cells[:2]}
    if all(map(is_number, later)):
        return len(widths) > 2 or (widths != {2, 3} and len(widths) > 1 and later <= people)
    if frame.table.separator == " ":
        return len(widths) > 1 or (max(widths) > 3 and not any(is_number(row.cells[2]) for row in rows))
    return len(widths) > 1 and bool(later & people)


def _is_distinct(rows: list[Row], column: int) -> bool:
    return len({row.cell(column) for row in rows}) == len(rows)
