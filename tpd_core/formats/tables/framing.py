"""Where a table's title, headings, body and footer are."""

import re
from collections import Counter

from tpd_core.formats import headings
from tpd_core.formats.headings import END_PAIRS, LOOSE_END_PAIRS, first_named, first_pair, key_of
from tpd_core.formats.tables.columns.kinds import WORDS, Kind, columns_in, could_be_heading, kind_of
from tpd_core.formats.tables.table import DECORATION, WHO, Frame, Row, Table, is_exported
from tpd_core.formats.values import is_number
from tpd_core.model.errors import InputError

_LONGEST_TITLE = 30
_LOG_KINDS = (Kind.DATE, Kind.TIME, Kind.PHONE)
# How a comment, a rule or a count of rows can start. Other rows need no closer look.
_MARKS = "#%-=_*~+:(┌├└─━═"
_TYPE_OR_UNIT = re.compile(
    r"(?i)(n?(var)?char2?|(big|small|tiny|u)?int(eger|\d+)?|decimal|numeric|number|float\d*|double|real|text"
    r"|str(ing)?|bool(ean)?|date(time\d*)?|time(stamp)?|uniqueidentifier|uuid|object|character varying)"
    r" ?([(\[][\w, ]+[)\]])?( not null)?"
    r"|[(\[][^\W\d]{1,8}[)\]]|sec(ond)?s?|min(ute)?s|eur|usd|gbp|utc|([ymdhs]{2,4}[-/.: ]?){2,}"
)


def frame_of(table: Table, header: bool | None = None) -> Frame:
    if not table.rows:
        raise InputError("There is nothing in it.")
    if table.is_keyed:
        return Frame(table, table.rows, [], 0, None, [], 0)
    spaced = table.separator == " "
    start = None if header is False or spaced else _header_of_log(table.rows)
    if start is None and header is not False:
        start = _plain_header(table.rows, spaced)
    is_headed = start is not None
    start = _first_after_title(table.rows, spaced) if start is None else start
    top, *rest = table.rows[start:]
    if spaced and is_headed and top.cells[0] in "#%" and top.cells[0]:
        top = Row(top.number, top.cells[1:])
    rows = [
        top,
        *(row for row in rest if row.cells[0][:1] not in _MARKS or not _is_comment(row, spaced, is_headed)),
    ]
    if len(rows) > 2 and _is_comment(rows[-1], spaced, is_headed):
        rows.pop()
    if header is not False and len(rows) > 2 and _holds_types(rows):
        del rows[1]
    margin = 0
    if not any(row.cells[0] for row in rows):
        margin = min(next(column for column, cell in enumerate(row.cells) if cell) for row in rows)
        rows = [Row(row.number, row.cells[margin:]) for row in rows]
    if spaced and is_headed and len(rows) > 1 and _has_row_names(rows, table.has_quoted_labels):
        rows[0] = Row(top.number, ["", *top.cells])
    comments = len(rest) + 1 - len(rows)
    footer = _footer(rows)
    del rows[len(rows) - len(footer) :]
    totals = rows.pop() if len(rows) > 2 and _is_totals(rows[-1], rows[0]) else None
    return Frame(table, _with_labels_first(rows), table.rows[:start], comments, totals, footer, margin)


def _holds_types(rows: list[Row]) -> bool:
    """Whether the row below the headings gives their types or units. "Long" and "Char" are names too."""
    top, row = rows[:2]
    known = {cell for cell in row.cells if _TYPE_OR_UNIT.fullmatch(cell)}
    if not known or not all(map(could_be_heading, filter(None, top.cells))):
        return False
    columns = columns_in(rows[2:50])
    if any(row.cell(column.at) in column.counts for column in columns):
        return False
    unlike = {row.cell(column.at) for column in columns if column.counts and not column.share_of(*WORDS)}
    return all(
        (cell in known and not cell.istitle()) or (cell in unlike and kind_of(cell) in WORDS)
        for cell in filter(None, row.cells)
    )


def _with_labels_first(rows: list[Row]) -> list[Row]:
    """A matrix may have its rows' labels in the last column."""
    top, size = rows[0], len(rows) - 1
    if size < 3 or len(top.cells) not in (size, size + 1) or any(map(is_number, top.cells)):
        return rows
    labels = {row.cell(size) for row in rows[1:]}
    if labels != set(top.cells[:size]) or not all(is_number(row.cells[0] or "0") for row in rows[1:]):
        return rows
    return [Row(row.number, [row.cell(size), *row.cells[:size]]) for row in rows]


def _has_row_names(rows: list[Row], are_quoted: bool) -> bool:
    """R numbers the rows in a column that has no heading."""
    return all(
        len(row.cells) == len(rows[0].cells) + 1
        and row.cells[0] == str(count)
        and (are_quoted or not is_number(row.cells[1]))
        for count, row in enumerate(rows[1:], 1)
    )


