"""A network as columns of values: its attributes, its own figures, and those computed from its ties."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tpd_core.analysis.measures import measured
from tpd_core.arrays import Floats
from tpd_core.attributes import (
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
from tpd_core.errors import InputError
from tpd_core.network import Attribute, Network, Person, Tie
from tpd_core.text import listed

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
        filled = [value if text else None for value, text in zip(self.values, self.texts, strict=True)]
        present = [value for value in filled if value is not None]
        if self.key == COMMUNITY or not present or not all(map(_is_amount, present)):
            return None
        return np.array(filled, dtype=np.float64)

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
        self._made: dict[str, Column] = {}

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
        ties = self.network.ties
        return [key for key in self.tie_attributes if attribute_column(ties, key).numbers is not None]

    @property
    def categorical_keys(self) -> list[str]:
        return [*(key for key in self.attributes if self[key].is_categorical), COMMUNITY]

    def __getitem__(self, key: str) -> Column:
        if key not in self._made:
            self._made[key] = self._column(key)
        return self._made[key]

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
        if key == STRENGTH:
            return Column(key, self.network.strengths.tolist())
        return attribute_column(self.network.ties, key) if key and key in self.tie_attributes else None

    def _has_numbers(self, key: str) -> bool:
        return self[key].numbers is not None

    def _column(self, key: str) -> Column:
        network = self.network
        if key == CAPABILITY:
            return Column(key, network.capabilities.tolist())
        if key == DETECTION:
            return Column(key, [person.detection for person in network.people])
        if key == COVERAGE:
            return Column(key, [(self._coverage or {}).get(person) for person in network.ids])
        if key in COMPUTED:
            return Column(key, *measured(network, key))
        return attribute_column(network.people, key)


def attribute_column(holders: Sequence[Person | Tie], key: str) -> Column:
    name = attribute_of_key(key)
    return Column(key, [holder.attributes.get(name) for holder in holders])


def _is_amount(value: Attribute) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= _LARGEST_NUMBER
