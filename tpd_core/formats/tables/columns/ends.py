"""Which two columns hold the ends of the ties.

Every pair of columns gets points for its values, its headings and its place. The two ends are of one kind,
draw on one population, and are seldom equal in a row. Points rank the pairs, and tell when two are close.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, combinations, permutations

from tpd_core.formats.headings import END_PAIRS, LOOSE_END_PAIRS, first_pair, key_of
from tpd_core.formats.tables.columns.heading_words import (
    are_alike,
    are_opposed,
    denies_people,
    names_a_party,
    names_equipment,
    words_of,
)
from tpd_core.formats.tables.columns.kinds import WORDS, Column, Kind
from tpd_core.formats.values import is_number

CONTACT_SEPARATORS = ";|,\n/"
NEVER_PEOPLE = (Kind.DATE, Kind.TIME, Kind.DURATION, Kind.FLAG, Kind.CATEGORY)

# Points for values. Where the sentence says "up to", they are multiplied by a share from 0 to 1.
# A pair starts with the points of its weaker column. Kinds that are not listed get 0.
_POINTS_FOR_KIND = {Kind.PHONE: 4.0, Kind.NAME: 3.0, Kind.CODE: 2.0, Kind.NUMBER: 1.5, Kind.AMOUNT: -1.0}
_POINTS_FOR_KIND |= dict.fromkeys(NEVER_PEOPLE, -6.0) | {Kind.EMPTY: -9.0}
_WORDS_BESIDE_NUMBERS = -1.0  # One column holds words and the other numbers, and no value is in both.
_SAME_SHAPES = 1.5  # Up to this for values that are written alike, such as codes with one prefix.
_MANY_PEOPLE = 1.5  # Up to this for many different values, in full from `_LARGE_POPULATION` on.
_LARGE_POPULATION = 30
_BLANKS = -1.5  # Up to this for blanks in the emptier column.
_ONE_POPULATION = 2.0  # Someone is in both columns.
_SHARED_PEOPLE = 1.0  # Up to this, on top of that, for how many are.
_SUBJECTS_NUMBER = 1.5  # One phone number fills a column, as in one subject's records.
_CATEGORY = -1.5  # Nobody is in both columns, and one of them has only a few values.
_NUMBERS_THE_ROWS = -1.0  # One column numbers the rows. It counts twice if nobody is in both columns.
_ROW_ID = -1.5  # In a wide table, one column holds ids that never repeat, and the other's values do.
_WIDE_TABLE, _ROWS_THAT_SHOW_AN_ID = 4, 6  # That takes this many columns, and rows.
# Small numbers meet by chance, so they get up to this for sharing values, in place of `_ONE_POPULATION`.
_SHARED_SMALL_NUMBERS = 3.5
_SHARE_BEYOND_CHANCE = 0.4  # They are one population only if more than this share is in both columns.
# In a table of `_FEW_ROWS`, they get half of what their values show, and half of the other figure.
_FEW_ROWS, _UNTESTED_SMALL_NUMBERS = 6, 3.0
# Rows whose ends are equal cost up to `_FEW_LOOPS`, in full once they are a `_SHARE_OF_FEW_LOOPS` of all.
_FEW_LOOPS, _SHARE_OF_FEW_LOOPS = -0.7, 0.05
# Past this share, the columns are likelier to be towers, and all the rows would cost `_MANY_LOOPS` more.
_SHARE_OF_MANY_LOOPS, _MANY_LOOPS = 0.1, -6.0

# Points for headings.
_NAMED_AS_THE_ENDS = 5.0  # The table's plainest pair, such as "source" and "target".
_KNOWN_PAIR_OF_HEADINGS = 3.5  # Another such pair.
_OPPOSED_HEADINGS = 2.5  # Opposites, such as "Calling No" and "Called No". This much makes a pair named.
_SIMILAR_HEADINGS = 0.5  # They share a word or a stem.
_HEADED_AS_SOMETHING_ELSE = -3.0  # One names a place or a measure, or equipment beside a pair of parties.

# Points for place.
_FIRST_TWO_COLUMNS = 1.2  # Most lists of ties start with their ends.
_SIDE_BY_SIDE = 0.2  # It settles little more than a draw.

# When a rival is close enough to ask about. Raising a lead asks more often.
_CLEAR_LEAD = 0.7  # The lead in points that passes over a rival.
_LEAD_OF_THE_FIRST_TWO = 0.2  # The first two columns need only this over a rival that is not one population.
_LEAD_OVER_OTHER_COLUMNS = 2.5  # An unnamed pair needs this, place aside, over two other credible columns.
# A named pair is doubted if a rival's values lead by this, with two other columns or with one of the same.
_DOUBT_FROM_OTHER_COLUMNS, _DOUBT_FROM_ONE_COLUMN = -0.25, 1.5
_DOUBT_FROM_SOMETHING_ELSE = 3.0  # It takes this much more if the rival is headed as something else.
# Independent columns are equal by chance in over the first share of rows, and true ends in under the second.
_LOOPS_BY_CHANCE, _LOOPS_OF_TRUE_ENDS = 0.08, 0.02
# A rival is warned of if its values trail by less than this, with two other columns or with one of the same.
_WARNING_FOR_OTHER_COLUMNS, _WARNING_FOR_ONE_COLUMN = 1.5, 0.25
_SHARE_OF_A_SECOND_NETWORK = (
    0.2  # So are any two other columns that have this share of their values in common.
)

# Limits on the work.
_MOST_CANDIDATES = 16  # The columns that are paired, besides those that their headings or place put forward.
_PROMISE_OF_MANY_PEOPLE = 2.0  # They are chosen by their kind's points, and up to this for many values.
_MOST_RIVALS = 12  # The pairs after the best that may be close.

_END_KEYS = frozenset((*END_PAIRS, *LOOSE_END_PAIRS))


@dataclass(frozen=True)
class Pair:
    """Two columns as the ends of the ties.

    `shared` is how far they draw on one population, and `loops` the share of rows where they are equal.
    """

    source: Column
    target: Column
    shared: float
    loops: float
    by_values: float
    by_headings: float
    by_place: float

    @property
    def ends(self) -> tuple[int, int]:
        return self.source.at, self.target.at

    @property
    def points(self) -> float:
        return self.by_values + self.by_headings + self.by_place

    @property
    def is_named(self) -> bool:
        return self.by_headings >= _OPPOSED_HEADINGS

    @property
    def is_one_population(self) -> bool:
        """Small numbers meet by chance, so it takes more of them."""
        return self.shared > (_SHARE_BEYOND_CHANCE if are_small_numbers(self.source, self.target) else 0)


def ranked_pairs(columns: Sequence[Column], top: Sequence[str], named: tuple[int, int] | None) -> list[Pair]:
    """The likeliest first. `top` is empty without headings, and `named` is the pair that they name."""
    titles = {column.at: top[column.at] if column.at < len(top) else "" for column in columns}
    kept = {column.at for column in sorted(columns, key=_promise, reverse=True)[:_MOST_CANDIDATES]}
    parties = [at for at, title in titles.items() if names_a_party(title) and not denies_people(title)]
    opposed = [
        (one, other) for one, other in permutations(parties, 2) if are_opposed(titles[one], titles[other])
    ]
    kept |= {0, 1, *(named or ()), *chain(*opposed[:_MOST_RIVALS])}
    is_wide = bool(top) and len(columns) >= _WIDE_TABLE
    pairs = []
    for one, other in combinations([column for column in columns if column.at in kept], 2):
        if (other.at, one.at) == named or (
            (one.at, other.at) != named and are_opposed(titles[other.at], titles[one.at])
        ):
            one, other = other, one
        shared, loops = overlap(one, other)
        is_named = (one.at, other.at) == named
        by_headings = _NAMED_AS_THE_ENDS if is_named else _by_headings(titles[one.at], titles[other.at])
        if (
            opposed
            and not is_named
            and (names_equipment(titles[one.at]) or names_equipment(titles[other.at]))
        ):
            by_headings = _HEADED_AS_SOMETHING_ELSE
        by_values = _by_values(one, other, shared, loops)
        if is_wide and by_headings < _OPPOSED_HEADINGS:
            by_values += _ROW_ID * (_is_row_id(one, other, shared) or _is_row_id(other, one, shared))
        pairs.append(Pair(one, other, shared, loops, by_values, by_headings, _by_place(one, other)))
    return sorted(pairs, key=lambda pair: -pair.points)


def rivals_of(
    pairs: Sequence[Pair], top: Sequence[str], named: tuple[int, int] | None
) -> tuple[list[Pair], list[Pair]]:
    """The other pairs that are too close to the best to pass over, and those that deserve a warning."""
    best, *others = pairs
    close = [
        pair for pair in others[:_MOST_RIVALS] if _is_close(pair, best) and not _describes(pair, best, top)
    ]
    if close and _is_plain_reading(pairs, close, named):
        return [], close
    return close, [pair for pair in others if _is_notable(pair, best) and not _describes(pair, best, top)]


def ids_behind(pairs: Sequence[Pair], top: Sequence[str]) -> Pair | None:
    """A pair of ids that tells apart people who are one in the best pair, which then holds their names."""
    names = pairs[0]
    people = [*names.source.values, *names.target.values]
    for pair in pairs[1:_MOST_RIVALS] if names.source.kind is Kind.NAME else ():
        ids = [*pair.source.values, *pair.target.values]
        if pair.is_named and pair.source.repeats and _describes(names, pair, top):
            known = {both for both in zip(people, ids, strict=True) if all(both)}
            if len({name for name, _ in known}) < len(known):
                return pair
    return None


def overlap(one: Column, other: Column) -> tuple[float, float]:
    """How far two columns draw on one population, from 0 to 1, and how often they are equal."""
    rows = [(a, b) for a, b in zip(one.values, other.values, strict=True) if a and b]
    apart = [(a, b) for a, b in rows if a != b]
    firsts, seconds = {a for a, _ in apart}, {b for _, b in apart}
    if mark := list_separator(one, other):
        seconds = {part for cell in seconds for part in parts_of(cell, mark)}
    return len(firsts & seconds) / max(1, len(firsts | seconds)), 1 - len(apart) / len(rows) if rows else 0.0


def list_separator(one: Column, other: Column) -> str | None:
    """The mark, if cells of `other` list several of the people in `one`. "Holt, Rena" is no list."""
    if one.kind not in (*WORDS, Kind.PHONE, Kind.NUMBER):
        return None
    text = "".join(other.counts)
    for mark in CONTACT_SEPARATORS:
        if mark in text and not any(mark in cell for cell in one.counts):
            lists = [parts_of(cell, mark) for cell in other.counts if mark in cell]
            singles = one.counts.keys() | other.counts.keys()
            if 2 * sum(not singles.isdisjoint(parts) for parts in lists) >= len(lists):
                return mark
    return None


def parts_of(cell: str, mark: str) -> list[str]:
    if cell[:1] + cell[-1:] == "[]":  # A list as Python or JSON prints it.
        cell = re.sub(r"""(?<!\w)['"]|['"](?!\w)""", "", cell[1:-1])
    return [part for piece in cell.split(mark) if (part := piece.strip())]


