"""The dashboard's Plotly charts, made straight from results."""

from collections.abc import Iterable

import plotly.graph_objects as go

from tpd_core.analysis.comparison import Comparison
from tpd_core.analysis.detection import DetectionPoint
from tpd_core.analysis.sensitivity import Sensitivity
from tpd_core.analysis.sweep import SweepPoint, shown_baselines
from tpd_core.model.case import Case, Schedule
from tpd_core.model.checks import Item, check_kind, checked_count, checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.solution import Solution
from tpd_core.report.charts import contents, plotly_figures
from tpd_core.report.tasking import tasking_with_warning


def comparison_figure(comparison: Comparison) -> go.Figure:
    """Chart the worst-case damage of the plan and of each baseline.

    Parameters:
        comparison: As `compare` makes it.

    Returns:
        One bar a strategy, least damage first.

    >>> from tpd_core import Game, compare, comparison_figure, read_network, solve
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> comparison_figure(compare(solution, ["DCP"])).layout.yaxis.ticktext
    ('This plan', 'Always watch the best connected (DCP)')
    """
    check_kind(comparison, Comparison, "What is charted")
    return plotly_figures.noted_bar_figure(
        contents.comparison_bars(comparison.ranking, with_abbreviations=True)
    )


def resources_figure(solution: Solution, points: Iterable[SweepPoint]) -> go.Figure:
    """Chart damage against resources.

    Parameters:
        solution: The one that was swept. Its resources are marked.
        points: As `sweep_resources` gives them.

    Returns:
        The plan's curve between its bounds, and those of the familiar baselines that were swept.

    >>> from tpd_core import Game, read_network, resources_figure, solve, sweep_resources
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> resources_figure(solution, sweep_resources(solution, [2, 3, 4])).data[1].x
    (2, 3, 4)
    """
    points = _checked_sweep(solution, points)
    shown = [name for name in shown_baselines(solution.game) if all(name in p.baselines for p in points)]
    return plotly_figures.curve_figure(contents.resource_curves(points, solution.game.list_size, shown))


def coverage_figure(solution: Solution, points: Iterable[SweepPoint], most: int = 30) -> go.Figure:
    """Chart who gains coverage as resources grow.

    Parameters:
        solution: The one that was swept.
        points: As `sweep_resources` gives them.
        most: How many people to show, of those whom the solution watches most.

    Returns:
        A heat map with a row a person, and a column a level.

    >>> from tpd_core import Game, coverage_figure, read_network, solve, sweep_resources
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> len(coverage_figure(solution, sweep_resources(solution, [3, 4]), most=5).data[0].z)
    5
    """
    points, most = _checked_sweep(solution, points), checked_count(most, "The most people to show", least=1)
    network, coverage = solution.game.network, solution.plan.coverage
    people = sorted(network.ids, key=lambda person: -coverage[person])[:most]
    return plotly_figures.coverage_heat_map(points, network.labels, people, dark=False)


def detection_figure(solution: Solution, points: Iterable[DetectionPoint]) -> go.Figure:
    """Chart damage against the detection chance.

    Parameters:
        solution: The one that was swept. Its chance is marked.
        points: As `sweep_detection` gives them.

    Returns:
        The curve of the plan made for each chance, and that of the plan that assumes certainty.

    >>> from tpd_core import Game, detection_figure, read_network, solve, sweep_detection
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> detection_figure(solution, sweep_detection(solution, [1, 0.9])).data[1].x
    (90.0, 100.0)
    """
    points = _checked_points(solution, points, DetectionPoint, "sweep_detection")
    return plotly_figures.detection_curve_figure(contents.detection_curves(points, solution.game.detection))


def sensitivity_figure(sensitivity: Sensitivity) -> go.Figure:
    """Chart how damage spreads if the capabilities were misjudged, or ties not seen.

    Parameters:
        sensitivity: As `vary_estimates` finds it.

    Returns:
        One box a strategy, with a dot a draw.

    >>> from tpd_core import Game, read_network, sensitivity_figure, solve, vary_estimates
    >>> solution = solve(Game(read_network("krebs19").network, resources=3))
    >>> len(sensitivity_figure(vary_estimates(solution, draws=3)).data[0].x)
    3
    """
    check_kind(sensitivity, Sensitivity, "What is charted")
    return plotly_figures.spread_figure(sensitivity.damages, sensitivity.exact)


def schedule_figure(schedule: Schedule, network: Network | Case | None = None) -> go.Figure:
    """Chart who is watched when.

    Parameters:
        schedule: As `draw_schedule` makes it.
        network: The case, or only its network, for people's names. Without it, they go by their ids.
            Anyone who has left it, or whom the case says cannot be watched, is left out with a warning.

    Returns:
        A grid with a row for each person who is ever watched, and a column a period.

    >>> from datetime import date
    >>> from tpd_core import Plan, draw_schedule, schedule_figure
    >>> schedule_figure(draw_schedule(Plan(["a"], [[True]], [1.0]), 2, date(2030, 1, 1))).data[0].x
    ('1 Jan', '2 Jan')
    """
    check_kind(schedule, Schedule, "What is charted")
    tasking = tasking_with_warning(schedule, network)
    return plotly_figures.grid_figure(contents.grid_of(tasking.watched, tasking.labels))


def _checked_points(solution: Solution, points: Iterable[Item], kind: type, maker: str) -> tuple[Item, ...]:
    check_kind(solution, Solution, "What was swept")
    points = checked_items(points, "A sweep's points")
    if not points:
        raise InputError(f"The sweep has no points. To use a sweep twice, keep it: list({maker}(...)).")
    for point in points:
        check_kind(point, kind, "Each of a sweep's points")
    return points


def _checked_sweep(solution: Solution, points: Iterable[SweepPoint]) -> tuple[SweepPoint, ...]:
    points = _checked_points(solution, points, SweepPoint, "sweep_resources")
    for point in points:
        if point.coverage.keys() != solution.game.network.index.keys():
            raise InputError("The sweep is of another network than the solution.")
    return points
