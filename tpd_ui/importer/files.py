"""Uploaded or pasted files: what was understood, shown before the analyst relies on it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from tpd_core import formats
from tpd_core.formats import AmbiguousFile, ImportReport, Upload
from tpd_core.formats.limits import MEGABYTE, MOST_BYTES, LogTooLarge
from tpd_core.model.text import counted
from tpd_core.report.words import numbers
from tpd_ui.faults import explained
from tpd_ui.importer.adding import show_adding
from tpd_ui.importer.options import (
    offer_to_leave_out_mailings,
    show_choices,
    show_narrowing,
    show_reading_menu,
)
from tpd_ui.importer.owners import show_owners
from tpd_ui.importer.pending import SAVED_CASE, import_number, open_and_close, pending_of
from tpd_ui.state.workspace import Workspace, with_few_resources
from tpd_ui.widgets.controls import bound
from tpd_ui.widgets.safe_text import bullets, say


def show_upload(workspace: Workspace) -> None:
    uploads = st.file_uploader(
        "Call records, a spreadsheet, another tool's export or a saved case. Several files make one network.",
        help=f"TPD reads: {', '.join(formats.FORMATS.values())}. One of the files may be a table of people. "
        f"Files that come with a saved case are added to it. "
        f"Only a saved case may be larger than {MOST_BYTES // MEGABYTE} MB.",
        accept_multiple_files=True,
        key=f"uploads {import_number()}",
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
        saved = pending.saved_case
    if saved:
        show_adding(workspace, pending, saved)
        return
    with st.spinner("Reading…"):
        outcome = pending.read()
    if isinstance(outcome, AmbiguousFile):
        show_choices(pending, files, outcome)
    elif isinstance(outcome, Exception):
        say(explained(outcome), "error")
        show_owners(pending, files)
        if (
            (pending.report and pending.report.log)
            or pending.options.narrows
            or isinstance(outcome, LogTooLarge)
        ):
            show_narrowing(pending)
    else:
        case, report = outcome
        _show_headline(report)
        show_owners(pending, files)
        if report.mass_mailings:
            offer_to_leave_out_mailings(pending)
        if report.respelled_numbers or report.understood.merge_numbers:
            st.checkbox(
                "Merge the spellings of each phone number",
                **bound(
                    "reading merge_numbers",
                    bool(report.understood.merge_numbers),
                    pending.setter("merge_numbers"),
                ),
            )
        if report.log:
            show_narrowing(pending)
        if st.button("Open it", type="primary"):
            network = replace(
                case.network,
                name=case.network.name or PurePath(files[0].name.removesuffix(formats.CASE_ENDING)).stem,
            )
            with st.spinner("Laying out the network…"):
                placed = pending.layout.result() if pending.layout else {}
            case = replace(case, network=network, positions={**case.positions, **placed})
            open_and_close(
                workspace, case if report.format == SAVED_CASE else with_few_resources(case), report
            )
        bullets(report.routine_notes)
    show_reading_menu(pending, is_stuck=isinstance(outcome, Exception))


def show_report(report: ImportReport) -> None:
    _show_headline(report)
    bullets(report.routine_notes)


def _show_headline(report: ImportReport) -> None:
    for warning in report.warnings:
        say(f"Check this: {warning}", "warning")
    size = f"{numbers.people(report.people)} and {counted(report.ties, 'tie')}"
    kept = f", from {report.log.kept:,} of {counted(report.log.contacts, 'row')}" if report.log else ""
    say(f"{report.format}: {size}{kept}.", "strong")
