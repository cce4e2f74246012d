"""A network as columns of values: its attributes, its own figures, and those computed from its ties."""

import weakref
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tpd_core.analysis.measures import measured
from tpd_core.model.arrays import Floats, frozen
from tpd_core.model.attributes import (
    CAPABILITY,
    COMMUNITY,
    COMPUTED,
    COVERAGE,
    DETECTION,
    OWN_COLUMNS,
    STRENGTH,
    attribute_names,
    attribute_of_key,
    key_of_attribute,
    title_of,
    value_text,
)
from tpd_core.model.errors import InputError
from tpd_core.model.network import Attribute, Network, Person, Tie
from tpd_core.model.text import listed

BLANK = "(blank)"

# An attribute with so few numbers, each in repeated use, is taken to number groups, such as cells.
_MOST_NUMBERED_GROUPS = 10
# Past this, a float loses digits, and the number is an account's or a phone's rather than an amount.
_LARGEST_NUMBER = 2**53


@dataclass(frozen=True)
class Column:
    """One value a person or a tie, in the network's order. None is a blank.

    `note` says so if the values are only estimates.
    """

    key: str
    values: Sequence[Attribute | None]
    note: str = ""

    @property
    def title(self) -> str:
        return title_of(self.key)

    @property
    def is_chance(self) -> bool:
        return self.key in (COVERAGE, DETECTION)

    @cached_property
    def texts(self) -> tuple[str, ...]:
        return tuple(map(value_text, self.values))

    @cached_property
    def numbers(self) -> Floats | None:
        """The values, with NaN for a blank, if they are amounts."""
        if self.key == COMMUNITY or not all(map(_is_amount_or_blank, self.values)):
            return None
        numbers = np.array([None if value == "" else value for value in self.values], dtype=np.float64)
        numbers[np.isinf(numbers)] = np.nan
        return None if np.isnan(numbers).all() else frozen(numbers)

    @property
    def extent(self) -> tuple[float, float]:
        """The lowest and the highest of its `numbers`."""
        assert self.numbers is not None
        return float(np.nanmin(self.numbers)), float(np.nanmax(self.numbers))

    @cached_property
    def groups(self) -> dict[str, int]:
        """How many have each value. Numbers are in order, and text is commonest first. A blank comes last."""
        counts = Counter(self.texts).most_common()
        if self.numbers is not None:
            counts.sort(key=lambda group: float(group[0] or 0))
        return dict(sorted(counts, key=lambda group: not group[0]))

    @property
    def is_categorical(self) -> bool:
        if self.numbers is None:
            return True
        counts = [count for text, count in self.groups.items() if text]
        return self.key not in OWN_COLUMNS and len(counts) <= min(_MOST_NUMBERED_GROUPS, sum(counts) / 2)


class Columns:
    """A network's columns, each worked out when it is first asked for. Coverage needs a plan's."""

    def __init__(self, network: Network, coverage: Mapping[str, float] | None = None) -> None:
        self.network, self._coverage = network, coverage
        self._made = _columns_made_of(network)

    @cached_property
    def attributes(self) -> tuple[str, ...]:
        return tuple(map(key_of_attribute, attribute_names(self.network.people)))

    @cached_property
    def tie_attributes(self) -> tuple[str, ...]:
        return tuple(map(key_of_attribute, attribute_names(self.network.ties)))

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The people's columns that hold anything."""
        lacking = {COVERAGE: self._coverage is None, DETECTION: np.isnan(self.network.own_detection).all()}
        own = (key for key in (CAPABILITY, DETECTION, *COMPUTED) if not lacking.get(key))
        return (*self.attributes, *own) if self.network.people else ()

    @property
    def numeric_keys(self) -> list[str]:
        return [
            key for key in self.keys if key != COMMUNITY and (key in OWN_COLUMNS or self._has_numbers(key))
        ]

    @property
    def numeric_tie_keys(self) -> list[str]:
        return [key for key in self.tie_attributes if self.tie_column(key).numbers is not None]

    @property
    def categorical_keys(self) -> list[str]:
        return [*(key for key in self.attributes if self[key].is_categorical), COMMUNITY]

    def __getitem__(self, key: str) -> Column:
        if key == COVERAGE:
            return self._coverage_column
        if (key, False) not in self._made:
            self._made[key, False] = self._column(key)
        return self._made[key, False]

    def get(self, key: str) -> Column | None:
        return self[key] if key in self.keys else None

    def named(self, name: str) -> Column:
        """The column that someone means by `name`, whatever its case."""
        wanted = name.strip().casefold()
        alike = (key for key in self.keys if wanted in (key.casefold(), title_of(key).casefold()))
        key = name if name in self.keys else next(alike, None)
        if key is None:
            raise InputError(f"There is no column {name!r}. Choose from: {listed(self.keys, 20)}.")
        return self[key]

    def of_ties(self, key: str) -> Column | None:
        return self.tie_column(key) if key == STRENGTH or (key and key in self.tie_attributes) else None

    def tie_column(self, key: str) -> Column:
        if (key, True) not in self._made:
            network = self.network
            made = (
                Column(key, network.strengths.tolist())
                if key == STRENGTH
                else attribute_column(network.ties, key)
            )
            self._made[key, True] = made
        return self._made[key, True]

    @cached_property
    def _coverage_column(self) -> Column:
        return Column(COVERAGE, [(self._coverage or {}).get(person) for person in self.network.ids])

    def _has_numbers(self, key: str) -> bool:
        return self[key].numbers is not None

    def _column(self, key: str) -> Column:
        network = self.network
        if key == CAPABILITY:
            return Column(key, network.capabilities.tolist())
        if key == DETECTION:
            return Column(key, [person.detection for person in network.people])
        if key in COMPUTED:
            return Column(key, *measured(network, key))
        return attribute_column(network.people, key)


def attribute_column(holders: Sequence[Person | Tie], key: str) -> Column:
    name = attribute_of_key(key)
    return Column(key, [holder.attributes.get(name) for holder in holders])


def _is_amount_or_blank(value: Attribute | None) -> bool:
    if isinstance(value, float):
        return not _LARGEST_NUMBER < abs(value) < np.inf
    return value in (None, "") or (type(value) is int and abs(value) <= _LARGEST_NUMBER)


# A page asks for the same columns many times a run. They are kept, by key and whether they are of
# ties, for as long as their network is. It goes by identity, as hashing one would take as long again.
_made_by_network: dict[int, dict[tuple[str, bool], Column]] = {}


def _columns_made_of(network: Network) -> dict[tuple[str, bool], Column]:
    if id(network) not in _made_by_network:
        weakref.finalize(network, _made_by_network.pop, id(network), None)
    return _made_by_network.setdefault(id(network), {})
