"""A colour for each person or tie, with the key that explains it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tpd_core.analysis.columns import BLANK, Column
from tpd_core.model.attributes import COVERAGE
from tpd_core.model.text import and_more
from tpd_core.report import colours
from tpd_core.report.colours import Theme
from tpd_core.report.words import numbers

IN_NO_CASELOAD = "In no caseload"


class Swatch(NamedTuple):
    """Without a colour, it is a remark among the swatches."""

    label: str
    colour: str


@dataclass(frozen=True)
class Key:
    """What colours mean: a ramp from `low` to `high`, swatches, or both."""

    title: str = ""
    swatches: tuple[Swatch, ...] = ()
    ramp: tuple[str, ...] = ()
    low: str = ""
    high: str = ""


class Colouring(NamedTuple):
    fills: Sequence[str]
    key: Key


def number_text(column: Column, number: float) -> str:
    if column.is_chance:
        return numbers.percent(number)
    return f"{number:.0f}" if abs(number) >= 100 else f"{number:.3g}"


def by_column(column: Column, ramp: Sequence[str], blank: str, top_coverage: float = 1.0) -> Colouring:
    if column.numbers is None or column.is_categorical:
        return _by_group(column, blank)
    low, high = column.extent
    remark = " (estimated)" if column.note else ""
    if column.key == COVERAGE:
        low, high, remark = 0.0, top_coverage, " (the highest)" if top_coverage < 1 else ""
    shades = colours.shades(np.nan_to_num((column.numbers - low) / (high - low or 1)), ramp)
    fills = [shade if text else blank for shade, text in zip(shades, column.texts, strict=True)]
    blanks = (Swatch(BLANK, blank),) if "" in column.texts else ()
    ends = number_text(column, low), number_text(column, high) + remark
    return Colouring(fills, Key(column.title, blanks, tuple(ramp), *ends))


def by_team(
    ids: Sequence[str], colour_of: Mapping[str, str], names: Sequence[str], theme: Theme
) -> Colouring:
    """Past the palette's end colours repeat, and the key says so."""
    most = len(colours.TEAMS)
    swatches = [Swatch(name, colours.team_colour(number)) for number, name in enumerate(names[:most])]
    if more := and_more(len(names), most):
        swatches.append(Swatch(f"{more}, in the same colours", ""))
    if len(colour_of) < len(ids):
        swatches.append(Swatch(IN_NO_CASELOAD, theme.paper))
    return Colouring([colour_of.get(person, theme.paper) for person in ids], Key(swatches=tuple(swatches)))


def by_marks(ids: Sequence[str], marked: Mapping[str, Sequence[str]], theme: Theme) -> Colouring:
    """Each group has the colour of its place, and someone in several has the first one's."""
    palette = dict(zip(marked, colours.GROUPS, strict=False))
    colour_of = {person: palette[label] for label in reversed(palette) for person in marked[label]}
    fills = [colour_of.get(person, theme.faded) for person in ids]
    return Colouring(
        fills, Key(swatches=tuple(Swatch(*pair) for pair in palette.items() if pair[1] in fills))
    )


def _by_group(column: Column, blank: str) -> Colouring:
    """The commonest values get a colour each, and the rest share the last, which is grey."""
    values, palette = [text for text in column.groups if text], colours.GROUPS
    named = values if len(values) <= len(palette) else values[: len(palette) - 1]
    colour_of = dict(zip(named, palette, strict=False))
    swatches = [Swatch(*pair) for pair in colour_of.items()]
    if len(named) < len(values):
        swatches.append(Swatch(f"{len(values) - len(named):,} others", palette[-1]))
    if "" in column.groups:
        swatches.append(Swatch(BLANK, blank))
    fills = [colour_of.get(text, palette[-1]) if text else blank for text in column.texts]
    return Colouring(fills, Key(column.title, tuple(swatches)))
