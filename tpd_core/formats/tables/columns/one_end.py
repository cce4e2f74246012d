"""Logs that have no two columns of people: a handset's or an account's, a forensic export, or a chat."""

from collections import Counter
from collections.abc import Sequence
from statistics import median_low

from tpd_core.formats.tables.columns.ends import (
    NEVER_PEOPLE,
    Pair,
    are_small_numbers,
    list_separator,
    ranked_pairs,
)
from tpd_core.formats.tables.columns.heading_words import (
    DURATIONS,
    EVENTS,
    LABELS,
    PEOPLE,
    denies_people,
    words_of,
)
from tpd_core.formats.tables.columns.kinds import DIRECTIONS, WORDS, Column, Kind
from tpd_core.formats.tables.columns.parties import has_roles, numbers_in, sides_of

_OTHER_PARTY = words_of(
    "contact party parties participants partner counterparty payee beneficiary correspondent session handle"
)
_WRITER, _MESSAGE = words_of("sender author from user speaker"), words_of("message text content body")
_A_PERSON = PEOPLE | words_of("subscriber owner target agent handler")
_NAME = words_of("name surname forename contact author")
# Beside the other party, these hold nobody.
_DETAILS = _MESSAGE | words_of(
    "sim service provider operator carrier network app source origination destination rate plan subject "
    "description reference purpose note notes memo photo subscription label iso category"
)
_LONG_NUMBERS = words_of("usage bytes size modified")  # which look like phone numbers
_REPEATS_IN_A_LOG = 0.25  # the share of rows whose party has come before
_USUAL_NAME = 0.8  # the share of rows in which an id has its commonest name
_SAMPLE = 50


def heading_of(column: Column, top: Sequence[str]) -> str:
    return top[column.at] if column.at < len(top) else ""


def column_of_both_ends(columns: Sequence[Column], top: Sequence[str]) -> Column | None:
    """The one whose cells say "From: Ana To: Bo", or hold several people where no other column names any."""
    for column in (column for column in columns if holds_both_ends(column, heading_of(column, top))):
        if any(
            _are_ends(pair, top) and column.at not in pair.ends for pair in ranked_pairs(columns, top, None)
        ):
            return None
        if any(map(has_roles, list(column.counts)[:_SAMPLE])):
            return column
        # Beside a sender, they are the recipients. Beside a name, they are that person's numbers.
        others = [other for other in columns if other is not column and _may_hold_people(other, top)]
        if not any(
            is_reachable(other) or list_separator(other, column) or words_of(heading_of(other, top)) & PEOPLE
            for other in others
        ):
            return column
    return None


def holds_both_ends(column: Column, heading: str) -> bool:
    cells = list(column.counts)[:_SAMPLE] if column.kind in WORDS else []
    is_headed = bool(words_of(heading) & {"parties", "participants"})

    def holds_several(cell: str) -> bool:
        if has_roles(cell):
            return not words_of(heading) & _MESSAGE
        return (is_headed and "," in cell) or (
            (is_headed or len(numbers_in(cell)) == 2) and all(sides_of(cell))
        )

    return 2 * sum(map(holds_several, cells)) > len(cells)


def other_parties(columns: Sequence[Column], top: Sequence[str], has_owner: bool = False) -> list[Column]:
    """The columns that could name the other party, the likeliest first. Empty unless the log has one end.

    A table of people has phone numbers and dates too, so it takes signs of a log, or that it `has_owner`.
    """
    headings = [words_of(heading_of(column, top)) for column in columns]
    is_of_calls, is_dated = (
        any(map(_tells_of_calls, columns, headings)),
        any(map(_dates_it, columns, headings)),
    )
    if not (has_owner or is_dated or is_of_calls):
        return []
    usable = [column for column in columns if _may_hold_people(column, top)]
    parties = [c for c in usable if is_reachable(c) or _names_the_other(words_of(heading_of(c, top)))]
    if not (parties := sorted(parties or usable * has_owner, key=lambda column: _rank(column, top))):
        return []
    party = parties[0]
    comes_again = party.repeats >= _REPEATS_IN_A_LOG * party.counts.total()
    has_events = any(words & EVENTS and words <= EVENTS | LABELS for words in headings)
    if not has_owner and (is_dated + is_of_calls + comes_again < 2 or (has_events and not is_of_calls)):
        return []
    is_sure = has_owner or (is_of_calls and is_reachable(party))
    for pair in ranked_pairs(usable, top, None):
        # A bill repeats its account's number on each row, and that is not how others know its owner.
        is_owners = (
            has_owner and not pair.is_named and 1 in (len(pair.source.counts), len(pair.target.counts))
        )
        if not is_owners and (_are_ends(pair, top) or _may_be_ends(pair, party, top, is_sure)):
            return []
    return parties


def passed_over_party(columns: Sequence[Column], ends: Pair) -> Column | None:
    """The only column of numbers in a log whose ends may be no more than places, or kinds of call."""
    reachable = [column for column in columns if is_reachable(column)]
    if len(reachable) != 1 or not any(column.kind is Kind.DATE for column in columns):
        return None
    (party,), both = reachable, (ends.source, ends.target)
    if party.at in ends.ends:
        return party if any(end is not party and 1 < len(end.counts) < 4 for end in both) else None
    return party if party.repeats and not any(end.determines(party) for end in both) else None


