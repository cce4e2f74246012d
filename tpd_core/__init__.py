"""TPD: plan whom to monitor in a covert network. `__all__` is the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from tpd_core.analysis.schedule import draw_schedule
from tpd_core.formats import (
    AmbiguousFile,
    Choice,
    Imported,
    ImportReport,
    LogSummary,
    ReadOptions,
    Upload,
    export_network,
    from_networkx,
    open_case,
    read_network,
    save_case,
    to_networkx,
)
from tpd_core.generators import random_network
from tpd_core.model.case import BriefingSettings, Case, Schedule, Settings
from tpd_core.model.errors import InputError, SolverError, TPDError
from tpd_core.model.game import Game
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.plans.base import BasePlan, Caseload, WatchList
from tpd_core.model.plans.caseloads import CaseloadPlan
from tpd_core.model.plans.lists import Plan
from tpd_core.model.plots import MixedPlot, Plot
from tpd_core.model.solution import Bounds, Evaluation, Solution, SolveOptions
from tpd_core.model.teams import Teams
from tpd_core.model.view import Filter, View
from tpd_core.solvers import evaluate, solve
from tpd_core.solvers.monitor import CancelSignal, Progress
from tpd_core.version import __version__ as __version__

if TYPE_CHECKING:
    from tpd_core.analysis.comparison import Comparison, Strategy, compare
    from tpd_core.analysis.detection import DetectionPoint, sweep_detection
    from tpd_core.analysis.groups import GroupCoverage, coverage_by_group
    from tpd_core.analysis.rules import Rule, apply_rule
    from tpd_core.analysis.scenario import Bounded, Change
    from tpd_core.analysis.sensitivity import Sensitivity, vary_estimates
    from tpd_core.analysis.sweep import SweepPoint, sweep_resources
    from tpd_core.analysis.unknown_ties import UnknownTie, find_unknown_ties
    from tpd_core.report.figures import (
        comparison_figure,
        coverage_figure,
        detection_figure,
        resources_figure,
        schedule_figure,
        sensitivity_figure,
    )
    from tpd_core.report.writing import BriefingReport, write_briefing, write_schedule

__all__ = [
    "AmbiguousFile",
    "BasePlan",
    "Bounded",
    "Bounds",
    "BriefingReport",
    "BriefingSettings",
    "CancelSignal",
    "Case",
    "Caseload",
    "CaseloadPlan",
    "Change",
    "Choice",
    "Comparison",
    "DetectionPoint",
    "Evaluation",
    "Filter",
    "Game",
    "GroupCoverage",
    "ImportReport",
    "Imported",
    "InputError",
    "LogSummary",
    "MixedPlot",
    "Network",
    "Person",
    "Plan",
    "Plot",
    "Progress",
    "ReadOptions",
    "Rule",
    "Schedule",
    "Sensitivity",
    "Settings",
    "Solution",
    "SolveOptions",
    "SolverError",
    "Strategy",
    "SweepPoint",
    "TPDError",
    "Teams",
    "Tie",
    "UnknownTie",
    "Upload",
    "View",
    "WatchList",
    "apply_rule",
    "compare",
    "comparison_figure",
    "coverage_by_group",
    "coverage_figure",
    "detection_figure",
    "draw_schedule",
    "evaluate",
    "export_network",
    "find_unknown_ties",
    "from_networkx",
    "open_case",
    "random_network",
    "read_network",
    "resources_figure",
    "save_case",
    "schedule_figure",
    "sensitivity_figure",
    "solve",
    "sweep_detection",
    "sweep_resources",
    "to_networkx",
    "vary_estimates",
    "write_briefing",
    "write_schedule",
]

# These load Numba, Plotly or python-pptx, so each is imported when it is first used.
_ON_FIRST_USE = {
    "analysis.comparison": ("Comparison", "Strategy", "compare"),
    "analysis.detection": ("DetectionPoint", "sweep_detection"),
    "analysis.groups": ("GroupCoverage", "coverage_by_group"),
    "analysis.rules": ("Rule", "apply_rule"),
    "analysis.scenario": ("Bounded", "Change"),
    "analysis.sensitivity": ("Sensitivity", "vary_estimates"),
    "analysis.sweep": ("SweepPoint", "sweep_resources"),
    "analysis.unknown_ties": ("UnknownTie", "find_unknown_ties"),
    "report.figures": (
        "comparison_figure",
        "coverage_figure",
        "detection_figure",
        "resources_figure",
        "schedule_figure",
        "sensitivity_figure",
    ),
    "report.writing": ("BriefingReport", "write_briefing", "write_schedule"),
}


def __getattr__(name: str) -> object:
    for module, names in _ON_FIRST_USE.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _solution_html(solution: Solution) -> str:
    from tpd_core.report.notebook import solution_html

    return solution_html(solution)


# A Solution lies below the wording and the drawing. Only this module may know of all three.
Solution._repr_html_ = _solution_html  # type: ignore[attr-defined]