def _header_of_log(rows: list[Row]) -> int | None:
    """A full row of words above dates or phone numbers, in any language, below a shorter preamble."""
    widest = 0
    for index, row in enumerate(rows[:_LONGEST_TITLE]):
        filled = [cell for cell in row.cells if cell]
        if len(filled) > max(widest, 2) and all(map(could_be_heading, filled)):
            columns = columns_in([row for row in rows[index + 1 : index + 20] if not _is_decoration(row)])
            is_full = len(filled) >= sum(column.kind is not Kind.EMPTY for column in columns) - 1
            is_log = any(column.share_of(*_LOG_KINDS) > 0.9 and row.cell(column.at) for column in columns)
            if is_full and is_log and not any(row.cell(column.at) in column.counts for column in columns):
                return index
        widest = widest if _is_decoration(row) else max(widest, len(filled))
    return None


def _footer(rows: list[Row]) -> list[Row]:
    """The last few rows of a log, if they are short and start with words where it has none."""
    if len(rows[0].cells) < 3 or len(rows) < 4:
        return []
    start = len(rows)
    while start > max(3, len(rows) - _LONGEST_TITLE):
        cells = rows[start - 1].cells
        is_short = sum(map(bool, cells)) <= max(1, len(rows[0].cells) // 2)
        is_whole_tie = is_exported(rows[0].cells) and len(cells) >= 3 and all(cells[:3])
        if is_whole_tie or not is_short or kind_of(cells[0]) not in (Kind.NAME, Kind.PROSE):
            break
        start -= 1
    if start == len(rows) or any(len(row.cells) > len(rows[0].cells) for row in rows[start:]):
        return []
    columns = columns_in(rows[1:start])
    is_log = any(column.kind in _LOG_KINDS for column in columns)
    return rows[start:] if is_log and columns[0].share_of(*WORDS) == 0 else []


def _is_totals(row: Row, top: Row) -> bool:
    """A row of sums. "Total,7" under the headings of a tie list could be a tie, and stays."""
    label, *sums = row.cells
    cannot_be_tie = not row.cell(1) or not top.cells[0] or key_of(top.cell(1)) in headings.CAPABILITIES
    cannot_be_tie |= len(sums) > 2 and label not in top.cells and not any(map(is_number, top.cells[1:]))
    return key_of(label) in headings.TOTALS and cannot_be_tie and all(map(is_number, filter(None, sums)))


def _plain_header(rows: list[Row], spaced: bool) -> int | None:
    """The first row that can only be headings, whatever stands above it."""
    widest = 0
    for index, row in enumerate(rows[:_LONGEST_TITLE]):
        cells = row.cells[1:] if spaced and row.cells[0] in ("#", "%") else row.cells
        filled = [cell for cell in cells if cell]
        below = [len(later.cells) for later in rows[index + 1 : index + 20] if not _is_comment(later, spaced)]
        pair = first_pair(cells, END_PAIRS) or (first_pair(cells, LOOSE_END_PAIRS) if widest < 2 else None)
        # Split at its spaces, a sentence can hold "from" and "to" as well.
        if pair and (not spaced or pair == (0, 1) or len(cells) in below):
            return index
        stands_out = len(filled) > max(widest, 1) and not spaced
        if first_named(cells, WHO) and (stands_out or first_named(cells, headings.CAPABILITIES)):
            is_data = any(map(is_number, filled)) and not first_named(filled[:1], WHO)
            if not is_data and (not widest or first_named(filled[:1], WHO)):
                return index
        if stands_out and len(filled) > 2 and not cells[0] and below[:1] == [len(cells)] and widest < 3:
            return index if rows[index + 1].cells[0] else None
        widest = widest if _is_comment(row, spaced) else max(widest, len(filled))
    return None


def _first_after_title(rows: list[Row], spaced: bool) -> int:
    sample = [row for row in rows[:1000] if not _is_comment(row, spaced)]
    if not sample or all(sum(map(bool, row.cells)) == 1 for row in sample):
        return rows.index(sample[0]) if sample else 0
    uses = Counter(cell for row in sample for cell in row.cells[:50])
    usual_width = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    for index, row in enumerate(rows):
        filled = [cell for cell in row.cells if cell]
        is_prose = not any(uses[cell] > 1 for cell in filled[:2]) and not is_number(filled[0])
        if spaced:
            is_title = (
                len(filled) > usual_width and not any(map(is_number, filled[2:3])) and uses[filled[-1]] < 2
            )
        else:
            # A title with a comma in it splits in two, but an empty row tends to follow it.
            set_apart = index + 2 < len(rows) and rows[index + 1].number > row.number + 1
            is_title = set_apart and len(filled) < usual_width - 1
        is_comment = _is_comment(row, spaced) or (spaced and filled[0][0] in "#%" and uses[filled[0]] < 2)
        if not is_comment and not (is_prose and (len(filled) == 1 or is_title)):
            return index
    return 0


def _is_decoration(row: Row) -> bool:
    return not row.cells[-1].isalnum() and bool(DECORATION.fullmatch(" ".join(row.cells).strip()))


def _is_comment(row: Row, spaced: bool, headed: bool = False) -> bool:
    """A name may start with # too, so it takes a space after the mark, or a row of one cell."""
    first = row.cells[0]
    if not first.startswith(("#", "%")):
        return _is_decoration(row)
    if spaced:
        return len(row.cells) == 1 or not key_of(first)
    return len(row.cells) == 1 or (not headed and first[1:2] == " ")
