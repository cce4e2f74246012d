"""What each chart shows, apart from how it is drawn: by Plotly, as SVG, or natively in a deck."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tpd_core.analysis.comparison import OPTIMAL, Strategy
from tpd_core.analysis.detection import DetectionPoint
from tpd_core.analysis.scenario import Bounded, is_exact
from tpd_core.analysis.schedule import schedule_grid
from tpd_core.analysis.sweep import SHOWN_BASELINES, SweepPoint
from tpd_core.baselines import BASELINES
from tpd_core.model.case import Schedule
from tpd_core.report import colours, rivals
from tpd_core.report.words import numbers, proofs

PLAN_LABEL = "This plan"
OTHER_PLOTS_LABEL = "This plan, for plots that can be watched"
FOR_EACH_CHANCE_LABEL = "The plan made for each chance"
CERTAIN_LABEL = "The plan that assumes certainty"


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str
    colour: str


@dataclass(frozen=True)
class Bars:
    """Whatever draws the bars must give the `note` with them, as it qualifies their figures."""

    bars: tuple[Bar, ...]
    note: str = ""


@dataclass(frozen=True)
class Series:
    label: str
    values: tuple[float, ...]
    colour: str
    texts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Curves:
    """Damage against resources, or against the detection chance.

    The plan's series is first, and has a band between its bounds.
    Unless `has_upper_bounds`, they are too loose to draw, and `upper` is the plan's own line.
    """

    levels: tuple[float, ...]
    series: tuple[Series, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    current: float
    has_upper_bounds: bool = True

    @property
    def damage_axis(self) -> str:
        measure = proofs.DAMAGE_LABEL if self.has_upper_bounds else proofs.FOUND_LABEL
        return measure + (" (log scale)" if self.logarithmic else "")

    @property
    def band_label(self) -> str:
        return proofs.BAND_BETWEEN_BOUNDS if self.has_upper_bounds else proofs.BAND_TO_LOWER_BOUND

    @property
    def logarithmic(self) -> bool:
        """Baselines can be many times worse than the plan, but a log scale cannot show 0."""
        values = [value for series in self.series for value in series.values] + list(self.lower)
        return min(values) > 0 and max(values) > 8 * min(values)


@dataclass(frozen=True)
class Grid:
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[bool, ...]], ...]


def comparison_bars(strategies: Sequence[Strategy], with_abbreviations: bool = False) -> Bars:
    bars = []
    for strategy in strategies:
        label = strategy.label if with_abbreviations else rivals.plain_label(strategy.label)
        colour = colours.PLAN if strategy.name == OPTIMAL else colours.BASELINE
        colour = colour if strategy.name in (OPTIMAL, *BASELINES) else colours.SERIES[0]
        bars.append(Bar(label, strategy.evaluation.damage, rivals.plain_figure(strategy), colour))
    return Bars(tuple(bars), rivals.caveats(strategies))


def resource_curves(
    points: Sequence[SweepPoint], current: int, baselines: Sequence[str] = SHOWN_BASELINES
) -> Curves:
    """A baseline is drawn once every point has it."""
    points = sorted(points, key=lambda point: point.resources)
    series = [_plan_series(PLAN_LABEL, colours.PLAN, points)]
    if any(point.bottleneck for point in points):
        # A plan from an older case file has only the whole game's figures, which are no lower.
        others: list[Bounded] = [point.other_plots or point for point in points]
        series.append(_plan_series(OTHER_PLOTS_LABEL, colours.OTHER_PLOTS, others))
    for name in (name for name in baselines if all(name in point.baselines for point in points)):
        damages = [(point.baselines[name], name not in point.cut_short) for point in points]
        label = rivals.plain_label(BASELINES[name].label)
        series.append(_series(label, colours.SERIES[SHOWN_BASELINES.index(name)], damages))
    return _curves([point.resources for point in points], series, points, current)


def detection_curves(points: Sequence[DetectionPoint], current: float) -> Curves:
    """The levels are percentages."""
    points = sorted(points, key=lambda point: point.detection)
    blind = [(point.assuming_certainty, point.assuming_certainty_exact) for point in points]
    series = [
        _plan_series(FOR_EACH_CHANCE_LABEL, colours.PLAN, points),
        _series(CERTAIN_LABEL, colours.PLOT, blind),
    ]
    return _curves([round(100 * point.detection, 8) for point in points], series, points, 100 * current)


def _curves(
    levels: Sequence[float], series: Sequence[Series], points: Sequence[Bounded], current: float
) -> Curves:
    has_upper_bounds = all(is_exact(point) or proofs.is_upper_bound_telling(point) for point in points)
    return Curves(
        tuple(levels),
        tuple(series),
        tuple(point.lower_bound for point in points),
        tuple(point.upper_bound if has_upper_bounds else point.damage for point in points),
        current,
        has_upper_bounds,
    )


def _plan_series(label: str, colour: str, points: Sequence[Bounded]) -> Series:
    return Series(
        label, tuple(point.damage for point in points), colour, tuple(map(numbers.worst_case, points))
    )


def _series(label: str, colour: str, damages: Sequence[tuple[float, bool]]) -> Series:
    """A line through damages, each given with whether it is exact."""
    texts = tuple(numbers.found(damage, exact) for damage, exact in damages)
    return Series(label, tuple(damage for damage, _ in damages), colour, texts)


def grid_of(schedule: Schedule, labels: Mapping[str, str]) -> Grid:
    dates = schedule.dates
    years = " %Y" if (dates[-1] - dates[0]).days > 360 else ""
    rows = ((labels.get(person, person), tuple(row)) for person, row in schedule_grid(schedule).items())
    return Grid(tuple(f"{date.day} {date:%b{years}}" for date in dates), tuple(rows))