def _promise(column: Column) -> float:
    return _POINTS_FOR_KIND.get(column.kind, 0.0) + _PROMISE_OF_MANY_PEOPLE * _size_of_population(
        len(column.counts)
    )


def _size_of_population(people: int) -> float:
    return min(1.0, math.log(max(people, 1)) / math.log(_LARGE_POPULATION))


def are_small_numbers(*columns: Column) -> bool:
    return all(
        column.kind in (Kind.NUMBER, Kind.YEAR, Kind.AMOUNT)
        and (column.kind is not Kind.NUMBER or min(map(len, column.counts)) < 4)
        for column in columns
    )


def _by_values(one: Column, other: Column, shared: float, loops: float) -> float:
    points = min(_POINTS_FOR_KIND.get(column.kind, 0.0) for column in (one, other))
    points += _WORDS_BESIDE_NUMBERS * ((one.kind in WORDS) != (other.kind in WORDS) and not shared)
    points += _BLANKS * (1 - min(one.counts.total(), other.counts.total()) / len(one.cells))
    numbering = _NUMBERS_THE_ROWS * (one.is_running_number != other.is_running_number)
    evidence = (
        _SAME_SHAPES * sum(min(share, other.shapes.get(shape, 0)) for shape, share in one.shapes.items())
        + _MANY_PEOPLE * _size_of_population(len(one.counts.keys() | other.counts.keys()))
        + _FEW_LOOPS * min(1, loops / _SHARE_OF_FEW_LOOPS)
        + _MANY_LOOPS * max(0, loops - _SHARE_OF_MANY_LOOPS)
        + numbering
    )
    if are_small_numbers(one, other):
        weight = len(one.cells) / (len(one.cells) + _FEW_ROWS)
        evidence += _SHARED_SMALL_NUMBERS * shared
        return points + weight * evidence + (1 - weight) * _UNTESTED_SMALL_NUMBERS
    if shared:
        return points + evidence + _ONE_POPULATION + _SHARED_PEOPLE * shared
    points += evidence + numbering
    if one.kind is other.kind is Kind.PHONE:
        return points + _SUBJECTS_NUMBER * ((len(one.counts) == 1) != (len(other.counts) == 1))
    return points + _CATEGORY * (one.is_category or other.is_category)


