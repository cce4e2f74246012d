"""One analyst's open case, with its undo history. It lives in memory only."""

from collections import deque
from dataclasses import dataclass, replace
from typing import Any

from tpd_core.case import Case
from tpd_core.formats import ImportReport
from tpd_core.game import default_resources
from tpd_core.report.drawing.positions import complete_positions
from tpd_core.solution import Solution

_UNDO_STEPS = 50
_MOST_RESOURCES_AT_FIRST = 10


@dataclass(frozen=True)
class _Step:
    """The case on the other side of a change, and which of its fields the change concerned."""

    label: str
    case: Case
    fields: tuple[str, ...] | None  # None if another case was opened
    saved: Case
    report: ImportReport | None


class Workspace:
    def __init__(self, case: Case) -> None:
        self.case = self._saved = _laid_out(case)
        self.report: ImportReport | None = None
        # New caseloads start from these, so that people keep their team after a look at the other kind.
        self.last_caseloads: Solution | None = None
        self._undo: deque[_Step] = deque(maxlen=_UNDO_STEPS)
        self._redo: deque[_Step] = deque()

    @property
    def unsaved(self) -> bool:
        """Whether the analyst has changed anything. A plan that was solved by itself does not count."""
        return replace(self.case, solution=None) != replace(self._saved, solution=None)

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1].label if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1].label if self._redo else None

    def mark_saved(self, case: Case) -> None:
        self._saved = case

    def open(self, case: Case, report: ImportReport | None = None) -> None:
        """Open another case. Undo brings this one back, so nothing is lost."""
        case = _laid_out(case)
        self._remember("opening this network", None)
        self.case = self._saved = case
        self.report, self.last_caseloads = report, None

    def edit(self, label: str, case: Case) -> None:
        """Make a change that can be undone."""
        case = _laid_out(case)
        if changed := tuple(name for name, value in vars(case).items() if value != getattr(self.case, name)):
            self._remember(label, changed)
            self.case = case

    def change(self, label: str, **fields: Any) -> None:
        """`edit`, for a change to some of the case's fields."""
        self.edit(label, replace(self.case, **fields))

    def adjust(self, **fields: Any) -> None:
        """Make a change that is not worth a step of undo, such as a slider's."""
        self.case = replace(self.case, **fields)

    def undo(self) -> None:
        self._cross(self._undo, self._redo)

    def redo(self) -> None:
        self._cross(self._redo, self._undo)

    def _remember(self, label: str, fields: tuple[str, ...] | None) -> None:
        self._undo.append(self._step(label, fields))
        self._redo.clear()

    def _step(self, label: str, fields: tuple[str, ...] | None) -> _Step:
        # A plan can be large, and an edit's undo has no need of it.
        case = self.case if fields is None else replace(self.case, solution=None)
        return _Step(label, case, fields, self._saved, self.report)

    def _cross(self, source: deque[_Step], target: deque[_Step]) -> None:
        if not source:
            return
        step = source.pop()
        target.append(self._step(step.label, step.fields))
        if step.fields is None:
            self.case, self._saved, self.report = step.case, step.saved, step.report
            self.last_caseloads = None
            return
        restored = {name: getattr(step.case, name) for name in step.fields}
        if "settings" in restored:  # Only the overrides go back; the sliders stay where they are.
            then = step.case.settings
            restored["settings"] = replace(
                self.case.settings, must_watch=then.must_watch, cannot_watch=then.cannot_watch
            )
        if "options" in restored:  # Likewise, only the teams' names and pins.
            restored["options"] = replace(self.case.options, teams=step.case.options.teams)
        self.adjust(**restored)


def with_few_resources(case: Case) -> Case:
    """A new case as the dashboard starts it: a real unit has a few teams, however large the network."""
    if default_resources(case.network) <= _MOST_RESOURCES_AT_FIRST:
        return case
    return replace(case, settings=replace(case.settings, resources=_MOST_RESOURCES_AT_FIRST))


def _laid_out(case: Case) -> Case:
    """Give everyone a position. Those who are only in the pinned scenario keep theirs too."""
    pinned = case.pinned.game.network.index if case.pinned else {}
    kept = {person: place for person, place in case.positions.items() if person in pinned}
    return replace(case, positions=kept | dict(complete_positions(case.network, case.positions)))
