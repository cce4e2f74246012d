"""How to read a table with a tie on each row. Where that is not plain, the user is asked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from tpd_core.formats.draft import Draft
from tpd_core.formats.headings import END_PAIRS, first_named, first_pair, key_of
from tpd_core.formats.options import LAYOUTS, AmbiguousFile, Choice, ReadOptions, choice
from tpd_core.formats.refusals import CHAT, refusal
from tpd_core.formats.tables.columns.ends import (
    NEVER_PEOPLE,
    Pair,
    ids_behind,
    overlap,
    ranked_pairs,
    rivals_of,
)
from tpd_core.formats.tables.columns.heading_row import (
    are_headings,
    has_header,
    is_numbered,
    named_ends,
    recurs,
    stands_alone,
)
from tpd_core.formats.tables.columns.heading_words import (
    EVENTS,
    LABELS,
    PEOPLE,
    are_alike,
    denies_people,
    names_a_category,
    words_of,
)
from tpd_core.formats.tables.columns.kinds import WORDS, Column, Kind, columns_in
from tpd_core.formats.tables.columns.one_end import (
    column_of_both_ends,
    column_of_names,
    is_chat,
    other_parties,
    passed_over_party,
)
from tpd_core.formats.tables.table import Frame, Row
from tpd_core.formats.values import is_number, quoted
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

_MOST_PAIRS_OFFERED = 3
_ROWS_THAT_SHOW_TWO_SIDES = 12


@dataclass
class Body:
    """The rows of a table below any headings, with a name and a sample for each column."""

    frame: Frame
    header: bool
    names: list[str]
    rows: list[Row]
    columns: list[Column]

    @property
    def top(self) -> list[str]:
        return self.frame.top if self.header else []

    @property
    def named_ends(self) -> tuple[int, int] | None:
        return named_ends(self.frame) if self.header else None

    def title(self, at: int) -> str:
        return quoted(self.names[at]) if self.header else f"column {self.frame.number_of(at)}"

    def column_number(self, wanted: str) -> int:
        return self.frame.column_number(self.names, wanted)

    def column(self, at: int) -> Column:
        return self.columns[at] if at < len(self.columns) else Column(at, [row.cell(at) for row in self.rows])

    def column_of_names(self, at: int) -> Column | None:
        return column_of_names(self.columns[at], self.columns, self.top) if at < len(self.columns) else None

    def pairs(self) -> list[Pair]:
        named = self.named_ends
        columns = [
            self.column(at) for at in dict.fromkeys([*range(max(2, len(self.columns))), *(named or ())])
        ]
        return ranked_pairs(columns, self.top, named)


def tie_columns(frame: Frame, header: bool) -> list[str]:
    columns = frame.columns(header)
    if (
        (not header or len(frame.top) == 2)
        and len(columns) > 2
        and any(is_number(row.cell(2)) for row in frame.rows[:100])
    ):
        columns[2] = "weight"
    return columns


def body_of(frame: Frame, draft: Draft) -> Body:
    options, header = draft.options, draft.options.header
    picks = (options.source_column, options.target_column)
    others = (options.strength_column, options.date_column, options.duration_column)
    frame = frame.numbered_for((*picks, *others), draft.warnings)
    if header is None:
        named = [key_of(name) for name in picks if name and not name.isdecimal()]
        header = first_named(frame.top, named) is not None or has_header(frame)
    body = _body(frame, header)
    if options.header is None and not header and _first_row_is_headings(body, draft):
        body = _body(frame, True)
    draft.understand(header=body.header)
    if repeats := len(frame.rows) - body.header - len(body.rows):
        draft.notes.append(f"Skipped {counted(repeats, 'repeat')} of the headings.")
    return body


def is_read_with_headings(frame: Frame, options: ReadOptions) -> bool:
    """What `body_of` finds, or the likelier answer where it would ask."""
    try:
        return body_of(frame, Draft("", options)).header
    except InputError:
        return has_header(frame) if options.header is None else options.header


def ends_of(body: Body, draft: Draft, are_listed: bool = False) -> tuple[int, int]:
    """The columns of the two ends: those that the user picked, or else the likeliest.

    They are one column if only that names anyone. `are_listed` if a table of people bears out the headings.
    """
    source, target = picked_ends(body, draft.options)
    if source is not None and target is not None:
        ends = source, target
        if source != target and (fault := _fault(body, ends)):
            draft.warnings.append(f"Check the columns that the ties were read from: {fault}.")
    elif not body.rows or (source is target is None and (body.frame.table.is_restated or are_listed)):
        ends = named_ends(body.frame) or (0, 1)
    elif (only := _only_column(body, target if source is None else source, draft.options)) is not None:
        ends = only, only
    elif source is None and target is None:
        ends = _judged_ends(body, draft)
    else:
        given = target if source is None else source
        pair = next((pair.ends for pair in body.pairs() if given in pair.ends), (0, 0))
        other = pair[pair[0] == given]
        ends = (other if source is None else source, other if target is None else target)
    source_name, target_name = (
        str(body.frame.number_of(at)) if at == 2 and not body.header else body.names[at] for at in ends
    )
    draft.understand(source_column=source_name, target_column=target_name)
    return ends


def picked_ends(body: Body, options: ReadOptions) -> tuple[int | None, int | None]:
    source, target = (
        body.column_number(name) if name else None for name in (options.source_column, options.target_column)
    )
    return source, target


def _only_column(body: Body, picked: int | None, options: ReadOptions) -> int | None:
    """The column that holds both ends, or the other party of a log with one end."""
    if body.named_ends and picked is None:
        return None
    if picked is None and (both := column_of_both_ends(body.columns, body.top)):
        return both.at
    if picked is None and not options.owner and is_chat(body.columns, body.top):
        raise refusal(CHAT)
    if picked is not None and options.owner:
        return picked
    parties = [column.at for column in other_parties(body.columns, body.top, bool(options.owner))]
    return next((at for at in parties if picked in (None, at)), None)


def _body(frame: Frame, header: bool) -> Body:
    top, names = frame.top, tie_columns(frame, header)
    if len(names) < 2:
        raise InputError("There is only one column, and a tie needs two people: check the separator.")
    rows = [row for row in frame.rows[1:] if row.cells != top] if header else frame.rows
    return Body(frame, header, names, rows, columns_in(rows))


def _first_row_is_headings(body: Body, draft: Draft) -> bool:
    frame, best = body.frame, body.pairs()[0]
    first = frame.rows[0]
    shown = f"{first.place} ({', '.join(quoted(first.cell(at)) for at in best.ends)})"
    verdict = are_headings(frame, best)
    if verdict is None and not (draft.options.source_column and draft.options.target_column):
        raise AmbiguousFile(
            f"{shown} could hold headings or a tie: neither of these comes again below.",
            [
                choice(f"{first.place} holds headings", draft.options, header=True),
                choice(f"{first.place} is a tie", draft.options, header=False),
            ],
        )
    may_be_pandas = is_numbered(frame.top) and frame.table.separator == "," and not recurs(frame, (0,))
    is_doubtful = len(frame.rows) > 2 and (may_be_pandas or stands_alone(frame, best.ends))
    if verdict:
        draft.notes.append(f"{shown} was read as headings.")
    elif verdict is None or is_doubtful:
        draft.warnings.append(
            f"{shown} was read as a tie. If it holds headings, say that the table has a header."
        )
    return bool(verdict)


def _judged_ends(body: Body, draft: Draft) -> tuple[int, int]:
    options, pairs = draft.options, body.pairs()
    best = pairs[0]
    close, notable = rivals_of(pairs, body.top, body.named_ends)
    source, target = map(body.title, best.ends)
    as_ties = [_as_ties(body, pair, options) for pair in [best, *close][:_MOST_PAIRS_OFFERED]]
    if empty := [at for at in body.named_ends or () if at not in best.ends and not body.column(at).counts]:
        as_lists = choice(LAYOUTS["lists"], options, layout="lists", header=True)
        raise AmbiguousFile(f"The column {body.title(empty[0])} is empty.", [as_lists, *as_ties])
    if fault := _fault(body, best.ends):
        others = [_as_ties(body, pair, options) for pair in pairs[1:] if not _fault(body, pair.ends)]
        raise AmbiguousFile(
            f"The likeliest ends of the ties are {source} and {target}, but {fault}.",
            [*others[: _MOST_PAIRS_OFFERED - 1], as_ties[0], *_as_other_layouts(body, options)],
        )
    if ids := ids_behind(pairs, body.top):
        one, other = map(body.title, ids.ends)
        as_ties.sort(key=lambda way: way != _as_ties(body, ids, options))
        notable = [pair for pair in notable if pair is not ids]
        draft.warnings.append(
            f"Some people share a name in {source} and {target}, and became one. To keep them apart, read "
            f"the ties from {one} and {other}."
        )
    if options.layout is None and not best.is_named:
        _doubt_layout(body, best, as_ties, draft)
    if best.by_headings < 0 and len(pairs) > 1 and best.ends != (0, 1):
        others = [_as_ties(body, pair, options) for pair in pairs[1:_MOST_PAIRS_OFFERED]]
        raise AmbiguousFile(
            f"The likeliest ends of the ties are {source} and {target}, but those headings name no people.",
            [as_ties[0], *others],
        )
    if close:
        raise AmbiguousFile("Several pairs of columns could be the two ends of the ties.", as_ties)
    if party := passed_over_party(body.columns, best):
        draft.warnings.append(
            f"Ties were read from {source} and {target}. If this is one person's log of contacts with "
            f"those in {body.title(party.at)}, pick only that column, and name the owner."
        )
    if notable:
        one, other = map(body.title, notable[0].ends)
        draft.warnings.append(
            f"Ties were read from {source} and {target}, but {one} and {other} look like ties too."
        )
    elif best.ends != (body.named_ends if body.header else (0, 1)):
        draft.notes.append(f"Ties were read from {source} and {target}.")
    return best.ends


def _doubt_layout(body: Body, best: Pair, as_ties: list[Choice], draft: Draft) -> None:
    """Ask or warn if the rows may be lists of contacts, or people and their events."""
    options, (source, target) = draft.options, map(body.title, best.ends)
    if _goes_on_with_people(body, best):
        doubt = "More than two columns hold the same people."
        if not body.header or any(are_alike(*names) for names in pairwise(body.names[1:])):
            as_lists = choice(LAYOUTS["lists"], options, layout="lists", header=body.header)
            raise AmbiguousFile(doubt, [as_lists, *as_ties])
        draft.warnings.append(f"{doubt} Ties were read only from {source} and {target}.")
    has_two_sides = _has_two_sides(body, best)
    if has_two_sides and (set(best.ends) != {0, 1} or any(_names_events(body.names[at]) for at in best.ends)):
        ways = [*_as_other_layouts(body, options), *as_ties]
        if any(len(end.counts) == 1 for end in (best.source, best.target)):  # One event would tie everyone.
            ways.sort(key=lambda way: way not in as_ties)
        raise AmbiguousFile(
            f"One of {source} and {target} seems to hold cases, events or something other than people.", ways
        )
    both_repeat = all(c.repeats > 1 and c.kind is not Kind.PHONE for c in (best.source, best.target))
    if (has_two_sides or both_repeat) and _are_apart(body, best):
        draft.warnings.append(
            f"Nobody is in both {source} and {target}. If one of them holds events or groups, choose the "
            "layout with one person and one event a row."
        )


def _names_events(heading: str) -> bool:
    """A heading such as "Case No" does, and "gang leader" does not."""
    words = words_of(heading)
    return bool(words & EVENTS) and words <= EVENTS | LABELS


def _fault(body: Body, ends: tuple[int, int]) -> str | None:
    """What shows that these columns give a wrong network."""
    if not body.rows:
        return None
    source, target = map(body.column, ends)
    for column in (source, target):
        # Ids can spell dates by chance.
        if column.kind in NEVER_PEOPLE and column.share_of(*NEVER_PEOPLE) > 0.5:
            return f"{body.title(column.at)} holds {column.kind}, not people"
        is_headed_so = (
            column.kind is Kind.NAME and column.is_category and names_a_category(body.names[column.at])
        )
        if (column.kind is Kind.CATEGORY or is_headed_so) and ends != body.named_ends:
            return f"{body.title(column.at)} holds {Kind.CATEGORY}, not people"
    if overlap(source, target)[1] > 0.5:
        return "most rows would tie someone to themselves"
    keys = set(map(key_of, {*source.counts, *target.counts}))
    if any(one in keys and other in keys for one, other in END_PAIRS):
        for row in body.rows[not body.header :]:
            if first_pair([row.cell(at) for at in ends], END_PAIRS):
                return f"row {row.number} holds headings, so this may be several tables in one file"
    return None


def _goes_on_with_people(body: Body, best: Pair) -> bool:
    if best.source.kind not in (*WORDS, Kind.PHONE) or (
        0 not in best.ends and body.columns[0].kind is not best.source.kind
    ):
        return False
    people = {*best.source.values, *best.target.values} - {""}
    others = [column for column in body.columns if column.at not in best.ends and column.counts]
    if any(column.kind in NEVER_PEOPLE for column in others):
        return False
    return any(
        column.kind is best.source.kind
        and sum(value in people for value in column.values) >= 0.3 * column.counts.total()
        and max(overlap(column, end)[1] for end in (best.source, best.target)) < 0.3
        for column in others
    )


def _are_apart(body: Body, pair: Pair) -> bool:
    if pair.shared or pair.loops:
        return False
    source, target = pair.ends
    return {row.cell(source) for row in body.rows}.isdisjoint(row.cell(target) or None for row in body.rows)


def _has_two_sides(body: Body, pair: Pair) -> bool:
    one, other = pair.source, pair.target
    if len(body.rows) < 2 or not one.counts or not other.counts:
        return False
    names_event = sum(bool(words_of(body.names[at]) & EVENTS) for at in pair.ends) == 1
    if names_event and not (one.kind is other.kind is Kind.PHONE):
        # Numbered people and numbered events overlap by chance.
        return not pair.shared or one.kind is Kind.NUMBER
    if not _are_apart(body, pair):
        return False
    are_two_series = one.kind is Kind.CODE and min(one.repeats, other.repeats) > 0
    if not one.shapes.keys() & other.shapes.keys() and (one.kind != other.kind or are_two_series):
        return min(one.share_of(one.kind), other.share_of(other.kind)) > 0.9
    is_long = len(body.rows) >= _ROWS_THAT_SHOW_TWO_SIDES and min(one.repeats, other.repeats) > 2
    return body.header and is_long and pair.by_headings <= 0 and one.kind is not Kind.PHONE


def _as_ties(body: Body, pair: Pair, options: ReadOptions) -> Choice:
    source, target = map(body.title, pair.ends)
    return choice(f"Ties between {source} and {target}", options, **_picks(body, pair.ends))


def _as_other_layouts(body: Body, options: ReadOptions) -> list[Choice]:
    """People who share an event, for the likeliest columns of each, and people with no ties."""
    if options.layout:
        return []
    usable = [column for column in body.columns if column.counts and column.kind not in NEVER_PEOPLE]

    def says(column: Column, words: frozenset[str]) -> bool:
        return bool(words_of(body.names[column.at]) & words) and not denies_people(body.names[column.at])

    usable.sort(key=lambda column: len(column.counts), reverse=True)
    # Namesakes merge, so an id that has a name beside it comes before that name.
    ids = {c.at for c in usable if c.repeats and body.column_of_names(c.at)}
    people = sorted(
        usable,
        key=lambda c: (
            says(c, EVENTS),
            c.at not in ids,
            not says(c, PEOPLE),
            c.kind not in (Kind.NAME, Kind.PHONE),
        ),
    )
    events = sorted(
        (column for column in usable if column.repeats),
        key=lambda c: (not says(c, EVENTS), denies_people(body.names[c.at]), says(c, PEOPLE)),
    )
    sides = [(who.at, what.at) for who in people[:2] for what in events[:3] if not who.determines(what)]
    sides = sides or [(who.at, what.at) for who in people[:2] for what in events[:3] if who is not what]
    choices = [
        choice(
            f"People in {body.title(who)}, tied when they share {body.title(what)}",
            replace(options, layout="memberships", people_are="first"),
            **_picks(body, (who, what)),
        )
        for who, what in sides[:_MOST_PAIRS_OFFERED]
    ]
    if body.columns and not body.columns[0].repeats:
        choices.append(choice(LAYOUTS["people"], options, layout="people"))
    return choices


def _picks(body: Body, ends: Sequence[int]) -> dict[str, Any]:
    source, target = (body.names[at] if body.header else str(body.frame.number_of(at)) for at in ends)
    return {"header": body.header, "source_column": source, "target_column": target}
