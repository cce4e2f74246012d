"""What a view makes of a network: who is shown, in what colour and size, and who is labelled first.

The dashboard's graph and the exported pictures both draw from this, and add only the geometry.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tpd_core.analysis.columns import Column, Columns
from tpd_core.analysis.filtering import shown_by
from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.model.attributes import CAPABILITY, COVERAGE, STRENGTH
from tpd_core.model.network import Network
from tpd_core.model.view import View
from tpd_core.report import colours
from tpd_core.report.colours import Theme
from tpd_core.report.drawing.colouring import (
    Colouring,
    Key,
    Swatch,
    by_column,
    by_marks,
    by_team,
    number_text,
)

MOST_TIES = 6000
# Among more people than this, dots are too small for their colour alone to show coverage.
_CROWD = 80
_ROOMY = 50  # people; up to this, nobody is enlarged
_SMALLEST, _USUAL, _LARGEST = 0.45, 0.7, 3.2
_THINNEST, _WIDEST = 0.6, 4.0
_SIZE_REMARKS = {CAPABILITY: "Larger: more capable", COVERAGE: "Larger: more watched"}


@dataclass(frozen=True)
class Styling:
    """A plot's colours come first, then marks, then the teams', then the view's, and then those of coverage.

    Unless `shows_plan`, coverage is used only where the view asks for it. Pictures that are to be
    compared need one `top_coverage`, which is where its scale ends.
    """

    network: Network
    view: View = field(default_factory=View)
    coverage: Mapping[str, float] | None = None
    shows_plan: bool = True
    plot: tuple[str, ...] = ()
    team_colours: Mapping[str, str] | None = None  # by id
    team_names: tuple[str, ...] = ()  # for the key
    top_coverage: float | None = None
    marked: Mapping[str, Sequence[str]] = field(default_factory=dict)  # ids, by what the key calls them

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.network, self.coverage)

    @cached_property
    def in_plot(self) -> Flags:
        return np.isin(np.arange(len(self.network)), self.network.positions_of(self.plot))

    @cached_property
    def in_view(self) -> Flags:
        return shown_by(self.view, self.columns)

    @cached_property
    def shown(self) -> Flags:
        """A plot is always shown whole."""
        return self.in_view | self.in_plot

    @cached_property
    def colour_column(self) -> Column | None:
        return self.columns.get(self.view.colour_by) or self._plan_column

    @cached_property
    def size_column(self) -> Column:
        chosen = self.columns.get(self.view.size_by)
        if chosen is not None and chosen.numbers is not None:
            return chosen
        colour_is_enough = self.colour_column is self._plan_column and len(self.network) <= _CROWD
        if self._plan_column is None or self.plot or colour_is_enough:
            return self.columns[CAPABILITY]
        return self._plan_column

    @cached_property
    def sizes(self) -> Floats:
        """Each radius, as a multiple of the room that a person has. Above a floor, area follows the value.

        In a crowd, the few who lead, and plotters, take the room that the many do not need.
        """
        shares, most = self._size_shares, np.clip(np.sqrt(len(self.network) / _ROOMY), 1, _LARGEST)
        sizes = np.full(len(self.network), _USUAL)
        if shares is not None:
            growth = np.clip(0.8 / np.sqrt(max(shares.mean(), 1e-9)), 1, most)
            sizes = np.maximum(_SMALLEST, growth * np.sqrt(shares))
        return np.maximum(sizes, _USUAL * np.sqrt(most) * self.in_plot) if most > 1 else sizes

    @cached_property
    def order(self) -> Ints:
        """Everyone in the order of labelling: plotters, the focus, the marked, the watched, the largest."""
        watched = self._plan_column.numbers if self._plan_column else None
        is_focus = np.arange(len(self.network)) == self.network.index.get(self.view.focus)
        ranks = [self.network.degrees, self.sizes, *([] if watched is None else [watched])]
        marked = [p for ids in self.marked.values() for p in ids if p in self.network.index]
        is_marked = np.isin(np.arange(len(self.network)), self.network.positions_of(marked))
        return np.lexsort(-np.array([*ranks, is_marked, is_focus, self.in_plot], dtype=float))

    @cached_property
    def drawn_ties(self) -> Ints:
        """The positions of all ties or, past what a picture can hold, of an even sample of those shown."""
        if len(self.network.ties) <= MOST_TIES:
            return np.arange(len(self.network.ties))
        among_shown = np.flatnonzero(self._ties_shown)
        return among_shown[:: 1 + len(among_shown) // MOST_TIES]

    @cached_property
    def tie_widths(self) -> Floats:
        """In pixels, for every tie."""
        shares = _shares(self._width_column)
        if shares is None:
            return np.ones(len(self.network.ties))
        widths: Floats = (_THINNEST + (_WIDEST - _THINNEST) * shares).round(1)
        return widths

    def people_colours(self, theme: Theme) -> Colouring:
        if self.plot:
            fills = [colours.PLOT if inside else theme.faded for inside in self.in_plot]
            return Colouring(fills, Key(swatches=(Swatch("In the plot", colours.PLOT),)))
        if any(self.marked.values()):
            return by_marks(self.network.ids, self.marked, theme)
        if self.team_colours is not None:
            return by_team(self.network.ids, self.team_colours, self.team_names, theme)
        if self.colour_column is None:
            return Colouring([theme.plain] * len(self.network), Key())
        return by_column(self.colour_column, theme.ramp, theme.paper, self._top)

    def tie_colours(self, theme: Theme) -> Colouring | None:
        """None if they are all the theme's."""
        column = None if self.plot else self.columns.of_ties(self.view.colour_ties_by)
        if column is None:
            return None
        # A thin line in the ramp's faintest colour could not be seen.
        fills, key = by_column(column, theme.ramp[1:], theme.tie)
        return Colouring(fills, replace(key, title=f"Ties by {key.title}"))

    @cached_property
    def remarks(self) -> list[str]:
        """What sizes and widths mean, and whether ties are left out."""
        remarks, size, width = [], self.size_column, self._width_column
        if self._size_shares is not None:
            remarks.append(_SIZE_REMARKS.get(size.key) or f"Size: {_span(size)}")
        if len(self.network.ties) and np.ptp(self.tie_widths):
            remarks.append("Thicker: stronger" if width.key == STRENGTH else f"Width: {_span(width)}")
        if len(self.drawn_ties) < (count := self._ties_shown.sum()):
            remarks.append(f"{len(self.drawn_ties):,} of {count:,} ties drawn")
        return remarks

    @cached_property
    def _plan_column(self) -> Column | None:
        return self.columns.get(COVERAGE) if self.shows_plan else None

    @cached_property
    def _size_shares(self) -> Floats | None:
        return _shares(self.size_column, self._top if self.size_column.key == COVERAGE else None)

    @cached_property
    def _width_column(self) -> Column:
        chosen = self.columns.of_ties(self.view.size_ties_by)
        is_usable = chosen is not None and chosen.numbers is not None
        return chosen if chosen and is_usable else self.columns.tie_column(STRENGTH)

    @cached_property
    def _ties_shown(self) -> Flags:
        return np.asarray(self.shown[self.network.tie_ends].all(axis=1))

    @cached_property
    def _top(self) -> float:
        return self.top_coverage or colours.top_coverage(self.coverage or {})


def _shares(column: Column, top: float | None = None) -> Floats | None:
    """Each value's place from 0 to 1, with 0 for a blank. None if nothing tells them apart."""
    if column.numbers is None:
        return None
    low, high = column.extent[0], top or column.extent[1]
    if low == high:
        return None
    if column.key in (CAPABILITY, COVERAGE):  # Twice as much should look it. A year has no such zero.
        low = 0
    shares: Floats = np.nan_to_num((column.numbers - low) / (high - low))
    return shares


def _span(column: Column) -> str:
    low, high = (number_text(column, end) for end in column.extent)
    return f"{column.title}, {low} to {high}" + (" (estimated)" if column.note else "")