def is_chat(columns: Sequence[Column], top: Sequence[str]) -> bool:
    """Whether each row has a time, a writer and a message, and nothing says to whom."""
    words = [words_of(heading_of(column, top)) for column in columns]
    writers = [column for column, own in zip(columns, words, strict=True) if own & _WRITER]
    is_timed = any(column.kind in (Kind.DATE, Kind.TIME) for column in columns)
    if not (is_timed and writers and any(own and own <= _MESSAGE for own in words)):
        return False
    return not any(
        column not in writers and _may_hold_people(column, top) and column.repeats and len(column.counts) > 1
        for column in columns
    ) and not any(_are_ends(pair, top) for pair in ranked_pairs(columns, top, None))


def column_of_names(ids: Column, columns: Sequence[Column], top: Sequence[str]) -> Column | None:
    """The one that gives each of these ids a name. A few may share one, or lack one."""
    named = [
        column
        for column in columns
        if column is not ids
        and column.kind is Kind.NAME
        and words_of(heading_of(column, top)) & _NAME
        and _may_hold_people(column, top)
        and not words_of(heading_of(column, top)) & EVENTS
        and (len(column.counts) > 1 or len(ids.counts) == 1)
        and _goes_by(ids, column)
    ]
    is_id = ids.kind is not Kind.NAME or ids.holds_contacts or not words_of(heading_of(ids, top)) & _NAME
    if not (named and is_id and _may_hold_people(ids, top)):
        return None
    return max(named, key=lambda column: (len(column.counts), sum(map(len, column.counts))))


def _goes_by(ids: Column, names: Column) -> bool:
    """A contact may be renamed now and then, and have two numbers. A caller has many that they called."""
    rows = Counter(row for row in zip(ids.values, names.values, strict=True) if all(row))
    usual = {person: count for (person, _), count in reversed(rows.most_common())}
    ids_of_a_name = Counter(name for _, name in rows).values()
    return bool(rows) and sum(usual.values()) >= _USUAL_NAME * rows.total() and median_low(ids_of_a_name) <= 2


def _tells_of_calls(column: Column, heading: frozenset[str]) -> bool:
    """A person's "total duration" does not, nor that they are "in" or "out"."""
    if column.kind is Kind.CATEGORY:
        return column.holds_words_of(DIRECTIONS) and (
            "direction" in heading or max(map(len, column.counts)) > 3
        )
    is_length = column.kind is Kind.DURATION or bool(heading & (DURATIONS - {"length", "minutes"}))
    return is_length and "total" not in heading


def _dates_it(column: Column, heading: frozenset[str]) -> bool:
    return (column.kind is Kind.DATE or bool(heading & {"date", "zdate"})) and not heading & {"birth", "dob"}


def _names_the_other(heading: frozenset[str]) -> bool:
    return bool(heading & _OTHER_PARTY) or heading in ({"number"}, {"extension"})


def _may_hold_people(column: Column, top: Sequence[str]) -> bool:
    heading = heading_of(column, top)
    if column.kind in (*NEVER_PEOPLE, Kind.EMPTY, Kind.AMOUNT, Kind.YEAR) or denies_people(heading):
        return False
    if words_of(heading) & _LONG_NUMBERS or (words_of(heading) == {"id"} and not column.repeats):
        return False
    return is_reachable(column) or not words_of(heading) & _DETAILS


def is_reachable(column: Column) -> bool:
    """Whether it holds phone numbers or addresses. Short codes and the names of senders may be among them."""
    return column.holds_contacts or column.share_of(Kind.PHONE) > 0.4


def _rank(column: Column, top: Sequence[str]) -> tuple[bool, ...]:
    """A column with a blank in every other row names only those who sent something."""
    words = words_of(heading_of(column, top))
    is_sparse = column.counts.total() < 0.7 * len(column.cells)
    return is_sparse, len(column.counts) == 1, not is_reachable(column), "id" in words, "formatted" in words


def _are_ends(pair: Pair, top: Sequence[str]) -> bool:
    one, other = pair.source, pair.target
    if pair.loops > 0.5 or not all(_may_hold_people(column, top) for column in (one, other)):
        return pair.is_named and pair.is_one_population and pair.loops < 0.1
    if pair.is_named or (is_reachable(one) and is_reachable(other) and one.repeats + other.repeats > 0):
        return True
    if are_small_numbers(one, other):
        are_varied = all(column.repeats and len(column.counts) > 3 for column in (one, other))
        return pair.is_one_population and are_varied and not pair.loops
    return pair.is_one_population and pair.loops < 0.1


def _may_be_ends(pair: Pair, party: Column, top: Sequence[str], is_sure: bool) -> bool:
    """Two sides that never meet, such as handlers and agents, or suspects and the numbers they called."""
    is_first = set(pair.ends) == {0, 1} and not is_sure
    for who, whom in ((pair.source, pair.target), (pair.target, pair.source)):
        words = words_of(heading_of(who, top))
        is_its_name = _goes_by(party, who) and (not top or bool(words & _NAME) or who.determines(party))
        if whom is party and pair.is_one_population and pair.loops < 0.1 and not is_sure:
            return True
        is_people = who.kind is Kind.NAME or (who.repeats and who.kind in (*WORDS, whom.kind))
        if who is party or is_its_name or pair.loops > 0.5 or not is_people:
            continue
        if whom is party:
            is_alike = who.repeats and not who.shapes.keys().isdisjoint(party.shapes) and not is_sure
            if is_first or is_alike or words & _A_PERSON:
                return True
        elif is_first and whom.kind in WORDS:
            return True
    return False
