"""Whether the first row of a tie list holds headings or data."""

from collections.abc import Sequence

from tpd_core.formats import headings
from tpd_core.formats.headings import END_PAIRS, LOOSE_END_PAIRS, first_named, first_pair, key_of
from tpd_core.formats.tables.columns.ends import Pair
from tpd_core.formats.tables.columns.heading_words import EVENTS, PEOPLE, are_alike, are_opposed, words_of
from tpd_core.formats.tables.columns.kinds import (
    WORDS,
    Column,
    Kind,
    columns_in,
    could_be_heading,
    kind_of,
    shape_of,
)
from tpd_core.formats.tables.table import WHO, Frame, Row

_TIE_HEADINGS = (*headings.WEIGHTS, "type", "relation", "relationship", "date")
KNOWN_HEADINGS = (*WHO, *_TIE_HEADINGS)
_ENOUGH_ROWS = 8
# As "Chiamante" and "Chiamato" share, and two names seldom do.
_LETTERS_OF_A_STEM = 6


def named_ends(frame: Frame) -> tuple[int, int] | None:
    """The two columns whose headings say that they are a tie's ends."""
    if pair := first_pair(frame.top, END_PAIRS):
        return pair
    pair = first_pair(frame.top, LOOSE_END_PAIRS)
    if pair is None or recurs(frame, pair):
        return None
    # "Person 1" above "Person 3" is a person.
    stem = key_of(frame.top[pair[0]])[:-1]
    firsts = [key_of(row.cell(pair[0])) for row in frame.rows[1:4]]
    is_series = bool(stem and firsts) and all(
        key[:-1] == stem or key.rstrip("0123456789") == stem for key in firsts
    )
    return None if is_series else pair


def has_header(frame: Frame) -> bool:
    """Whether the first row plainly holds headings: by its words, or by being unlike the rows below."""
    top = frame.top
    if frame.table.is_keyed or named_ends(frame):
        return True
    columns = columns_in(frame.rows[1:])[: len(top)]
    if not top[0] and len(top) > 2 and not any(_fits(top[column.at], column) for column in columns[1:]):
        return True
    if is_numbered(top):
        return _are_column_numbers(frame, columns)
    if not top[0] and len(top) > 2 and columns and columns[0].is_running_number:
        return True
    if recurs(frame, (0, 1)):
        return False
    known = sum(key_of(cell) in (*KNOWN_HEADINGS, *headings.EVENTS) for cell in top)
    if first_named(top[:2], WHO) and known > 1:
        return True
    typed = [column for column in columns if top[column.at] and _is_typed(column)]
    unlike = sum(could_be_heading(top[c.at]) and not _fits(top[c.at], c) for c in typed)
    if typed:
        # A heading may be a year, but a call's date or number is no heading.
        is_data = any(
            column.kind in (Kind.DATE, Kind.PHONE) and _fits(top[column.at], column) for column in typed
        )
        if unlike and not is_data and (2 * unlike > len(typed) or kind_of(top[0]) is Kind.NAME):
            return True
    return any(
        key_of(cell) in _TIE_HEADINGS and not recurs(frame, (2 + at,)) for at, cell in enumerate(top[2:50])
    )


def are_headings(frame: Frame, pair: Pair) -> bool | None:
    """For a first row that `has_header` passed: whether its two ends are headings. None if unclear."""
    first = [frame.rows[0].cell(at) for at in pair.ends]
    below = columns_in(frame.rows[1:])
    if not stands_alone(frame, pair.ends) or max(pair.ends) >= len(below):
        return False
    if any(_is_typed(column) and _fits(frame.rows[0].cell(column.at), column) for column in below):
        return False
    ends = [below[at] for at in pair.ends]
    if len(frame.rows) > 2 and _name_opposite_roles(first, ends):
        return True
    is_unlike = _shapes_in(ends).isdisjoint(map(shape_of, first))
    if len(frame.rows) > _ENOUGH_ROWS:
        verdict = is_unlike or _by_other_columns(frame.rows[0], below, pair)
        if verdict is not None:
            return verdict
    return _by_wording(first, is_unlike)