def _is_row_id(column: Column, other: Column, shared: float) -> bool:
    """Such as a transaction's. Each person of a tree comes once too, but some are in both columns."""
    if column.repeats or len(column.counts) < _ROWS_THAT_SHOW_AN_ID or not other.repeats:
        return False
    if are_small_numbers(column):
        is_tree = other.counts.keys() <= column.counts.keys() | {"0", "1"}
        return column.only_rises and not (is_tree and (column.is_running_number or not other.is_category))
    return not shared and (column.kind in (Kind.NUMBER, Kind.CODE) or column.only_rises)


def _by_place(one: Column, other: Column) -> float:
    if {one.at, other.at} == {0, 1}:
        return _FIRST_TWO_COLUMNS
    return _SIDE_BY_SIDE if abs(one.at - other.at) == 1 else 0.0


def _by_headings(first: str, second: str) -> float:
    if not first or not second or first.isdecimal():
        return 0.0
    if (key_of(first), key_of(second)) in _END_KEYS or first_pair([first, second], END_PAIRS):
        return _KNOWN_PAIR_OF_HEADINGS
    if denies_people(first) or denies_people(second):
        return _HEADED_AS_SOMETHING_ELSE
    return _OPPOSED_HEADINGS * are_opposed(first, second) + _SIMILAR_HEADINGS * are_alike(first, second)


