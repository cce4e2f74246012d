"""Uploaded or pasted files: what was understood, shown before the analyst relies on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import pandas as pd
import streamlit as st

from tpd_core import formats
from tpd_core.formats import AmbiguousFile, ImportReport, Upload
from tpd_core.report import words
from tpd_core.text import counted
from tpd_ui.importer.pending import Pending, open_and_close, pending_of
from tpd_ui.privacy import explained
from tpd_ui.state.workspace import Workspace, with_few_resources
from tpd_ui.widgets.controls import bound, pick_one
from tpd_ui.widgets.safe_text import bullets, say

_SAVED_CASE = "TPD case file"  # as an import report names it
_AUTOMATIC = ("automatic",)  # unlike the name of any column
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"}
_ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp1256", "gb18030", "big5", "shift_jis")


def show_upload(workspace: Workspace) -> None:
    uploads = st.file_uploader(
        "Excel, CSV, GraphML, GEXF, GML, Pajek, UCINET DL, "
        "JSON or a saved case. People and ties may be two files.",
        accept_multiple_files=True,
    )
    _show_reading(workspace, tuple(Upload(upload.name, upload.getvalue()) for upload in uploads))
    if not uploads:
        _offer_files("Templates to fill in:", formats.TEMPLATES)
        _offer_files("A fictional call log to try:", formats.CALLS_FILES)


def show_paste(workspace: Workspace) -> None:
    text = st.text_area(
        "Cells copied from a spreadsheet, or one tie a line", placeholder="Ana, Bo\nBo, Cy", height=150
    )
    st.button("Read it")  # Leaving the box is what sends its text.
    _show_reading(workspace, (Upload("Pasted text", text.encode(errors="replace")),) if text.strip() else ())


def _offer_files(caption: str, names: Sequence[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(caption, width="content")
        for name in names:
            st.download_button(
                name, (formats.sample_folder() / name).read_bytes, name, type="tertiary", on_click="ignore"
            )


def _show_reading(workspace: Workspace, files: tuple[Upload, ...]) -> None:
    pending = pending_of(files)
    if not files:
        return
    with st.spinner("Reading…"):
        outcome = pending.read()
    if isinstance(outcome, AmbiguousFile):
        say(str(outcome), "warning")
        choices = outcome.choices
        picked = st.selectbox("Read it as", range(len(choices)), None, lambda number: choices[number].label)
        if picked is not None:
            pending.choose(choices[picked].options)
            st.rerun()
    elif isinstance(outcome, Exception):
        say(explained(outcome), "error")
    else:
        case, report = outcome
        show_report(report)
        if st.button("Open it", type="primary"):
            network = replace(case.network, name=case.network.name or PurePath(files[0].name).stem)
            case = replace(case, network=network)
            open_and_close(
                workspace, case if report.format == _SAVED_CASE else with_few_resources(case), report
            )
    if pending.preview is not None:
        rows = pd.DataFrame(list(pending.preview.rows), columns=list(pending.preview.columns))
        st.dataframe(rows, hide_index=True, height=min(178, 38 + 35 * len(rows)))
    with st.expander("Change how it is read"):
        _show_mapping(pending)


def show_report(report: ImportReport) -> None:
    say(f"{report.format}: {words.people(report.people)} and {counted(report.ties, 'tie')}.", "strong")
    bullets(report.notes)


def _show_mapping(pending: Pending) -> None:
    """Every choice starts as "detect", which shows what was detected."""
    preview, report = pending.preview, pending.report
    tie_columns = preview.columns if preview else ()
    person_columns = dict.fromkeys(report.person_columns if report else ()) | {"": "None"}
    choices: dict[str, tuple[str, Mapping[Any, str | None] | Sequence[str]]] = {
        "sheet": ("Sheet of ties", preview.sheets if preview else ()),
        "people_sheet": (
            "Sheet of people",
            dict.fromkeys(preview.sheets) | {"": "None"} if preview and preview.sheets else (),
        ),
        "layout": ("Layout", formats.LAYOUTS if preview else ()),
        "header": ("First row", {True: "Headings", False: "Data"} if preview else ()),
        "source_column": ("One end of a tie", tie_columns),
        "target_column": ("The other end", tie_columns),
        "id_column": ("People's ids", report.person_columns if report and preview else ()),
        "name_column": ("People's names", person_columns),
        "capability_column": ("Capability", person_columns),
        "detection_column": ("Detection chance", person_columns),
        "use_weights": ("Tie weights", {True: "Use as strengths", False: "Ignore"}),
        "strength_column": ("Tie strength", report.tie_columns if report else ()),
        "separator": ("Separator", _SEPARATORS if preview and not preview.sheets else ()),
        "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
        "encoding": ("Text encoding", () if preview and preview.sheets else _ENCODINGS),
    }
    columns = st.columns(4)
    for number, (name, (label, values)) in enumerate(item for item in choices.items() if item[1][1]):
        with columns[number % 4]:
            _choose(pending, name, label, values if isinstance(values, Mapping) else dict.fromkeys(values))


def _choose(pending: Pending, name: str, label: str, labels: Mapping[Any, str | None]) -> None:
    def store(value: Any) -> None:
        changed: dict[str, Any] = {name: None if value == _AUTOMATIC else value}
        pending.choose(replace(pending.options, **changed))

    chosen = getattr(pending.options, name)
    detected = getattr(pending.report.understood, name) if pending.report else None
    automatic = "Automatic" if detected is None else f"Found: {labels.get(detected) or detected}"
    shown = {value: labels.get(value) or str(value) for value in (*labels, chosen) if value is not None}
    pick_one(
        label,
        {_AUTOMATIC: automatic, **shown},
        **bound(f"reading {name}", _AUTOMATIC if chosen is None else chosen, store),
    )
