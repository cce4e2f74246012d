"""The import that the dialog is working on."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import streamlit as st

from tpd_core import formats
from tpd_core.analysis.updating import add_records
from tpd_core.analysis.what_changed import Update
from tpd_core.formats import ImportReport, ReadOptions, Upload
from tpd_core.formats.file_set import FileSet
from tpd_core.formats.reading import open_files
from tpd_core.formats.tables.previews import preview_of
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Positions
from tpd_core.report.drawing.positions import complete_positions
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action

SAVED_CASE = "TPD case file"  # as an import report names it

_PENDING, _IMPORTS = "pending import", "imports begun"
_LAYOUTS = ThreadPoolExecutor(2, "tpd-layout")


@dataclass
class Pending:
    """What is being read, how, and the outcome, which is kept since a large file takes seconds."""

    files: tuple[Upload, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    outcome: tuple[Case, ImportReport] | Exception | None = None
    preview: formats.Preview | None = None
    report: ImportReport | None = None  # of the last reading that worked
    layout: Future[Positions] | None = None  # begun while the analyst reads the report
    clicks: int = 0  # on the preview's headings
    _parsed: FileSet | None = None
    _added: tuple[Case, Update | Exception] | None = None  # the case that was added to, and the outcome

    def choose(self, options: ReadOptions) -> None:
        self.options, self.outcome, self._added = options, None, None

    def change(self, **options: Any) -> None:
        try:
            self.choose(replace(self.options, **options))
        except InputError as error:  # The page's own message would be behind the dialog.
            self.outcome = error

    def setter(self, option: str) -> Callable[[Any], None]:
        return lambda value: self.change(**{option: value})

    def read(self) -> tuple[Case, ImportReport] | Exception:
        if self.outcome is None:
            try:
                self._parsed = self._parsed or FileSet(self.files)
                self.outcome = open_files(self._parsed, self.options)
                case, self.report = self.outcome
                if self.layout:
                    self.layout.cancel()
                self.layout = _LAYOUTS.submit(complete_positions, case.network, case.positions)
            except Exception as error:
                self.outcome = error
            self._look_at(self.files, self.outcome)
        return self.outcome

    def _look_at(self, files: Sequence[Upload], outcome: object) -> None:
        with suppress(InputError):  # The outcome says what is wrong.
            self._parsed = self._parsed or FileSet(files)
            fault = str(outcome) if isinstance(outcome, Exception) else ""
            self.preview = preview_of(self._parsed, self.options, fault)

    @cached_property
    def saved_case(self) -> tuple[Upload, Case, ImportReport] | None:
        """The first that came together with other files, which are then to be added to it."""
        for file in self.files if self.files[1:] else ():
            if b"{" in file.data[:16]:  # Only JSON is worth opening to see.
                with suppress(InputError):
                    case, report = formats.open_case(file)
                    if report.format == SAVED_CASE:
                        return file, case, report
        return None

    def add_to(self, case: Case, leaving_out: Upload | None = None) -> Update | Exception:
        if isinstance(self.outcome, Exception):  # An option was refused.
            return self.outcome
        if self._added is None or self._added[0] is not case:
            files = [file for file in self.files if file != leaving_out]
            try:
                self._added = case, add_records(case, files, options=self.options)
            except Exception as error:
                self._added = case, error
            self._look_at(files, self._added[1])
        return self._added[1]


def begin_import() -> None:
    st.session_state[_PENDING] = Pending()
    st.session_state[_IMPORTS] = import_number() + 1


def import_number() -> int:
    """For the keys of widgets, which would otherwise keep the files of an import that was dismissed."""
    return int(st.session_state.get(_IMPORTS, 0))


def is_importing() -> bool:
    return _PENDING in st.session_state


def pending_of(files: tuple[Upload, ...]) -> Pending:
    if _PENDING not in st.session_state or st.session_state[_PENDING].files != files:
        st.session_state[_PENDING] = Pending(files)
    pending: Pending = st.session_state[_PENDING]
    return pending


def end_import() -> None:
    st.session_state.pop(_PENDING, None)


def open_and_close(workspace: Workspace, case: Case, report: ImportReport | None = None) -> None:
    with st.spinner("Laying out the network…"):
        action(workspace.open, case, report)()
    end_import()
    st.rerun()
