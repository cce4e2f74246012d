"""One analyst's open case, with its undo history, as each of their tabs reaches it."""

import copy
import json
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from tpd_core.formats import ImportReport, open_sample, sample_folder
from tpd_core.formats.case.file import results_from
from tpd_core.model.case import Case
from tpd_core.model.errors import TPDError
from tpd_core.model.game import default_resources
from tpd_core.model.recording import record_changes
from tpd_core.model.solution import AUTO, Solution
from tpd_core.report.drawing.positions import complete_positions
from tpd_ui.recovery.snapshot import Snapshot
from tpd_ui.state.history import History, OpenCase, same_but_for_plan

_MOST_RESOURCES_AT_FIRST = 10


class StalePageError(TPDError):
    """The analyst acted on a page that was drawn before another tab's change."""


@dataclass
class _Shared:
    """What a browser's tabs have in common."""

    open: OpenCase
    history: History = field(default_factory=History)
    revision: int = 0  # how many changes the analyst has made
    last_caseloads: Solution | None = None
    on_change: Callable[[Snapshot], None] = lambda snapshot: None
    # Each tab has a thread, and one case must never be copied under another's id.
    lock: threading.RLock = field(default_factory=threading.RLock)


class Workspace:
    def __init__(self, case: Case, sample: str | None = None) -> None:
        case = _laid_out(case)
        self._shared = _Shared(OpenCase(case, _new_id(), case, sample))
        self._own_changes = 0
        self._changes_shown: Callable[[], int] | None = None

    @classmethod
    def of_sample(cls, name: str) -> "Workspace":
        return cls(sample_case(name), name)

    def for_tab(self, changes_shown: Callable[[], int]) -> "Workspace":
        """The same workspace, but it refuses changes while the tab's page is stale.

        `changes_shown` gives what `changes_elsewhere` was when that page was drawn.
        """
        tabs = copy.copy(self)
        tabs._own_changes, tabs._changes_shown = 0, changes_shown
        return tabs

    @property
    def case(self) -> Case:
        return self._shared.open.case

    @property
    def report(self) -> ImportReport | None:
        return self._shared.open.report

    @property
    def last_caseloads(self) -> Solution | None:
        """New caseloads start from these, so that people keep their team after a look at the other kind."""
        return self._shared.last_caseloads

    @last_caseloads.setter
    def last_caseloads(self, solution: Solution | None) -> None:
        self._shared.last_caseloads = solution

    @property
    def unsaved(self) -> bool:
        """Whether the analyst has changed anything. A plan that was solved by itself does not count."""
        return self._shared.open.unsaved

    @property
    def unsaved_case_ids(self) -> set[str]:
        """Of all cases with unsaved changes: the open one, and those that Undo or Redo would bring back."""
        with self._shared.lock:
            now = self._shared.open
            return self._shared.history.unsaved_case_ids | ({now.case_id} if now.unsaved else set())

    @property
    def undo_label(self) -> str | None:
        return self._shared.history.undo_label

    @property
    def redo_label(self) -> str | None:
        return self._shared.history.redo_label

    @property
    def revision(self) -> int:
        return self._shared.revision

    @property
    def changes_elsewhere(self) -> int:
        """How many changes other tabs have made."""
        with self._shared.lock:
            return self._shared.revision - self._own_changes

    def refuse_if_stale(self) -> None:
        if self._changes_shown is not None and self._changes_shown() != self.changes_elsewhere:
            raise StalePageError(
                "That was not done, as another tab had changed the case or opened another. "
                "This page is now up to date: check it, and try again."
            )

    def on_change(self, listener: Callable[[Snapshot], None]) -> None:
        self._shared.on_change = listener

    def snapshot(self) -> Snapshot:
        now = self._shared.open
        return Snapshot(now.case, now.case_id, now.unsaved, now.sample)

    def mark_saved(self, saved: Snapshot) -> None:
        with self._shared.lock:
            if saved.case_id == self._shared.open.case_id:
                self._store(replace(self._shared.open, saved=saved.case))

    def keep_result(self, source: Case, **fields: Any) -> None:
        """Store what TPD has worked out from `source`, unless the case has changed in the meantime."""
        with self._shared.lock:
            if same_but_for_plan(self.case, source):
                self._store(replace(self._shared.open, case=replace(self.case, **fields)))

    def open(
        self,
        case: Case,
        report: ImportReport | None = None,
        *,
        sample: str | None = None,
        case_id: str | None = None,
        unsaved: bool = False,
    ) -> None:
        """Open another case. Undo brings this one back, so nothing is lost, and a stale tab may do it too."""
        case = _laid_out(case)
        with self._shared.lock:
            self._shared.history.record_opening(self._shared.open)
            self._commit(OpenCase(case, case_id or _new_id(), None if unsaved else case, sample, report))

    def open_sample(self, name: str) -> None:
        self.open(sample_case(name), sample=name)

    def edit(self, label: str, case: Case) -> None:
        """Make a change that can be undone, together with its entries in the case's history."""
        case = _laid_out(case)
        with self._changing() as now:
            if case.history == now.case.history:  # Otherwise it has said itself what it did.
                case = record_changes(now.case, case)
            self._shared.history.record_edit(label, now.case, case)
            if case != now.case:
                self._commit(replace(now, case=case))

    def change(self, label: str, **fields: Any) -> None:
        """`edit`, for a change to some of the case's fields."""
        with self._changing() as now:
            self.edit(label, replace(now.case, **fields))

    def adjust(self, **fields: Any) -> None:
        """Make a change that is not worth a step of undo, such as a slider's."""
        with self._changing() as now:
            self._commit(replace(now, case=replace(now.case, **fields)))

    def undo(self) -> None:
        with self._changing() as now:
            self._commit(self._shared.history.undo(now))

    def redo(self) -> None:
        with self._changing() as now:
            self._commit(self._shared.history.redo(now))

    def clear_history(self) -> None:
        self._shared.history = History()

    @contextmanager
    def _changing(self) -> Iterator[OpenCase]:
        with self._shared.lock:
            self.refuse_if_stale()
            yield self._shared.open

    def _commit(self, changed: OpenCase) -> None:
        """Store a change by the analyst, which leaves the other tabs stale."""
        self._shared.revision += 1
        self._own_changes += 1
        if changed.case_id != self._shared.open.case_id:
            self.last_caseloads = None
        self._store(changed)

    def _store(self, changed: OpenCase) -> None:
        is_changed_sample = changed.sample is not None and changed.unsaved
        self._shared.open = replace(changed, sample=None) if is_changed_sample else changed
        self._shared.on_change(self.snapshot())


def as_new_case(case: Case) -> Case:
    """With the dashboard's own method. A saved case keeps the one that it has."""
    return replace(case, options=replace(case.options, method=AUTO))


def sample_case(name: str) -> Case:
    """The first one comes with its results saved, so that it shows before the solver has been compiled."""
    case, saved = as_new_case(open_sample(name)), saved_results_of(name)
    return replace(case, results=results_from(json.loads(saved.read_bytes()))) if saved.is_file() else case


def saved_results_of(sample: str) -> Path:
    return sample_folder() / f"{sample}.results.json"


def with_few_resources(case: Case) -> Case:
    """`as_new_case`, for the analyst's own network: a real unit has a few teams, however large that is."""
    case = as_new_case(case)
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
