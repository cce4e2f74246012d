"""Undo and redo."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from operator import attrgetter

from tpd_core.formats import ImportReport
from tpd_core.model.case import Case
from tpd_core.model.references import with_field
from tpd_core.model.withdrawals import with_past_withdrawals

_STEPS = 50
_OLDER_UNSAVED_CASES = 10
# Each of their fields has a control of its own, so is taken back on its own.
_GROUPS = ("settings", "options", "briefing", "view")


@dataclass(frozen=True)
class OpenCase:
    """A case and where it came from. Its random id lasts through every edit and renaming."""

    case: Case
    case_id: str
    saved: Case | None  # None if it came with unsaved changes
    sample: str | None = None
    report: ImportReport | None = None

    @property
    def unsaved(self) -> bool:
        return self.saved is None or not same_but_for_plan(self.case, self.saved)


@dataclass(frozen=True)
class _Edit:
    """What each field that an edit changed was before it, and after."""

    label: str
    changes: Mapping[str, tuple[object, object]]

    def take_back(self, now: OpenCase) -> tuple[OpenCase, "_Edit"]:
        case = now.case
        for path, (before, after) in self.changes.items():
            # A slider that was moved since stays where it is. A schedule changes by itself, with its teams.
            if path == "schedule" or attrgetter(path)(case) == after:
                case = with_field(case, path, before)
        if "schedule" in self.changes and case.schedule and now.case.schedule:
            case = replace(case, schedule=with_past_withdrawals(case.schedule, now.case.schedule))
        return replace(now, case=case), _Edit(self.label, dict(_changes(now.case, case)))


@dataclass(frozen=True)
class _Opening:
    other: OpenCase
    label: str = "opening this network"

    def take_back(self, now: OpenCase) -> tuple[OpenCase, "_Opening"]:
        return self.other, _Opening(now)


_Step = _Edit | _Opening


class History:
    def __init__(self) -> None:
        self._undo: list[_Step] = []
        self._redo: list[_Step] = []

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1].label if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1].label if self._redo else None

    @property
    def unsaved_case_ids(self) -> set[str]:
        """Of the cases that were left for another with their changes unsaved."""
        return {step.other.case_id for step in _unsaved_cases(self._undo + self._redo)}

    def record_edit(self, label: str, before: Case, after: Case) -> None:
        if changes := dict(_changes(before, after)):
            self._record(_Edit(label, changes))

    def record_opening(self, left: OpenCase) -> None:
        self._record(_Opening(left))

    def undo(self, now: OpenCase) -> OpenCase:
        return _cross(now, self._undo, self._redo)

    def redo(self, now: OpenCase) -> OpenCase:
        return _cross(now, self._redo, self._undo)

    def _record(self, step: _Step) -> None:
        """A case with unsaved changes may be nowhere else, so it outlasts the steps around it."""
        steps = [*self._undo, step]
        older = _unsaved_cases(steps[:-_STEPS] + self._redo)[-_OLDER_UNSAVED_CASES:]
        self._undo, self._redo = [*older, *steps[-_STEPS:]], []


def same_but_for_plan(first: Case, second: Case) -> bool:
    return replace(first, solution=None) == replace(second, solution=None)


def _cross(now: OpenCase, source: list[_Step], target: list[_Step]) -> OpenCase:
    if not source:
        return now
    then, way_back = source.pop().take_back(now)
    target.append(way_back)
    return then


def _unsaved_cases(steps: list[_Step]) -> list[_Opening]:
    return [step for step in steps if isinstance(step, _Opening) and step.other.unsaved]


def _changes(before: Case, after: Case) -> Iterator[tuple[str, tuple[object, object]]]:
    """Without the plan and the other results, which can be large, and are found again."""
    paths = [field.name for field in fields(Case) if field.name not in (*_GROUPS, "solution", "results")]
    paths += [f"{group}.{field.name}" for group in _GROUPS for field in fields(getattr(before, group))]
    for path in paths:
        old, new = map(attrgetter(path), (before, after))
        if old is not new and old != new:
            yield path, (old, new)
