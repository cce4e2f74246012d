"""Which two columns hold the ends of the ties.

Every pair of columns gets points for its values, its headings and its place. The two ends are of one kind,
draw on one population, and are seldom equal in a row. Points rank the pairs, and tell when two are close.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from tpd_core.formats.headings import END_PAIRS, LOOSE_END_PAIRS, first_pair, key_of
from tpd_core.formats.tables.columns.heading_words import are_alike, are_opposed, denies_people, words_of
from tpd_core.formats.tables.columns.kinds import WORDS, Column, Kind
from tpd_core.formats.values import is_number

CONTACT_SEPARATORS = ";|,\n/"
NEVER_PEOPLE = (Kind.DATE, Kind.TIME, Kind.DURATION, Kind.FLAG)

_POINTS_FOR_KIND = {Kind.PHONE: 4.0, Kind.NAME: 3.0, Kind.CODE: 2.0, Kind.NUMBER: 1.5, Kind.AMOUNT: -1.0}
_POINTS_FOR_KIND |= dict.fromkeys(NEVER_PEOPLE, -6.0) | {Kind.EMPTY: -9.0}
_NAMED_AS_THE_ENDS, _KNOWN_PAIR_OF_HEADINGS, _HEADED_AS_SOMETHING_ELSE = 5.0, 3.5, -3.0
_OPPOSED_HEADINGS, _SIMILAR_HEADINGS = 2.5, 0.5
_FIRST_TWO_COLUMNS, _SIDE_BY_SIDE = 1.2, 0.2
# The most that values can gain or lose by each of these.
_SAME_SHAPES, _MANY_PEOPLE, _BLANKS = 1.5, 1.5, -1.5
_ONE_POPULATION, _SHARED_SMALL_NUMBERS = 2.0, 3.5
_SUBJECTS_NUMBER, _CATEGORY = 1.5, -1.5
# Among so few rows, small numbers count half for what they show, and half for this.
_FEW_ROWS, _UNTESTED_SMALL_NUMBERS = 6, 3.0
_CLEAR_LEAD = 0.7
_MOST_CANDIDATES = 16
_LARGE_POPULATION = 30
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
        return self.by_headings >= 2

    @property
    def is_one_population(self) -> bool:
        """Small numbers meet by chance, so it takes more of them."""
        return self.shared > (0.4 if _are_small_numbers(self.source, self.target) else 0)


def ranked_pairs(columns: Sequence[Column], top: Sequence[str], named: tuple[int, int] | None) -> list[Pair]:
    """The likeliest first. `top` is empty without headings, and `named` is the pair that they name."""
    titles = {column.at: top[column.at] if column.at < len(top) else "" for column in columns}
    kept = {column.at for column in sorted(columns, key=_promise, reverse=True)[:_MOST_CANDIDATES]}
    kept |= {0, 1, *(named or ())}
    pairs = []
    for one, other in combinations([column for column in columns if column.at in kept], 2):
        if (other.at, one.at) == named or (
            (one.at, other.at) != named and are_opposed(titles[other.at], titles[one.at])
        ):
            one, other = other, one
        shared, loops = overlap(one, other)
        is_named = (one.at, other.at) == named
        by_headings = _NAMED_AS_THE_ENDS if is_named else _by_headings(titles[one.at], titles[other.at])
        by_values = _by_values(one, other, shared, loops)
        pairs.append(Pair(one, other, shared, loops, by_values, by_headings, _by_place(one, other)))
    return sorted(pairs, key=lambda pair: -pair.points)


def rivals_of(
    pairs: Sequence[Pair], top: Sequence[str], named: tuple[int, int] | None
) -> tuple[list[Pair], list[Pair]]:
    """The other pairs that are too close to the best to pass over, and those that deserve a warning."""
    best, *others = pairs
    others = [pair for pair in others[:12] if not _describes(pair, best, top)]
    close = [pair for pair in others if _is_close(pair, best)]
    if close and _is_plain_reading(pairs, close, named):
        return [], close
    notable = [
        pair
        for pair in others
        if pair.is_one_population
        and pair.by_values > best.by_values - (0.25 if set(pair.ends) & set(best.ends) else 1.5)
        and pair.by_headings >= 0
        and not (best.is_named and set(pair.ends) & set(best.ends))
    ]
    return close, notable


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
    return _POINTS_FOR_KIND.get(column.kind, 0.0) + 2 * _size_of_population(len(column.counts))


def _size_of_population(people: int) -> float:
    return min(1.0, math.log(max(people, 1)) / math.log(_LARGE_POPULATION))


def _are_small_numbers(*columns: Column) -> bool:
    return all(
        column.kind in (Kind.NUMBER, Kind.YEAR, Kind.AMOUNT)
        and (column.kind is not Kind.NUMBER or min(map(len, column.counts)) < 4)
        for column in columns
    )


def _by_values(one: Column, other: Column, shared: float, loops: float) -> float:
    points = min(_POINTS_FOR_KIND.get(column.kind, 0.0) for column in (one, other))
    points -= (one.kind in WORDS) != (other.kind in WORDS) and not shared
    likeness = _SAME_SHAPES * sum(
        min(share, other.shapes.get(shape, 0)) for shape, share in one.shapes.items()
    )
    population = _MANY_PEOPLE * _size_of_population(len(one.counts.keys() | other.counts.keys()))
    equality = _cost_of_loops(loops)
    blanks = _BLANKS * (1 - min(one.counts.total(), other.counts.total()) / len(one.cells))
    counts_rows = one.is_running_number != other.is_running_number
    if _are_small_numbers(one, other):
        weight = len(one.cells) / (len(one.cells) + _FEW_ROWS)
        evidence = likeness + _SHARED_SMALL_NUMBERS * shared + population - equality - counts_rows
        return points + weight * evidence + (1 - weight) * _UNTESTED_SMALL_NUMBERS + blanks
    points += likeness + population - equality + blanks
    if shared:
        return points + _ONE_POPULATION + shared - counts_rows
    # The subject's own number fills a whole column of their records.
    if one.kind is other.kind is Kind.PHONE:
        return (
            points + _SUBJECTS_NUMBER * ((len(one.counts) == 1) != (len(other.counts) == 1)) - 2 * counts_rows
        )
    return points + _CATEGORY * (one.is_category or other.is_category) - 2 * counts_rows


def _cost_of_loops(share: float) -> float:
    """A few calls to oneself cost little. Past a tenth of the rows, the columns are likelier to be towers."""
    return min(0.7, 14 * share) + 6 * max(0, share - 0.1)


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
    # Columns that are drawn independently are equal by chance, and the two ends of a tie are not.
    is_serious = rival.is_one_population and not (rival.loops > 0.08 and best.loops < 0.02)
    if best.is_named and is_serious:
        needed = (-0.25 if is_apart else 1.5) + 3 * (rival.by_headings < 0 and best.is_one_population)
        if rival.by_values - best.by_values > needed:  # The headings say one thing, and the values another.
            return True
        if is_apart and best.loops > 0.02 and not rival.loops and rival.by_headings >= 0:
            return True
    lead = best.points - rival.points
    if is_serious and is_apart and not best.is_named:
        return lead - best.by_place + rival.by_place < 2.5
    return lead < (_CLEAR_LEAD if is_serious or set(best.ends) != {0, 1} else 0.2)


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
    people = [*best.source.values, *best.target.values]
    for described in ([*pair.source.values, *pair.target.values], [*pair.target.values, *pair.source.values]):
        facts = Counter(fact for fact in zip(people, described, strict=True) if all(fact))
        known = {person for person, _ in facts}
        if len(facts) == len(known) and facts.total() - len(facts) >= 2 and best.is_one_population:
            return True
    return False
