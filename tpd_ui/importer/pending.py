"""The import that the dialog is working on."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from tpd_core import formats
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
    _parsed: FileSet | None = None

    def choose(self, options: ReadOptions) -> None:
        self.options, self.outcome = options, None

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
                self.preview = preview_of(self._parsed, self.options)
                self.outcome = open_files(self._parsed, self.options)
                case, self.report = self.outcome
                if self.layout:
                    self.layout.cancel()
                self.layout = _LAYOUTS.submit(complete_positions, case.network, case.positions)
            except Exception as error:
                self.outcome = error
        return self.outcome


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