def _name_opposite_roles(first: list[str], ends: list[Column]) -> bool:
    """Such as "Caller" and "Callee". "Agent A" above "Agent C" is a person."""
    if min(map(len, first)) < 3 or not (are_opposed(*first) or are_opposed(*first[::-1])):
        return False
    stem = words_of(first[0]) & words_of(first[1])
    return not any(stem & words_of(cell) for column in ends for cell in list(column.counts)[:50])


def _by_other_columns(top: Row, below: list[Column], pair: Pair) -> bool | None:
    """A word above codes is a heading, and so is a value that its few categories never take."""
    codes = [column for column in below if column.share_of(Kind.CODE) > 0.99]
    if codes and all(kind_of(top.cell(column.at)) is Kind.NAME for column in codes):
        return True
    categories = [column for column in below if column.at not in pair.ends and column.is_category]
    if not categories:
        return None
    is_new = [top.cell(column.at) not in ("", *column.counts) for column in categories]
    if all(is_new) and min(categories, key=lambda column: len(column.counts)).repeats > 5:
        return True
    return None if any(is_new) else False


def _by_wording(first: list[str], is_unlike: bool) -> bool | None:
    """`is_unlike` if neither cell has the shape of any below it."""
    name_people = all(words_of(cell) & PEOPLE for cell in first) or are_opposed(*first)
    if is_unlike and (name_people or are_alike(*first)):
        return True
    # "Agent A" above "Agent C" is a person, and so is "Abu Ali" beside "Abu Omar".
    if words_of(first[0]) & words_of(first[1]) or max(map(len, first)) < 3:
        return False
    share_a_stem = len({cell.casefold()[:_LETTERS_OF_A_STEM] for cell in first}) == 1
    name_columns = all(words_of(cell) & (PEOPLE | EVENTS) and kind_of(cell) is Kind.NAME for cell in first)
    if name_columns or first_named(first, WHO):
        return None
    return None if all(map(str.isalpha, first)) and (name_people or share_a_stem) else False


def _shapes_in(columns: list[Column]) -> set[tuple[Kind, object]]:
    return {shape for column in columns for shape in column.shapes}


def stands_alone(frame: Frame, ends: tuple[int, int]) -> bool:
    """Whether the first row's ends are words that never come again."""
    return all(kind_of(frame.rows[0].cell(at)) in WORDS for at in ends) and not recurs(frame, ends)


def is_numbered(top: Sequence[str]) -> bool:
    """pandas heads its columns 0, 1, 2… when they have no names."""
    return len(top) > 1 and list(top) == [str(number) for number in range(len(top))]


def recurs(frame: Frame, columns: tuple[int, ...]) -> bool:
    """Whether one of these cells of the first row comes again below, as a person would."""
    top = frame.top
    wanted = {frame.rows[0].cell(column) for column in columns} - {""}
    return any(
        not wanted.isdisjoint(row.cells)
        and row.cells != top
        and any(row.cell(column) in wanted for column in columns)
        for row in frame.rows[1:]
    )


def _are_column_numbers(frame: Frame, columns: list[Column]) -> bool:
    """Whether a first row of 0, 1, 2… is unlike the rows below it."""
    if any(column.kind in WORDS and frame.top[column.at] in column.counts for column in columns):
        return False
    if any(column.kind not in (Kind.NUMBER, Kind.AMOUNT, Kind.EMPTY) for column in columns):
        return True
    if frame.table.separator == " " or len(frame.rows) < 3:
        return False
    has_long_ids = any(min(map(len, column.counts), default=0) > 2 for column in columns[:2])
    is_full = all(len(row.cells) == len(frame.top) for row in frame.rows[:100])
    return (
        (len(frame.top) > 3 and is_full)
        or (has_long_ids and "0" not in columns[0].counts)
        or (has_long_ids and columns[0].is_running_number)
    )


def _is_typed(column: Column) -> bool:
    return column.kind is not Kind.EMPTY and column.share_of(*WORDS) < 0.1


def _fits(cell: str, column: Column) -> bool:
    return kind_of(cell) not in WORDS and column.share_of(kind_of(cell)) > 0