def _is_close(rival: Pair, best: Pair) -> bool:
    is_apart = not set(rival.ends) & set(best.ends)
    is_chance = rival.loops > _LOOPS_BY_CHANCE and best.loops < _LOOPS_OF_TRUE_ENDS
    is_serious = rival.is_one_population and not is_chance
    if best.is_named and is_serious:
        needed = _DOUBT_FROM_OTHER_COLUMNS if is_apart else _DOUBT_FROM_ONE_COLUMN
        needed += _DOUBT_FROM_SOMETHING_ELSE * (rival.by_headings < 0 and best.is_one_population)
        if rival.by_values - best.by_values > needed:  # The headings say one thing, and the values another.
            return True
        if is_apart and best.loops > _LOOPS_OF_TRUE_ENDS and not rival.loops and rival.by_headings >= 0:
            return True
    lead = best.points - rival.points
    if is_serious and is_apart and not best.is_named:
        return lead - best.by_place + rival.by_place < _LEAD_OVER_OTHER_COLUMNS
    return lead < (_CLEAR_LEAD if is_serious or set(best.ends) != {0, 1} else _LEAD_OF_THE_FIRST_TWO)


def _is_notable(rival: Pair, best: Pair) -> bool:
    """Two other columns that would be read as ties if they stood alone, or a pair that is nearly as good."""
    if rival.by_headings < 0:
        return False
    if set(rival.ends) & set(best.ends):
        is_near = rival.by_values > best.by_values - _WARNING_FOR_ONE_COLUMN
        return rival.is_one_population and is_near and not best.is_named
    kinds = {rival.source.kind, rival.target.kind}
    if rival.loops < _SHARE_OF_MANY_LOOPS and not are_small_numbers(rival.source, rival.target):
        if rival.is_named and kinds <= {*WORDS, Kind.PHONE}:
            return True
        if rival.shared > _SHARE_OF_A_SECOND_NETWORK and kinds.isdisjoint(NEVER_PEOPLE):
            return True
    return rival.is_one_population and rival.by_values > best.by_values - _WARNING_FOR_OTHER_COLUMNS


def _is_plain_reading(pairs: Sequence[Pair], close: Sequence[Pair], named: tuple[int, int] | None) -> bool:
    """Whether the values favour the best pair, and release 1 read it too, so that it may not be asked about.

    That took the named pair, or the first two columns or, if those shared no name, the two that shared most.
    """
    best = pairs[0]
    lead = best.by_values - max(pair.by_values for pair in close)
    if best.by_headings < 0:
        return False
    if set(best.ends) == set(named or (0, 1)):
        return lead >= 0
    if named or lead < _CLEAR_LEAD:
        return False
    shared = {frozenset(pair.ends): _names_in_both(pair) for pair in pairs}
    return not shared[frozenset((0, 1))] and _names_in_both(best) == max(shared.values()) > 0


def _names_in_both(pair: Pair) -> int:
    return sum(not is_number(cell) for cell in pair.source.counts.keys() & pair.target.counts.keys())


def _describes(pair: Pair, best: Pair, top: Sequence[str]) -> bool:
    """Whether the pair says something about each end of the best, such as their names or their towns."""
    if set(pair.ends) & set(best.ends):
        return False
    if top and max(*pair.ends, *best.ends) < len(top):
        stems = [words_of(top[at]) - {"id", "no", "number"} for at in best.ends]
        if all(stem and stem < words_of(top[at]) for stem, at in zip(stems, pair.ends, strict=True)):
            return best.by_values > 0
        if all(words_of(top[at]) & {"name", "label"} for at in pair.ends):
            return best.source.determines(pair.source) and best.target.determines(pair.target)
    people = [*best.source.values, *best.target.values]
    for described in ([*pair.source.values, *pair.target.values], [*pair.target.values, *pair.source.values]):
        facts = Counter(fact for fact in zip(people, described, strict=True) if all(fact))
        known = {person for person, _ in facts}
        if len(facts) == len(known) and facts.total() - len(facts) >= 2 and best.is_one_population:
            return True
    return False
