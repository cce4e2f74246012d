"""One analyst's open case, with its undo history."""

import secrets
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from tpd_core.case import Case
from tpd_core.formats import ImportReport, load_sample
from tpd_core.game import default_resources
from tpd_core.report.drawing.positions import complete_positions
from tpd_core.solution import Solution

_UNDO_STEPS = 50
_MOST_RESOURCES_AT_FIRST = 10


@dataclass(frozen=True)
class Snapshot:
    """The open case at one moment. `sample` names the sample that it is, until the analyst changes it."""

    case: Case
    case_id: str
    unsaved: bool
    sample: str | None = None

    @property
    def bookmark(self) -> str:
        """Enough to find the case again, and nothing about it."""
        return self.sample or self.case_id


@dataclass(frozen=True)
class _Origin:
    """Where the open case came from. Its random id lasts through every edit and renaming."""

    case_id: str
    saved: Case | None  # None if it came with unsaved changes
    sample: str | None


@dataclass(frozen=True)
class _Step:
    """The case on the other side of a change, and which of its fields the change concerned."""

    label: str
    case: Case
    fields: tuple[str, ...] | None  # None if another case was opened
    origin: _Origin
    report: ImportReport | None


class Workspace:
    def __init__(self, case: Case, sample: str | None = None) -> None:
        self.case = _laid_out(case)
        self.report: ImportReport | None = None
        # New caseloads start from these, so that people keep their team after a look at the other kind.
        self.last_caseloads: Solution | None = None
        self.on_change: Callable[[Snapshot], None] = lambda snapshot: None
        self._origin = _Origin(_new_id(), self.case, sample)
        self._undo: deque[_Step] = deque(maxlen=_UNDO_STEPS)
        self._redo: deque[_Step] = deque()
        # Each tab has a thread, and one case must never be copied under another's id.
        self._lock = threading.RLock()

    @classmethod
    def of_sample(cls, name: str) -> "Workspace":
        return cls(Case(load_sample(name)), name)

    @property
    def unsaved(self) -> bool:
        """Whether the analyst has changed anything. A plan that was solved by itself does not count."""
        saved = self._origin.saved
        return saved is None or replace(self.case, solution=None) != replace(saved, solution=None)

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1].label if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1].label if self._redo else None

    def snapshot(self) -> Snapshot:
        with self._lock:
            return Snapshot(self.case, self._origin.case_id, self.unsaved, self._origin.sample)

    def mark_saved(self, saved: Snapshot) -> None:
        with self._changing():
            if saved.case_id == self._origin.case_id:
                self._origin = replace(self._origin, saved=saved.case)

    def open(
        self,
        case: Case,
        report: ImportReport | None = None,
        *,
        sample: str | None = None,
        case_id: str | None = None,
        unsaved: bool = False,
    ) -> None:
        """Open another case. Undo brings this one back, so nothing is lost."""
        case = _laid_out(case)
        with self._changing():
            self._remember("opening this network", None)
            self.case, self._origin = case, _Origin(case_id or _new_id(), None if unsaved else case, sample)
            self.report, self.last_caseloads = report, None

    def open_sample(self, name: str) -> None:
        self.open(Case(load_sample(name)), sample=name)

    def edit(self, label: str, case: Case) -> None:
        """Make a change that can be undone."""
        case = _laid_out(case)
        if changed := tuple(name for name, value in vars(case).items() if value != getattr(self.case, name)):
            with self._changing():
                self._remember(label, changed)
                self.case = case

    def change(self, label: str, **fields: Any) -> None:
        """`edit`, for a change to some of the case's fields."""
        with self._lock:
            self.edit(label, replace(self.case, **fields))

    def adjust(self, **fields: Any) -> None:
        """Make a change that is not worth a step of undo, such as a slider's."""
        with self._changing():
            self.case = replace(self.case, **fields)

    def undo(self) -> None:
        with self._changing():
            self._cross(self._undo, self._redo)

    def redo(self) -> None:
        with self._changing():
            self._cross(self._redo, self._undo)

    def clear_history(self) -> None:
        self._undo.clear()
        self._redo.clear()

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._lock:
            yield
            if self._origin.sample is not None and self.unsaved:
                self._origin = replace(self._origin, sample=None)
            self.on_change(self.snapshot())

    def _remember(self, label: str, fields: tuple[str, ...] | None) -> None:
        self._undo.append(self._step(label, fields))
        self._redo.clear()

    def _step(self, label: str, fields: tuple[str, ...] | None) -> _Step:
        # A plan can be large, and an edit's undo has no need of it.
        case = self.case if fields is None else replace(self.case, solution=None)
        return _Step(label, case, fields, self._origin, self.report)

    def _cross(self, source: deque[_Step], target: deque[_Step]) -> None:
        if not source:
            return
        step = source.pop()
        target.append(self._step(step.label, step.fields))
        if step.fields is None:
            self.case, self._origin, self.report = step.case, step.origin, step.report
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
        self.case = replace(self.case, **restored)


def with_few_resources(case: Case) -> Case:
    """A new case as the dashboard starts it: a real unit has a few teams, however large the network."""
    if default_resources(case.network) <= _MOST_RESOURCES_AT_FIRST:
        return case
    return replace(case, settings=replace(case.settings, resources=_MOST_RESOURCES_AT_FIRST))


def _new_id() -> str:
    return secrets.token_hex(8)


def _laid_out(case: Case) -> Case:
    """Give everyone a position. Those who are only in the pinned scenario keep theirs too."""
    pinned = case.pinned.game.network.index if case.pinned else {}
    kept = {person: place for person, place in case.positions.items() if person in pinned}
    return replace(case, positions=kept | dict(complete_positions(case.network, case.positions)))
