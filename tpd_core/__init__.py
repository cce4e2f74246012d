"""TPD: plan whom to monitor in a covert network. The imports below are the public API, and make `__all__`."""

import ast
import inspect
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from tpd_core.version import __version__ as __version__

if TYPE_CHECKING:  # Each is imported when it is first used, so that `tpd --help` waits for no library.
    from tpd_core.analysis.comparison import Comparison as Comparison
    from tpd_core.analysis.comparison import Strategy as Strategy
    from tpd_core.analysis.comparison import compare as compare
    from tpd_core.analysis.concerns import TriedPlot as TriedPlot
    from tpd_core.analysis.concerns import try_plot as try_plot
    from tpd_core.analysis.detection import DetectionPoint as DetectionPoint
    from tpd_core.analysis.detection import sweep_detection as sweep_detection
    from tpd_core.analysis.duplicates import Duplicate as Duplicate
    from tpd_core.analysis.duplicates import find_duplicates as find_duplicates
    from tpd_core.analysis.groups import GroupCoverage as GroupCoverage
    from tpd_core.analysis.groups import coverage_by_group as coverage_by_group
    from tpd_core.analysis.replanning import Replanning as Replanning
    from tpd_core.analysis.replanning import replan as replan
    from tpd_core.analysis.rules import apply_rule as apply_rule
    from tpd_core.analysis.rules import keep_rule as keep_rule
    from tpd_core.analysis.scenario import Bounded as Bounded
    from tpd_core.analysis.scenario import Change as Change
    from tpd_core.analysis.schedule import draw_schedule as draw_schedule
    from tpd_core.analysis.schedule_edits import mark_not_carried_out as mark_not_carried_out
    from tpd_core.analysis.schedule_edits import mark_team_off as mark_team_off
    from tpd_core.analysis.schedule_edits import redraw as redraw
    from tpd_core.analysis.sensitivity import Sensitivity as Sensitivity
    from tpd_core.analysis.sensitivity import vary_estimates as vary_estimates
    from tpd_core.analysis.shortlist import Shortlisted as Shortlisted
    from tpd_core.analysis.shortlist import choose_shortlist as choose_shortlist
    from tpd_core.analysis.sweep import SweepPoint as SweepPoint
    from tpd_core.analysis.sweep import sweep_resources as sweep_resources
    from tpd_core.analysis.unknown_ties import UnknownTie as UnknownTie
    from tpd_core.analysis.unknown_ties import find_unknown_ties as find_unknown_ties
    from tpd_core.analysis.updating import add_records as add_records
    from tpd_core.analysis.updating import narrow_records as narrow_records
    from tpd_core.analysis.what_changed import JoinedGroups as JoinedGroups
    from tpd_core.analysis.what_changed import Update as Update
    from tpd_core.formats import AmbiguousFile as AmbiguousFile
    from tpd_core.formats import Choice as Choice
    from tpd_core.formats import Imported as Imported
    from tpd_core.formats import ImportReport as ImportReport
    from tpd_core.formats import LogSummary as LogSummary
    from tpd_core.formats import ReadOptions as ReadOptions
    from tpd_core.formats import Upload as Upload
    from tpd_core.formats import export_network as export_network
    from tpd_core.formats import from_networkx as from_networkx
    from tpd_core.formats import open_case as open_case
    from tpd_core.formats import read_network as read_network
    from tpd_core.formats import save_case as save_case
    from tpd_core.formats import to_networkx as to_networkx
    from tpd_core.generators import random_network as random_network
    from tpd_core.model.authorities import Authorities as Authorities
    from tpd_core.model.case import BriefingSettings as BriefingSettings
    from tpd_core.model.case import Case as Case
    from tpd_core.model.case import Schedule as Schedule
    from tpd_core.model.case import Settings as Settings
    from tpd_core.model.errors import InputError as InputError
    from tpd_core.model.errors import SolverError as SolverError
    from tpd_core.model.errors import TPDError as TPDError
    from tpd_core.model.game import Game as Game
    from tpd_core.model.history import HistoryEntry as HistoryEntry
    from tpd_core.model.network import Network as Network
    from tpd_core.model.network import Person as Person
    from tpd_core.model.network import Tie as Tie
    from tpd_core.model.plans.base import BasePlan as BasePlan
    from tpd_core.model.plans.base import Caseload as Caseload
    from tpd_core.model.plans.base import WatchList as WatchList
    from tpd_core.model.plans.caseloads import CaseloadPlan as CaseloadPlan
    from tpd_core.model.plans.determinantal import DeterminantalPlan as DeterminantalPlan
    from tpd_core.model.plans.lists import Plan as Plan
    from tpd_core.model.plots import MixedPlot as MixedPlot
    from tpd_core.model.plots import Plot as Plot
    from tpd_core.model.plots import PlotOfConcern as PlotOfConcern
    from tpd_core.model.recent_changes import OldPlan as OldPlan
    from tpd_core.model.recent_changes import RecentChange as RecentChange
    from tpd_core.model.recording import add_to_history as add_to_history
    from tpd_core.model.recording import record_changes as record_changes
    from tpd_core.model.records.changes import mark_people as mark_people
    from tpd_core.model.records.changes import merge_people as merge_people
    from tpd_core.model.records.changes import undo_merge as undo_merge
    from tpd_core.model.records.changes import unmark_people as unmark_people
    from tpd_core.model.records.contacts import Contacts as Contacts
    from tpd_core.model.records.records import Mark as Mark
    from tpd_core.model.records.records import Merge as Merge
    from tpd_core.model.records.records import RecordFile as RecordFile
    from tpd_core.model.records.records import Records as Records
    from tpd_core.model.rules import Rule as Rule
    from tpd_core.model.saved_results import SavedResults as SavedResults
    from tpd_core.model.solution import Bounds as Bounds
    from tpd_core.model.solution import Evaluation as Evaluation
    from tpd_core.model.solution import Solution as Solution
    from tpd_core.model.solution import SolveOptions as SolveOptions
    from tpd_core.model.teams import Teams as Teams
    from tpd_core.model.view import Filter as Filter
    from tpd_core.model.view import View as View
    from tpd_core.report.figures import comparison_figure as comparison_figure
    from tpd_core.report.figures import coverage_figure as coverage_figure
    from tpd_core.report.figures import detection_figure as detection_figure
    from tpd_core.report.figures import resources_figure as resources_figure
    from tpd_core.report.figures import schedule_figure as schedule_figure
    from tpd_core.report.figures import sensitivity_figure as sensitivity_figure
    from tpd_core.report.person_pages import write_person_pages as write_person_pages
    from tpd_core.report.writing import BriefingReport as BriefingReport
    from tpd_core.report.writing import write_briefing as write_briefing
    from tpd_core.report.writing import write_schedule as write_schedule
    from tpd_core.solvers import evaluate as evaluate
    from tpd_core.solvers import solve as solve
    from tpd_core.solvers.monitor import CancelSignal as CancelSignal
    from tpd_core.solvers.monitor import Progress as Progress


def _exported() -> dict[str, str]:
    """The module of each name that is imported above `as` itself, which type checkers take for public."""
    return {
        alias.name: node.module
        for node in ast.walk(ast.parse(inspect.getsource(sys.modules[__name__])))
        if isinstance(node, ast.ImportFrom) and node.module
        for alias in node.names
        if alias.asname == alias.name and not alias.name.startswith("_")
    }


if not TYPE_CHECKING:  # A type checker reads the imports, and so can tell a misspelt name.
    _MODULES = _exported()
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            # A Solution lies below the wording and the drawing. Only this module may know of all three.
            import_module(_MODULES["Solution"]).Solution._repr_html_ = _solution_html
            return getattr(import_module(_MODULES[name]), name)
        if name.isidentifier() and find_spec(f"{__name__}.{name}"):
            return import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def _solution_html(solution: "Solution") -> str:
    from tpd_core.report.notebook import solution_html

    return solution_html(solution)
